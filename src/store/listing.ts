import { type Path, type Step, stepTo } from "../dag/path";
import type { Term } from "../dag/term";
import type { MatchState } from "../query/match/state";
import type { Plan } from "../query/plan/plan";
import { Site } from "../query/match/site";
import { bindingsOf, EAGER_DEPTH, type Row, withLazyPath } from "./row";
import { freezeRow } from "./row-values";
import { scan, type Sites } from "./sources/scan";
import type { Collection } from "./sources/candidates";

/** A site that serves every root in turn. Roots tend to have paths in common, and then their rows share one array. */
class Trail extends Site {
  below: (Trail | undefined)[] | undefined = undefined;
  frozen: Path | undefined = undefined;
}

function trailTo(parent: Trail, position: number, term: Term, step: Step): Trail {
  const trail = (parent.below ??= [])[position];
  if (trail?.step !== step) return (parent.below[position] = new Trail(term, parent, step));
  trail.term = term;
  return trail;
}

/** Whether a query has one source, whose rows do not depend on places, and come in the order of the scan. */
export function isPlain({ sources, order }: Plan): boolean {
  return sources.length === 1 && !sources[0].placed && order.length === 0;
}

/** The first `most` rows of a plain query. Most of a large result's time goes into memory, so this allocates little else. */
export function listRows(plan: Plan, most: number, collection: Collection, state: MatchState): Row[] {
  return collection.table.withIntegers((starts) => list(plan, most, collection, state, starts));
}

function list(plan: Plan, most: number, collection: Collection, state: MatchState, starts: Int32Array): Row[] {
  const [source] = plan.sources;
  const slots = [...plan.slots];
  const rows: Row[] = [];
  // `starts` tells by id where the bindings of a term that has matched are in here. An undefined ends them.
  const found: (Row["bindings"] | undefined)[] = [undefined];
  let top: Trail | undefined;
  let key = "";
  const sites: Sites<Trail> = {
    top(root) {
      key = root.key;
      (top ??= new Trail(root.term, undefined, "")).term = root.term;
      return top;
    },
    below: (parent, position, index, term) => trailTo(parent, position, term, stepTo(parent.term, index)),
  };

  scan(source, collection, state, sites, most !== Infinity, (trail) => {
    const { term } = trail;
    if (starts[term.id] === 0) {
      const matches = source.matchesAt(term, undefined, state, most);
      if (matches.length === 0) return "never";
      starts[term.id] = found.length;
      for (const match of matches) found.push(bindingsOf(slots, [{ match }]));
      found.push(undefined);
    }
    for (let at = starts[term.id], bindings; (bindings = found[at]) !== undefined; at++) {
      const row =
        trail.depth > EAGER_DEPTH
          ? Object.assign(withLazyPath(key, trail, term), { bindings })
          : { key, path: (trail.frozen ??= Object.freeze(trail.path())), term, bindings };
      if (rows.push(freezeRow(row)) === most) return "stop";
    }
    return "on";
  });
  return rows;
}
