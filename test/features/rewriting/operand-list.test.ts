import fc from "fast-check";
import { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { byName, storeOf } from "../../stores";

const RUNS = Number(process.env.RUNS ?? 1);

const times = <T>(n: number, item: (i: number) => T) => Array.from({ length: n }, (_, i) => item(i));
const sum = (n: number, operand: (i: number) => unknown, operator = " + ") => times(n, operand).join(operator);
const listOf = (n: number, element: (i: number) => unknown) => `[${times(n, element)}]`;

const ON_SUMS = [
  "?x + 0 => ?x",
  "0 + ...?r => `+`(...?r)",
  "?a + ?b => $(?a + ?b)",
  "?a * ?x + ?b * ?x => $(?a + ?b) * ?x",
  "?x + ?x => 2 * ?x where symbol(?x)",
  "?x + g(?x) => 0",
  "g(?x) + g(?y) + ?x => h(?y) + 1",
  "g(?x) + 2 + ...?r => ?x + ...?r + h(?x)",
  "...?l + b + a + ...?r => ...?l + c + ...?r",
  "?a + ?b => ?b where normal(?a) == 1 and ?b == c",
  "c + ?x => ?x at root",
  "(a | 1) + g(_) => h(c)",
  "h(?x) => ?x + 0",
  "h(b) => b",
  "g(c) + ...?r => f(...?r)",
];
const ON_LISTS = [
  "[...?l, 0, ...?r] => [...?l, ...?r]",
  "[...?l, ?x, ?x, ...?r] => [...?l, ?x, ...?r]",
  "[...?l, ?a, ?b, ...?r] => [...?l, ?b, ?a, ...?r] where ?a > ?b",
  "[...?l, g(?x), ...?r] => [...?l, ?x, h(?x), ...?r]",
  "[?a, ?b, ...?r] => [$(?a + ?b), ...?r]",
  "[...?l, ?x] => [...?l] where symbol(?x)",
  "[...?l, 2 * ?x, ...?r] => [...?l, ...?r] where arity(?l) > 3",
  "[...?l, h(_), ...?r] => [...?r, ...?l]",
  "h(a) => 0",
];
const operands = fc.array(fc.constantFrom(..."0 0 1 2 a b c g(a) g(b) g(c) 2*a 3*a 2*b".split(" ")), {
  minLength: 20,
  maxLength: 45,
  size: "max",
});
const underLaws = fc
  .tuple(fc.constantFrom(...ON_SUMS), fc.constantFrom("ac(+)", "ac(+)", "ac(+)", "ac(+, *)", "assoc(+)", "comm(+)"))
  .filter(([rule, law]) => !(rule.includes("?l") ? law !== "assoc(+)" : rule.includes("?r") && law === "comm(+)"))
  .map(([rule, law]) => `${rule} modulo ${law}`);

test.each([
  ["sum", underLaws, (some: string[]) => some.join(" + ")],
  ["list", fc.constantFrom(...ON_LISTS), (some: string[]) => `[${some}]`],
])("on a long %s, rules take the steps that they take on whole terms", (_, rule, termOver) => {
  const outcome = (texts: string[], root: string) => {
    const store = storeOf({ k: root });
    const { work } = store.stats();
    const { steps } = store.normalize(byName(texts));
    return { result: [steps, String(store.get("k"))], work: store.stats().work - work };
  };
  let cheaper = 0;
  const check = (texts: string[], some: string[]) => {
    // A rule that names the whole list needs it as a term at every step.
    const [open, whole] = ["", "?whole @ "].map((prefix) =>
      outcome(
        texts.map((text) => prefix + text),
        termOver(some),
      ),
    );
    expect(open.result).toEqual(whole.result);
    if (open.work < whole.work) cheaper++;
  };
  fc.assert(fc.property(fc.array(rule, { minLength: 1, maxLength: 4 }), operands, check), {
    seed: 8,
    numRuns: 150 * RUNS,
  });
  expect(cheaper).toBeGreaterThan(25);
});

const zeros = (i: number) => (i % 2 ? 0 : `x${i}`);

test.each<[string, (n: number) => string]>([
  ["?x + 0 => ?x modulo ac(+)", (n) => sum(n, zeros)],
  ["?x + 0 => ?x modulo assoc(+)", (n) => sum(n, zeros)],
  ["0 + ...?r => `+`(...?r) modulo ac(+)", (n) => sum(n, zeros)],
  ["?a + ?b => $(?a + ?b) modulo ac(+)", (n) => sum(n, zeros)],
  ["?x and ?x => ?x modulo ac(and)", (n) => sum(n, (i) => `x${i % (n / 2)}`, " and ")],
  ["?a * ?x + ?b * ?x => $(?a + ?b) * ?x modulo ac(+, *)", (n) => sum(n, (i) => `2 * x${i % (n / 2)}`)],
  ["[...?l, 0, ...?r] => [...?l, ...?r]", (n) => listOf(n, zeros)],
  ["[...?l, ?x, ?x, ...?r] => [...?l, ?x, ...?r]", (n) => listOf(n, (i) => i >> 1)],
])("the work of %s is linear", (rule, root) => {
  const [small, large] = [200, 800].map((n) => {
    const store = storeOf({ k: root(n) });
    const { work } = store.stats();
    expect(store.normalize({ rule }).steps).toBeGreaterThanOrEqual(n / 2 - 1);
    return store.stats().work - work;
  });
  expect(large / small).toBeLessThan(5);
});

test.each([
  ["?a + ?b => ?b + ?a modulo assoc(+)", /the rule r loops/],
  ["x1 + x2 => x1 + x2 modulo ac(+)", /the rule r loops/],
  ["x1 + x2 => x1 + y + x2 modulo ac(+)", /limit of 1,000 steps; the busiest rule is r/],
])("%s is stopped on a long sum too", (r, words) => {
  const { code, message } = refusal(() => storeOf({ k: sum(40, (i) => `x${i}`) }).normalize({ r }, { limit: 1000 }));
  expect([code, message]).toEqual(["rewrite-limit", expect.stringMatching(words)]);
});

test.each([
  ["short sums", times(50, (i) => `f${i % 5}(a${i}) + b + g(y)`), "%"],
  ["sums in calls", times(50, (i) => `int(f${i % 5}(a${i}) + g(y))`), "int(%)"],
  ["a long sum", [sum(400, (i) => (i % 2 ? "g(y)" : `f1(a${i})`))], "%"],
])("on %s, rules whose heads occur nowhere cost nothing", (_, roots, pattern) => {
  const [few, many] = [10, 200].map((n) => {
    const store = new Store();
    store.putAll(roots.map((root, i) => [`k${i}`, root]));
    const rules = times(n, (i) => `${pattern.replace("%", `g(?y) + f${n - 1 - i}(?x)`)} => h(?x) modulo ac(+)`);
    const { work } = store.stats();
    expect(store.normalize(byName(rules)).roots).toBe(roots.length);
    return store.stats().work - work;
  });
  expect(many).toBe(few);
});
