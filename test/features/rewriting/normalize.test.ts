import fc from "fast-check";
import { call } from "../../../src/dag/build";
import { parse, Store, type Term } from "../../../src/index";
import { chainText, doublingText, SMALL, terms } from "../../arbitraries";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";

/** A rule that never applies, but is not of the kind that the fast machine takes. */
const GENERAL = { never: "never(...?xs) => ?xs" };
const ENGINES: [string, object][] = [
  ["classical rules", {}],
  ["any rules", GENERAL],
];

const PEANO = {
  add0: "add(z, ?y) => ?y",
  add1: "add(s(?x), ?y) => s(add(?x, ?y))",
  fib0: "fib(z) => z",
  fib1: "fib(s(z)) => s(z)",
  fib2: "fib(s(s(?n))) => add(fib(s(?n)), fib(?n))",
  even0: "even(z) => true",
  even1: "even(s(?n)) => true where normal(even(?n)) != true",
  even2: "even(s(?n)) => false",
};

describe.each(ENGINES)("with %s, normalize", (_, more) => {
  const normal = (text: string, rules, options?) => {
    const store = storeOf({ k: text });
    store.normalize({ ...rules, ...more }, options);
    return String(store.get("k"));
  };

  test("goes innermost first, and in the order of the rules", () => {
    expect(normal("f(a)", { outer: "f(a) => outer", first: "a => b", second: "a => c" })).toBe("f(b)");
  });

  test("takes conditions on normal forms, and calls with many children", () => {
    expect(normal(`[even(${chainText(7)}), even(fib(${chainText(6)}))]`, PEANO)).toBe("[false, true]");
    expect(normal("[t(1, 2, 1, 4), t(1, 2, 3, 4)]", { turn: "t(?a, ?b, ?a, ?d) => u(?d, ?b, ?a)" })).toBe(
      "[u(4, 2, 1), t(1, 2, 3, 4)]",
    );
  });

  test("compares numbers by value, and keeps their spelling", () => {
    const rules = { seven: "f(7) => yes", twice: "g(?x, ?x) => ?x", half: "h(?x) => yes where ?x == 0.5" };
    expect(normal("[f(7.0), g(1.0, 1), 7.0, 7]", rules)).toBe("[yes, 1.0, 7.0, 7]");
    expect(normal("[h(1/2), h(1/3)]", rules)).toBe("[yes, h(1 / 3)]");
  });

  test("remembers normal forms, which then cost no step", () => {
    const store = storeOf({ a: `fib(${chainText(18)})`, b: `fib(${chainText(17)})` });
    const { steps } = store.normalize({ ...PEANO, ...more });
    expect(store.get("a").depth).toBe(2585);
    expect(steps).toBe(storeOf({ a: `fib(${chainText(18)})` }).normalize({ ...PEANO, ...more }).steps);
    expect(steps).toBeLessThan(5000);
  });

  test("may take just as many steps as the limit", () => {
    expect(normal(`add(${chainText(9)}, z)`, PEANO, { limit: 10 })).toBe(chainText(9));
    const { code, message } = refusal(() => normal(`add(${chainText(10)}, z)`, PEANO, { limit: 10 }));
    expect([code, message]).toEqual(["rewrite-limit", expect.stringMatching(/"k".*10 steps.*add1 \(10\), add0 \(1\)/)]);
  });

  test.each([
    [{ swap: "?a + ?b => ?b + ?a" }, /the rule swap loops/],
    [{ there: "x => f(y)", back: "f(y) => g(x)" }, /the rules there, back loop/],
    [{ same: "x => x" }, /the rule same loops/],
    [{ asks: "x => z where normal(x) == z" }, /the rule asks loops/],
    [{ grow: "?a + ?b => f(?a, ?a) + ?b" }, /busiest rule is grow/],
  ])("stops %j, names it, and changes nothing", (rules, words) => {
    const store = storeOf({ fine: "ok(1)", bad: "x + y" });
    const commits = recorded(store.changes$);
    const { code, message } = refusal(() =>
      store.normalize({ ok: "ok(?x) => ?x", ...rules, ...more }, { limit: 1000 }),
    );
    expect([code, message, commits]).toEqual(["rewrite-limit", expect.stringMatching(words), []]);
    expect(message).toContain('"bad"');
  });

  test("leaves a root that no rule touches, and shares one that had sharing", () => {
    const store = storeOf({
      left: "let s = a in f(s, s, g(b), g(b))",
      touched: "let s = a + 0 in f(s, s, g(b), g(b))",
      tree: "f(g(b) + 0, g(b))",
    });
    expect(store.normalize({ zero: "?x + 0 => ?x", ...more })).toEqual({ roots: 2, steps: 2 });
    expect(contents(store)).toEqual({
      left: "let s1 = a in f(s1, s1, g(b), g(b))",
      touched: "let s1 = g(b) in f(a, a, s1, s1)",
      tree: "f(g(b), g(b))",
    });
  });

  test("shares a normal form that is too large as a tree", () => {
    const rules = { stop: "d(z) => x", double: "d(s(?n)) => d(?n) + d(?n)" };
    expect(parse(normal(`d(${chainText(60)})`, rules)).equals(parse(doublingText(60)))).toBe(true);
  });

  test("takes deep data and deep results", () => {
    expect(normal(`add(${chainText(100_000)}, s(z))`, PEANO)).toBe(chainText(100_001));
  });

  test("goes by from, in the call and in a rule", () => {
    const store = storeOf({ "a/1": "[x, y]", "a/2": "[x, y]", b: "[x, y]" });
    store.normalize({ x: "x => 1", y: 'y from "*2" => 2', ...more }, { from: "a/*" });
    expect(contents(store)).toEqual({ "a/1": "[1, y]", "a/2": "[1, 2]", b: "[x, y]" });
  });
});

describe("under a high limit, a long run of classical rules", () => {
  const limit = 1e9;
  const COUNTER = {
    incEnd: "inc(end) => i(end)",
    incO: "inc(o(?n)) => i(?n)",
    incI: "inc(i(?n)) => o(inc(?n))",
    done: "count(z, ?m, ?then) => t(?m, ?then, done)",
    next: "count(s(?n), ?m, ?then) => count(?n, inc(?m), ?then)",
  };
  /** Counts to 3,000 in binary, and then works out `then`, so that this comes late in the run. */
  const late = (then: string) => storeOf({ k: `pair(count(${chainText(3000)}, end, a), ${then})` });

  test("gives the normal form of a run that remembers everything", () => {
    const [forgetful, exact] = [late(`fib(${chainText(15)})`), late(`fib(${chainText(15)})`)];
    const [more, fewer] = [
      forgetful.normalize({ ...COUNTER, ...PEANO }, { limit }),
      exact.normalize({ ...COUNTER, ...PEANO }),
    ];
    expect(contents(forgetful)).toEqual(contents(exact));
    expect(more.steps).toBeGreaterThan(fewer.steps);
  });

  test("still remembers calls that would take exponential time", () => {
    const tree = { leaf: "d(z) => z", fork: "d(s(?n)) => both(d(?n), e(?n))", e: "e(?n) => same(d(?n))" };
    const rules = { ...COUNTER, ...tree, both: "both(?x, ?x) => ?x", same: "same(?x) => ?x" };
    expect(late(`d(${chainText(200)})`).normalize(rules, { limit }).steps).toBeLessThan(20_000);
  });

  test("still notices a loop", () => {
    const { message } = refusal(() => late("x").normalize({ ...COUNTER, again: "x => f(g(x))" }, { limit }));
    expect(message).toMatch(/the rule again loops/);
  });
});

test("both engines agree with rewriting by the definition", () => {
  const rules = {
    a: "f(?x, ?x) => ?x",
    b: "g(g(?x)) => ?x",
    c: "g(?x) + ?y => f(?y, ?x)",
    d: "f(a, ?y) => g(?y) where normal(g(?y)) != a",
    e: "b + ?y => a",
  };
  const naive = (term: Term): Term => {
    const store = new Store();
    store.put("k", term.head ? call(term.head, term.children.map(naive)) : term);
    const applies = (rule: string) => store.rewrite(rule.replace(" =>", " at root =>"), {}, { rules }).rewrites > 0;
    return Object.values(rules).some(applies) ? naive(store.get("k")) : store.get("k");
  };
  const check = (term: Term) => {
    const results = [{}, GENERAL].map((more) => {
      const store = storeOf({ k: String(term) });
      return [store.normalize({ ...rules, ...more }).steps, String(store.get("k"))];
    });
    expect(results[0]).toEqual(results[1]);
    expect(results[0][1]).toBe(String(naive(term)));
  };
  fc.assert(fc.property(terms(SMALL, { sharing: false }), check), { seed: 6, numRuns: 60 });
});

test.each([
  [
    "only the whole chain is a place",
    "f(a + b + c, a + b)",
    { r: "`+`(?x, ?y, ...?r) => n(?x, ?y, ...?r) modulo assoc(+)" },
    "f(n(a, b, c), n(a, b))",
  ],
  [
    "a rule without the law sees the links",
    "a + 0 + c",
    { z: "?x + 0 => ?x", r: "`+`(...?r) => n(...?r) modulo assoc(+)" },
    "n(a, c)",
  ],
  [
    "a result joins the chain around it",
    "p + c",
    { p: "p => a + b", r: "`+`(...?r) => n(...?r) modulo assoc(+)" },
    "n(a, b, c)",
  ],
  ["numbers are collected", "1 + x + 2 + y + 3", { r: "?a + ?b => $(?a + ?b) modulo ac(+)" }, "6 + x + y"],
  ["at root reaches the root alone", "f(f(g(f(a))))", { r: "f(?x) => ?x at root" }, "g(f(a))"],
  [
    "a list is sorted",
    "[3, 1, 2]",
    { r: "[...?l, ?a, ?b, ...?r] => [...?l, ?b, ?a, ...?r] where ?a > ?b" },
    "[1, 2, 3]",
  ],
  ["records keep their fields", "T{n: 3, k: a}", { r: "T{n: ?n} => T{n: $(?n - 1)} where ?n > 0" }, "T{n: 0, k: a}"],
  [
    "exists sees the store",
    "[use(a), use(b), def(a)]",
    { r: "use(?n) => ok where exists(def(?n))" },
    "[ok, use(b), def(a)]",
  ],
])("%s", (_, before, rules, after) => {
  const store = storeOf({ k: before });
  store.normalize(rules);
  expect(contents(store)).toEqual({ k: after });
});

test("rules that shrink a long list are not taken for growing ones", () => {
  const store = storeOf({ k: `[${"0, ".repeat(120)}${"1, ".repeat(150_000)}1]` });
  expect(store.normalize({ drop: "[0, ...?r] => [...?r]" })).toEqual({ roots: 1, steps: 120 });
});

test("a list that doubles is stopped long before its steps run out", () => {
  const { code, message } = refusal(() => storeOf({ k: "[a]" }).normalize({ double: "[...?xs] => [...?xs, ...?xs]" }));
  expect([code, message]).toEqual(["rewrite-limit", expect.stringContaining("double")]);
});

test.each([
  "f(?x), g(?x) => ?x",
  "f(?x) => ?x order by ?x",
  "f(?x) => ?x limit 1",
  "f(?x) => ?x where inside(?x, g(_))",
  'f(?x) => ?x where key(?x) == "k"',
  "f(?x) => ?x where shared(?x)",
  "f(?x, ?y) => ?x where same(?x, ?y)",
])("%s depends on a place, and is refused by name", (rule) => {
  expect(refusal(() => new Store().normalize({ mine: rule }))).toMatchObject({
    code: "bad-rule",
    message: expect.stringMatching(/^<rule mine>:1:/),
  });
});

test("classical rules that overlap are tried in the order given", () => {
  const shapes = (leaves: string[]) =>
    fc.letrec<{ shape: string }>((tie) => ({
      shape: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...leaves),
        tie("shape").map((a) => `s(${a})`),
        fc.tuple(tie("shape"), tie("shape"), tie("shape")).map((parts) => `t(${parts})`),
      ),
    })).shape;
  const calls = (leaves: string[], count: number) =>
    fc.array(fc.tuple(shapes(leaves), shapes(leaves)), { minLength: count, maxLength: count });
  const check = (patterns: string[][], subjects: string[][]) => {
    const rules = Object.fromEntries(patterns.map((parts, i) => [`r${i}`, `f(${parts}) => ${i}`]));
    const [byMachine, byMatcher] = [{}, GENERAL].map((more) => {
      const store = storeOf({ k: `[${subjects.map((parts) => `f(${parts})`)}]` });
      store.normalize({ ...rules, ...more });
      return String(store.get("k"));
    });
    expect(byMachine).toBe(byMatcher);
  };
  fc.assert(fc.property(calls(["a", "b", "_", "?x", "?y"], 8), calls(["a", "b"], 30), check), { seed: 2, numRuns: 40 });
});
