import type { ParameterValues } from "../../query/match/state";
import { inputsOf, type PlanNode, type View } from "../../query/plan/logical";
import { WHOLE_VIEW } from "../costs";
import { isComputed } from "../evaluation";
import type { Runtime } from "../flow";

/**
 * What it costs to compute a view with none of its arguments known. A `$name` may leave it few facts, as in
 * `hit(?id): Doc{id: ?id, title: ?t} where search(?t, $q)`, and a join should then start from it. That can be told only
 * where each definition has one pattern, since a join or a cycle may give any number of rows.
 */
export function wholeViewSize(view: View, runtime: Runtime, parameters: ParameterValues): number {
  if (view.recursive || view.signature.names.length === 0 || isComputed(view)) return WHOLE_VIEW;
  let size = 0;
  for (const { plan, layout } of view.program([]).rules) {
    const [source, another] = sourcesOf(plan);
    if (another || (source && source.op !== "match")) return WHOLE_VIEW;
    size += source ? runtime.estimate(source, layout, parameters) : 1;
  }
  return size;
}

/** The relation of the view's own demands is left out. */
function sourcesOf(node: PlanNode): PlanNode[] {
  if (node.op === "facts") return typeof node.view === "number" ? [] : [node];
  return node.op === "match" || node.op === "lateral" ? [node] : inputsOf(node).flatMap(sourcesOf);
}
