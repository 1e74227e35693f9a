import type { Term } from "../../dag/term";
import type { Source } from "../../query/match/source";
import type { Meter } from "../../query/meter";
import { FIRST_CHILD, MANY } from "../../table/edges";
import { ABOVE, type Candidates, HIT } from "./candidates";
import { Cursor } from "../../table/cursor";

/** What a visit to a node says: go on; no place of this term is worth a visit; or stop. */
type Verdict = "on" | "never" | "stop";

/** Visits the nodes where a source could match: in pre-order, and a shared node at its first path. */
export class Scan {
  private readonly positions: number[] = [];

  /** Unless the source asks where its slots are, `visit` must not keep its cursor. */
  constructor(
    private readonly source: Source,
    private readonly candidates: Candidates,
    private readonly meter: Meter,
    private readonly visit: (cursor: Cursor) => Verdict,
  ) {}

  /** Goes through all the roots, and tells whether a visit has stopped it. */
  roots(): boolean {
    const { source, candidates, meter } = this;
    let top: Cursor | undefined;
    for (const root of candidates.roots) {
      meter.tick(1);
      if (candidates.marksOf(root.term) === 0 || source.takesKey?.(root.key) === false) continue;
      top = top && !source.placed ? top.moveTo(root) : Cursor.atTop(root);
      if (candidates.marksOf(root.term) & HIT && this.stops(top)) return true;
      if (!source.atRoot && this.below(top)) return true;
    }
    return false;
  }

  /** Goes through the nodes strictly below one. */
  below(top: Cursor): boolean {
    const { candidates, positions, meter } = this;
    const { marks, initial } = candidates;
    if (!(candidates.marksOf(top.term) & ABOVE)) return false;
    const seen = top.term.pinned ? new Set<Term>() : undefined;
    const reuses = !this.source.placed;
    // Of the node in hand: its next child, and whether those before that one have any marks left. `positions` has both
    // for the nodes above it. A term with no marks left below it is not entered again.
    let position = 0;
    let alive = 0;
    for (let cursor = top; ;) {
      const parent = cursor.term;
      const { arity } = parent;
      if (arity >= MANY) position = candidates.skip(parent, position);
      if (position === arity) {
        if (alive === 0) candidates.clear(parent, ABOVE);
        if (cursor === top) return false;
        cursor = cursor.parent!;
        position = positions[cursor.depth - top.depth] >> 1;
        alive = (positions[cursor.depth - top.depth] & 1) | (marks[parent.id] ^ initial);
        continue;
      }
      const index = parent.label.indexAt(position++);
      // The parent's marks spare a look at a child that has none, which is seldom in the processor's cache.
      if (index < 2 && !((marks[parent.id] ^ initial) & (FIRST_CHILD << index))) continue;
      if (arity > 2 && parent.isInline(index)) {
        if (!candidates.takesInline) continue;
        meter.tick(1);
        if (this.verdictAt(cursor.child(index, parent.peek(index))) === "stop") return true;
        alive = 1;
        continue;
      }
      const term = parent.child(index);
      const mark = marks[term.id] ^ initial;
      if (mark === 0) continue;
      if (seen === undefined || !term.pinned || seen.size < seen.add(term).size) {
        meter.tick(1);
        const child = reuses && position <= MANY ? cursor.reusedChild(position - 1, index) : cursor.child(index);
        if (mark & HIT && this.stops(child)) return true;
        if (mark & ABOVE) {
          positions[cursor.depth - top.depth] = (position << 1) | Math.min(alive, 1);
          cursor = child;
          position = alive = 0;
          continue;
        }
      }
      alive |= marks[term.id] ^ initial;
    }
  }

  private stops(cursor: Cursor): boolean {
    const verdict = this.verdictAt(cursor);
    if (verdict === "never") this.candidates.clear(cursor.term, HIT);
    return verdict === "stop";
  }

  private verdictAt(cursor: Cursor): Verdict {
    const { candidates, source } = this;
    if (source.laws.any && source.laws.isLink(cursor)) return "on";
    return candidates.isFullScan && !source.part.fits(cursor.term) ? "never" : this.visit(cursor);
  }
}

/** Visits the nodes strictly below one without the index, so the term need not be in the store. It tells whether it was stopped. */
export function walkBelow(
  top: Cursor,
  { laws, part }: Source,
  meter: Meter,
  visit: (cursor: Cursor) => boolean,
): boolean {
  const seen = new Set<Term>();
  const positions = [0];
  for (let cursor = top; positions.length > 0;) {
    const position = positions[positions.length - 1]++;
    if (position === cursor.term.arity) {
      positions.pop();
      cursor = cursor.parent!;
      continue;
    }
    const index = cursor.term.label.indexAt(position);
    const child = cursor.child(index, cursor.term.peek(index));
    if (child.term.pinned && seen.size === seen.add(child.term).size) continue;
    meter.tick(1);
    if (part.fits(child.term) && !laws.isLink(child) && visit(child)) return true;
    positions.push(0);
    cursor = child;
  }
  return false;
}
