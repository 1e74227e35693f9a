import { Store } from "../../../src";
import { Dice } from "../../random/dice";
import { showRow } from "../../stores";
import { workOf } from "../../work/cost";

const REACH = ["reach(?a, ?b): edge(?a, ?b)", "reach(?a, ?c): reach(?a, ?b), edge(?b, ?c)"];

function chain(length, options?) {
  const store = new Store(options);
  for (let i = 0; i < length; i++) store.put(`e${i}`, `edge(${i}, ${i + 1})`);
  store.define(...REACH);
  return store;
}

const ends = (store, from) => store.find("reach($from, ?b)", { from }).map(({ bindings }) => String(bindings.b));

test("a query leaves the edges that it has read for the next one", () => {
  const store = chain(1000);
  const first = workOf(store, () => ends(store, 980));
  expect(workOf(store, () => expect(ends(store, 981)).toHaveLength(19))).toBeLessThan(first / 2);
});

test("kept edges are dropped by a write, by one in a transaction, and by a rollback", () => {
  const store = chain(3);
  expect(ends(store, 0)).toEqual(["1", "2", "3"]);
  store.delete("e2");
  expect(ends(store, 0)).toEqual(["1", "2"]);
  const transaction = store.begin();
  store.delete("e1");
  expect(ends(store, 0)).toEqual(["1"]);
  transaction.rollback();
  expect(ends(store, 0)).toEqual(["1", "2"]);
});

test("edges that a user's function has chosen are not kept", () => {
  let closed = "9";
  const store = chain(3, { functions: { open: (term) => String(term) !== closed } });
  store.define(...REACH.map((definition) => `${definition} where open(?b)`));
  expect(ends(store, 0)).toEqual(["1", "2", "3"]);
  closed = "1";
  expect(ends(store, 0)).toEqual([]);
});

test("an interrupted query leaves no half-read edges", () => {
  let stop = false;
  const store = chain(0, { interrupt: () => stop });
  store.transact(() => {
    for (let i = 1; i <= 20_000; i++) store.put(`e${i}`, `edge(0, ${i})`);
  });
  for (const query of ["reach(0, _)", "reach(_, _)"]) {
    stop = true;
    expect(() => store.count(query)).toThrow("Interrupted");
    stop = false;
    expect(store.count(query)).toBe(20_000);
  }
});

test("an edge counts until its last copy has gone", () => {
  const store = chain(0);
  store.put("a", "[edge(0, 1), edge(0, 1)]");
  store.put("b", "edge(0, 1.0)");
  const counts = [];
  store.watchCount("reach(0, _)").subscribe((count) => counts.push(count));
  store.put("a", "[edge(0, 1)]");
  store.delete("a");
  expect(counts).toEqual([1]);
  store.delete("b");
  expect(counts).toEqual([1, 0]);
});

test("a repeated slot joins by equals, though a guard's == finds an edge by value", () => {
  const store = chain(0);
  const counts = [];
  store.put("a", "edge(s, 1.5)");
  store.watchCount("reach(s, _)").subscribe((count) => counts.push(count));
  store.put("b", "edge(3 / 2, t)");
  expect(store.find("reach(s, ?b)").map(({ bindings }) => String(bindings.b))).toEqual(["1.5"]);
  expect(store.count("reach(?a, t) where ?a == 1.5")).toBe(1);
  store.put("c", "edge(1.50, u)");
  expect(counts).toEqual([1, 2]);
});

test("kept edges serve a search from values that are new since the last one", () => {
  const store = chain(3);
  store.put("starts", "[start(x, 0), start(y, 2), start(y, elsewhere)]");
  store.define("reach(?a, ?b): start(?a, ?b)", REACH[1]);
  for (let i = 0; i < 3; i++) {
    expect(store.count("reach(x, _)")).toBe(4);
    expect(store.count(`reach(unknown${i}, _)`)).toBe(0);
  }
  expect(store.find("reach(y, ?b)").map(({ bindings }) => String(bindings.b))).toEqual(["2", "3", "elsewhere"]);
});

test("a search counts each derivation once against the budget", () => {
  // A chain of 100 edges has 5,050 paths, each with one derivation.
  expect(chain(100, { budget: 5050 }).count("reach(_, _)")).toBe(5050);
  expect(() => chain(100, { budget: 5049 }).count("reach(_, _)")).toThrow("kept growing");
});

describe("a closure that is asked for once is that of a watcher, which goes round by round", () => {
  const START = "r(?a, ?b): edge(?a, ?b)";
  const FORWARD = "r(?a, ?c): r(?a, ?b), edge(?b, ?c)";
  test.each([
    ["r(?a, ?b)", [START, FORWARD]],
    ["r(?a, ?b)", [START, "r(?a, ?c): edge(?a, ?b), r(?b, ?c)"]],
    ["r(?a, ?b)", [START, FORWARD, "r(?a, ?c): r(?a, ?b), link(?b, ?c)"]],
    ["r(?a, ?b)", [START, FORWARD, "r(?c, ?a): r(?a, ?b), link(?b, ?c)"]],
    ["r(?a, ?b)", [START, "r(?a, ?c): r(?a, ?b), edge(?x, ?c) where ?x == ?b"]],
    ["r(?b)", ["r(?b): link(_, ?b)", "r(?c): r(?b), edge(?b, ?c)"]],
    ["link(?a, _), r(?a, ?b)", [START, FORWARD]],
    ["r(?a, ?b)", [START, "r(?b, ?a): edge(?a, ?b)", FORWARD]],
    ["r(?a, ?b)", ["r(?a, ?c): s(?a), link(?c, _)", "s(?a): edge(?a, _)", "s(?b): r(_, ?b)", FORWARD]],
  ])("%s by %j", (query, definitions) => {
    const dice = Dice.seeded(1);
    const vertex = () => dice.pick("1.5", "3/2", "a", "b", "c", "d", "e", "f", "g", "h", "f(a)", "1", "1.0");
    for (let run = 0; run < 20; run++) {
      const store = new Store();
      for (let i = 0; i < 18; i++) store.put(`e${i}`, `${dice.oneIn(5) ? "link" : "edge"}(${vertex()}, ${vertex()})`);
      store.define(...definitions);
      let rows;
      store.live(query).subscribe((now) => (rows = now));
      expect(store.find(query).map(showRow)).toEqual(rows.map(showRow));
    }
  });
});
