import fc from "fast-check";
import { compile } from "../../../src/index";
import { MIXED, pathIn, rolls, terms } from "../../arbitraries";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";

test.each<[string, string, string, string?]>([
  ["f(a, g(b))", "f(?x, g(?y))", "It matches with ?x = a, ?y = b."],
  ["f(a, g(b))", "f(_, h(_))", "At [1], the pattern wants a call of h, but the term is the call g(b)."],
  ['f("7")', "f(7)", 'At [0], the pattern wants the number 7, but the term is the string "7".'],
  ["f(a, g(b))", "f(?x, g(?x))", "At [1, 0], ?x is already a, but the term is b."],
  ["sin(cos(x))", "?f(?f(_))", "At [0], ?f is already sin, but the head is cos."],
  ["T{a: U{b: 1}}", "{a: {c: _}}", 'At ["a"], the pattern wants the field c, which U{b: 1} lacks.'],
  [
    "2 * x + 1",
    "1 + ?rest",
    "At [0], the pattern wants the number 1, but the term is the call 2 * x.",
    "it matches with modulo comm(+)",
  ],
  [
    "a + b + c",
    "a + c",
    "At [0], the pattern wants the symbol a, but the term is the call a + b.",
    "it matches with modulo ac(+)",
  ],
  [
    "f(a, b, c)",
    "f(a, ?x)",
    "At the root, the pattern wants 2 children, but f(a, b, c) has 3.",
    "it matches with ..., as in f(a, ?x, ...)",
  ],
  [
    "f(a + b + c)",
    "f(a + b) modulo ac(+)",
    "At [0], the pattern wants 2 operands, but a + b + c has 3.",
    "it matches with ..., as in `+`(a, b, ...)",
  ],
  ["a + b + c", "d + ... modulo ac(+)", "At the root, no operand of a + b + c matches d."],
  [
    "[1, 2]",
    "[..., 2, ..., 1, ...]",
    "At the root, each part of [..., 2, ..., 1, ...] matches something in [1, 2], but they do not all fit together.",
  ],
  [
    "let s = g(a) in f(s, s)",
    "f(g(_), g(_)) strict",
    "At the root, the term has the pattern's shape, but under strict it must share the same nodes too.",
    "it matches without strict",
  ],
  [
    "p(1, 0)",
    "p(?a, ?b) where number(?b) and ?a > 1",
    "At the root, the pattern matches, but ?a > 1 is false with ?a = 1.",
  ],
  [
    "use(f)",
    "use(?n), def(?n, _)",
    "At the root, the first pattern matches with ?n = f, but nothing that agrees matches def(?n, _).",
  ],
  [
    "g(f(a))",
    "f(_)",
    "At the root, the pattern wants a call of f, but the term is the call g(f(a)).",
    "it does match at [0]",
  ],
  ["a", 'a from "x*"', 'At the root, the key "k" is not among those of from "x*".'],
  ["f(a)", "_ limit 0", "It matches.", "its rows lie past limit 0"],
])("why %s: %s", (root, query, reason, hint = undefined) => {
  expect(storeOf({ k: root }).why(query, "k")).toMatchObject({ matches: reason.startsWith("It"), reason, hint });
});

test("why starts at a path, and gives the place of the failure from the root", () => {
  const store = storeOf({ k: "f(a + b + g(c))" });
  expect(store.why("_ + g(d)", "k", [0]).path).toEqual([0, 1, 0]);
  expect(store.why("_ at root", "k", [0]).reason).toContain("at root");
  expect(store.why("_ + _ modulo assoc(+)", "k", [0, 0]).reason).toContain("only the whole chain");
  expect(store.why(compile("f(b)").patterns[0], "k").path).toEqual([0]);
  expect([refusal(() => store.why("_", "j")).code, refusal(() => store.why("_", "k", [1])).code]).toEqual([
    "missing-key",
    "bad-path",
  ]);
});

test("why agrees with find, and always has a sentence", () => {
  const queries = fc.constantFrom(
    "f(?x, ?x)",
    "?f(..., g(?x), ...)",
    "{x: ?x, ...?r}",
    "?n @ ?x + 1 modulo ac(+)",
    "let s = g(_) in f(s, s) strict",
    "let s = _ in f(s, s)",
    "[...?xs, ...?xs]",
    "?x @ g(?x)",
    "g(?x), f(?x, ?y) where ?y != a",
    "?T{y: ?T{}}",
    "f({...?r}, {...?r})",
    "?x where not shared(?x) and size(?x) > 2",
  );
  const check = (root, dice, query) => {
    const store = storeOf({ k: String(root) });
    const path = pathIn(root, dice);
    const { matches, reason } = store.why(query, "k", path);
    expect(matches).toBe(store.find(query).some((row) => store.node("k", row.path) === store.node("k", path)));
    expect(reason).toMatch(/^(It matches|At ).*\.$/);
    expect(reason).not.toContain("undefined");
  };
  fc.assert(fc.property(terms(MIXED), rolls, queries, check), { seed: 8, numRuns: 300 });
});

test("explain names the rarest part of each pattern, and its candidates", () => {
  const roots = Object.fromEntries(
    Array.from({ length: 50 }, (_, i) => [`k${i}`, `x${i} / y + f(${i}, "s${i % 10}")`]),
  );
  const store = storeOf({ ...roots, rare: "log(a) / a + log(b)" });
  const starts = (query: string) => store.explain(query).sources.map(({ start, candidates }) => [start, candidates]);
  expect(starts("log(?u) / ?u")).toEqual([["the head log", 1]]);
  expect(starts('f(?n, ?s) where ?s == "s1"')).toEqual([['the string "s1"', 5]]);
  expect(starts("_ + _, x7 / y where exists(?a)")).toEqual([
    ["the head +", 51],
    ["the term x7 / y", 1],
    ["every root", store.stats().distinct],
  ]);
  expect(starts('_ at root from "k1*"')).toEqual([['the roots from "k1*"', 11]]);
  expect(store.explain("log(?u), ?u / _").text).toContain("is indexed on ?u");
});
