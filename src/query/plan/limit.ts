import type { PlanNode, ProjectNode, SortKey, TopNode } from "./logical";
import { project } from "./select";

/**
 * The rows of `input` in order, within an offset and a limit. If its columns run inner queries, those that the order does
 * not need are computed above the top, and so only for the rows that are shown.
 */
export function topOf(input: PlanNode, top: Omit<TopNode, "op" | "input">): PlanNode {
  const columns: ProjectNode["columns"][number][] = [];
  let rows = input;
  for (; rows.op === "project"; rows = rows.input) columns.unshift(...rows.columns);
  const needed = new Set(top.order.map(({ column }) => column));
  for (const { column, computed } of columns.toReversed())
    if (needed.has(column)) for (const used of computed.used) needed.add(used);
  const late = columns.filter(({ column }) => !needed.has(column));
  if (late.every(({ computed }) => computed.subqueries.length === 0)) return { op: "top", input, ...top };
  const early = columns.filter(({ column }) => needed.has(column));
  return project({ op: "top", input: project(rows, early), ...top }, late);
}

/** The plan of a query that gives its first `most` rows, in order. */
export function limited(
  { node, order, written }: { node: PlanNode; order: readonly SortKey[]; written: number },
  most: number,
): PlanNode {
  const top = node.op === "project" ? node.input : node;
  // A top with another order is that of an inner query.
  if (top.op !== "top" || top.order !== order) {
    const own = { order, written, offset: 0, limit: most };
    return most === Infinity ? { op: "top", input: node, ...own } : topOf(node, own);
  }
  const shorter = { ...top, limit: Math.min(top.limit, most) };
  return node.op === "project" ? { ...node, input: shorter } : shorter;
}
