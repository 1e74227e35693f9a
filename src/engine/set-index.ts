import type { Term } from "../dag/term";
import { alternativesOf, type Indexed, type Indexing } from "../query/match/index-key";
import { trailsTo } from "../query/match/lookup";
import {
  type NodeTest,
  keyTests,
  lookupTests,
  type Placement,
  placementsBy,
  type SlotBound,
} from "../query/match/net/node-tests";
import { Net } from "../query/match/net/net";
import type { Source } from "../query/match/source";
import type { Constraints } from "./constraints";
import type { Bound, Operator, Request, Visit } from "./operator";
import type { Parameters, ParameterSet } from "./parameters";

/**
 * The sets of parameters that a node or a row could concern. With `Post{owner: $u}`, for example, each set is filed
 * under its `$u`, and a changed post is looked up by its owner.
 */
export class SetIndex {
  private readonly net = new Net<ParameterSet>();

  /** `placementsOf` says what a set wants. It is asked again when the set is closed, so that its answer need not be kept. */
  constructor(sets: Parameters<ParameterSet>, placementsOf: (set: ParameterSet) => readonly Placement[]) {
    // A set that has failed while it was opened is closed too, and may not have come this far.
    const added = new Set<ParameterSet>();
    sets.onOpen((set) => {
      this.net.add(set, placementsOf(set));
      added.add(set);
    });
    sets.onClose((set) => added.delete(set) && this.net.delete(set, placementsOf(set)));
  }

  /** Each set that may have a row for `term`, once. `key` is that of its root, if it has one. */
  concerned(term: Term, key = ""): ParameterSet[] {
    return this.net.collect(term, key, false, []);
  }
}

/** Where a set belongs that puts these bounds on the slots of a pattern. Without bounds, it can have no row. */
export function placementsIn(
  pattern: Indexed,
  alternatives: readonly Pick<Indexing, "routes">[],
  bounds: readonly Bound[] | undefined,
  first: readonly NodeTest[] = [],
): Placement[] {
  if (!bounds) return [];
  const own = bounds as readonly SlotBound[];
  const tests = [...first, ...lookupTests(own, (columns) => trailsTo(columns, pattern))];
  return alternatives.flatMap(({ routes }) => placementsBy(routes, pattern.laws.any, own, tests));
}

/** The index for a pattern that is matched in the store. */
export function setIndexOf(source: Source, constraints: Constraints, sets: Parameters<ParameterSet>): SetIndex {
  const { globParameter } = source;
  return new SetIndex(sets, ({ values }) => {
    const glob = globParameter === undefined ? undefined : values.get(globParameter)!.label.name;
    return placementsIn(source, alternativesOf(source), constraints.own(values), keyTests(glob));
  });
}

/** Answers a request that names no set without an index, by asking once for each set. */
export function fetchSetBySet(
  source: Operator,
  sets: Parameters<ParameterSet>,
  request: Request,
  visit: Visit,
): boolean {
  return sets.some((set) => source.fetch({ bounds: [...request.bounds, ...set.request.bounds] }, visit));
}
