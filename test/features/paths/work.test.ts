import { Store } from "../../../src/index";
import { Dice } from "../../random/dice";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";

// A bound end limits a search, and a commit costs what it changes.

function graph(edges: number[][]): Store {
  const store = new Store();
  store.define("leg(?a, ?b, ?n): e(?a, ?b, ?n)");
  store.putAll(edges.map(([a, b, cost = 0.5]) => [`${a}-${b}`, `e(${a}, ${b}, ${cost})`]));
  return store;
}

/** Rings of five nodes: 0 to 4, 5 to 9, and so on. */
const rings = (count: number) => numbered(5 * count, (i) => [i, i % 5 === 4 ? i - 4 : i + 1]);
/** A binary tree, with edges from the root 1 down. */
const tree = (size: number) => numbered(size - 1, (i) => [(i + 2) >> 1, i + 2]);
const grid = (side: number, cost: () => number) =>
  numbered(side * side, (i) => [...(i % side > 0 ? [[i, i - 1]] : []), ...(i >= side ? [[i, i - side]] : [])])
    .flat()
    .flatMap(([a, b]) => [
      [a, b, cost()],
      [b, a, cost()],
    ]);

test.each([
  "reach(0, _)",
  "shortest(_, 0, _, _)",
  "shortest(0, 3, _, _)",
  "paths(_, 0, _, _)",
  "component(1, _)",
  "strong_component(_, 0)",
  "?a in [0, 1], reach(?a, _)",
])("%s leaves the rest of the graph alone, once and live", (source) => {
  const query = `${source} along leg`;
  const cost = (count: number) => {
    const store = graph(rings(count));
    return workOf(store, () => {
      expect(store.count(query)).toBeGreaterThan(0);
      const changes = followed(store, query);
      for (const key of ["0-1", "2-3", "51-52"]) store.delete(key);
      expect(changes()).toBeGreaterThan(0);
    });
  };
  expectFlat(cost, 100, 600);
});

test("edges that are fields of records are looked up too", () => {
  const cost = (count: number) => {
    const store = new Store();
    store.putAll(rings(count).map(([from, to]) => [`${from}`, { from, to }]));
    const query = "with link(?e.from, ?e.to): ?e @ {from: _}; reach(_, 0) along link";
    return workOf(store, () => expect(store.count(query)).toBe(5));
  };
  expectFlat(cost, 100, 600);
});

test.each(["reach(1, 9)", "shortest(1, 9, _, _)", "paths(1, 9, _, _)", "reach(1, 0)"])(
  "%s costs what the narrower end reaches",
  (source) => {
    const cost = (size: number) => {
      const store = graph(tree(size));
      return workOf(store, () => store.count(`${source} along leg`));
    };
    expectFlat(cost, 500, 3000);
  },
);

test("paths between two nodes do not wander where the end is out of reach", () => {
  const store = graph([...grid(8, () => 1), [0, 100]]);
  expect(workOf(store, () => expect(store.count("paths(0, 100, _, _) along leg")).toBe(1))).toBeLessThan(3000);
});

test("a query that runs once finds the edges that the last one has read, also under another text", () => {
  const store = graph(grid(20, () => 1));
  const first = workOf(store, () => store.count("reach(0, _) along leg"));
  expect(workOf(store, () => store.count("shortest(0, 1, _, _) along leg"))).toBeLessThan(30);
  expect(workOf(store, () => store.count("reach(7, _) along leg"))).toBeLessThan(0.75 * first);
});

test.each(["reach(?a, ?a) along leg", "shortest(0, ?b, ?n, _) along leg select ?b, ?n"])("%s is linear", (query) => {
  const cost = (size: number) => {
    const store = graph(numbered(size, (i) => [i, (i + 1) % size]));
    return workOf(store, () => expect(store.find(query)).toHaveLength(size));
  };
  expect(cost(1600)).toBeLessThan(5 * cost(400));
});

test("the median edit under a watched route costs a hundredth of the route", () => {
  const dice = Dice.seeded(1);
  const edges = grid(30, () => 1 + dice.below(99));
  const store = graph(edges);
  const whole = workOf(store, () => store.live("shortest(0, 899, ?n, ?stops) along leg").subscribe());
  const edits = numbered(101, () => {
    const [a, b] = dice.pick(...edges);
    return workOf(store, () => store.set(`${a}-${b}`, [2], 1 + dice.below(99)));
  });
  expect(edits.sort((a, b) => a - b)[50]).toBeLessThan(whole / 100);
});

test.each([
  ["its ends", "shortest($i, ?b, ?n, _) along leg"],
  ["a $name in its edges", "reach(0, ?b) along (e(?x, ?y, $i) select ?x, ?y)"],
])("a commit reaches only the watchers that it concerns, by %s", (_, query) => {
  const cost = (count: number) => {
    const store = graph(rings(count));
    numbered(count, (i) => store.watch(query, { i: 5 * i + 1 }).subscribe());
    return workOf(store, () => store.delete("1-2"));
  };
  expectFlat(cost, 10, 100);
});

test("a component loses and gains a node without a pass over the others", () => {
  const cost = (side: number) => {
    const store = graph([...grid(side, () => 1), [5, 9000], [9000, 7]]);
    const changes = followed(store, "component(?a, ?c) along leg");
    const work = workOf(store, () => {
      store.transact(() => ["5-9000", "9000-7", "1-2", "2-1"].forEach((key) => store.delete(key)));
      store.undo();
    });
    expect(changes()).toBe(2);
    return work;
  };
  expectFlat(cost, 15, 30);
});
