import { alternativesOf } from "../query/match/index-key";
import { type FactsNode, inputsOf, type PlanNode } from "../query/plan/logical";
import { argumentAt } from "../query/plan/clauses/sources";

// What the planner can tell of a node from the plan alone.

/** The node below any filters and projections. */
export function sourceOf(node: PlanNode): PlanNode {
  return node.op === "filter" || node.op === "project" ? sourceOf(node.input) : node;
}

export function isParameters(node: PlanNode): boolean {
  const source = sourceOf(node);
  return source.op === "parameters" && source.key !== undefined;
}

export function placeOf(node: PlanNode): number | undefined {
  const source = sourceOf(node);
  return source.op === "match" ? source.place : undefined;
}

export function keepsState(node: PlanNode): boolean {
  return node.op === "aggregate" || node.op === "top" || inputsOf(node).some(keepsState);
}

/** Whether reading all of a node's rows is out of the question: those of a view may be endless, and so may those `under`. */
export function readsOnDemand(node: PlanNode): boolean {
  if (node.op === "match") return node.ancestor !== undefined;
  return (
    node.op === "facts" ||
    (node.op !== "aggregate" && inputsOf(node).some((input) => input.op !== "match" && readsOnDemand(input)))
  );
}

/** Whether a node can find the rows for a value of a column without reading the others. */
export function canSeek(node: PlanNode, column: number): boolean {
  switch (node.op) {
    case "match":
      if (node.ancestor !== undefined) return column === node.ancestor;
      return alternativesOf(node.source).every(({ routes }) => routes.has(column));
    case "facts":
      return argumentPositions(node).has(column);
    case "parameters":
      return column === node.key || node.columns.has(column);
    case "aggregate":
    case "top":
      return false;
    case "join": {
      const under = node.inputs.find((input) => input.op === "match" && input.ancestor !== undefined);
      return node.inputs.some((input) => input !== under && canSeek(input, column));
    }
    default:
      return inputsOf(node).some((input) => canSeek(input, column));
  }
}

/** For each column, slot or `$name` that is a whole argument of the fact, which argument. */
export function argumentPositions({ source, args }: FactsNode): Map<number, number> {
  const alternatives = alternativesOf(source);
  const positions = new Map(args.map((column, position) => [column, position]));
  for (const [slot, route] of alternatives[0].routes) {
    const position = argumentAt(route);
    if (position !== undefined && alternatives.every(({ routes }) => argumentAt(routes.get(slot)) === position))
      positions.set(slot, position);
  }
  return positions;
}
