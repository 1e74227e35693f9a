import type { Term } from "../../dag/term";
import type { MatchState } from "../../query/match/state";
import { globPieces } from "../../dag/glob";
import type { Source } from "../../query/match/source";
import { type AccessPath, accessPathOf, candidatesOf } from "./access-path";
import { byRank, type Roots } from "../table/roots";
import type { Root } from "../commit/storage";
import type { Table } from "../table/table";

/** What a search runs over. */
export interface Collection {
  readonly table: Table;
  readonly roots: Roots;
  /** Other roots than the current ones, in order. Their terms must be in the table. */
  readonly instead?: readonly Root[];
}

/** The source could match at this entry. */
export const HIT = 1;
/** It could match somewhere below this entry. */
export const ABOVE = 2;

const FEW = 100;

/** Where a search starts: at an access path, or else by going through roots. */
export type Start = { readonly access: AccessPath } | { readonly access?: undefined; readonly roots: Iterable<Root> };

/** With `early`, the search is likely to stop after a few rows. */
export function startOf(source: Source, { table, roots, instead }: Collection, early: boolean): Start {
  if (instead) return { roots: instead };
  const access = accessPathOf(source, table);
  const [key, ...more] = globPieces(source.glob ?? "*");
  if (more.length === 0) {
    const root = roots.get(key);
    const cheaper = root && access && !source.atRoot && (root.term.pinned || access.cost < root.term.weight);
    return cheaper ? { access } : { roots: root ? [root] : [] };
  }
  const sweep = source.atRoot ? roots.size : early ? table.size / 16 : Infinity;
  return access && access.cost < sweep ? { access } : { roots: roots.ordered().values() };
}

/** Marks the entries that are worth a visit, and lists the roots that have any. No guard of a user's runs for this. */
export class Candidates {
  /** In order. Some may lie outside the source's glob. */
  readonly roots: Iterable<Root>;
  /** Whether every entry starts out marked, as nothing is known about it. */
  readonly blind: boolean;
  readonly initial: number;
  /** For entries with many children of which few are marked: the positions of those, and then the arity. */
  private readonly stops = new Map<Term, number[]>();

  /** Runs `work` with a candidate set, which is good for that long. */
  static of(
    source: Source,
    collection: Collection,
    state: MatchState,
    early: boolean,
    work: (candidates: Candidates) => void,
  ): void {
    const start = startOf(source, collection, early);
    collection.table.withBytes((marks) => work(new Candidates(marks, start, source, collection, state)));
  }

  private constructor(
    /** By id, the marks that differ from `initial`. */
    readonly marks: Uint8Array,
    start: Start,
    source: Source,
    collection: Collection,
    state: MatchState,
  ) {
    this.blind = !start.access;
    this.initial = this.blind ? HIT | ABOVE : 0;
    this.roots = start.access ? this.climb(source, start.access, collection, state) : start.roots;
  }

  marksOf(term: Term): number {
    return this.marks[term.id] ^ this.initial;
  }

  /** The first written position, from `position` on, of a child that may be marked; or the arity. */
  skip(parent: Term, position: number): number {
    return this.stops.get(parent)?.find((stop) => stop >= position) ?? position;
  }

  clear(term: Term, mark: number): void {
    this.marks[term.id] = (this.marksOf(term) & ~mark) ^ this.initial;
  }

  private climb(source: Source, access: AccessPath, { table, roots }: Collection, state: MatchState): Root[] {
    const wide: number[] = [];
    const held = table.withIntegers((marked) => {
      let count = this.markHits(source, candidatesOf(access, table, state.meter), state, marked);
      if (!source.atRoot) count = table.edges.markAncestors(marked, count, this.marks, ABOVE, wide);
      state.meter.tick(count);
      return table.heldAmong(marked.subarray(0, count));
    });
    this.noteStops(wide, table);
    const found: Root[] = [];
    for (const term of held) roots.collect(term, found);
    return found.sort(byRank);
  }

  /** `wide` has a parent and a child for each marked edge. Seeking a pointer is far quicker than fetching each child. */
  private noteStops(wide: readonly number[], table: Table): void {
    const byParent = new Map<number, number[]>();
    for (let i = 0; i < wide.length; i += 2)
      if (!byParent.get(wide[i])?.push(wide[i + 1])) byParent.set(wide[i], [wide[i + 1]]);
    for (const [id, children] of byParent) {
      const parent = table.term(id);
      if (children.length > FEW || parent.label.order) continue;
      // The edges to one child come in a row.
      let last = -1;
      const stops = children.map(
        (child, i) => (last = parent.all!.indexOf(table.term(child), child === children[i - 1] ? last + 1 : 0)),
      );
      this.stops.set(parent, [...stops.sort((a, b) => a - b), parent.arity]);
    }
  }

  private markHits(source: Source, terms: readonly Term[], state: MatchState, marked: Int32Array): number {
    const { marks } = this;
    let count = 0;
    state.meter.tick(terms.length);
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i];
      if (!source.mayMatch(term, state) || marks[term.id] !== 0) continue;
      marks[term.id] = HIT;
      marked[count++] = term.id;
    }
    return count;
  }
}
