import { Store } from "../../../src/index";
import { recorded } from "../../stores";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";
import { ORDER, shop } from "../../work/shop";

// What a guard or a join knows reaches the index, so a few rows cost the same among many records as among few.

const [SMALL, LARGE] = [600, 6000];
const shops = new Map([SMALL, LARGE].map((size) => [size, shop(size)]));

describe.each([
  [`${ORDER} where ?c == $n`, 4],
  [`${ORDER} where $n == ?c and ?id % 2 == 0`, 2],
  [`${ORDER} where ?t >= $n and ?t < $n + 5`, 5],
  [`${ORDER} where ?t < 5 and ?t != $n`, 5],
  [`${ORDER} where ?id in [$n, 3, 500]`, 3],
  [`?id in [$n, 3, 500], ${ORDER}`, 3],
  ["Order{id: $n, customer: ?c}, Customer{id: ?c}", 1],
  ["Customer{id: ?c}, Order{id: $n, customer: ?c}", 1],
  ["Customer{id: ?d}, Order{id: $n, customer: ?c} where ?d == ?c", 1],
  [`${ORDER}, Customer{id: ?c}, Order{id: $n, customer: ?c}`, 4],
  ["Order{id: $n, customer: ?c}, Order{total: ?t} where ?t > ?c and ?t <= ?c + 3", 3],
  [`Customer{id: ?c}, ${ORDER} optional where ?c == $n`, 4],
  [`Customer{id: ?c} where ?c == $n and exists(${ORDER})`, 1],
  [`Customer{id: ?c} where ?c == $n select all(${ORDER} select ?t order by ?t) as ?totals`, 1],
  [`${ORDER} where ?id != $n order by ?t desc limit 20`, 20],
  [`${ORDER} where ?t > $n order by ?t limit 20 offset 5`, 20],
  [`${ORDER} where ?id != $n select ?id order by ?c desc, ?t limit 20`, 20],
])("%s", (query, rows) => {
  // The first time, with another parameter, may pay for an index.
  const cost = (ask: (store: Store, params: { n: number }) => number) => (size: number) => {
    const store = shops.get(size);
    ask(store, { n: 8 });
    return workOf(store, () => expect(ask(store, { n: 7 })).toBe(rows));
  };
  const subscribed = (store: Store, params: { n: number }) => {
    let count: number;
    store
      .live(query, params)
      .subscribe(({ length }) => (count = length))
      .unsubscribe();
    return count;
  };

  test.each([
    ["found", (store: Store, params) => store.find(query, params).length],
    // Under a limit, a count takes any rows, wherever in the store the first of them are.
    ...(query.includes("limit") ? [] : [["counted", (store: Store, params) => store.count(query, params)] as const]),
    ["watched", subscribed],
  ])("is %s at a cost that goes by its rows", (_, ask) => {
    expect(expectFlat(cost(ask), SMALL, LARGE)).toBeLessThan(100 + 20 * rows);
  });
});

test("an ordered index is kept current through writes, a rollback and an undo", () => {
  const top = `${ORDER} order by ?t desc limit 20`;
  const cost = (size: number) => {
    const store = shop(size);
    store.find(top);
    return workOf(store, () => {
      store.set("o5", ["total"], "1e9");
      store.delete("o6");
      const transaction = store.begin();
      store.delete("o5");
      transaction.rollback();
      store.undo();
      expect(store.find(top)[0].key).toBe("o5");
    });
  };
  expectFlat(cost, SMALL, LARGE);
});

test("a live top list refills from the index", () => {
  const cost = (size: number) => {
    const store = shop(size);
    const keys = store.find(`${ORDER} order by ?t desc limit 60`).map(({ key }) => key);
    const changes = followed(store, `${ORDER} order by ?t desc limit 20`);
    const work = workOf(store, () => keys.forEach((key) => store.delete(key)));
    expect(changes()).toBe(120);
    return work;
  };
  expectFlat(cost, SMALL, LARGE);
});

test("a count under a limit stops early, whatever the order", () => {
  const cost = (size: number) => {
    const store = shops.get(size);
    return workOf(store, () => expect(store.count("Customer{id: ?c} order by ?c desc limit 5")).toBe(5));
  };
  expectFlat(cost, SMALL, LARGE);
});

test.each([
  [`${ORDER} where ?id in [1 / 0, $n]`, [7]],
  [`${ORDER} where ?id in [1 / ($n - 7), $n, 9]`, [7, 9]],
  [`Customer{id: $n, region: ?r}, ${ORDER} where ?id in [?r + 1, 3]`, [3]],
])("%s passes over the part that has no value", (query, ids) => {
  expect(
    shops
      .get(SMALL)
      .find(query, { n: 7 })
      .map(({ values }) => values.id),
  ).toEqual(ids);
});

test("in costs its list and its rows", () => {
  const store = shops.get(LARGE);
  const cost = (length: number) => {
    const list = numbered(length, (i) => i);
    return workOf(store, () => expect(store.find(`${ORDER} where ?id in $list`, { list })).toHaveLength(length));
  };
  cost(1);
  expect(cost(3000)).toBeLessThan(12 * cost(300));
  expect(cost(30)).toBeLessThan(cost(300) / 5);
});

test.each([
  ["?t >= $low and ?t < $low + 10", (i: number) => ({ low: 10 * i })],
  ["?t >= $low and ?t < $high", (i: number) => ({ low: 10 * i, high: 10 * i + 10 })],
  ["?t < $high", (i: number) => ({ high: 6 - i })],
  ["?c == $c", (i: number) => ({ c: i })],
  ["?c in $list", (i: number) => ({ list: [i, -1 - i] })],
])("a write reaches only the watchers of %s that it matters to", (guard, params) => {
  const cost = (watchers: number) => {
    const store = new Store();
    const seen = numbered(watchers, (i) => recorded(store.watch(`${ORDER} where ${guard}`, params(i))));
    store.put("first", "Order{id: 0, customer: 0, total: 5}");
    const work = workOf(store, () => store.put("second", "Order{id: 1, customer: 0, total: 5}"));
    expect(seen.filter(({ length }) => length > 1)).toEqual([seen[0]]);
    return work;
  };
  expect(expectFlat(cost, 30, 500)).toBeLessThan(100);
});

test("triangles around a hub cost about their edges", () => {
  const cost = (spokes: number) => {
    const store = new Store();
    const edges = numbered(spokes, (i) => [`edge(0, ${i + 1})`, `edge(${i + 1}, 0)`]).flat();
    store.putAll([...edges, "edge(1, 2)"].map((edge) => [edge, edge]));
    return workOf(store, () => expect(store.find("edge(?a, ?b), edge(?b, ?c), edge(?c, ?a)")).toHaveLength(3));
  };
  expect(cost(2000)).toBeLessThan(12 * cost(200));
});

test.each(["Item{id: 1}", "Item{id: ?id} where ?id == 1", "{id: 1}", "pick(?id), Item{id: ?id}"])(
  "%s does not pay for the other fields that hold the same value",
  (query) => {
    const cost = (size: number) => {
      const store = new Store();
      store.putAll(numbered(size, (i) => [`i${i}`, `Item{id: ${i}, quantity: ${i % 2}}`]));
      store.put("pick", "pick(1)");
      store.find(query);
      store.put("twin", "Item{id: 1.0}");
      return workOf(store, () => expect(store.count(query)).toBe(2));
    };
    expectFlat(cost, SMALL, LARGE);
  },
);
