// The rules of examples/algebra.dag keep a formula's value. The arithmetic here is JavaScript's, and not that of `eval`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, Store, type Term } from "../../src/index";
import { formulaText } from "../features/formulas/terms";
import { Dice } from "../random/dice";
import { numbered } from "../work/cost";
import { repository } from "./example";

const RULES = readFileSync(join(repository, "examples/algebra.dag"), "utf8").match(/^rule .*/gm);

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => (b === undefined ? -a : a - b),
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  sqrt: Math.sqrt,
  f: Math.cos,
};

/** NaN if any part has no finite value. */
function valueOf(term: Term, point: Record<string, number>): number {
  if (term.kind !== "call") return point[term.name] ?? Number(String(term));
  const operands = term.children.map((child) => valueOf(child, point));
  const value = OPERATIONS[term.head](...operands);
  return [value, ...operands].every(Number.isFinite) ? value : NaN;
}

/** Tells whether `before` has a value, which `after` must then have too. */
function keepsValue(before: Term, after: Term, point: Record<string, number>): boolean {
  const [was, is] = [valueOf(before, point), valueOf(after, point)];
  if (Number.isNaN(was)) return false;
  if (Math.abs(was - is) <= 1e-9 * Math.max(1, Math.abs(was))) return true;
  throw new Error(`${before} is ${was}, but ${after} is ${is}, at ${JSON.stringify(point)}.`);
}

test.each(RULES)("%s", (line) => {
  const [left, arrow, right] = /: (.*) (<?=>) (.*)/.exec(line).slice(1);
  const slots = [...new Set(left.match(/\?\w/g))];
  // Every combination of these, so that each slot is also zero, negative, and not whole.
  const fillings = slots.reduce(
    (all) => all.flatMap((some) => ["0", "1", "-1", "3", "-2", "0.5"].map((n) => [...some, n])),
    [[]],
  );
  for (const [from, to] of arrow === "=>"
    ? [[left, right]]
    : [
        [left, right],
        [right, left],
      ]) {
    const store = new Store();
    const befores = fillings.map((numbers) =>
      parse(from.replace(/\?\w/g, (slot) => `(${numbers[slots.indexOf(slot)]})`)),
    );
    store.putAll(befores.map((term, i) => [`k${i}`, term]));
    store.rewrite(`${from} at root => ${to}`);
    const compared = befores.filter(
      (before, i) => keepsValue(before, store.get(`k${i}`), {}) && !before.equals(store.get(`k${i}`)),
    );
    expect(compared.length).toBeGreaterThan(0);
  }
});

test("together they come to a normal form, and simplest keeps the value of random formulas", () => {
  const [dice, store] = [Dice.seeded(1), new Store()];
  store.define(...RULES);
  store.putAll(numbered(40, (i) => [`k${i}`, formulaText(dice, 4, ["a", "b", "a", "0", "1", "2"])]));
  const rows = store.find(
    "?f at root select ?f, normal(?f) as ?n, simplest(?f, 300) as ?s, size(?f) - size(?s) as ?saved",
  );
  for (const { bindings, values } of rows) {
    expect(values.saved).toBeGreaterThanOrEqual(0);
    for (const point of [
      { a: 2, b: -0.5 },
      { a: 0, b: 4 },
    ])
      for (const after of [bindings.n, bindings.s]) keepsValue(bindings.f, after, point);
  }
  expect(rows.filter(({ values }) => values.saved).length).toBeGreaterThan(20);
});
