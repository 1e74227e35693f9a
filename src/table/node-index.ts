import type { Term } from "../dag/term";
import type { IndexMethod, Trail } from "../query/match/lookup";
import type { Source } from "../query/match/source";
import type { Meter } from "../query/meter";
import type { Cursor } from "./cursor";
import { Place } from "./place";

/** One node in an index. */
export class IndexEntry extends Place {
  constructor(
    { key, rank, path }: Place,
    readonly term: Term,
  ) {
    super(key, rank, path, 0);
  }
}

/** The entries that an index offers for one request. They may include some that fail it, so each is still matched. */
export interface Selection {
  /** About how many there are. Telling that builds and changes nothing. */
  readonly rows: number;
  /** Visits each once, and tells whether `visit` has stopped it. The index must not change meanwhile. */
  some(visit: (entry: IndexEntry) => boolean): boolean;
}

/**
 * An index on some nodes of a store. This is all that building it and keeping it current need to know. Each kind of
 * index adds its own way to ask for a `Selection`.
 */
export abstract class NodeIndex<Entry extends IndexEntry = IndexEntry> {
  /** The live queries that may come back to it. */
  users = 0;
  /** The work of keeping it current since it was last read. */
  upkeep = 0;

  /** `nodes` matches those that are indexed, such as all with one head. */
  constructor(readonly nodes: Source) {}

  /** The number of its entries. */
  abstract get size(): number;
  /** What it is, as `explain` says it. */
  abstract describe(): string;
  /** The entry for a node, unless no request could lead to it. That depends on the node's term alone. */
  abstract entryFor(cursor: Cursor): Entry | undefined;
  /** Fills an empty index. The entries come in the order of their places. */
  abstract load(entries: Entry[], meter: Meter): void;
  /**
   * Follows a change of one root. Those that have `gone` are made anew from the old nodes. They must be taken out first,
   * since a path in the new root can be compared only with those that have stayed.
   */
  abstract update(gone: readonly Entry[], come: readonly Entry[], meter: Meter): void;
}

/** The index that a function brings for itself. */
export interface LookupIndex extends NodeIndex {
  /** The nodes for which the function may hold with this operand. `meter` counts the work of visiting them. */
  select(operand: Term, meter: Meter): Selection;
}

/** An `IndexMethod`, with the part that `src/query` cannot name. */
export interface IndexMaker extends IndexMethod {
  /** An empty index on `nodes`, in which the subjects lie along `trails`. */
  create(nodes: Source, trails: readonly Trail[]): LookupIndex;
}
