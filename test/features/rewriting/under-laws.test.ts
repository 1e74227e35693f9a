import fc from "fast-check";
import { parse, Store, type Term } from "../../../src/index";
import { terms, type Vocabulary } from "../../arbitraries";
import { TooLarge } from "../../oracle/nodes";
import { byName, contents, showRow, storeOf } from "../../stores";
import { normalized, rewritten } from "./by-definition";

/** For a longer search than the tests have time for. */
const RUNS = Number(process.env.RUNS ?? 1);

const SUMS: Vocabulary = {
  symbols: fc.constantFrom("a", "b", "p"),
  numbers: fc.constantFrom("0", "1", "2"),
  calls: fc.constantFrom(["+", 2], ["+", 2], ["+", 2], ["*", 2], ["twice", 1], ["g", 1]),
};
const trees = terms(SUMS, { size: 5, sharing: false });
const laws = fc.constantFrom("ac(+)", "ac(+, *)", "assoc(+)", "assoc(+) ac(*)", "comm(+)");

/** Any choice of these comes to an end. */
const RULES = [
  "twice(?x) => ?x + ?x",
  "p => a + b",
  "g(?x) => ?x * 1",
  "?a + ?b => $(?a + ?b)",
  "?a * ?b => $(?a * ?b)",
  "?x + 0 => ?x",
  "?x * 1 => ?x",
  "?x + ?x => ?x",
  "a + b => 1",
  "?x + b + ...?r => h(?x, ...?r)",
  "g(?x) + ?x => g(?x)",
  "?a + ?b => ?b where ?a > ?b",
];

function unlessTooLarge(check: () => void) {
  try {
    check();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
}

test("normalize under laws goes by the definition, whatever the order of the roots", () => {
  const rule = fc.tuple(fc.constantFrom(...RULES), fc.option(laws, { freq: 4 }));
  const rules = fc.array(
    rule.map(([text, law]) => (law ? `${text} modulo ${law}` : text)),
    { minLength: 2, maxLength: 5 },
  );
  let changed = 0;
  const check = (texts: string[], some: Term[]) =>
    unlessTooLarge(() => {
      // Parts of a root are roots too, so that one term turns up both in a chain and outside.
      const roots = some.flatMap((root) => [root, ...root.children]).map((root, i): [string, Term] => [`k${i}`, root]);
      const expected = Object.fromEntries(roots.map(([key, root]) => [key, String(normalized(texts, root))]));
      for (const order of [roots, roots.toReversed()]) {
        const store = new Store();
        store.putAll(order);
        changed += store.normalize(byName(texts)).roots;
        expect(contents(store)).toEqual(expected);
      }
    });
  fc.assert(fc.property(rules, fc.array(trees, { minLength: 1, maxLength: 2 }), check), {
    seed: 3,
    numRuns: 100 * RUNS,
  });
  expect(changed).toBeGreaterThan(100);
});

test("rewrite under laws goes by the definition", () => {
  const named = ["?n @ a + b => ?n", "?n @ ?x + 0 => f(?x, ?n)", "?n @ ?x + 1 => ?x", "?n @ ?x + ?x => ?n + ?x"];
  let rewrites = 0;
  const check = (text: string, law: string, root: Term) =>
    unlessTooLarge(() => {
      const [store, rule] = [storeOf({ k: String(root) }), `${text} modulo ${law}`];
      const expected = String(rewritten(rule, root));
      rewrites += store.rewrite(rule).rewrites;
      expect(String(store.get("k"))).toBe(expected);
    });
  fc.assert(fc.property(fc.constantFrom(...RULES, ...named), laws, trees, check), { seed: 4, numRuns: 500 * RUNS });
  expect(rewrites).toBeGreaterThan(60);
});

test("a parameter matches what its text matches", () => {
  const queries = fc.constantFrom("%", "?n @ %", "% + ?x", "% + ...?r", "g(%)", "% | g(_)", "?n where contains(?n, %)");
  let rows = 0;
  const check = (query: string, law: string, p: Term, others: Term[]) => {
    const store = storeOf({ k: `${others[0]} + g(${p}) + (${p}) + ${others[1]}`, j: String(others[0]) });
    const found = store.find(`${query.replace("%", "$p")} modulo ${law}`, { p }).map(showRow);
    expect(found).toEqual(store.find(`${query.replace("%", `(${p})`)} modulo ${law}`).map(showRow));
    rows += found.length;
    const twin = storeOf(contents(store));
    store.rewrite(`$p => z modulo ${law}`, { p });
    twin.rewrite(`${p} => z modulo ${law}`);
    expect(contents(store)).toEqual(contents(twin));
  };
  const small = terms(SUMS, { size: 3, sharing: false });
  fc.assert(fc.property(queries, laws, small, fc.tuple(small, small), check), { seed: 5, numRuns: 150 * RUNS });
  expect(rows).toBeGreaterThan(150);
});

const TWICE = { twice: "twice(?x) => ?x + ?x", add: "?a + ?b => $(?a + ?b) modulo ac(+)" };

test("a normal form found inside a chain is not used outside it, nor in normal()", () => {
  const store = storeOf({ p: "twice(1) + y", q: "twice(1)", r: "test(1)" });
  store.normalize({ ...TWICE, test: "test(?x) => yes where normal(twice(?x)) == 2" });
  expect(contents(store)).toEqual({ p: "2 + y", q: "2", r: "yes" });
});

test("a normal form that no chain bears on is found once for all places", () => {
  const store = storeOf({ p: "f(1) + y", q: "f(1)", r: "f(1) * y" });
  expect(store.normalize({ f: "f(?x) => g(?x) modulo ac(+, *)" })).toEqual({ roots: 3, steps: 1 });
});

test.each([
  ["?n @ a + b => ?n", "a + b + c"],
  ["?n @ a + b => f(?n)", "f(a + b + c)"],
  ["?n @ (z | a + b) => f(?n)", "f(a + b + c)"],
  ["?n @ a + b => f($(depth(?n)))", "f(3) + c"],
])("%s neither repeats nor loses an operand", (rule, after) => {
  const store = storeOf({ k: "a + b + c" });
  store.rewrite(`${rule} modulo ac(+)`);
  expect(contents(store)).toEqual({ k: after });
});

test.each(["ac", "assoc"])("under %s, a parameter may have thousands of operands, equal ones too", (law) => {
  for (const operand of [(i: number) => `x${i}`, () => "x"]) {
    const sum = Array.from({ length: 2500 }, (_, i) => operand(i)).join(" + ");
    const [store, params] = [storeOf({ k: `${sum} + y` }), { p: parse(sum) }];
    const counts = ["$p", "$p + ...?r", "$p + x", "$p + ?y"].map((query) =>
      store.count(`${query} modulo ${law}(+)`, params),
    );
    expect(counts).toEqual([1, 1, 0, 1]);
    store.rewrite(`$p => z modulo ${law}(+)`, params);
    expect(contents(store)).toEqual({ k: "z + y" });
  }
});
