// The corpus for runs without real data: records like those of a table of integrals, where a few functions are common,
// many are rare, and a record uses its subterms again and again.
import { random } from "./random";

const FUNCTIONS = "sqrt log sin cos exp tan atan sinh cosh asin tanh erf gamma zeta".split(" ");
const CONSTANTS = [..."abcdn"];

/** From tens of thousands of rows to none; with repeated slots, constants, and parts that are each common. */
export const QUERIES = [
  "?a * ?b",
  "?x^3",
  "cos(?x)",
  "sqrt(?u)^?n",
  "1/sqrt(?u)",
  "log(?a + ?b*x)",
  "exp(?u)*sin(?v)",
  "sin(?u)/cos(?u)",
  "?u*log(?u)",
  "?x - ?x",
  "?a^2 + ?b^2",
  "(?a + ?b)/(?a - ?b)",
  "atan(sqrt(?u))",
  "tanh(?u)^2",
  "gamma(?n + 1)",
  "zeta(?s)*gamma(?t)",
  "erf(erf(?x))",
  "x^2/?d",
  "sqrt(a - x^2)",
  "asin(?u) + asin(?u)^2",
];

/** The `n`th of many small formulas that all differ. */
export const smallFormula = (n: number): string => `m${n % 100} * v^2 / ${n} + sin(x)`;

/** `count` records `[formula, x, number, formula]`, always the same ones. */
export function formulas(count: number): string[] {
  const { below, pick } = random(1);
  const skewed = <T>(items: T[]): T => items[below(1 + below(items.length))];
  const constant = () => (below(3) > 0 ? skewed(CONSTANTS) : 1 + below(4));
  const power = (base: string) => (below(3) > 0 ? base : `${base}^${skewed([2, 3, 4, "n", "(3/2)", 5])}`);
  const simple = () => `${constant()}${pick("++-")}${skewed([`${constant()}*`, ""])}${power(pick("xxxxxxn"))}`;
  const applied = (inner: string) => `${skewed(FUNCTIONS)}(${inner})`;
  const joined = (length: number, operators: string, make: () => string | number) =>
    Array.from({ length }, (_, i) => (i > 0 ? pick(operators) : "") + make()).join("");

  return Array.from({ length: count }, () => {
    const inner = simple();
    const parts = [`(${inner})`, applied(inner), applied(inner), "x", `(${simple()})`, applied(applied(simple()))];
    const product = () => joined(1 + below(4), "**/", () => (below(4) > 0 ? power(skewed(parts)) : constant()));
    return `[${product()},x,${1 + below(20)},${joined(1 + below(12), "+-", product)}]`;
  });
}
