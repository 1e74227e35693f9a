import type { Term } from "../../dag/term";
import type { MatchState } from "../../query/match/state";
import type { Meter } from "../../query/meter";
import { Site } from "../../query/match/site";
import type { Match, Source } from "../../query/match/source";
import { MANY } from "../table/edges";
import type { Root } from "../commit/storage";
import { ABOVE, type Collection, HIT, Candidates } from "./candidates";

/** How a scan makes its sites. */
export interface Sites<S extends Site> {
  top(root: Root): S;
  /** The site of the child `term`, which has that written position and that index. */
  below(site: S, position: number, index: number, term: Term): S;
}

const PLAIN_SITES: Sites<Site> = {
  top: ({ term, key }) => new Site(term, undefined, key),
  below: (site, _, index) => site.child(index),
};

/** What a visit to a site says: go on; no place of this term is worth a visit; or stop. */
type Verdict = "on" | "never" | "stop";

/** Visits the places where `source` could match: by root, in pre-order, and a shared node at its first path. */
export function scan<S extends Site>(
  source: Source,
  collection: Collection,
  state: MatchState,
  sites: Sites<S>,
  early: boolean,
  visit: (site: S) => Verdict,
): void {
  Candidates.of(source, collection, state, early, (candidates) => walk(source, candidates, state, sites, visit));
}

function walk<S extends Site>(
  source: Source,
  candidates: Candidates,
  state: MatchState,
  sites: Sites<S>,
  visit: (site: S) => Verdict,
): void {
  const { laws, part } = source;
  const stops = (site: S): boolean => {
    if (laws.any && laws.isLink(site)) return false;
    const verdict = candidates.blind && !part.fits(site.term) ? "never" : visit(site);
    if (verdict === "never") candidates.clear(site.term, HIT);
    return verdict === "stop";
  };
  const positions: number[] = [];
  for (const root of candidates.roots) {
    state.meter.tick(1);
    if (candidates.marksOf(root.term) === 0 || source.takesKey?.(root.key) === false) continue;
    const top = sites.top(root);
    if (candidates.marksOf(root.term) & HIT && stops(top)) return;
    if (
      !source.atRoot &&
      candidates.marksOf(root.term) & ABOVE &&
      descend(top, candidates, sites, positions, state.meter, stops)
    )
      return;
  }
}

/** Offers the marked sites below `top`, and tells whether one has stopped the scan. */
function descend<S extends Site>(
  top: S,
  candidates: Candidates,
  sites: Sites<S>,
  positions: number[],
  meter: Meter,
  stops: (site: S) => boolean,
): boolean {
  const { marks, initial } = candidates;
  const seen = top.term.pinned ? new Set<Term>() : undefined;
  // Of the site in hand: its next child, and whether those before that one have any marks left. `positions` has both
  // for the sites above it. A term with no marks left below it is not entered again.
  let position = 0;
  let alive = 0;
  for (let site = top; ;) {
    const parent = site.term;
    if (parent.all !== undefined && parent.all.length >= MANY) position = candidates.skip(parent, position);
    if (position === parent.arity) {
      if (alive === 0) candidates.clear(parent, ABOVE);
      if (site === top) return false;
      site = site.parent as S;
      position = positions[site.depth] >> 1;
      alive = (positions[site.depth] & 1) | (marks[parent.id] ^ initial);
      continue;
    }
    const index = parent.label.indexAt(position++);
    const term = parent.child(index);
    const mark = marks[term.id] ^ initial;
    if (mark === 0) continue;
    if (seen === undefined || !term.pinned || seen.size < seen.add(term).size) {
      meter.tick(1);
      const child = sites.below(site, position - 1, index, term);
      if (mark & HIT && stops(child)) return true;
      if (mark & ABOVE) {
        positions[site.depth] = (position << 1) | Math.min(alive, 1);
        site = child;
        position = alive = 0;
        continue;
      }
    }
    alive |= marks[term.id] ^ initial;
  }
}

/** Gives a source's first `most` matches at a site, and matches each distinct term once if its place does not count. */
export function remembering(source: Source, state: MatchState, most: number): (site: Site) => readonly Match[] {
  if (source.placed) return (site) => source.matchesAt(site.term, site, state, most);
  const known = new Map<Term, readonly Match[]>();
  return ({ term }) => {
    let matches = known.get(term);
    if (matches === undefined) {
      matches = source.matchesAt(term, undefined, state, most);
      if (matches.length > 0) known.set(term, matches);
    }
    return matches;
  };
}

/** Visits each site with its first `most` matches, in order, until `visit` gives true: soon, if `early`. */
export function eachMatch(
  source: Source,
  collection: Collection,
  state: MatchState,
  { most = Infinity, early = false }: { most?: number; early?: boolean },
  visit: (site: Site, matches: readonly Match[]) => boolean,
): void {
  const matchesAt = remembering(source, state, most);
  scan(source, collection, state, PLAIN_SITES, early, (site) => {
    const matches = matchesAt(site);
    if (matches.length === 0) return source.placed ? "on" : "never";
    return visit(site, matches) ? "stop" : "on";
  });
}
