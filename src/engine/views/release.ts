import type { Term } from "../../dag/term";
import { BY_VALUE } from "../../query/plan/equality";
import { type JoinNode, PARAMETERS, type PlanNode, subqueriesOf } from "../../query/plan/logical";
import { equalValues } from "../../dag/value/value";
import type { Bound, Operator } from "../operator";
import { setOf } from "../parameters";
import { canSeek, sourceOf } from "../plan-properties";
import type { Tuple } from "../tuple";
import type { ViewSource } from "./view-source";

/**
 * In `Selected{id: ?a}, needs(?a, ?b)`, the view is computed for each `?a` that comes along. This gives the function that
 * drops those facts again when the last row with that `?a` has gone from `input`; or undefined if no view depends on it so.
 * Should the value come back, the join fetches from the view again. `views` has the join's inputs that it reads directly.
 */
export function releaseOf(
  join: JoinNode,
  input: PlanNode,
  { operator, columns }: { readonly operator: Operator; readonly columns: readonly number[] },
  views: ReadonlyMap<PlanNode, ViewSource>,
): ((removed: Tuple) => void) | undefined {
  if (!isStateless(input)) return undefined;
  const source = sourceOf(input);
  const links = join.links.flatMap(({ a, b, equality }) => {
    const [own, other] = columns.includes(a) ? [a, b] : [b, a];
    const partner = join.inputs.find((each) => each !== input && views.has(each) && canSeek(each, other));
    const usable = partner && equality?.kind === "equals" && columns.includes(own) && canSeek(input, own);
    return usable && isStateless(partner) ? [{ own, other, view: views.get(partner)! }] : [];
  });
  if (links.length === 0) return undefined;
  return (removed) => {
    // The input must report the value if that comes back. A view that is only computed for the other's facts would not.
    if (source.op === "match" ? source.ancestor !== undefined : source.op === "facts" && !views.get(input)?.hearsAll)
      return;
    for (const { own, other, view } of links) {
      const value = removed[own];
      if (value === undefined) continue;
      // A demand goes by value, so any row that `==` finds equal keeps it.
      const bound: Bound = { column: own, operator: "==", value, equality: BY_VALUE };
      const set = columns.includes(PARAMETERS) && view.belongsToSets ? setOf(removed) : undefined;
      const bounds = set ? [bound, ...set.request.bounds] : [bound];
      const isWanted = operator.fetch({ bounds }, (tuple) => equalValues(tuple[own] as Term, value as Term));
      if (!isWanted) view.release({ ...bound, column: other }, set);
    }
  };
}

/** Whether a node is a source, under filters and projections that run no inner query. */
function isStateless(node: PlanNode): boolean {
  if (node.op === "filter" || node.op === "project") return subqueriesOf(node).length === 0 && isStateless(node.input);
  return node.op === "match" || node.op === "facts" || node.op === "parameters";
}
