/** Up to this many items, an array is smaller and faster than a set. Past it, deleting from an array is too slow. */
const FEW = 16;
const NONE: readonly never[] = [];

/**
 * Objects by a hash that the caller computes. Several may have one hash; they stay in the order in which they were added.
 * This is the table for keys that a `Map` cannot compare, such as terms.
 */
export class Buckets<T extends object> {
  size = 0;
  private readonly byHash = new Map<number, T[] | Set<T>>();

  /** The items with this hash. They must not be added to or deleted from while this is read. */
  get(hash: number): Iterable<T> {
    return this.byHash.get(hash) ?? NONE;
  }

  count(hash: number): number {
    const bucket = this.byHash.get(hash) ?? NONE;
    return bucket instanceof Set ? bucket.size : bucket.length;
  }

  find(hash: number, test: (item: T) => boolean): T | undefined {
    const bucket = this.byHash.get(hash);
    if (!(bucket instanceof Set)) return bucket?.find(test);
    for (const item of bucket) if (test(item)) return item;
    return undefined;
  }

  add(hash: number, item: T): T {
    const bucket = this.byHash.get(hash);
    if (!bucket) this.byHash.set(hash, [item]);
    else if (bucket instanceof Set) bucket.add(item);
    else if (bucket.push(item) > FEW) this.byHash.set(hash, new Set(bucket));
    this.size++;
    return item;
  }

  /** Deletes an item that was added with this hash. */
  delete(hash: number, item: T): void {
    const bucket = this.byHash.get(hash)!;
    if ((bucket instanceof Set ? bucket.size : bucket.length) === 1) this.byHash.delete(hash);
    else if (bucket instanceof Set) bucket.delete(item);
    else bucket.splice(bucket.indexOf(item), 1);
    this.size--;
  }

  /** A new array of all the items. */
  items(): T[] {
    const items: T[] = [];
    for (const bucket of this.byHash.values()) for (const item of bucket) items.push(item);
    return items;
  }
}
