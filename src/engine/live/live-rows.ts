import { Buckets } from "../../dag/buckets";
import { Changes } from "../operator";
import type { Row, RowMaker } from "../rows/row";
import { TupleMap } from "../state/tuple-map";
import { type Tuple, withoutDetails } from "../tuple";

/** A row of the answer. */
export interface LiveRow {
  readonly tuple: Tuple;
  row: Row;
  /** Whether the commit in hand has taken its tuple, but given another that makes the same row. */
  stays: boolean;
}

/** How the tuples of one query become rows. All its answers share this. */
export interface RowFormat {
  readonly maker: RowMaker;
  readonly compare: (a: LiveRow, b: LiveRow) => number;
  /** The columns by which tuples are told apart. */
  readonly columns: readonly number[];
  readonly hasDetails: boolean;
}

/** The rows of one answer. A row that goes and comes back in one commit stays the same object. */
export abstract class LiveRows<T> {
  protected readonly entries: TupleMap<LiveRow>;

  constructor(protected readonly format: RowFormat) {
    this.entries = new TupleMap(format.columns);
  }

  abstract update(changes: Changes, version: number): T | undefined;

  replace(tuples: readonly Tuple[], version: number): T | undefined {
    const changes = new Changes();
    for (const { tuple } of this.entries.items()) changes.add(tuple, -1);
    for (const tuple of tuples) changes.add(tuple, 1);
    return this.update(changes, version);
  }

  protected apply({ removed, added }: Changes): { gone: LiveRow[]; come: LiveRow[] } {
    const { maker } = this.format;
    const gone: LiveRow[] = [];
    const come: LiveRow[] = [];
    const twins = removed.length > 0 && added.length > 0 ? new Buckets<LiveRow>() : undefined;
    for (const tuple of removed) {
      const entry = this.entries.take(tuple)!;
      entry.stays = false;
      twins?.add(maker.hash(entry.tuple), entry);
      gone.push(entry);
    }
    for (const tuple of added) {
      const hash = twins ? maker.hash(tuple) : 0;
      const twin = twins?.find(hash, (entry) => maker.same(entry.tuple, tuple));
      if (twin) twins!.delete(hash, Object.assign(twin, { stays: true }));
      come.push(this.add(tuple, twin));
    }
    return { gone, come };
  }

  protected add(tuple: Tuple, twin?: LiveRow): LiveRow {
    const { maker, hasDetails } = this.format;
    const row = twin?.row ?? maker.rowOf(tuple);
    return this.entries.add({ tuple: hasDetails ? withoutDetails(tuple) : tuple, row, stays: twin !== undefined });
  }
}
