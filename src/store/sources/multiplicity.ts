import type { Term } from "../../dag/term";
import type { MatchState } from "../../query/match/state";
import type { Meter } from "../../query/meter";
import { Site } from "../../query/match/site";
import type { Match, Source } from "../../query/match/source";
import { eachMatch } from "./scan";
import { ABOVE, type Collection, HIT, Candidates } from "./candidates";

/**
 * Tells the first `most` matches of `source` at each term, and at how many places, in no set order and perhaps in
 * several parts. Where places do not count, this costs the distinct terms and not their copies.
 */
export function countMatches(
  source: Source,
  collection: Collection,
  state: MatchState,
  tell: (match: Match, places: number) => void,
  most = Infinity,
): void {
  if (source.placed) {
    return eachMatch(source, collection, state, { most }, (_, matches) => {
      for (const match of matches) tell(match, 1);
      return false;
    });
  }
  Candidates.of(source, collection, state, false, (candidates) => {
    handDown(source, candidates, collection.table.span, state.meter, (term, places) => {
      for (const match of source.matchesAt(term, undefined, state, most)) tell(match, places);
    });
  });
}

/** Tells each term where the source could match, and how many of its copies are places to match. */
function handDown(
  source: Source,
  candidates: Candidates,
  span: number,
  meter: Meter,
  tell: (term: Term, places: number) => void,
): void {
  const { laws } = source;
  const matchAt = (term: Term, places: number): void => {
    if (places === 0 || !(candidates.marksOf(term) & HIT) || (candidates.blind && !source.part.fits(term))) return;
    tell(term, places);
  };
  // Copies are handed down from trees to their children. A parent is deeper than its child, so going by depth, a
  // tree has all of its copies by the time that its turn comes.
  const levels: (Term[] | undefined)[] = [];
  const copies = new Float64Array(span);
  const links = laws.hasChains ? new Float64Array(copies.length) : undefined;
  const reach = (term: Term, parent: Term | undefined, index: number, times: number): void => {
    if (candidates.marksOf(term) === 0) return;
    while (levels.length <= term.depth) levels.push(undefined);
    if (copies[term.id] === 0) (levels[term.depth] ??= []).push(term);
    copies[term.id] += times;
    if (links && parent && laws.links(parent, index)) links[term.id] += times;
  };
  const hasMoreBelow = (term: Term): boolean => !source.atRoot && (candidates.marksOf(term) & ABOVE) !== 0;

  for (const { key, term: root } of candidates.roots) {
    meter.tick(1);
    if (source.takesKey?.(key) === false) continue;
    if (!root.pinned) {
      reach(root, undefined, 0, 1);
      continue;
    }
    const top = new Site(root, undefined, key);
    const pinned = new Set([root]);
    for (const term of pinned) {
      meter.tick(1);
      matchAt(term, laws.alwaysLinks(term, top) ? 0 : 1);
      for (let i = 0; hasMoreBelow(term) && i < term.arity; i++) {
        const child = term.child(i);
        if (!child.pinned) reach(child, term, i, 1);
        else if (candidates.marksOf(child) !== 0) pinned.add(child);
      }
    }
  }
  while (levels.length > 0) {
    for (const term of levels.pop() ?? []) {
      const times = copies[term.id];
      meter.tick(1);
      matchAt(term, links ? times - links[term.id] : times);
      if (hasMoreBelow(term)) for (let i = 0, { arity } = term; i < arity; i++) reach(term.child(i), term, i, times);
    }
  }
}
