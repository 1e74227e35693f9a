import { NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { Rational } from "../../../dag/value/rational";
import type { ParameterValues } from "../../match/state";
import {
  type Amount,
  type Columns,
  type Computed,
  type MatchNode,
  type PlanNode,
  project,
  type SortKey,
  type TopNode,
  type Window,
} from "../logical";

/** All the rows. */
const UNLIMITED: Window = { offset: 0, limits: [] };

export const FIRST_ROW: Window = { offset: 0, limits: [1] };

export function isLimited({ offset, limits }: Window): boolean {
  return offset !== 0 || limits.length > 0;
}

/** The number that a term stands for, given that it passes `isCount`. */
export function countIn(term: Term): number {
  if (term.label.kind === NUMBER) return Number(term.label.name);
  const { numerator, denominator } = Rational.of(term)!;
  return Number(numerator / denominator);
}

function amountOf(amount: Amount, parameters: ParameterValues): number {
  return typeof amount === "number" ? amount : countIn(parameters.get(amount)!);
}

/** The index of a window's first row. */
export function startOf({ offset }: Window, parameters: ParameterValues): number {
  return amountOf(offset, parameters);
}

/** The index after a window's last row, or 0 if it holds none. */
export function endOf({ offset, limits }: Window, parameters: ParameterValues): number {
  let limit = Infinity;
  for (let i = 0; i < limits.length; i++) limit = Math.min(limit, amountOf(limits[i], parameters));
  return limit === 0 ? 0 : amountOf(offset, parameters) + limit;
}

/** How many of some rows lie in a window. */
export function rowsWithin(window: Window, parameters: ParameterValues, rows: number): number {
  return Math.max(0, Math.min(rows, endOf(window, parameters)) - startOf(window, parameters));
}

/**
 * The rows of `input` in order, within an offset and a limit. Columns that the order does not need may be computed
 * after the limit, and so only for the rows that are shown. That is done if one of them runs an inner query, or if the
 * first sort key has cheap lower bounds, as `distance` has.
 */
export function topOf(input: PlanNode, top: Omit<TopNode, "op" | "input">): PlanNode {
  const columns: Columns = [];
  let rows = input;
  for (; rows.op === "project"; rows = rows.input) columns.unshift(...rows.columns);
  const needed = new Set(top.order.map(({ column }) => column));
  for (const { column, computed } of columns.toReversed())
    if (needed.has(column)) for (const used of computed.used) needed.add(used);
  const late = columns.filter(({ column }) => !needed.has(column));
  const early = columns.filter(({ column }) => needed.has(column));
  const key = early.find(({ column }) => column === top.order[0].column);
  if (key && canBound(key.computed, top) && !early.some(({ computed }) => computed.used.has(key.column))) {
    const others = early.filter((each) => each !== key);
    return project({ op: "top", input: project(project(rows, others), [key]), ...top, bounded: true }, late);
  }
  if (late.every(({ computed }) => computed.subqueries.length === 0)) return { op: "top", input, ...top };
  return project({ op: "top", input: project(rows, early), ...top }, late);
}

/**
 * Whether a `top` can skip rows by the lower bounds of its first key. It then computes that key itself, so the key may
 * read nothing but the row.
 */
function canBound(
  { top, subqueries, placed }: Computed,
  { order, window }: Pick<TopNode, "order" | "window">,
): boolean {
  return !!top && !order[0].descending && window.limits.length > 0 && subqueries.length + placed.length === 0;
}

/** What `limited` needs of a query. */
interface Ordered {
  readonly node: PlanNode;
  readonly order: readonly SortKey[];
  readonly written: number;
  readonly onlySource?: MatchNode;
}

/** The plan of a query that gives its rows in order: all of them, or the first `most`. */
export function limited({ node, order, written, onlySource }: Ordered, most?: Amount): PlanNode {
  const narrowed = (window = UNLIMITED): Window =>
    most === undefined ? window : { ...window, limits: [...window.limits, most] };
  /** Hands the limit down to the only source, whose matcher can then stop early. */
  const sooner = (rows: PlanNode): PlanNode => {
    if (most === undefined || !onlySource) return rows;
    if (rows === onlySource) return { ...rows, window: narrowed(rows.window) };
    return "input" in rows ? { ...rows, input: sooner(rows.input) } : rows;
  };
  const top = node.op === "project" ? node.input : node;
  // A top with another order is that of an inner query.
  if (top.op !== "top" || top.order !== order) {
    const own = { order, written, window: narrowed() };
    return most === undefined ? { op: "top", input: node, ...own } : topOf(sooner(node), own);
  }
  const shorter = { ...top, input: sooner(top.input), window: narrowed(top.window) };
  return node.op === "project" ? { ...node, input: shorter } : shorter;
}
