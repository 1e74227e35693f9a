import { Store, Term } from "../../../dist/index.js";
import { customers, orders } from "../../data/orders";

export const ORDER = "Order{id: ?id, customer: ?customer, total: ?total}";

/** A store of `count` orders, keyed `o0`, `o1` and so on, and of their customers. */
export function storeOfOrders(count: number): Store {
  const store = new Store();
  store.transact(() => {
    for (const each of customers(count)) store.put(`c${each.id}`, Term.fromJS(each, { head: "Customer" }));
    for (const each of orders(count)) store.put(`o${each.id}`, Term.fromJS(each, { head: "Order" }));
  });
  return store;
}
