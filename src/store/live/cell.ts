import type { SortKey } from "../../query/values/value";
import type { Fact } from "../existence";
import type { Place } from "./place";
import type { Kept, Result } from "./results";

/** What has asked an `exists`. If the answer changes, its cell is matched again. */
export interface Asker {
  readonly cell: Cell;
  asked: Fact<Asker>[] | undefined;
}

/** One match in a cell. */
export interface Entry extends Kept {
  readonly cell: Cell;
  /** The combinations that it is part of: with one source just one, and in a join any number. */
  tuples: Tuple | Set<Tuple> | undefined;
}

/** One entry of each source. One that the guard has refused is kept only if it has asked an `exists`. */
export interface Tuple extends Result, Asker {
  readonly members: readonly Entry[];
  keys: readonly SortKey[];
  admitted: boolean;
}

/** What a cell needs of its live query. */
export interface Owner {
  /** Whether a node's rows depend on its being an inner link of a chain. */
  readonly hasChains: boolean;
  /** The cell is out of date. With `again`, nothing else will ask for its place to be matched. */
  evict(cell: Cell, again: boolean): void;
}

/** What one source of a live query has found at one place. It has no entries if only its surroundings are in the way. */
export class Cell implements Asker {
  entries: readonly Entry[] = [];
  asked: Fact<Asker>[] | undefined = undefined;
  /** Whether its rows depend on what is around its node. */
  contextual = false;
  evicted = false;

  constructor(
    readonly owner: Owner,
    readonly source: number,
    readonly place: Place,
  ) {}

  get cell(): Cell {
    return this;
  }

  /** Its node has changed or left; or, with `stirred`, may have become an inner link. */
  disturb(stirred: boolean): void {
    if (!stirred || this.owner.hasChains) this.owner.evict(this, false);
  }

  /** Has its place matched again. */
  retry(): void {
    this.owner.evict(this, true);
  }
}
