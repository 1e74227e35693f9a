import { parse, Store } from "../../src/index";
import { refusal } from "../refusal";
import { expectFlat, numbered, workOf } from "../work/cost";

// `import *` would give a copy, and a spy must be put on the module itself.
const planning = jest.requireActual("../../src/query/plan/plan");

function cards(count = 50): Store {
  const store = new Store();
  store.putAll(numbered(count, (i): [string, string] => [`k${i}`, `Card{id: ${i}, owner: ${i >> 1}, f: x + ${i}}`]));
  return store;
}

afterEach(() => jest.restoreAllMocks());

test("a text is planned once for each shape of its parameters, and again after a definition", () => {
  const store = cards();
  const plans = jest.spyOn(planning, "planOf");
  const query = "Card{id: ?id, owner: ?o} from $keys where $o == null or ?o == $o order by ?id limit $n";
  const ids = (o: unknown, n: number, keys = "*") => store.find(query, { o, n, keys }).map(({ values }) => values.id);
  expect([ids(1, 5), ids(2, 1), ids(3, 9, "*7")]).toEqual([[2, 3], [4], [7]]);
  store.count(query, { o: 4, n: 1, keys: "k*" });
  store.watch(query, { o: 5, n: 1, keys: "k*" }).subscribe();
  expect(plans).toHaveBeenCalledTimes(1);
  expect([ids(null, 2), ids(null, 1), ids(6, 1)]).toEqual([[0, 1], [0], [12]]);
  expect(plans).toHaveBeenCalledTimes(2);
  store.define("other(1)");
  ids(1, 1);
  expect(plans).toHaveBeenCalledTimes(3);
});

test.each([
  ["Card{id: ?id} where ?id + $p > 1", 1, "a", "bad-guard"],
  ["Card{id: ?id} where ?id in $p", [1], { a: 1 }, "bad-guard"],
  ["Card{} limit $p", 1, -1, "syntax"],
  ["Card{} from $p", "k1", 1, "syntax"],
  ["Card{id: $p}", 1, undefined, "missing-parameter"],
  ["Card{id: $p}", 1, NaN, "bad-value"],
  ["above(?id)", 1, "a", "bad-guard"],
  ["above(?id)", 1, undefined, "missing-parameter"],
])("a plan for %s with %j does not take %j", (query, sound, bad, code) => {
  const store = cards();
  store.define("above(?id): Card{id: ?id} where ?id > $p * 2");
  const rows = store.find(query, { p: sound });
  for (const way of ["find", "watch"]) expect(refusal(() => store[way](query, { p: bad })).code).toBe(code);
  expect(store.find(query, { p: sound })).toEqual(rows);
});

test("under laws, each value matches as if it were written there", () => {
  const store = cards(5);
  const counts = (law: string) =>
    ["x", "y", "1 + x", "x + 2", "3", "-3"].map((p) =>
      store.count(`Card{f: $p | $p + _} modulo ${law}`, { p: parse(p) }),
    );
  expect([counts("ac(+)"), counts("algebra")]).toEqual([
    [5, 0, 1, 1, 1, 0],
    [5, 0, 1, 1, 1, 0],
  ]);
});

test.each([
  "Card{owner: ?o} where $o == null or ?o == $o",
  "Card{owner: ?o} where $o < 0 or (?o >= $o and ?o <= $o)",
  "Card{owner: ?o} where ($o == null or ?o == $o) and ($p == null or ?o > $p)",
])("a condition that a parameter switches on uses the index in %s", (query) => {
  expectFlat(
    (size) => {
      const store = cards(size);
      store.find(query, { o: 3, p: null });
      return workOf(store, () => expect(store.find(query, { o: 40, p: null })).toHaveLength(2));
    },
    200,
    2000,
  );
});

test.each(["near(190 | 195, ?b)", "near($a | 195, ?b)", "near(?a @ 190 | 195, ?b)"])(
  "alternatives narrow %s",
  (query) => {
    const store = new Store();
    store.define("near(?a, ?b): road(?a, ?b)", "near(?a, ?c): near(?a, ?b), road(?b, ?c)");
    store.putAll(numbered(200, (i): [string, string] => [`k${i}`, `road(${i}, ${i + 1})`]));
    expect(workOf(store, () => expect(store.count(query, { a: 190 })).toBe(15))).toBeLessThan(2000);
  },
);

test("the elements of a list that is built count as work", () => {
  const store = cards(400);
  for (const query of [
    "Card{id: ?id} select list(?id) as ?ids",
    "Card{id: 0} select all(Card{id: ?id} select ?id) as ?ids",
  ]) {
    const watcher = store.watch(query).subscribe();
    expect(workOf(store, () => [store.delete("k9"), store.undo()])).toBeGreaterThan(700);
    watcher.unsubscribe();
  }
});
