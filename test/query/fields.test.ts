import { compile, outline, Store } from "../../src/index";
import { refusal } from "../refusal";
import { contents, storeOf } from "../stores";
import { expectFlat, followed, numbered, workOf } from "../work/cost";

const PEOPLE = {
  a: 'P{id: 1, team: {name: "red", size: 2}, "pay grade": 3}',
  b: 'P{id: 2, team: {name: "red"}, "pay grade": 5.0}',
  c: "P{id: 3, team: none}",
};
const values = (query: string, params = {}) =>
  storeOf(PEOPLE)
    .find(query, params)
    .map((row) => ({ ...row.values }));

test.each([
  ['?p @ P{} where ?p."pay grade" > 4 select ?p.id', [{ id: 2 }]],
  ["?p @ P{} select ?p.team.size", [{ size: 2 }, {}, {}]],
  ["P{id: 1, team: ?t} select ?t.name, upper(?name), ?t.`size`", [{ name: "red", upper: "RED", size: 2 }]],
  ["?p @ P{id: 1} select ?p.team, ?team.name order by ?team.size", [{ team: { name: "red", size: 2 }, name: "red" }]],
  ["P{id: 3}, (?p @ P{} select ?p.id, ?p.team) where ?team.size == 2 and ?id < 9 select ?id", [{ id: 1 }]],
  [
    "?p @ P{} select ?p.team.name, count() having bound(?p.team.name) order by ?p.team.name",
    [{ name: "red", count: 2 }],
  ],
  ["?p @ P{id: 1} select ?p.team as ?p, sum(?p.id)", [{ p: { name: "red", size: 2 }, sum: 1 }]],
  ["P{id: $q.by.id, team: ?t}", [{ t: { name: "red" } }]],
  ["P{id: $q.nothing}", []],
  ["?r in [$q, 7] select ?r.by.id, $q.by.id + 1 as ?next", [{ id: 2, next: 3 }, { next: 3 }]],
])("%s", (query, rows) => {
  expect(values(query, { q: { by: { id: 2 } } })).toEqual(rows);
});

test("a template takes a field, and its rule does not apply where that is absent", () => {
  const store = storeOf(PEOPLE);
  store.rewrite("?p @ P{} => member(?p.id, ?p.team.name)");
  expect(contents(store)).toEqual({ a: 'member(1, "red")', b: 'member(2, "red")', c: PEOPLE.c });
});

describe("...$f in a pattern", () => {
  test.each([
    [{}, [1, 2, 3]],
    [{ "pay grade": 5, team: undefined }, [2]],
    [{ team: { name: "red" } }, [2]],
    [{ id: 3 }, [3]],
    [{ id: 3, "pay grade": 3 }, []],
  ])("asks for the fields of %j, also for one that is written", (f, ids) => {
    for (const query of ["P{id: ?id, ...$f}", "P{...$g.f, id: ?id} modulo comm(+)"])
      expect(values(query, { f, g: { f } }).map(({ id }) => id)).toEqual(ids);
  });

  test("does not name those fields, so the rest has them, and a rule keeps them", () => {
    expect(values("P{team: _, ...$f, ...?rest}", { f: { id: 3 } })).toEqual([{ rest: { id: 3 } }]);
    const store = storeOf(PEOPLE);
    store.rewrite("P{...$f} => P{...$to}", { f: { id: 3 }, to: { team: "blue" } });
    expect(contents(store)).toEqual({ ...PEOPLE, c: 'P{id: 3, team: "blue"}' });
  });

  test("shows in why and in explain", () => {
    const [store, query, params] = [storeOf(PEOPLE), "P{...$f}", { f: { id: 3 } }];
    expect(store.why(query, "a", [], params).reason).toContain("wants 3");
    expect(store.explain(query, params).text).toContain("match P{id: 3}");
  });

  test.each(["P{...$n}", "P{...$f.absent}", "[...$f]", "P{id: ...$f}", "?p @ P{}, {...?p.team}"])(
    "%s is refused",
    (query) => {
      expect(refusal(() => values(query, { f: {}, n: null })).code).toBe("bad-pattern");
    },
  );
});

test("compile and outline know the names that columns give themselves", () => {
  const text = '?p @ P{} select ?p."pay grade", ?p.team.name, count(), exists(f(_));';
  expect([compile(text).slots, outline(text).slots]).toEqual(Array(2).fill(["pay grade", "name", "count", "exists"]));
  expect(refusal(() => compile("P{} select ?q.id")).code).toBe("unbound-slot");
});

test("why shows the fields that a failed condition has read", () => {
  const { reason } = storeOf(PEOPLE).why("?p @ P{} where ?p.team.size > ?p.id", "b");
  expect(reason).toContain("is false with no ?p.team.size, ?p.id = 2.");
});

test.each([
  ['?p @ P{} where ?p.taem.name == "red"', "unknown-field", "did you mean team?"],
  ['?p @ P{} where ?p.team.nmae == "red"', "unknown-field", "did you mean name?"],
  ["P{team: ?t} where ?t.name.length > 1", "unknown-field", "write length(…)"],
  ["?p @ P{} where ?p.team.name == red", "wrong-kind", 'did you mean the string "red"?'],
  ['?p @ P{} where ?p.id > "x"', "mixed-kinds", expect.stringContaining("both as numbers")],
])("explain warns of %s", (query, code, hint) => {
  expect(storeOf(PEOPLE).explain(query).warnings).toMatchObject([{ code, hint }]);
});

describe("costs", () => {
  /** Every fifth task has no due date. */
  const tasks = (size: number) => {
    const store = new Store();
    const due = (i: number) => (i % 5 ? `, due: ${(i * 7919) % size}` : "");
    store.putAll(numbered(size, (i) => [`t${i}`, `Task{id: ${i}, by: {user: ${-(i >> 1) - 1}}${due(i)}}`] as const));
    return store;
  };
  const stores = new Map([400, 4000].map((size) => [size, tasks(size)]));

  test.each([
    "?t @ Task{} where ?t.id == $n",
    "?t @ Task{} where ?t.id in [...$f.none, $n]",
    "Task{...$f}",
    "?t @ Task{} where ?t.by.user == -$n",
    "?t @ Task{} where ?t.id == 3 or ?t.id == $n",
    "?t at root where ?t.id in [3, $n]",
    "?t @ Task{} where ?t.due >= $n and ?t.due < $n + 9",
    "?t @ Task{} order by ?t.due limit 9",
    "?t @ Task{} order by ?t.due desc limit 9",
    "?t @ Task{} select ?t.id, ?t.due order by ?due limit 9",
    "?a @ Task{id: $n}, ?b @ Task{} where ?b.by.user == ?a.by.user",
    "?a @ Task{id: $n} where exists(?b @ Task{} where ?b.id == ?a.id + 1)",
    "with owner(?t.id, ?t.by.user): ?t @ Task{}; owner($n, ?u)",
  ])("%s reads only its rows", (query) => {
    const cost = (size: number) => {
      const store = stores.get(size);
      store.find(query, { n: 1, f: { id: 1 } });
      return workOf(store, () => expect(store.find(query, { n: 7, f: { id: 7 } }).length).toBeGreaterThan(0));
    };
    expectFlat(cost, 400, 4000);
  });

  test.each([
    "?t @ Task{} where ?t.id == $id",
    "Task{due: ?due, ...$f}",
    "?t @ Task{} where ?t.id == $id select ?t.due",
    "?l @ [...] at root, ?t in ?l where ?t.id == $id",
    "with all(?t): ?t @ Task{}; all(?t) where ?t.id == $id",
  ])("a write reaches only the watchers of %s that it concerns", (query) => {
    const cost = (watchers: number) => {
      const store = storeOf({ k: "[Task{id: 3, due: 0}]" });
      const changes = numbered(watchers, (id) => followed(store, query, { id, f: { id } }));
      const work = workOf(store, () => store.set("k", [0, "due"], 1));
      expect(changes.flatMap((count, id) => (count() > 0 ? id : []))).toEqual([3]);
      return work;
    };
    expectFlat(cost, 10, 100);
  });
});
