import { Store } from "../../src/index";
import { numbered } from "./cost";

export const ORDER = "Order{id: ?id, customer: ?c, total: ?t}";

/**
 * A store of `size` orders, four for each customer. Their totals are the numbers below `size` in a scattered order,
 * and order 0 has the least. Each customer lives in one of two regions.
 */
export function shop(size: number): Store {
  const store = new Store();
  store.putAll([
    ...numbered(size / 4, (i): [string, string] => [
      `c${i}`,
      `Customer{id: ${i}, region: ${i % 2 ? "north" : "south"}, likes: [${i}, ${i + 1}]}`,
    ]),
    ...numbered(size, (i): [string, string] => [
      `o${i}`,
      `Order{id: ${i}, customer: ${i >> 2}, total: ${(i * 7919) % size}}`,
    ]),
  ]);
  return store;
}
