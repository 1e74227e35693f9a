import type { Term } from "../../dag/term";
import { Site } from "../../query/match/site";
import type { Source } from "../../query/match/source";
import type { Meter } from "../../query/meter";
import { FIRST_CHILD } from "../../table/edges";
import type { Table } from "../../table/table";
import { ABOVE, type Candidates, HIT } from "./candidates";

/**
 * Visits each term where a source could match, with a number of places at which it stands, in no set order. This costs
 * the distinct terms and not their copies. It tells whether `visit` has stopped it.
 */
export function countPlaces(
  source: Source,
  candidates: Candidates,
  table: Table,
  meter: Meter,
  visit: (term: Term, places: number) => boolean,
): boolean {
  const { laws } = source;
  const stopsAt = (term: Term, places: number): boolean =>
    places > 0 &&
    (candidates.marksOf(term) & HIT) !== 0 &&
    (!candidates.isFullScan || source.part.fits(term)) &&
    visit(term, places);
  // Copies are handed down from trees to their children. A parent is deeper than its child, so going by depth, a
  // tree has all of its copies by the time that its turn comes.
  const levels: (Term[] | undefined)[] = [];
  const reached: number[] = [];
  const copies = table.doubles.borrow();
  const links = laws.hasChains ? table.doubles.borrow() : undefined;
  const reach = (term: Term, parent: Term | undefined, index: number, times: number): void => {
    if (candidates.marksOf(term) === 0) return;
    if (candidates.isFullScan && term.depth === 1 && !source.part.fits(term)) return;
    while (levels.length <= term.depth) levels.push(undefined);
    if (copies[term.id] === 0) {
      (levels[term.depth] ??= []).push(term);
      reached.push(term.id);
    }
    copies[term.id] += times;
    if (links && parent && laws.links(parent, index)) links[term.id] += times;
  };
  const stopsAtLeaf = (leaf: Term, places: number): boolean => (
    meter.tick(1),
    source.part.fits(leaf) && visit(leaf, places)
  );
  // A visit may start another search, which gives an inline value an id that these arrays have no room for.
  const isInline = (term: Term, index: number): boolean =>
    term.isInline(index) || term.child(index).id >= copies.length;
  const hasMoreBelow = (term: Term): boolean => !source.atRoot && (candidates.marksOf(term) & ABOVE) !== 0;

  function stopsInSkeleton(root: Term, key: string): boolean {
    const top = new Site(root, undefined, key);
    const pinned = new Set([root]);
    for (const term of pinned) {
      meter.tick(1);
      if (stopsAt(term, laws.alwaysLinks(term, top) ? 0 : 1)) return true;
      for (let i = 0; hasMoreBelow(term) && i < term.arity; i++) {
        const child = term.child(i);
        if (!child.pinned) reach(child, term, i, 1);
        else if (candidates.marksOf(child) !== 0) pinned.add(child);
      }
    }
    return false;
  }

  try {
    for (const { key, term: root } of candidates.roots) {
      meter.tick(1);
      if (source.takesKey?.(key) === false) continue;
      if (!root.pinned) reach(root, undefined, 0, 1);
      else if (stopsInSkeleton(root, key)) return true;
    }
    while (levels.length > 0) {
      for (const term of levels.pop() ?? []) {
        const times = copies[term.id];
        meter.tick(1);
        if (stopsAt(term, links ? times - links[term.id] : times)) return true;
        const marks = candidates.marksOf(term);
        for (let i = 0, arity = hasMoreBelow(term) ? term.arity : 0; i < arity; i++) {
          // As in a scan, the parent's marks spare a look at a child that has none.
          if (i < 2 && !(marks & (FIRST_CHILD << i))) continue;
          if (!isInline(term, i)) reach(term.child(i), term, i, times);
          else if (candidates.takesInline && stopsAtLeaf(term.peek(i), times)) return true;
        }
      }
    }
    return false;
  } finally {
    table.doubles.giveBack(copies, reached);
    if (links) table.doubles.giveBack(links, reached);
  }
}
