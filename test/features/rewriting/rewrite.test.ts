import { parse } from "../../../src/index";
import { chainText, doublingText } from "../../arbitraries";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";

test.each([
  ["outermost matches only", "f(f(a), f(b))", "f(?x) => g(?x)", "f(g(a), g(b))"],
  ["and not what lies inside one", "f(f(a))", "f(?x) => g(?x)", "g(f(a))"],
  ["the first binding", "[1, 2, 3]", "[..., ?x, ...] => ?x where ?x > 1", "2"],
  ["all slots at once", "f(y, x)", "f(?x, ?y) => g(?y, ?x)", "g(x, y)"],
  ["a splice", "f(1, 2, 3)", "f(?x, ...?xs) => g(...?xs, ?x, ?xs)", "g(2, 3, 1, [2, 3])"],
  ["a bound head", "sin(-x)", "?f(-?x) => -?f(?x)", "-sin(x)"],
  ["a computed number", "[p(1, 4), p(2, 6), p(1, 0)]", "p(?a, ?b) => $(?a / ?b)", "[0.25, 1 / 3, p(1, 0)]"],
  [
    "two copies of a slot used twice",
    "d(let s = a in f(s, s))",
    "d(?x) => [?x, ?x]",
    "let s1 = a, s2 = a in [f(s1, s1), f(s2, s2)]",
  ],
  ["one with let", "d(a + b)", "d(?x) => let s = ?x in s * s", "let s1 = a + b in s1 * s1"],
  ["a shared match", "let s = x * 1 in f(s, s)", "?u * 1 => h(?u)", "let s1 = h(x) in f(s1, s1)"],
  ["a shared match that becomes its child", "let s = x * 1 in f(s, s)", "?u * 1 => ?u", "let s1 = x in f(s1, s1)"],
  ["a shared part of a match", "let s = g(a) in f(s * 1, s)", "?u * 1 => h(?u)", "let s1 = g(a) in f(h(s1), s1)"],
  ["a shared match inside another", "let s = a * 1 in f(s * 1, s)", "?u * 1 => h(?u)", "let s1 = h(a) in f(h(s1), s1)"],
  ["the matched node itself", "let s = g(a) in f(s, s)", "?n @ g(_) => h(?n)", "let s1 = h(g(a)) in f(s1, s1)"],
  [
    "shared elements of a splice",
    "let s = g(a) in [f(1, s), s]",
    "f(_, ...?xs) => h(...?xs)",
    "let s1 = g(a) in [h(s1), s1]",
  ],
  ["a record's other fields", "T{z: 1, a: 2, m: 3}", "T{a: ?x, m: _} => U{n: 0, a: [?x]}", "U{z: 1, a: [2], n: 0}"],
  ["the head of a record that neither side names", "T{a: 1}", "{a: 1} => {a: 2}", "T{a: 2}"],
  [
    "deeper fields only by rest",
    "f(T{a: 1, b: 2}, T{a: 1, b: 2})",
    "f(T{a: _}, T{a: _, ...?r}) => f(T{}, T{...?r})",
    "f(T{}, T{b: 2})",
  ],
  ["part of a chain", "p + (sin(t)^2 + q) + cos(t)^2", "sin(?x)^2 + cos(?x)^2 => 1 modulo ac(+)", "p + 1 + q"],
  [
    "a shared link that it does not touch",
    "let s = a + b in f(s + c + d, s)",
    "c + d => z modulo ac(+)",
    "let s1 = a + b in f(s1 + z, s1)",
  ],
  ["one that it does", "let s = a + b in f(s + c + d, s)", "b + d => z modulo ac(+)", "f(a + z + c, a + b)"],
  ["adjacent operands", "a * (b * c) * d", "b * c => e * f modulo assoc(*)", "a * e * f * d"],
  ["a chain of one operand", "0 + a", "0 + ...?xs => `+`(...?xs) modulo ac(+)", "a"],
  ["a place", "f(x, g(x))", "?n @ x => y where inside(?n, g(_))", "f(x, g(y))"],
  ["a limit and an order", "[n(1), n(3), n(2)]", "n(?x) => top order by ?x desc limit 1", "[n(1), top, n(2)]"],
  ["a join", "[use(f), def(f, 1), use(g)]", "use(?n), def(?n, ?body) => ?body", "[1, def(f, 1), use(g)]"],
  ["the root alone", "f(f(a))", "f(?x) => ?x at root", "f(a)"],
])("rewrite takes %s", (_, before, rule, after) => {
  const store = storeOf({ k: before });
  store.rewrite(rule);
  expect(contents(store)).toEqual({ k: after });
});

test("rewrite is one commit, tells what it did, and can be undone", () => {
  const store = storeOf({ a: "f(g(x * 1, y * 1))", b: "x", c: "z * 1" });
  const commits = recorded(store.changes$);
  expect(store.rewrite("?u * $one => ?u", { one: 1 })).toEqual({ roots: 2, rewrites: 3 });
  expect(commits.map(({ changes }) => changes.map(({ op, key, path }) => [op, key, path]))).toEqual([
    [
      ["set", "a", [0]],
      ["set", "c", []],
    ],
  ]);
  expect(store.rewrite("x => x")).toEqual({ roots: 0, rewrites: 2 });
  store.undo();
  expect(contents(store)).toEqual({ a: "f(g(x * 1, y * 1))", b: "x", c: "z * 1" });
});

test("normal in a rewrite goes by the rules that it is given", () => {
  const store = storeOf({ k: "[f(a + 0), f(b)]" });
  store.rewrite("f(?x) => yes where normal(?x) == a", {}, { rules: { zero: "?x + 0 => ?x" } });
  expect(contents(store)).toEqual({ k: "[yes, f(b)]" });
});

test.each([
  ["f(?x) => g(?y)", "unbound-slot"],
  ["f(?x)", "syntax"],
  ["f(...) => g(...)", "bad-template"],
  ["f(?x) => g(_)", "bad-template"],
  ["f(?x) => g(...?x)", "bad-template"],
  ["a + b + ...?xs => `+`(...?xs) modulo ac(+)", "bad-template"],
])("%s is refused, and changes nothing", (rule, code) => {
  const roots = { a: "f([])", b: "f(1)", c: "a + b" };
  const store = storeOf(roots);
  expect(refusal(() => store.rewrite(rule)).code).toBe(code);
  expect(contents(store)).toEqual(roots);
});

test("a root that would pass the limit of nodes is refused", () => {
  const store = storeOf({ k: "x" });
  const double = () => store.rewrite("?x at root => f(?x, ?x)");
  for (let i = 0; i < 24; i++) double();
  expect(refusal(double)).toMatchObject({ code: "node-limit", hint: expect.stringContaining("share()") });
  expect(store.count("x")).toBe(2 ** 24);
});

test("rewrite takes deep and doubled data", () => {
  const store = storeOf({ deep: chainText(100_000), wide: doublingText(60) });
  store.rewrite("z => o");
  store.rewrite("x => y");
  store.rewrite("s(?x) => ?x");
  expect(String(store.get("deep"))).toBe(chainText(99_999, "o"));
  expect(store.get("wide").congruent(parse(doublingText(60, "y")))).toBe(true);
});
