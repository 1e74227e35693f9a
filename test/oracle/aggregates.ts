import { list } from "../../src/dag/build";
import { RECORD } from "../../src/dag/label";
import { Term } from "../../src/index";
import type { Branch, Syntax } from "../../src/query/syntax/syntax";
import { counts } from "./functions";
import { uniqueBy } from "./nodes";
import { compute, fractionOf, integer } from "./numbers";
import { byColumns, identityOf, inOrder, plain, type Value } from "./order";

const AGGREGATES = "count sum avg list median variance stddev argmin argmax".split(" ");

export function isAggregate(syntax: Syntax): syntax is Branch {
  if (syntax.type !== "branch") return false;
  const { head, children } = syntax;
  return AGGREGATES.includes(head) || (["min", "max"].includes(head) && children.length === 1);
}

/** What an aggregate takes from each row. For `argmin(v, by)`, that is a record of the two. */
export function operandOf(call: Branch): Syntax | undefined {
  if (call.children.length < 2) return call.children[0];
  return { ...call, kind: RECORD, head: "", fields: ["v", "by"], forms: ["optional", "optional"] };
}

/** An aggregate's result, from its operand's value in each row. */
export function aggregate({ head, distinct, children }: Branch, operands: Value[]): Value {
  if (children.length === 0) return integer(operands.length);
  const sorted = (values: Value[]) => values.toSorted((a, b) => byColumns([a], [b]));
  const all = operands.filter(counts).map(plain);
  const values = distinct ? sorted(uniqueBy(all, (value) => identityOf([value]))) : all;
  const sumOf = (terms: Value[]) => terms.reduce((total, value) => compute("+", total, value), integer(0));
  const sum = () => sumOf(values);
  const mean = (terms: Value[], count = terms.length) => compute("/", sumOf(terms), integer(count));
  const variance = () => {
    const deviations = values.map((value) => compute("-", value, mean(values)));
    return values.length > 1
      ? mean(
          deviations.map((each) => compute("*", each, each)),
          values.length - 1,
        )
      : undefined;
  };
  const best = (sign: number) =>
    values
      .map(({ fields }) => [fields.get("by"), fields.get("v")])
      .filter(([by]) => counts(by))
      .sort(([a, x], [b, y]) => sign * inOrder(a, b) || byColumns([x], [y]))[0]?.[1];
  return {
    count: () => integer(values.length),
    sum,
    avg: () => mean(values),
    median: () => sum() && mean(sorted(values).slice((values.length - 1) >> 1, (values.length >> 1) + 1)),
    variance,
    stddev: () => variance() && rootOf(variance()),
    argmin: () => best(1),
    argmax: () => best(-1),
    min: () => sorted(values)[0],
    max: () => sorted(values).at(-1),
    list: () => list(values),
  }[head]();
}

/** The nearest double, from the first 40 decimals, which are found one by one. */
function rootOf(square: Term): Term {
  const [p, q] = fractionOf(square);
  let digits = 0n;
  for (let step = 10n ** 50n; step > 0n; step /= 10n)
    while ((digits + step) ** 2n * q <= p * 10n ** 80n) digits += step;
  return plain(Term.fromJS(Number(`${digits}e-40`)));
}

/** Groups rows by the values of `width` columns, in sorted order. Without a column there is always one group. */
export function groupsOf<T>(rows: T[], width: number, columnsOf: (row: T) => Value[]): [Value[], T[]][] {
  if (width === 0) return [[[], rows]];
  const groups = new Map<string, [Value[], T[]]>();
  for (const row of rows) {
    const columns = columnsOf(row).map(plain);
    const identity = identityOf(columns);
    if (!groups.has(identity)) groups.set(identity, [columns, []]);
    groups.get(identity)[1].push(row);
  }
  return [...groups.values()].sort(([a], [b]) => byColumns(a, b));
}
