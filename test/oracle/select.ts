import { record } from "../../src/dag/build";
import type { Term } from "../../src/index";
import type { Statement, Syntax } from "../../src/query/syntax/syntax";
import { groupsOf, isAggregate } from "./aggregates";
import { type Bound, made, type Node } from "./nodes";
import { inOrder, lexically, type Value } from "./order";
import { type Context, holds, textOfField, valueOf } from "./values";

export interface Row {
  /** The nodes of the sources that have a place. There are none if the first source has no place. */
  sites: Node[];
  term: Term;
  bound: Bound;
}

/** A row, with what `having` and `order by` see of it. */
type Candidate = { row: Row; context: Context };

/** Whether a value holds an aggregate of its own query, or uses one of the columns `totals`. */
function isTotal(value: Syntax | undefined, totals: string[]): boolean {
  if (value?.type === "spread") return isTotal(value.value, totals);
  if (value?.type === "slot" || value?.type === "sequence") return totals.includes(value.name);
  if (value?.type === "field") return isTotal(value.record, totals);
  if (!value || !("children" in value) || ("query" in value && value.query)) return false;
  return isAggregate(value) || value.children.some((child) => isTotal(child, totals));
}

function selected({ select, order }: Statement, rows: Row[], outer: Context): Candidate[] {
  const totals: string[] = [];
  for (const { name, value } of select.columns) if (isTotal(value, totals)) totals.push(name);
  const keys = select.columns.map(({ name }) => name).filter((name) => !totals.includes(name));
  const withColumns = (names: string[], context: Context): Context => {
    const bound = new Map(context.bound);
    for (const { name, value } of select.columns.filter((column) => names.includes(column.name))) {
      bound.set(name, value.type === "slot" ? bound.get(value.name) : made(valueOf(value, { ...context, bound })));
    }
    return { ...context, bound };
  };
  const valuesOf = (names: string[], bound: Bound) => names.map((name) => bound.get(name)?.term);
  const grouped = (all: Bound[], names: string[]): Context[] =>
    groupsOf(all, names.length, (bound) => valuesOf(names, bound)).map(([values, group]) => {
      const bound = new Map(outer.bound);
      names.forEach((name, i) => bound.set(name, made(values[i])));
      const fields = select.columns.flatMap(({ name, value }): [string, Value][] =>
        value.type === "field" && names.includes(name) ? [[textOfField(value), bound.get(name)?.term]] : [],
      );
      return { ...outer, bound, group, selected: new Map(fields) };
    });

  let contexts = rows.map(({ bound }) => withColumns(keys, { ...outer, bound }));
  const later = [select.having, ...order.map(({ value }) => value)];
  // Groups differ in their columns, so `distinct` is grouping without an aggregate.
  if (select.distinct || totals.length > 0 || later.some((value) => isTotal(value, []))) {
    const all = contexts.map(({ bound }) => bound);
    contexts = grouped(all, keys).map((context) => withColumns(totals, context));
  }
  return contexts
    .filter((context) => holds(select.having, context))
    .map((context) => {
      const bound = new Map(select.columns.map(({ name }) => [name, made(context.bound.get(name)?.term)]));
      const names = [...bound.keys()].filter((name) => bound.get(name));
      return { row: { sites: [], term: record("", names, valuesOf(names, bound)), bound }, context };
    });
}

/** Applies `select`, `having`, `order by`, `offset` and `limit` to the rows that have passed `where`. */
export function finished(query: Statement, rows: Row[], outer: Context): Row[] {
  const candidates = query.select
    ? selected(query, rows, outer)
    : rows.map((row) => ({ row, context: { ...outer, bound: row.bound } }));
  const byKey = (a: Value, b: Value, i: number) => (query.order[i].descending ? inOrder(b, a) : inOrder(a, b));
  const [offset, limit] = [query.offset, query.limit].map((value) => value && Number(String(valueOf(value, outer))));
  return candidates
    .map(({ row, context }) => ({ row, keys: query.order.map(({ value }) => valueOf(value, context)) }))
    .sort((a, b) => lexically(a.keys, b.keys, byKey))
    .map(({ row }) => row)
    .slice(offset)
    .slice(0, limit);
}
