import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { withoutBinders } from "../../query/match/pattern";
import type { Source } from "../../query/match/source";
import type { MatchState } from "../../query/match/state";
import type { Meter } from "../../query/meter";
import { FIRST_CHILD, SECOND_CHILD } from "../../table/edges";
import type { Root } from "../../table/root";
import type { Snapshot } from "../../table/snapshot";
import { type Access, candidatesOf } from "./access-path";

/** The source could match at this entry. */
export const HIT = 1;
/** It could match somewhere below this entry. */
export const ABOVE = FIRST_CHILD | SECOND_CHILD;

const FEW = 100;

/** Where a search starts: from the index, or else by going through roots. */
export type Start = { readonly access: Access } | { readonly access?: undefined; readonly roots: Iterable<Root> };

/**
 * Marks the entries of the table that are worth a visit, and lists the roots that have any. No guard of a user's runs
 * for this. It borrows arrays from the table, so it must be released.
 */
export class Candidates {
  /** In order. Some may lie outside the source's glob. */
  readonly roots: Iterable<Root>;
  /** Whether no index narrows the search, so that every entry starts out marked. */
  readonly isFullScan: boolean;
  readonly initial: number;
  /** Whether a record's inline values are worth a visit. They have no marks: an index that leads to one gives it an entry. */
  readonly takesInline: boolean;
  /** By id, the marks that differ from `initial`. */
  readonly marks: Uint8Array;
  /** The ids whose marks differ from `initial`, so that `release` need clear only those. */
  private readonly marked: Int32Array;
  private count = 0;
  /** For entries with many children of which few are marked: the positions of those, and then the arity. */
  private stops: Map<Term, number[]> | undefined;

  /** `start` may be the ids that its access leads to. Without a `state`, the values of the source's `$names` are not known, and any will do. */
  constructor(
    start: Start | readonly number[],
    source: Source,
    private readonly snapshot: Snapshot,
    private readonly meter: Meter,
    state?: MatchState,
  ) {
    const { table } = snapshot;
    const ids = "length" in start ? start : start.access && candidatesOf(start.access, table, meter);
    this.marks = table.bytes.borrow();
    this.marked = table.integers.borrow();
    this.isFullScan = !ids;
    this.initial = this.isFullScan ? HIT | ABOVE : 0;
    const top = withoutBinders(source.pattern);
    this.takesInline = this.isFullScan && (top.type !== "shape" || top.label.kind !== RECORD);
    this.roots = ids ? this.climb(source, ids, state) : (start as { roots: Iterable<Root> }).roots;
  }

  release(): void {
    const { bytes, integers } = this.snapshot.table;
    bytes.giveBack(this.marks, this.marked, this.count);
    integers.giveBack(this.marked.fill(0, 0, this.count), []);
  }

  marksOf(term: Term): number {
    return this.marks[term.id] ^ this.initial;
  }

  /** The first written position, from `position` on, of a child that may be marked; or the arity. */
  skip(parent: Term, position: number): number {
    return this.stops?.get(parent)?.find((stop) => stop >= position) ?? position;
  }

  clear(term: Term, mark: number): void {
    if (this.isFullScan && this.marks[term.id] === 0) this.marked[this.count++] = term.id;
    this.marks[term.id] = (this.marksOf(term) & ~mark) ^ this.initial;
  }

  private climb(source: Source, ids: readonly number[], state: MatchState | undefined): Root[] {
    const { marks, marked, meter } = this;
    const { table } = this.snapshot;
    const wide: number[] = [];
    meter.tick(ids.length);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      const term = table.term(id);
      if (marks[id] !== 0 || !(state ? source.mayMatch(term, state) : source.part.fits(term))) continue;
      marks[id] = HIT;
      marked[this.count++] = id;
    }
    if (!source.atRoot) this.count = table.edges.markAncestors(marked, this.count, marks, wide);
    meter.tick(this.count);
    if (wide.length > 0) this.noteStops(wide);
    return this.snapshot.withTerms(marked, this.count);
  }

  /** `wide` has a parent and a child for each marked edge. Seeking a pointer is far quicker than fetching each child. */
  private noteStops(wide: readonly number[]): void {
    const { table } = this.snapshot;
    const byParent = new Map<number, number[]>();
    for (let i = 0; i < wide.length; i += 2)
      if (!byParent.get(wide[i])?.push(wide[i + 1])) byParent.set(wide[i], [wide[i + 1]]);
    for (const [id, children] of byParent) {
      const parent = table.term(id);
      this.meter.tick(parent.arity >> 8);
      if (children.length > FEW || parent.label.order) continue;
      // The edges to one child come in a row.
      let last = -1;
      const stops = children.map(
        (child, i) => (last = parent.all!.indexOf(table.term(child), child === children[i - 1] ? last + 1 : 0)),
      );
      (this.stops ??= new Map()).set(parent, [...stops.sort((a, b) => a - b), parent.arity]);
    }
  }
}
