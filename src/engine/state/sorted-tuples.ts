import type { Comparator, Tuple } from "../tuple";
import { SortedList } from "../../table/sorted-list";
import { type TupleItem, TupleMap } from "./tuple-map";

/**
 * Items in the order of their tuples. One that has gone is found by its values, and then deleted by the tuple that was
 * kept for it: a place from before a commit cannot always be compared with one from after it.
 */
export class SortedTuples<T extends TupleItem> {
  readonly list: SortedList<T>;
  readonly map: TupleMap<T>;

  constructor(columns: readonly number[], compare: Comparator) {
    this.list = new SortedList((a, b) => compare(a.tuple, b.tuple));
    this.map = new TupleMap(columns);
  }

  add(item: T, indexed = false): number {
    return this.list.add(this.map.add(item), indexed);
  }

  /** Deletes the item for a tuple, if there is one, and gives it. */
  take(tuple: Tuple): T | undefined {
    const item = this.map.take(tuple);
    if (item) this.list.delete(item);
    return item;
  }
}
