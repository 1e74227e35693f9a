import { grown } from "./edges";

const SMALLEST = 64;

// Each id has two numbers in a row.
const NEXT = 0;
/** The complement of its hash, which is never 0; 0 for an id that is in no chain. */
const HASH = 1;

/**
 * Ids by hash, with separate chaining. An id's hash lies beside its link, so a lookup passes over the others in its
 * chain without fetching their terms, which in a large store are seldom in the processor's cache. The id 0 means none.
 */
export class HashIndex {
  private firsts: Int32Array = new Int32Array(SMALLEST);
  private links: Int32Array = new Int32Array(0);
  private size = 0;

  /** Makes room for the ids below `capacity`. */
  reserve(capacity: number): void {
    this.links = grown(this.links, 2 * capacity);
  }

  /** An id with this hash, or 0. */
  first(hash: number): number {
    return this.seek(this.firsts[hash & (this.firsts.length - 1)], ~hash);
  }

  /** The next id with the hash of this one, or 0. */
  next(id: number): number {
    return this.seek(this.links[2 * id + NEXT], this.links[2 * id + HASH]);
  }

  add(id: number, hash: number): void {
    if (++this.size > this.firsts.length) this.spread();
    this.links[2 * id + HASH] = ~hash;
    this.link(id);
  }

  remove(id: number): void {
    const { firsts, links } = this;
    const chain = ~links[2 * id + HASH] & (firsts.length - 1);
    let before = firsts[chain];
    if (before === id) firsts[chain] = links[2 * id + NEXT];
    else {
      while (links[2 * before + NEXT] !== id) before = links[2 * before + NEXT];
      links[2 * before + NEXT] = links[2 * id + NEXT];
    }
    links[2 * id + HASH] = 0;
    this.size--;
  }

  private seek(id: number, complement: number): number {
    const { links } = this;
    while (id !== 0 && links[2 * id + HASH] !== complement) id = links[2 * id + NEXT];
    return id;
  }

  private link(id: number): void {
    const chain = ~this.links[2 * id + HASH] & (this.firsts.length - 1);
    this.links[2 * id + NEXT] = this.firsts[chain];
    this.firsts[chain] = id;
  }

  /** Doubles the number of chains. Going by id reads memory in order, which going by chain would not. */
  private spread(): void {
    const { links } = this;
    this.firsts = new Int32Array(2 * this.firsts.length);
    for (let id = 1; 2 * id < links.length; id++) if (links[2 * id + HASH] !== 0) this.link(id);
  }
}
