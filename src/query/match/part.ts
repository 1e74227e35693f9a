import type { Term } from "../../dag/term";
import type { Site } from "./site";
import type { MatchState } from "./state";

/** Matches in the one way there is. It may leave bindings behind when it fails; the caller takes them back. */
export type Test = (term: Term, state: MatchState, site: Site | undefined) => boolean;

/** Goes on with a match. True ends the search. */
export type Next = () => boolean;

/** Calls `next` for each way to match, until that gives true. Unless it ends so, it takes back what it bound. */
export type Search = (term: Term, state: MatchState, site: Site | undefined, next: Next) => boolean;

/** A compiled piece of a pattern. Sites are passed down only when a guard needs to know where slots are bound. */
export interface Part {
  readonly search: Search;
  /** Present when there is at most one way to match. */
  readonly test: Test | undefined;
  /** A quick test that binds nothing. False means no match; true means perhaps. */
  readonly fits: (term: Term) => boolean;
  /** If so, all its matches at one term are alike, and a search can stop at the first. */
  readonly bindsNothing: boolean;
  /** If the part is just a slot, its number; if it is `_`, NONE. */
  readonly plainSlot: number | undefined;
}

/** A sequence slot among the children of a call or list. */
export interface SequencePart {
  /** NONE if it has no name. */
  readonly slot: number;
  /** A check to make before the list is built. False means no match. */
  readonly admits?: (state: MatchState) => boolean;
  /** Binds the slot to a list, or compares it with one. */
  readonly accept: (list: Term, state: MatchState, site: Site | undefined, unordered: boolean) => boolean;
}

/** The key, in the map of early guards by slot, of the check to make before the lists of sequence slots are built. */
export const BEFORE_SEQUENCES = -2;

export function isSequence(item: Part | SequencePart): item is SequencePart {
  return "accept" in item;
}

/** The terms that the children of a pattern are matched against. */
export interface Operands {
  readonly terms: readonly Term[];
  readonly sites: readonly Site[] | undefined;
  /** The site of their call or list. */
  readonly site: Site | undefined;
}

/** The search that a test amounts to. */
export function searchBy(test: Test): Search {
  return (term, state, site, next) => {
    const mark = state.mark();
    if (test(term, state, site) && next()) return true;
    state.undo(mark);
    return false;
  };
}

/** Building a list costs one step for this many elements. */
export const ELEMENTS_A_STEP = 8;
