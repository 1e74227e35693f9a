import { mix } from "../dag/hash";
import { partAt } from "../dag/path";
import type { Term } from "../dag/term";
import { compareOrder, hashValue, rankOf } from "../dag/value/value";
import type { Position } from "../query/match/index-key";
import type { Source } from "../query/match/source";
import type { Cursor } from "./cursor";
import { PathNode, Place } from "./place";
import { SortedList } from "./sorted-list";

/** What an ordered index is on. Like an index on several columns in SQL, it serves every query with this shape. */
export interface IndexSpec {
  /** Matches the nodes that are indexed: all those with one head. */
  readonly nodes: Source;
  /** The parts that a query has one value for. Entries are grouped by those. */
  readonly equal: readonly Position[];
  /** The parts that entries are sorted by. Ties go by place, as rows do. A node may lack an `optional` one. */
  readonly order: readonly { readonly position: Position; readonly descending: boolean; readonly optional: boolean }[];
}

/** One node in an index. */
export class IndexEntry extends Place {
  constructor(
    { key, rank, path }: Place,
    readonly term: Term,
    /** The hash of its `equal` parts. */
    readonly group: number,
    readonly values: readonly (Term | undefined)[],
  ) {
    super(key, rank, path, 0);
  }
}

/** One end of a range, such as `< 3`. */
export interface RangeEnd {
  readonly operator: string;
  readonly value: Term;
}

/** A run of entries, by their indexes. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function groupOf(values: readonly Term[]): number {
  return values.reduce((hash, value) => mix(hash, hashValue(value)), 0);
}

/** The nodes of a store that have one head, in the order of some of their parts. */
export class OrderedIndex {
  readonly entries = new SortedList<IndexEntry>((a, b) => this.compare(a, b));
  /** The live queries that may come back to it. */
  users = 0;
  /** The work of keeping it current since it was last read. */
  upkeep = 0;

  constructor(readonly spec: IndexSpec) {}

  /** The entry for a node, unless it lacks a part that it must have. */
  entryFor(cursor: Cursor): IndexEntry | undefined {
    const { term } = cursor;
    const equal = this.spec.equal.map((position) => partAt(term, position));
    const { order } = this.spec;
    const values = order.map(({ position }) => partAt(term, position));
    if (equal.includes(undefined) || values.some((value, i) => !value && !order[i].optional)) return undefined;
    return new IndexEntry(cursor.place(0), term, groupOf(equal as Term[]), values);
  }

  /** Fills an empty index. */
  load(entries: IndexEntry[]): void {
    for (const entry of entries.sort((a, b) => this.compare(a, b))) this.entries.append(entry);
  }

  delete(entry: IndexEntry): void {
    this.entries.delete(entry, false, (other) => other.isAt(entry));
  }

  /** The entries of a group whose first value meets some ranges. */
  span(group: number, ranges: readonly RangeEnd[]): Span {
    const sign = this.spec.order[0]?.descending ? -1 : 1;
    const side = (entry: IndexEntry): number => entry.group - group || sign * sideOf(entry.values[0], ranges);
    const from = this.entries.indexWhere((entry) => side(entry) >= 0);
    return {
      from,
      to: Math.max(
        from,
        this.entries.indexWhere((entry) => side(entry) > 0),
      ),
    };
  }

  /** The index of the first entry of a group that does not come before these values and, if it is given, this place. */
  seek(group: number, values: readonly (Term | undefined)[], place: Place | undefined): number {
    return this.entries.indexWhere(
      (entry) =>
        (entry.group - group || this.compareValues(entry.values, values) || (place ? compareNodes(entry, place) : 0)) >=
        0,
    );
  }

  private compare(a: IndexEntry, b: IndexEntry): number {
    return a.group - b.group || this.compareValues(a.values, b.values) || compareNodes(a, b);
  }

  private compareValues(a: readonly (Term | undefined)[], b: readonly (Term | undefined)[]): number {
    for (let i = 0; i < b.length; i++) {
      const sign = a[i] === b[i] ? 0 : compareOrder(a[i], b[i]);
      if (sign !== 0) return this.spec.order[i].descending ? -sign : sign;
    }
    return 0;
  }
}

function compareNodes(a: Place, b: Place): number {
  return a.rank - b.rank || PathNode.compare(a.path, b.path);
}

/** Whether a value lies below some ranges (-1), within them (0), or above them (1). They are all on one kind of value. */
function sideOf(value: Term | undefined, ranges: readonly RangeEnd[]): number {
  if (ranges.length === 0) return 0;
  let side = rankOf(value) - rankOf(ranges[0].value);
  for (let i = 0; i < ranges.length && side <= 0; i++) {
    const { operator } = ranges[i];
    const sign = compareOrder(value, ranges[i].value);
    if (sign > 0 ? operator[0] === "<" : sign === 0 && operator === "<") return side < 0 ? -1 : 1;
    if (sign < 0 ? operator[0] === ">" : sign === 0 && operator === ">") side = -1;
  }
  return side;
}
