import fc from "fast-check";
import { showRow, storeOf } from "../../../stores";

const RUNS = Number(process.env.RUNS ?? 1);
const times = <T>(n: number, item: (i: number) => T) => Array.from({ length: n }, (_, i) => item(i));

test.each([
  "?a * ?x + ?b * ?X modulo ac(+)",
  "?a * ?x + ?b * ?X modulo ac(+, *)",
  "?x + g(?X) + ...?r modulo ac(+)",
  "(g(?x) | ?x * _) + (?X | g(?X)) modulo ac(+)",
  "... + g(?x) + ... + ?a * ?X + ... modulo assoc(+)",
])("%s finds through its index what a guard finds by trying every pair", (query) => {
  const operands = fc.array(fc.constantFrom(..."a b 1 1.0 g(a) g(1) g(c) 2*a a*3 2*b 3*1 2*c".split(" ")), {
    minLength: 14,
    maxLength: 24,
  });
  let rows = 0;
  const check = (some: string[]) => {
    const store = storeOf({ k: some.join(" + ") });
    // A user's function is not tried early, so the second query gives the index nothing to go by.
    const naive = storeOf({ k: some.join(" + ") }, { functions: { agree: (x, y) => x.equals(y) } });
    const withoutX = (row) => showRow(row).replace(/X=[^,]*, |, X=[^,]*$/, "");
    const found = store.find(query.replaceAll("?X", "?x")).map(showRow);
    const spelledAlike = (texts: string[]) => [...new Set(texts.map((text) => text.replaceAll("1.0", "1")))];
    expect(spelledAlike(found)).toEqual(spelledAlike(naive.find(`${query} where agree(?x, ?X)`).map(withoutX)));
    rows += found.length;
  };
  fc.assert(fc.property(operands, check), { seed: 2, numRuns: 20 * RUNS });
  expect(rows).toBeGreaterThan(20);
});

const products = (n: number) => `${times(n, (i) => `2 * x${i}`).join(" + ")} + 3 * x7`;
const numbers = (n: number) => `[${times(n, (i) => (i === 7 ? 9 : i))}]`;

test.each([
  ["?a * ?x + ?b * ?x modulo ac(+)", products, 2],
  ["?a * ?x + ?b * ?x + ...?r modulo ac(+, *) where symbol(?x)", products, 2],
  ["3 * ...?xs + 2 * ...?xs modulo ac(+, *)", products, 1],
  ["?x + ?y + ?z modulo ac(+) where number(?z)", products, 0],
  ["[..., ?x, ..., ?x, ...]", numbers, 1],
  ["[...?l, ?x, ?y, ...?r] where ?x > ?y", numbers, 1],
  ["[...?l, ?x, ?y, ...?r] where above(?x, ?y)", numbers, 1],
])("the work of %s is linear", (query, root, rows) => {
  const [small, large] = [200, 800].map((n) => {
    const store = storeOf({ k: root(n) }, { functions: { above: (x, y) => x.toJS() > y.toJS() } });
    const { work } = store.stats();
    expect(store.count(query)).toBe(rows);
    return store.stats().work - work;
  });
  expect(large / small).toBeLessThan(5);
});
