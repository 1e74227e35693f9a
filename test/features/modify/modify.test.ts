import { compile, Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";
import { expectFlat, numbered, workOf } from "../../work/cost";

test.each([
  ["U{}", '?u @ U{} set ?u.a."b c" = 1, ?u.a.d = 2 delete ?u.gone.x', 'U{a: {"b c": 1, d: 2}}'],
  ["U{n: 1}", "?u @ U{} set ?u.m = 2, ?u.n = 3 delete ?u.m, ?u.n", "U{}"],
  ["U{l: [1, 2, 1]}", "?u @ U{}, ?x in ?u.l where ?x == 1 delete ?x", "U{l: [2]}"],
  ["U{l: [I{n: 1}, 5, I{n: 2}]}", "U{l: ?l}, I{n: ?n} in ?l set ?n = ?n * 10", "U{l: [I{n: 10}, 5, I{n: 20}]}"],
  ["[{l: [f(1, 2)]}]", "?r at root, ?a in ?r, f(..., ?x, ...) in ?a.l optional set ?x = -?x", "[{l: [f(-1, -2)]}]"],
  [
    "[T{n: 3}, T{n: 1}]",
    "f(_) | [...], (?t @ T{} order by ?t.n limit 1) set ?t.low = true",
    "[T{n: 3}, T{n: 1, low: true}]",
  ],
  ["y + 2 + x", "?n + x modulo ac(+) where number(?n) set ?n = 3", "y + 3 + x"],
  ["let s = 1 in [A{n: s}, B{n: s}]", "A{n: ?n} set ?n = 2", "let s1 = 2 in [A{n: s1}, B{n: s1}]"],
  ["let s = 1 in [A{n: s}, B{n: s}]", "?a @ A{} set ?a.n = 2", "[A{n: 2}, B{n: 1}]"],
  ["let s = {n: 1} in [A{by: s}, B{by: s}]", "?a @ A{} delete ?a.by", "[A{}, B{by: {n: 1}}]"],
  ["let s = {n: 1} in [A{by: s}, B{by: s}]", "?a @ A{} set ?a.by.n = 2 delete", "[B{by: {n: 2}}]"],
  [
    "[A{}, A{}]",
    "?a @ A{} set ?a.v = term(let s = f(1) in [s, s])",
    "let s1 = f(1), s2 = f(1) in [A{v: [s1, s1]}, A{v: [s2, s2]}]",
  ],
  ["[U{}, n(2.50), n(2.5)]", "?u @ U{}, n(?n) set ?u.n = ?n", "[U{n: 2.50}, n(2.50), n(2.5)]"],
])("on %s, %s gives %s", (root, text, expected) => {
  const store = storeOf({ k: root });
  store.modify(text);
  expect(contents(store)).toEqual({ k: expected });
});

test("a put wins over a delete of its key, so roots can change places", () => {
  const store = storeOf({ 1: "N{next: 2}", 2: "N{next: 3}" });
  expect(store.modify("?n @ N{} delete put concat(?n.next): ?n")).toEqual({ rows: 2, roots: 3 });
  expect(contents(store)).toEqual({ 2: "N{next: 2}", 3: "N{next: 3}" });
});

test.each([
  ["?c @ C{} set ?c.l = [] delete ?c.l.x", "bad-path", "is no record"],
  ["?c @ C{}, ?x in ?c.l set ?c.l = [] delete ?x", "conflict", "lies inside"],
  ["?c @ C{}, ?x in ?c.l set ?c.last = ?x", "conflict", "several rows lead there"],
  ["?c @ C{} set ?c.a = 1, ?c.a = 2", "conflict", "two actions"],
  ["?c @ C{} put ?c.id: ?c", "bad-value", "concat"],
  ["C{l: [...?xs]} delete ?xs", "bad-rule", "run of children"],
  ["C{l: [_, ...?xs]}, ?x in ?xs delete ?x", "bad-rule", "run of children"],
  ["?T{id: 9} set ?T = D", "bad-rule", "a head"],
  ["?c @ C{}, ?x in slice(?c.l, 1) delete ?x", "bad-rule", "stored list"],
  ["C{}, (?c @ C{} select ?c), ?x in ?c.l delete ?x", "bad-rule", "no place"],
  ["C{} set $p.id = 1", "bad-rule", "no place"],
  ["C{f: ?a? + x} modulo algebra set ?a = 1", "bad-rule", "under modulo"],
  ["?c @ C{} select count() put k: ?c", "unbound-slot", "after select"],
  ["?c @ C{} set ?c.id = 2 where ?c.id == 1", "syntax", "the actions come after"],
  ["?c @ C{} set id = 2", "syntax", "write set ?c.title = value"],
  ["?c @ C{} set ?c.id", "syntax", 'Expected "="'],
  ["?c @ C{} set ?c.a = 1, b = 2", "syntax", "a target is a slot"],
  ["?c @ C{} set ?c.a = true and ?c.b = 2", "bad-rule", "a comma separates assignments"],
  ["?c @ C{} set ?c.a == 1", "syntax", "a single ="],
  ["?c @ C{} remove ?c.a", "syntax", "are set, delete and put"],
  ["?c @ C{} delete c", "syntax", "delete takes slots"],
  ["?c @ C{} put a: 1, b: 2", "syntax", "once for each root"],
  ["C{} => D{}", "syntax", "rewrite takes a rule"],
  ["C{} => D{} delete", "syntax", "cannot have an action"],
])("%s is refused with %s, and writes nothing", (text, code, words) => {
  const store = storeOf({ k: "C{id: 1, l: [1, 2], f: x}" });
  const error = refusal(() => store.modify(text, { p: { id: 1 } }));
  expect([error.code, error.at.text, store.version]).toEqual([code, text, 1]);
  expect(error.message).toContain(words);
});

test("only modify writes: the same text is refused as a query and as a rule", () => {
  const [store, text] = [storeOf({ k: "C{}" }), "D{} delete"];
  store.modify(text);
  for (const read of [() => store.find(text), () => store.live(text), () => compile(text), () => store.rewrite(text)])
    expect(refusal(read).hint).toContain("modify");
  expect(refusal(() => store.modify(compile("C{}") as never)).code).toBe("bad-argument");
});

test("a change names the deepest path that covers the edits", () => {
  const store = storeOf({ k: "{a: [T{n: 1}, T{n: 2}], b: 0}" });
  const commits = recorded(store.changes$);
  for (const action of ["set ?t.n = 1, ?t.n = 1.0", "set ?t.m = 1", "set ?t = {...?t, m: 2}", "set ?t.m = 3", "delete"])
    store.modify(`?t @ T{n: 1} ${action}`);
  expect(commits.map(({ changes }) => changes.map(({ op, path }) => [op, ...path]))).toEqual([
    [["set", "a", 0]],
    [["set", "a", 0]],
    [["set", "a", 0, "m"]],
    [["set", "a"]],
  ]);
});

test("it reads the writes of its transaction, and works on the committed data below a pending write", () => {
  const store = storeOf({ a: "N{n: 1}" });
  const double = (tx: Store) => tx.modify("N{n: ?n} set ?n = ?n * 2");
  store.optimistic(double);
  store.transact((tx) => (tx.put("b", "N{n: 5}"), double(tx)));
  expect(contents(store)).toEqual({ a: "N{n: 4}", b: "N{n: 20}" });
});

test("a guard function cannot modify, and an interruption writes nothing", () => {
  const store = storeOf({ k: "C{}" }, { functions: { sly: () => store.modify("C{} delete") } });
  expect(refusal(() => store.modify("?c @ C{} set ?c.a = sly()")).code).toBe("bad-transaction");
  let stop = false;
  const slow = storeOf({ k: "C{}" }, { interrupt: () => stop });
  stop = true;
  expect(refusal(() => slow.modify("?i in range(0, 9000) put concat(?i): ?i")).code).toBe("interrupted");
  expect([contents(store), contents(slow)]).toEqual(Array(2).fill({ k: "C{}" }));
});

test("explain shows the actions above the query, and onWarning hears of its slips", () => {
  const codes = [];
  const store = storeOf({ k: 'C{status: "open"}' }, { onWarning: ({ code }) => codes.push(code) });
  const text = '?c @ C{} where ?c.staus != "open" set ?c.n = first(C{} select count()) delete';
  expect(store.explain(text).text).toMatch(
    /^modify, for each row\n│ set \?c.n = first.*\n│ delete .*\n├ match[^]*└ first/,
  );
  expect(contents(store).k).toBeDefined();
  store.modify(text);
  expect(codes).toEqual(["unknown-field"]);
});

describe("costs", () => {
  test("one edit does not depend on the size of the store", () => {
    const cost = (size: number) => {
      const store = new Store();
      store.putAll(numbered(size, (i) => [`k${i}`, `C{id: ${i}, n: -1}`] as const));
      return workOf(store, () => store.modify("?c @ C{} where ?c.id == $id set ?c.n = ?c.n + 1", { id: 7 }));
    };
    expectFlat(cost, 200, 2000);
  });

  const wide = (size: number) => `{l: [${numbered(size, (i) => `C{n: ${i}}`)}]}`;
  test.each([
    ["a wide root", wide, "?c @ C{} set ?c.n = -?c.n - 1"],
    ["a wide list", wide, "{l: ?l}, ?c in ?l where ?c.n % 2 == 0 delete ?c"],
    ["a deep root", (size: number) => "C{next: ".repeat(size) + "0" + "}".repeat(size), "?c @ C{} set ?c.seen = true"],
    [
      "a deep root, without a target",
      (size: number) => "f(g(1), ".repeat(size) + "0" + ")".repeat(size),
      "g(1) delete",
    ],
  ])("edits all over %s cost the same each", (_, root, text) => {
    const cost = (size: number) => {
      const store = storeOf({ k: root(size) });
      return workOf(store, () => expect(store.modify(text).rows).toBeGreaterThanOrEqual(size / 2)) / size;
    };
    expectFlat(cost, 500, 10_000);
  });

  test("a node with countless paths is edited once", () => {
    const store = storeOf({ k: `let s0 = C{n: 1}, ${numbered(60, (i) => `s${i + 1} = f(s${i}, s${i})`)} in s60` });
    expect(store.modify("?c @ C{} set ?c.n = 2")).toEqual({ rows: 1, roots: 1 });
    expect(store.count("C{n: 2}")).toBe(1);
  });
});
