import { compileFunction } from "node:vm";
import { parse, Store, type StoreOptions, type Term } from "../../../src/index";
import { Alphabet } from "../../../src/features/rewriting/egraph/alphabet";
import { EGraph } from "../../../src/features/rewriting/egraph/egraph";
import { Saturation } from "../../../src/features/rewriting/egraph/saturation";
import { Meter } from "../../../src/query/meter";
import { StepBudget } from "../../../src/query/values/step-budget";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { numbered } from "../../work/cost";
import { doubled, nested, nodeText } from "../formulas/terms";

const SUMS = ["?a + ?b <=> ?b + ?a", "?a + ?b + ?c <=> ?a + (?b + ?c)"];

function storeFor(rules: string[], options?: StoreOptions): Store {
  const store = new Store(options);
  store.define(...rules.map((rule, i) => `rule r${i}: ${rule}`));
  return store;
}

const simplest = (store: Store, formula: string, more = "", params = {}): Term =>
  store.find(`_ in [0] select simplest($f${more}) as ?s`, { f: parse(formula), ...params })[0].bindings.s;

const sizeOf = (term: Term): number => term.children.reduce((sum, child) => sum + sizeOf(child), 1);

function randomText(dice: Dice, depth: number, leaves: string[]): string {
  const part = () => randomText(dice, depth - 1, leaves);
  if (depth === 0 || dice.oneIn(4)) return dice.pick(...leaves);
  return dice.any(
    () => `(${part()} + ${part()})`,
    () => `(${part()} * ${part()})`,
    () => `f(${part()})`,
  );
}

/** All the terms that one step of a rule leads to. Its slots are the symbols A, B and C. */
function neighbours(term: Term, rules: Term[][]): string[] {
  const bind = (pattern: Term, node: Term, bound: Map<string, Term>): boolean =>
    /^[A-C]$/.test(pattern.name ?? "")
      ? (bound.get(pattern.name) ?? bound.set(pattern.name, node).get(pattern.name)).equals(node)
      : pattern.kind === "call"
        ? pattern.head === node.head && pattern.children.every((part, i) => bind(part, node.children[i], bound))
        : pattern.equals(node);
  const here = rules.flatMap(([left, right]) => {
    const bound = new Map<string, Term>();
    return bind(left, term, bound) ? [String(right).replace(/[A-C]/g, (slot) => `(${bound.get(slot)})`)] : [];
  });
  const texts = term.children.map(String);
  return [
    ...here,
    ...term.children.flatMap((child, i) => neighbours(child, rules).map((text) => nodeText(term, texts.with(i, text)))),
  ];
}

test("it finds the least size that any sequence of steps reaches, and only terms that are equal by the rules", () => {
  // No rule makes a term larger, so all that a term leads to can be listed. Each has the same slots on both sides, and
  // keeps the value that `valueOf` gives: f is the identity.
  const pool = [
    "A + B <=> B + A",
    "A * B <=> B * A",
    "A + B + C <=> A + (B + C)",
    "A * B * C <=> A * (B * C)",
    "f(A) + B <=> f(A + B)",
  ];
  pool.push(
    "A + 0 => A",
    "A * 1 => A",
    "f(f(A)) => f(A)",
    "A * B + A * C => A * (B + C)",
    "f(1) => 1",
    "A + A => 2 * A",
  );
  const valueOf = (term: Term) => compileFunction(`return ${term}`, ["f", "x", "y"])((n: number) => n, 17, 101);
  const dice = Dice.seeded(1);
  let shrunk = 0;
  for (let trial = 0; trial < 25; trial++) {
    const chosen = dice.shuffled(pool).slice(0, 8);
    const store = storeFor(chosen.map((rule) => rule.replace(/[A-C]/g, "?$&")));
    const rules = chosen.flatMap((rule) => {
      const sides = rule.split(/<?=>/).map((side) => parse(side));
      return rule.includes("<=>") ? [sides, sides.toReversed()] : [sides];
    });
    for (const start of numbered(8, () => parse(randomText(dice, 3, ["x", "y", "0", "1"]))).filter(
      (term) => sizeOf(term) < 10,
    )) {
      const reached = new Set([String(start)]);
      for (const text of reached) for (const next of neighbours(parse(text), rules)) reached.add(String(parse(next)));
      const least = Math.min(...Array.from(reached, (text) => sizeOf(parse(text))));
      const found = simplest(store, String(start));
      // An e-graph may do better than the steps: what it has shown equal, it uses in both directions.
      expect(sizeOf(found)).toBeLessThanOrEqual(least);
      expect(valueOf(found)).toBe(valueOf(start));
      if (least < sizeOf(start)) shrunk++;
    }
  }
  expect(shrunk).toBeGreaterThan(20);
});

test("rebuilding gives the congruence closure of the merges", () => {
  const dice = Dice.seeded(2);
  const subterms = (term: Term): Term[] => [term, ...term.children.flatMap(subterms)];
  for (let trial = 0; trial < 60; trial++) {
    const all = numbered(8, () => parse(randomText(dice, 3, ["x", "y"]))).flatMap(subterms);
    const terms = [...new Map(all.map((term) => [String(term), term])).values()];
    const graph = new EGraph(new Alphabet(), new StepBudget({ meter: new Meter(), budget: Infinity }, "test"));
    const ids = terms.map((term) => graph.addTerm(term));
    let classes = terms.map((_, i) => i);
    const merge = (a: number, b: number) =>
      (classes = classes.map((each, _, old) => (each === old[a] ? old[b] : each)));
    const classOf = (term: Term) => classes[terms.findIndex((other) => other.equals(term))];
    for (const [a, b] of dice.some(1, 3, () => [dice.below(terms.length), dice.below(terms.length)])) {
      graph.merge(ids[a], ids[b]);
      merge(a, b);
    }
    graph.rebuild();
    for (let before = ""; before !== (before = String(classes));) {
      const signatures = terms.map((term) => `${term.head ?? term} ${term.children.map(classOf)}`);
      signatures.forEach((signature, i) => merge(i, signatures.indexOf(signature)));
    }
    const firstOfClass = (each: number, _: number, every: number[]) => every.indexOf(each);
    expect(ids.map((id) => graph.find(id)).map(firstOfClass)).toEqual(classes.map(firstOfClass));
  }
});

test("a sum of seven saturates: there is a node for each ordered pair of disjoint subsets", () => {
  const run = jest.spyOn(Saturation.prototype, "run");
  expect(String(simplest(storeFor(SUMS), "g + (d + a) + f + (c + (b + e))"))).toBe("a + b + c + d + e + f + g");
  expect((run.mock.contexts[0] as Saturation).graph.size).toBe(3 ** 7 - 2 ** 8 + 1 + 7);
  run.mockRestore();
});

test.each([
  [["g(?a) <=> h(?a)", "g(?a) <=> long(?a)"], "long(1.50)", "g(1.5)"],
  [["?a ^ ?b <=> pow(?a, ?b)"], "pow(pow(x + y, 2), z)", "((x + y)^2)^z"],
  [["-?a <=> m(?a)"], "[m(x), m(2), m(x + y)]", "[-x, -(2), -(x + y)]"],
  [["g(?a, ?a, _) => ?a", "y => x"], "T{z: g(x, y, 1), a: g(x, z, 1)}", "T{a: g(x, z, 1), z: x}"],
  [
    ["let s = h(_) in g(s, s) => 0", "k(?a) => let s = h(?a) in g(s, s)"],
    "[k(x), g(h(x), h(y))]",
    "[0, g(h(x), h(y))]",
  ],
  [["[?a, [?b]] => $(?a / ?b)", "?a * 3 => $(?a * 3)"], "[1, [3]] * 3", "1"],
  [["g(?a) => ?a where not contains(?a, y)", "y * 0 => 0"], "g(x + y * 0) + g(y)", "x + 0 + g(y)"],
  [["g(?a) => ?a where normal(h(?a)) == ok", "h(x) => ok"], "g(x) + g(y)", "x + g(y)"],
  [["g(?r) => ?r.a"], "[g({a: x}), g({b: x})]", "[x, g({b: x})]"],
  [["g(?a) => ?a at root", 'g(?a) => ?a from "*"'], "g(x)", "g(x)"],
])("by %j, %s is %s", (rules, formula, wanted) => expect(String(simplest(storeFor(rules), formula))).toBe(wanted));

test("a rule's $names are the query's", () => {
  const store = storeFor(["?a + $zero => ?a", "g(?a) <=> h($zero, ?a)"]);
  const results = ["o(1)", "0"].map((zero) => String(simplest(store, "h(0, x + o(1))", "", { zero: parse(zero) })));
  expect(results).toEqual(["h(0, x)", "g(x + o(1))"]);
});

test("rules that explode leave room for the others, and end at the limit of nodes or of rounds", () => {
  const store = storeFor([
    ...SUMS,
    "?a => ?a * 1",
    "?a => ?a + 0",
    "next(?n) => next($(?n + 1))",
    "next(20) => z",
    "next(200) => y",
  ]);
  expect(String(simplest(store, "next(15)"))).toBe("z");
  expect(sizeOf(simplest(store, `next(17) + ${[..."abcdefghijkl"].join(" + ")}`))).toBe(25);
  expect(String(simplest(store, "next(15)", ", 3"))).toBe("next(15)");
  expect(String(simplest(store, "next(21)", ", 1000000"))).toBe("next(21)");
});

test("numbers that grow past the limit of digits are a dead end", () => {
  expect(String(simplest(storeFor(["g(?n) => g($(?n * ?n))", "?a * 1 => ?a"]), "g(2) * 1"))).toBe("g(2)");
});

test("it counts against the budget, and can be interrupted", () => {
  const sum = [..."abcdefghijkl"].join(" + ");
  expect(refusal(() => simplest(storeFor(SUMS, { budget: 1000 }), sum)).hint).toContain("fewer nodes");
  expect(refusal(() => simplest(storeFor(SUMS, { interrupt: () => true }), sum)).code).toBe("interrupted");
});

test("deep and much shared terms take time by their nodes", () => {
  const store = storeFor([SUMS[0], "?a * 1 => ?a"]);
  expect(String(simplest(store, nested(20_000, "y * 1 + x")))).toBe(nested(20_000, "x + y"));
  expect(simplest(store, doubled(80, "x * 1")).equals(parse(doubled(80, "x")))).toBe(true);
});

test.each([
  ["?a + 0 => ?a modulo comm(+)", "modulo"],
  ["g(...?xs) => [...?xs]", "a sequence slot"],
  ["g(?r) => [...?r.items]", "a sequence slot"],
  ["g(?a) => T{a: ?a}", "a record"],
  ["g(?a) | h(?a) => ?a", "|"],
  ["g(?a @ h(_)) => ?a", "@"],
  ["?f(x) => x", "a slot for a head"],
])("%s is refused, before any row", (rule, what) => {
  expect(refusal(() => storeFor([rule]).find("none(?f) select simplest(?f) as ?s"))).toMatchObject({
    code: "bad-rule",
    reason: `A rule for simplest cannot use ${what}.`,
    at: { file: "<rule r0>" },
    hint: expect.any(String),
  });
});

test.each(["g(?a, ?b) <=> ?a", "g(?a) <=> h(?a, ?b)", "g(?a, _) <=> ?a", "g(?n) <=> h($(?n + 1))"])(
  "%s cannot hold in both directions",
  (rule) =>
    expect(refusal(() => storeFor([rule]))).toMatchObject({ code: "bad-rule", hint: expect.stringContaining("=>") }),
);

test("rewrite refuses a rule with <=>, normalize passes over it, and <= is still an operator", () => {
  const store = new Store();
  store.put("k", "a <= b + c");
  expect(refusal(() => store.rewrite(SUMS[0]))).toMatchObject({ code: "bad-rule", at: { offset: 8 } });
  expect(store.normalize({ swap: SUMS[0], turn: "?x<=?y=>?y>=?x" }).steps).toBe(1);
  expect(String(store.get("k"))).toBe("b + c >= a");
});

test.each(["-1", "1.5", "many"])("%s is no number of nodes", (nodes) => {
  expect(refusal(() => simplest(new Store(), "x", `, ${nodes}`)).code).toBe("bad-guard");
});
