import type { Term } from "../dag/term";
import { alternativesOf, type Indexing } from "../query/match/index-key";
import { type Trail, trailsTo } from "../query/match/lookup";
import { Net } from "../query/match/net/net";
import {
  keyTests,
  lookupTests,
  type NodeTest,
  type Placement,
  placementsBy,
  type SlotBound,
} from "../query/match/net/node-tests";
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

/**
 * Where a set belongs that puts these bounds on some columns. Without bounds, it can have no row. `alternatives` have
 * the routes to the columns, and `trailsFor` gives the trails to those of a lookup.
 */
export function placementsIn(
  alternatives: readonly Pick<Indexing, "routes">[],
  trailsFor: (columns: readonly number[]) => readonly Trail[] | undefined,
  underLaws: boolean,
  bounds: readonly Bound[] | undefined,
  first: readonly NodeTest[] = [],
): Placement[] {
  if (!bounds) return [];
  const own = bounds as readonly SlotBound[];
  const tests = [...first, ...lookupTests(own, trailsFor)];
  return alternatives.flatMap(({ routes }) => placementsBy(routes, underLaws, own, tests));
}

/** The index for a pattern that is matched in the store. */
export function setIndexOf(source: Source, constraints: Constraints, sets: Parameters<ParameterSet>): SetIndex {
  const { globParameter } = source;
  const trailsFor = (columns: readonly number[]): Trail[] | undefined => trailsTo(columns, source);
  return new SetIndex(sets, ({ values }) => {
    const glob = globParameter === undefined ? undefined : values.get(globParameter)!.label.name;
    return placementsIn(alternativesOf(source), trailsFor, source.laws.any, constraints.own(values), keyTests(glob));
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
