import { list } from "../../src/dag/build";
import type { Branch, Syntax } from "../../src/query/syntax/syntax";
import { counts } from "./functions";
import { uniqueBy } from "./nodes";
import { compute, integer } from "./numbers";
import { byColumns, identityOf, plain, type Value } from "./order";

export function isAggregate(syntax: Syntax): syntax is Branch {
  if (syntax.type !== "branch") return false;
  const { head, children } = syntax;
  return ["count", "sum", "avg", "list"].includes(head) || (["min", "max"].includes(head) && children.length === 1);
}

/** An aggregate's result, from its operand's value in each row. */
export function aggregate({ head, distinct, children }: Branch, operands: Value[]): Value {
  if (children.length === 0) return integer(operands.length);
  const sorted = (values: Value[]) => values.toSorted((a, b) => byColumns([a], [b]));
  const all = operands.filter(counts).map(plain);
  const values = distinct ? sorted(uniqueBy(all, (value) => identityOf([value]))) : all;
  const sum = () => values.reduce((total, value) => compute("+", total, value), integer(0));
  return {
    count: () => integer(values.length),
    sum,
    avg: () => compute("/", sum(), integer(values.length)),
    min: () => sorted(values)[0],
    max: () => sorted(values).at(-1),
    list: () => list(values),
  }[head]();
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
