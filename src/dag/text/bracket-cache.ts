import type { Label } from "../label";
import type { Term } from "../term";

const [OPEN, CLOSE] = [40, 41];
const SLOTS = 1 << 14;
/** Longer brackets seldom come twice. This also bounds the time that a lookup takes. */
const LONGEST_BRACKET = 512;
const LONGEST_TEXT = 1 << 16;
/** The characters that are kept, of the texts that were read last. */
const WINDOW = 1 << 20;

// What a slot knows of its bracket: a hash of its text, the number of characters read before it, and its length.
const [HASH, START, LENGTH, WIDTH] = [0, 1, 2, 4];

/**
 * The terms of the round brackets that were read last. The formulas of one file tend to repeat their parts, as in
 * `sqrt(a + b*x)`. Comparing such a part's text is several times faster than reading it and finding it in a store.
 *
 * It keeps terms alive, so it should last no longer than the reading of one file.
 */
export class BracketCache {
  /** The length of the bracket that `find` has just found. */
  length = 0;
  private readonly slots = new Int32Array(SLOTS * WIDTH);
  private readonly terms = new Array<Term | undefined>(SLOTS).fill(undefined);
  /** For the arguments of a call, its head. */
  private readonly heads = new Array<Label | undefined>(SLOTS).fill(undefined);
  /** A ring of the last characters. Comparing them here is faster than in strings. */
  private readonly window = new Uint16Array(WINDOW);
  /** How many characters were read before the current text, and up to its end. */
  private before = 0;
  private after = 0;
  /** By the offset of a `(` in the current text: a hash of all up to its `)`. */
  private readonly hashes = new Int32Array(LONGEST_TEXT);
  private readonly open: number[] = [];

  /**
   * Starts on a text, and tells whether the cache can serve it. A bracket in a string or a comment makes some hashes
   * wrong, which does no harm: only what the reader has read is remembered, and a lookup compares the text.
   */
  start(text: string): boolean {
    if (text.length > LONGEST_TEXT) return false;
    const { hashes, open, window, after: before } = this;
    this.before = before;
    this.after = before + text.length;
    let depth = 0;
    let hash = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      window[(before + i) & (WINDOW - 1)] = code;
      if (code === OPEN) {
        // Until the bracket closes, its element keeps the hash of the bracket around it.
        hashes[(open[depth++] = i)] = hash;
        hash = 0;
      } else if (code === CLOSE && depth > 0) {
        const start = open[--depth];
        const outer = hashes[start];
        hashes[start] = hash ^= hash >>> 15;
        hash = Math.imul(outer + 0x2c1b3c6d, 0x9e3779b1) ^ hash;
      } else hash = Math.imul(hash ^ code, 0x01000193);
    }
    return true;
  }

  /** The term of the bracket that opens at `start`, if it is known. `head` is that of a call. */
  find(start: number, head: Label | undefined): Term | undefined {
    const { slots, window } = this;
    const hash = this.hashOf(start, head);
    const slot = hash & (SLOTS - 1);
    if (slots[WIDTH * slot + HASH] !== hash || this.heads[slot] !== head) return undefined;
    const here = this.before + start;
    const there = slots[WIDTH * slot + START];
    const length = slots[WIDTH * slot + LENGTH];
    if (here + length > this.after || this.after - there > WINDOW) return undefined;
    for (let i = 1; i < length; i++) {
      if (window[(here + i) & (WINDOW - 1)] !== window[(there + i) & (WINDOW - 1)]) return undefined;
    }
    slots[WIDTH * slot + START] = here;
    this.length = length;
    return this.terms[slot];
  }

  /** Remembers that the text from `start` up to `end` gave `term`, which must be a tree. */
  add(start: number, end: number, head: Label | undefined, term: Term): void {
    if (end - start > LONGEST_BRACKET) return;
    const hash = this.hashOf(start, head);
    const slot = hash & (SLOTS - 1);
    this.slots[WIDTH * slot + HASH] = hash;
    this.slots[WIDTH * slot + START] = this.before + start;
    this.slots[WIDTH * slot + LENGTH] = end - start;
    this.heads[slot] = head;
    this.terms[slot] = term;
  }

  private hashOf(start: number, head: Label | undefined): number {
    return (this.hashes[start] ^ (head === undefined ? 0 : head.hash)) & 0x3fffffff;
  }
}
