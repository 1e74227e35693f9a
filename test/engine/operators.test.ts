import { Store } from "../../src/index";
import { balanced, expectFlat, followed, numbered, workOf } from "../work/cost";
import { ORDER, shop } from "../work/shop";

// A commit costs what it changes in the answer, whatever the query is made of.

const VIEWS = [
  `buys(?c, ?t): ${ORDER}`,
  "buys(?c, 0): Customer{id: ?c}",
  `spent(?c, sum(?t)): ${ORDER}`,
  "least(min(?t)): Order{total: ?t}",
  "idle(?c): Customer{id: ?c} where not exists(Order{customer: ?c, total: 0})",
];

/** Each of these concerns a few orders and customers, among them the order with the least total. */
function edit(store: Store): void {
  store.set("o0", ["total"], "1e9");
  store.put("new", "Order{id: -1, customer: 1, total: -1}");
  store.set("o1", ["customer"], "2");
  store.transact(() => numbered(4, (i) => store.delete(`o${12 + i}`)));
  store.put("c4", "Customer{id: 4, likes: [0]}");
  store.delete("c5");
  for (let i = 0; i < 6; i++) store.undo();
}

test.each([
  ["a filter", `${ORDER} where ?t % 2 == 0`],
  ["alternatives", "Order{customer: ?c} | Customer{id: ?c, region?: north}"],
  ["a slot for a field", "Customer{id: ?c, ?field: ?value}"],
  ["a projection", `${ORDER} select ?t * 2 as ?double`],
  ["distinct", `${ORDER} select distinct ?c`],
  ["a join", `${ORDER}, Customer{id: ?c, region: ?r}`],
  ["a join on a guard", `${ORDER}, Customer{id: ?d} where ?d == ?c`],
  ["a left join", `Customer{id: ?c}, ${ORDER} optional`],
  ["a left join with a condition", `Customer{id: ?c}, (${ORDER} where ?t > ?c) optional`],
  ["a semijoin", `Customer{id: ?c} where exists(${ORDER} where ?t >= 0)`],
  ["an antijoin", `Customer{id: ?c} where not exists(${ORDER})`],
  ["a semijoin with many partners", "Customer{id: ?c, region: ?r} where exists(Customer{region: ?r})"],
  ["exists without outer slots", "Customer{id: ?c} where exists(Order{total: ?t} where ?t > 5)"],
  ["first", `Customer{id: ?c} select ?c, first(${ORDER} select ?id order by ?t) as ?cheapest`],
  ["first of many", "Customer{id: 0} select first(Order{total: ?t} select ?t order by ?t) as ?least"],
  ["all", `Customer{id: ?c} select ?c, all(${ORDER} select ?id, ?t) as ?orders`],
  ["in", "Customer{id: ?c, likes: ?likes}, ?liked in ?likes, Customer{id: ?liked}"],
  ["under", "?n @ Customer{}, [...?list] under ?n"],
  ["an inner query", `Customer{id: ?c}, (${ORDER} select ?c, sum(?t) as ?sum)`],
  ["small groups", `${ORDER} select ?c, count() as ?n, list(?id) as ?ids having ?n > 3`],
  ["large groups", `${ORDER}, Customer{id: ?c, region: ?r} select ?r, sum(?t) as ?sum, avg(?t) as ?mean`],
  ["the ends of one group", `${ORDER} select min(?t) as ?least, max(?t) as ?most, count(distinct ?c) as ?buyers`],
  ["an order", `${ORDER} order by ?t desc`],
  ["a top list", `${ORDER} order by ?t limit 5`],
  ["a page", `${ORDER} order by ?t limit 5 offset 5`],
  ["a limit alone", `${ORDER} limit 5`],
  ["the top of the groups", `${ORDER} select ?c, sum(?t) as ?sum order by ?sum desc limit 1`],
  ["the top of a join", `${ORDER}, Customer{id: ?c} order by ?t limit 1`],
  ["a union of definitions", "buys(?c, ?t)"],
  ["a view with groups", "spent(?c, ?sum)"],
  ["a view with one group", "least(?t)"],
  ["a view with negation", "idle(?c)"],
])("a commit under %s costs the same in a large store as in a small one", (_, query) => {
  const cost = (size: number) => {
    const store = shop(size);
    store.define(...VIEWS);
    const changes = followed(store, query);
    // The first time may pay for an index.
    edit(store);
    const work = workOf(store, () => edit(store));
    expect(changes()).toBeGreaterThan(0);
    return work;
  };
  expectFlat(cost, 200, 2000);
});

test("an edit under a large node costs its depth, and not all the rows under that node", () => {
  const cost = (size: number) => {
    const store = new Store();
    store.put("k", `def(main, ${balanced(0, size, (i) => `call(f${i})`)})`);
    const changes = followed(store, "?d @ def(?name, _), call(?callee) under ?d select ?name, ?callee");
    const work = workOf(store, () => store.set("k", [1, ...numbered(Math.log2(size), () => 0), 0], "other"));
    expect(changes()).toBe(2);
    return work;
  };
  expect(cost(2048)).toBeLessThan(4 * cost(16));
});
