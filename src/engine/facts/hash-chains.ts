const SMALLEST = 8;

// The offsets of the numbers that each id has in `links`, and each chain in `chains`. LINK and CHAIN say how many there are.
const [NEXT, PREVIOUS, HASH, LINK] = [0, 1, 2, 3];
const [FIRST, LENGTH, CHAIN] = [0, 1, 2];

/** A copy of `array` that has at least `length` numbers. */
export function atLeast<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (array.length >= length) return array;
  // A new array is costly however small it is, so small ones grow faster.
  const grown = array.length < 1 << 14 ? 4 * array.length + 24 : 2 * array.length;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, grown));
  larger.set(array);
  return larger;
}

/** Small positive integers by hash. Thousands may have one hash, so the chains are linked both ways. 0 is no id. */
export class HashChains {
  private chains = new Int32Array(CHAIN * SMALLEST);
  private mask = SMALLEST - 1;
  private links = new Int32Array(LINK * SMALLEST);
  private size = 0;

  /** An id with this hash, or 0. */
  first(hash: number): number {
    return this.seek(this.chains[CHAIN * (hash & this.mask) + FIRST], hash);
  }

  /** The next id with the hash of this one, or 0. */
  next(id: number): number {
    return this.seek(this.links[LINK * id + NEXT], this.links[LINK * id + HASH]);
  }

  /** At least the number of ids with this hash, and seldom many more. */
  count(hash: number): number {
    return this.chains[CHAIN * (hash & this.mask) + LENGTH];
  }

  add(id: number, hash: number): void {
    this.links = atLeast(this.links, LINK * (id + 1));
    if (++this.size > this.mask) this.spread();
    this.links[LINK * id + HASH] = hash;
    this.link(id);
  }

  remove(id: number): void {
    const { chains, links } = this;
    const chain = CHAIN * (links[LINK * id + HASH] & this.mask);
    const next = links[LINK * id + NEXT];
    const previous = links[LINK * id + PREVIOUS];
    if (previous === 0) chains[chain + FIRST] = next;
    else links[LINK * previous + NEXT] = next;
    links[LINK * next + PREVIOUS] = previous;
    chains[chain + LENGTH]--;
    this.size--;
  }

  private seek(id: number, hash: number): number {
    const { links } = this;
    while (id !== 0 && links[LINK * id + HASH] !== hash) id = links[LINK * id + NEXT];
    return id;
  }

  private link(id: number): void {
    const { chains, links } = this;
    const chain = CHAIN * (links[LINK * id + HASH] & this.mask);
    const next = chains[chain + FIRST];
    links[LINK * id + NEXT] = next;
    links[LINK * id + PREVIOUS] = 0;
    links[LINK * next + PREVIOUS] = id;
    chains[chain + FIRST] = id;
    chains[chain + LENGTH]++;
  }

  /** Doubles the number of chains. */
  private spread(): void {
    const { chains, links } = this;
    this.chains = new Int32Array(2 * chains.length);
    this.mask = 2 * this.mask + 1;
    for (let chain = 0; chain < chains.length; chain += CHAIN) {
      for (let id = chains[chain + FIRST], next; id !== 0; id = next) {
        next = links[LINK * id + NEXT];
        this.link(id);
      }
    }
  }
}
