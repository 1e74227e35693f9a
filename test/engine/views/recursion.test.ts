import { Store } from "../../../src/index";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";

// A recursive view computes what its bound arguments need, and a commit costs the facts that it changes.

const REACH = ["path(?a, ?b, 1): reach(?a, ?b)", "reach(?a, ?b): edge(?a, ?b)"];
const HOPS = "path(?a, ?b, min(1)): edge(?a, ?b)";
const SHAPES: [string, string[]][] = [
  ["left-linear", [...REACH, "reach(?a, ?c): reach(?a, ?b), edge(?b, ?c)"]],
  ["right-linear", [...REACH, "reach(?a, ?c): edge(?a, ?b), reach(?b, ?c)"]],
  ["non-linear", [...REACH, "reach(?a, ?c): reach(?a, ?b), reach(?b, ?c)"]],
  ["left-linear min", [HOPS, "path(?a, ?c, min(?n + 1)): path(?a, ?b, ?n), edge(?b, ?c)"]],
  ["right-linear min", [HOPS, "path(?a, ?c, min(?n + 1)): edge(?a, ?b), path(?b, ?c, ?n)"]],
  ["mutual", [...REACH, "step(?a, ?b): reach(?a, ?b)", "reach(?a, ?c): step(?a, ?b), edge(?b, ?c)"]],
];

function graph(views: string[], edges: number[][]): Store {
  const store = new Store();
  store.define(...views);
  store.putAll([["ends", "ends(0, 8)"], ...edges.map(([a, b]): [string, string] => [`${a}-${b}`, `edge(${a}, ${b})`])]);
  return store;
}

/** Chains of eight edges: from 0 to 8, from 10 to 18, and so on. */
const chains = (count: number) => numbered(count, (i) => numbered(8, (j) => [10 * i + j, 10 * i + j + 1])).flat();
const chain = (length: number) => numbered(length, (i) => [i, i + 1]);

describe.each(SHAPES)("a %s view", (_, views) => {
  test.each([
    "path(0, ?b, _)",
    "path(?a, 8, _)",
    "path($first, ?b, ?n) where ?n >= 1",
    "path(?a, ?b, _) where ?a == 0",
    "path(?a, ?b, _) where ?b in [8]",
    "ends(?a, _), path(?a, ?b, _)",
    "path(?a, ?b, _), ends(_, ?b)",
    "ends(?a, _), path(?a, ?b, _) optional",
    "ends(_, ?b), ?a in [0, 1, 2, 3, 4, 5, 6, 7] where exists(path(?a, ?b, _))",
  ])("leaves the rest of the graph alone for %s", (query) => {
    const cost = (count: number) => {
      const store = graph(views, chains(count));
      store.find(query, { first: 0 });
      return workOf(store, () => {
        expect(store.find(query, { first: 0 })).toHaveLength(8);
        const changes = followed(store, query, { first: 0 });
        for (const key of ["4-5", "14-15"]) store.delete(key);
        expect(changes()).toBeGreaterThan(0);
      });
    };
    expectFlat(cost, 20, 120);
  });

  test("costs a commit its own facts, when all of it is watched", () => {
    const cost = (count: number) => {
      const store = graph(views, chains(count));
      const changes = followed(store, "path(?a, ?b, _)");
      const work = workOf(store, () => [store.delete("4-5"), store.undo()]);
      expect(changes()).toBe(2 * 5 * 4);
      return work;
    };
    expectFlat(cost, 20, 120);
  });
});

describe.each(SHAPES.slice(0, -1))("a %s view without a partner in its cycle", (_, views) => {
  test.each(["path(0, ?b, _)", "path(?a, $last, _)"])("does not compute the paths between others for %s", (query) => {
    const cost = (last: number) => {
      const store = graph(views, chain(last));
      return workOf(store, () => expect(store.find(query, { last })).toHaveLength(last));
    };
    expect(cost(160)).toBeLessThan(6 * cost(40));
  });
});

test.each(SHAPES.slice(0, 4))("in a dense graph, a %s view loses an edge for far less than it cost", (_, views) => {
  const edges = numbered(40, (a) => [1, 3, 7, 12, 18].map((step) => [a, (a + step) % 40])).flat();
  const store = graph(views, edges);
  let count: number;
  const whole = workOf(store, () => store.watchCount("path(_, _, _)").subscribe((now) => (count = now)));
  const edits = workOf(store, () => numbered(10, (a) => [store.delete(`${a}-${a + 3}`), store.undo()]));
  expect(count).toBe(1600);
  expect(edits / 10).toBeLessThan(whole / 5);
});

test("watchers that need the same facts share them", () => {
  const store = graph(SHAPES[0][1], chain(100));
  const query = "path(?a, ?b, _) select count() as ?paths";
  const edit = () => workOf(store, () => [store.delete("50-51"), store.undo()]);
  const changes = followed(store, query);
  const alone = edit();
  // These need facts that are there already, and just one each.
  const joining = workOf(store, () => numbered(20, (i) => store.watchCount("path($i, 100, _)", { i }).subscribe()));
  expect(edit()).toBeLessThan(1.5 * alone);
  expect(changes()).toBe(8);
  expect(joining).toBeLessThan(alone);
});

test("a further watcher of the same facts does not derive them again", () => {
  const store = graph(SHAPES[0][1], chain(300));
  const subscribe = () => workOf(store, () => store.watchCount("path(0, 300, _)").subscribe());
  const edit = () => workOf(store, () => [store.delete("150-151"), store.undo()]);
  const [first, alone] = [subscribe(), edit()];
  expect(Math.max(...numbered(10, subscribe))).toBeLessThan(first / 5);
  expect(edit()).toBeLessThan(2 * alone);
});

test("a count of all the facts of a view does not read them", () => {
  const store = new Store();
  for (let i = 0; i < 60; i++) store.put(`e${i}`, `edge(${i}, ${i + 1})`);
  store.define("reach(?a, ?b): edge(?a, ?b)", "reach(?a, ?c): reach(?a, ?b), edge(?b, ?c)");
  const counts = [];
  store.watchCount("reach(?a, ?b)").subscribe((count) => counts.push(count));
  expect(workOf(store, () => store.watchCount("reach(_, _)").subscribe((count) => counts.push(count)))).toBeLessThan(
    10,
  );
  store.delete("e0");
  expect(counts).toEqual([1830, 1830, 1770, 1770]);
});
