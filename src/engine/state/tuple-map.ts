import { Buckets } from "../../dag/buckets";
import { hashTuple, sameTuple, type Tuple } from "../tuple";

/** An item of a `TupleMap`. Its key is its tuple. */
export interface TupleItem {
  readonly tuple: Tuple;
}

/** Up to this many items are searched one by one. Most maps stay that small, and there may be one for each row. */
const FEW = 8;

/** Items by the values of their tuples in some columns. */
export class TupleMap<T extends TupleItem> {
  private kept: T[] | Buckets<T> = [];

  constructor(private readonly columns: readonly number[]) {}

  get size(): number {
    return Array.isArray(this.kept) ? this.kept.length : this.kept.size;
  }

  get(tuple: Tuple): T | undefined {
    const { kept, columns } = this;
    const isIt = (item: T): boolean => sameTuple(item.tuple, tuple, columns);
    return Array.isArray(kept) ? kept.find(isIt) : kept.find(hashTuple(tuple, columns), isIt);
  }

  add(item: T): T {
    const { kept, columns } = this;
    if (!Array.isArray(kept)) return kept.add(hashTuple(item.tuple, columns), item);
    if (kept.length < FEW) {
      // Unlike push, this leaves no room to grow.
      this.kept = kept.concat([item]);
      return item;
    }
    this.kept = new Buckets();
    for (const each of kept) this.add(each);
    return this.add(item);
  }

  /** Deletes an item that is in the map. */
  delete(item: T): void {
    const { kept } = this;
    if (Array.isArray(kept)) kept.splice(kept.indexOf(item), 1);
    else kept.delete(hashTuple(item.tuple, this.columns), item);
  }

  /** Deletes the item for a tuple, if there is one, and gives it. */
  take(tuple: Tuple): T | undefined {
    const item = this.get(tuple);
    if (item) this.delete(item);
    return item;
  }

  /** A new array of all the items. */
  items(): T[] {
    return Array.isArray(this.kept) ? this.kept.slice() : this.kept.items();
  }
}
