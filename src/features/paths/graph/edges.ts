import { isComputed } from "../../../engine/evaluation";
import {
  type CompiledExpression,
  type EdgeSpec,
  inputsOf,
  type PlanNode,
  subqueriesOf,
  type View,
} from "../../../query/plan/logical";
import type { Signature } from "../../../query/plan/specialization";

/** The plans that give the edges of a graph. Sources that have the same `Edges` share the graph. */
export class Edges {
  /** The graph is updated at this level: after the views that it reads, and before any view that reads it. */
  readonly level: number;
  /**
   * Whether the edges may be cached: they depend on the store and the `$names` alone, and on no function of the user's.
   */
  readonly isRepeatable: boolean;

  constructor(
    readonly inputs: readonly EdgeSpec[],
    readonly signature: Signature,
  ) {
    const own = inputs.flatMap(({ plan }) => nodesOf(plan));
    this.level = levelAbove(viewsIn(own).reduce((most, { level }) => Math.max(most, level), -1));
    this.isRepeatable = !callsUser(own);
  }
}

/**
 * A level between this one and the next whole number. Defined views have whole levels, so it lies below all that read
 * it.
 */
export function levelAbove(level: number): number {
  return (level + Math.floor(level) + 1) / 2;
}

function nodesOf(node: PlanNode): PlanNode[] {
  return [node, ...[...inputsOf(node), ...subqueriesOf(node).map(({ plan }) => plan)].flatMap(nodesOf)];
}

function viewsIn(nodes: readonly PlanNode[]): View[] {
  return nodes.flatMap((node) => (node.op === "facts" && typeof node.view !== "number" ? [node.view] : []));
}

function callsUser(nodes: readonly PlanNode[], seen = new Set<View>()): boolean {
  if (nodes.flatMap(expressionsOf).some(({ needs }) => needs.has("user"))) return true;
  return viewsIn(nodes).some((view) => {
    if (seen.has(view)) return false;
    const plans = isComputed(view) ? view.inputs : view.program([]).rules;
    return callsUser(
      plans.flatMap(({ plan }) => nodesOf(plan)),
      seen.add(view),
    );
  });
}

function expressionsOf(node: PlanNode): readonly CompiledExpression[] {
  if (node.op === "project") return node.columns.map(({ computed }) => computed);
  return "conditions" in node ? node.conditions : [];
}
