const CHUNK = 256;

/** The first index for which `isPast` holds; it holds from there on. */
function boundary(length: number, isPast: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Items in order. They are kept in chunks, so that adding or deleting one moves few others. */
export class SortedList<T> {
  size = 0;
  private chunks: T[][] = [];
  /** The index of each chunk's first item, as far as it is still known. */
  private readonly starts: number[] = [0];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  /** Adds an item that comes after all the others. */
  append(item: T): void {
    const last = this.chunks.at(-1);
    if (last && last.length < CHUNK) last.push(item);
    else this.chunks.push([item]);
    this.size++;
  }

  /** Adds an item, and gives its index if `indexed`. */
  add(item: T, indexed = false): number {
    const { chunks, compare } = this;
    if (this.size === 0 || compare(chunks.at(-1)!.at(-1)!, item) <= 0) return (this.append(item), this.size - 1);
    const [at, index] = this.locate((other) => compare(other, item) > 0);
    chunks[at].splice(index, 0, item);
    if (chunks[at].length > 2 * CHUNK) chunks.splice(at + 1, 0, chunks[at].splice(CHUNK));
    this.size++;
    this.changedAt(at);
    return indexed ? this.start(at) + index : -1;
  }

  /** Deletes an item that is in the list, or one that `isIt` knows among those that tie with it; gives its index if `indexed`. */
  delete(item: T, indexed = false, isIt = (other: T): boolean => other === item): number {
    const { chunks, compare } = this;
    let [at, index] = this.locate((other) => compare(other, item) >= 0);
    for (; index >= chunks[at].length || !isIt(chunks[at][index]); index++) {
      // The search wraps around, so that it finds the item even if that no longer compares as it did when added.
      if (index >= chunks[at].length - 1) {
        at = (at + 1) % chunks.length;
        index = -1;
      }
    }
    const position = indexed ? this.start(at) + index : -1;
    chunks[at].splice(index, 1);
    if (chunks[at].length === 0) chunks.splice(at, 1);
    this.size--;
    this.changedAt(at);
    return position;
  }

  at(index: number): T | undefined {
    if (!(index >= 0 && index < this.size)) return undefined;
    if (index === this.size - 1) return this.chunks.at(-1)!.at(-1);
    const at = this.chunkOf(index);
    return this.chunks[at][index - this.starts[at]];
  }

  /** The index of the first item for which `isPast` holds, or the size. It must hold from there on. */
  indexWhere(isPast: (item: T) => boolean): number {
    if (this.size === 0) return 0;
    const [at, index] = this.locate(isPast);
    return this.start(at) + index;
  }

  /** Visits the items from `from` up to but not including `to`, and tells whether `visit` has stopped it. */
  some(visit: (item: T) => boolean, from = 0, to = Infinity): boolean {
    const end = Math.min(to, this.size);
    if (from >= end) return false;
    let at = this.chunkOf(from);
    for (let i = from, index = from - this.starts[at]; i < end; i++, index++) {
      if (index === this.chunks[at].length) {
        at = at + 1;
        index = 0;
      }
      if (visit(this.chunks[at][index])) return true;
    }
    return false;
  }

  /** What `convert` gives for each item. */
  map<U>(convert: (item: T) => U): U[] {
    const converted: U[] = [];
    for (const chunk of this.chunks) for (const item of chunk) converted.push(convert(item));
    return converted;
  }

  /** Takes the last item out. */
  pop(): T {
    const item = this.chunks.at(-1)!.pop()!;
    if (this.chunks.at(-1)!.length === 0) this.chunks.pop();
    this.size--;
    this.changedAt(this.chunks.length - 1);
    return item;
  }

  private locate(isPast: (item: T) => boolean): [chunk: number, index: number] {
    const { chunks } = this;
    const at = boundary(chunks.length - 1, (i) => isPast(chunks[i].at(-1)!));
    return [at, boundary(chunks[at].length, (i) => isPast(chunks[at][i]))];
  }

  private changedAt(chunk: number): void {
    const known = Math.max(1, Math.min(chunk + 1, this.chunks.length));
    if (this.starts.length > known) this.starts.length = known;
  }

  private start(chunk: number): number {
    const { starts, chunks } = this;
    while (starts.length <= chunk) starts.push(starts.at(-1)! + chunks[starts.length - 1].length);
    return starts[chunk];
  }

  private chunkOf(index: number): number {
    const { starts, chunks } = this;
    while (starts.at(-1)! + chunks[starts.length - 1].length <= index) this.start(starts.length);
    return boundary(starts.length, (i) => starts[i] > index) - 1;
  }
}
