const SMALLEST = 8;

/**
 * Integers by hash, where few have the same hash. It uses open addressing, and an id's hash lies beside it, so
 * a lookup in a table that is too large for the processor's cache waits for memory just once. 0 is no id.
 */
export class HashSlots {
  private slots = new Int32Array(2 * SMALLEST);
  /** For an offset in `slots`, which is even. */
  private mask = 2 * SMALLEST - 2;
  private size = 0;
  /** Where the search in hand goes on. */
  private cursor = 0;

  /** Starts a search: it gives an id with this hash, or 0. */
  first(hash: number): number {
    this.cursor = (hash << 1) & this.mask;
    return this.next(hash);
  }

  /** The next id of the search in hand, or 0. */
  next(hash: number): number {
    const { slots, mask } = this;
    let at = this.cursor;
    while (slots[at] !== 0 && slots[at + 1] !== hash) at = (at + 2) & mask;
    this.cursor = (at + 2) & mask;
    return slots[at];
  }

  /** Reads the slots of the first `count` hashes, so that they are in the processor's cache for the searches that follow. */
  prefetch(hashes: Int32Array, count: number): void {
    const { slots, mask } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum |= slots[(hashes[i] << 1) & mask];
    // The result is kept only so that the reads are not optimized away.
    this.cursor = sum & mask;
  }

  add(id: number, hash: number): void {
    if (3 * ++this.size > this.slots.length) this.spread();
    this.put(id, hash);
  }

  remove(id: number, hash: number): void {
    const { slots, mask } = this;
    let gap = (hash << 1) & mask;
    while (slots[gap] !== id) gap = (gap + 2) & mask;
    // A later id whose search would stop at the gap moves into it.
    for (let at = (gap + 2) & mask; slots[at] !== 0; at = (at + 2) & mask) {
      if (((at - (slots[at + 1] << 1)) & mask) < ((at - gap) & mask)) continue;
      slots[gap] = slots[at];
      slots[gap + 1] = slots[at + 1];
      gap = at;
    }
    slots[gap] = 0;
    this.size--;
  }

  private put(id: number, hash: number): void {
    const { slots, mask } = this;
    let at = (hash << 1) & mask;
    while (slots[at] !== 0) at = (at + 2) & mask;
    slots[at] = id;
    slots[at + 1] = hash;
  }

  private spread(): void {
    const old = this.slots;
    this.slots = new Int32Array((old.length < 1 << 16 ? 4 : 2) * old.length);
    this.mask = this.slots.length - 2;
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.put(old[at], old[at + 1]);
  }
}
