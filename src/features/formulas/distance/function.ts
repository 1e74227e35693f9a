import type { Term } from "../../../dag/term";
import { Rational } from "../../../dag/value/rational";
import type { TopByKey } from "../../../engine/operators/top";
import type { Builtin } from "../../../query/values/scope";
import { StepBudget } from "../../../query/values/step-budget";
import { TermCache } from "../../../query/values/term-cache";
import { readsRow, termArgument } from "../arguments";
import { treeSize } from "../trees";
import { BoundedTop } from "./bounded-top";
import { editDistance } from "./edit-distance";
import { LowerBounds, MAX_COMPARED_NODES } from "./lower-bounds";

/** The distances that have been computed, by the query and then by the other term. */
const distances = new TermCache<number>();
const bounds = new TermCache<LowerBounds>();

/** A distance with fewer pairs of nodes than this is computed again rather than remembered. */
const FEW_PAIRS = 128;
/** A term's `LowerBounds` take as much memory as this many nodes for each node of the term. */
const BOUNDS_A_NODE = 2;

/** `distance(a, b)`: the tree edit distance. It offers lower bounds, so that a search for near terms can skip most. */
export const DISTANCE: Builtin = {
  usage: "distance(a, b)",
  need: "costly",
  compile(args) {
    // In `distance(?f, $q)` the "query" is `$q`: the argument that names no slot, and so is the same for all rows.
    const [termIn, queryIn] = (readsRow(args.syntax[0]) ? [0, 1] : [1, 0]).map((index) => termArgument(args, index));
    return {
      type: "number",
      value: (state) => {
        const [term, query] = [termIn(state), queryIn(state)];
        return term && query && new Rational(distanceOf(term, query, new StepBudget(state, "distance")));
      },
      exceeds: (state, limit, orEqual) => {
        const [term, query] = [termIn(state), queryIn(state)];
        if (!term || !query) return true;
        const edits = limit.sign < 0 ? 0 : limit.truncated() + (orEqual && limit.isInteger ? 0 : 1);
        return boundsOf(query).reach(term, edits, state.meter);
      },
      top: BoundedTop satisfies TopByKey,
    };
  },
};

function boundsOf(query: Term): LowerBounds {
  return (
    bounds.get(DISTANCE, query) ??
    bounds.set(DISTANCE, query, new LowerBounds(query), BOUNDS_A_NODE * Math.min(treeSize(query), MAX_COMPARED_NODES))
  );
}

function distanceOf(term: Term, query: Term, budget: StepBudget): number {
  if (treeSize(term) * treeSize(query) < FEW_PAIRS) return editDistance(term, query, budget);
  return distances.get(query, term) ?? distances.set(query, term, editDistance(term, query, budget));
}
