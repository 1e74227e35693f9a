import { NUMBER } from "../dag/label";
import { partAt } from "../dag/path";
import type { Term } from "../dag/term";
import { compareOrder, hashOfValues, rankOf } from "../dag/value/value";
import type { Position } from "../query/match/index-key";
import type { Source } from "../query/match/source";
import type { Cursor } from "./cursor";
import { IndexEntry, NodeIndex, type Selection } from "./node-index";
import { PathNode, type Place } from "./place";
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

class OrderedEntry extends IndexEntry {
  /** Its first value as a float, or NaN. Rounding keeps the order, so most comparisons need fetch no term. */
  readonly float: number;

  constructor(
    place: Place,
    term: Term,
    /** The hash of its `equal` parts. */
    readonly group: number,
    readonly values: readonly (Term | undefined)[],
  ) {
    super(place, term);
    this.float = values[0]?.label.kind === NUMBER ? Number(values[0].label.name) : NaN;
  }
}

/** One end of a range, such as `< 3`. */
export interface RangeEnd {
  readonly operator: string;
  readonly value: Term;
}

/** A run of entries, by their indexes. */
interface Span {
  readonly from: number;
  readonly to: number;
}

/** The nodes of a store that have one head, in the order of some of their parts. */
export class OrderedIndex extends NodeIndex<OrderedEntry> {
  private readonly entries = new SortedList<OrderedEntry>((a, b) => this.compare(a, b));

  constructor(readonly spec: IndexSpec) {
    super(spec.nodes);
  }

  get size(): number {
    return this.entries.size;
  }

  describe(): string {
    const keys = this.spec.order.map(
      ({ position, descending }) => JSON.stringify(position) + (descending ? " desc" : ""),
    );
    return `an ordered index on ${keys.join(", ")}`;
  }

  /** The entry for a node, unless it lacks a part that it must have. */
  entryFor(cursor: Cursor): OrderedEntry | undefined {
    const { term } = cursor;
    const equal = this.spec.equal.map((position) => partAt(term, position));
    const { order } = this.spec;
    const values = order.map(({ position }) => partAt(term, position));
    if (equal.includes(undefined) || values.some((value, i) => !value && !order[i].optional)) return undefined;
    return new OrderedEntry(cursor.place(0), term, hashOfValues(equal as Term[]), values);
  }

  load(entries: OrderedEntry[]): void {
    for (const entry of entries.sort((a, b) => this.compare(a, b))) this.entries.append(entry);
  }

  update(gone: readonly OrderedEntry[], come: readonly OrderedEntry[]): void {
    for (const entry of gone) this.entries.delete(entry, false, (other) => other.isAt(entry));
    for (const entry of come) this.entries.add(entry);
  }

  /** A run of entries, in order. */
  select({ from, to }: Span): Selection {
    return { rows: to - from, some: (visit) => this.entries.some(visit, from, to) };
  }

  /** The entries of a group whose first value meets some ranges. */
  span(group: number, ranges: readonly RangeEnd[]): Span {
    const sign = this.spec.order[0]?.descending ? -1 : 1;
    const side = (entry: OrderedEntry): number => entry.group - group || sign * sideOf(entry.values[0], ranges);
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

  private compare(a: OrderedEntry, b: OrderedEntry): number {
    const byFloat = this.spec.order[0]?.descending ? b.float - a.float : a.float - b.float;
    return a.group - b.group || byFloat || this.compareValues(a.values, b.values) || compareNodes(a, b);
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
