import type { Term } from "../../../dag/term";
import type { Meter } from "../../../query/meter";
import { treeSize } from "../trees";
import { CELLS_A_STEP } from "./edit-distance";

/** Larger trees are told apart by their sizes alone. */
export const MAX_COMPARED_NODES = 1 << 12;

// Scratch space for the term that is being compared. No call leaves anything here that a later call needs.
const pending: Term[] = [];
const sequence = new Int32Array(MAX_COMPARED_NODES);
const row = new Int32Array(MAX_COMPARED_NODES + 1);

/**
 * Lower bounds on the edit distance from one term to many others. Each is tighter than the one before, and costs more:
 *
 * 1. An edit changes the size by one at the most.
 * 2. Of the larger tree's nodes, each one needs an edit unless the other tree has a node left with the same label.
 * 3. An edit of a tree is one edit of the string of its labels, in pre-order or in post-order (Guha and others, 2002).
 *
 * Labels are compared by their hashes. A collision makes a bound lower, so it is still one.
 */
export class LowerBounds {
  private readonly size: number;
  /** The hashes of the query's labels: in pre-order, and in pre-order from the right, which is post-order backwards. */
  private readonly strings: readonly Int32Array[] = [];
  /**
   * A hash table with open addressing: each label's hash, how often the query has it, and how many are not yet paired.
   */
  private readonly hashes: Int32Array;
  private readonly counts: Int32Array;
  private readonly unpaired: Int32Array;
  /**
   * For each entry of `unpaired`, the call of `lacksLabels` that wrote it. An older entry is ignored, so none needs a
   * reset.
   */
  private readonly pairings: Float64Array;
  private pairing = 0;

  constructor(query: Term) {
    const size = (this.size = treeSize(query));
    const slots = size > MAX_COMPARED_NODES ? 0 : 4 << (32 - Math.clz32(size));
    this.hashes = new Int32Array(slots).fill(-1);
    [this.counts, this.unpaired, this.pairings] = [
      new Int32Array(slots),
      new Int32Array(slots),
      new Float64Array(slots),
    ];
    if (slots === 0) return;
    this.strings = [false, true].map((mirrored) => sequence.slice(0, spell(query, mirrored)));
    for (const hash of this.strings[0]) {
      const slot = this.slotOf(hash);
      this.hashes[slot] = hash;
      this.counts[slot]++;
    }
  }

  /** Whether the bounds show that `term` is at least `edits` away. */
  reach(term: Term, edits: number, meter: Meter): boolean {
    const size = treeSize(term);
    if (Math.abs(size - this.size) >= edits) return true;
    if (size > MAX_COMPARED_NODES || this.size > MAX_COMPARED_NODES || Math.max(size, this.size) < edits) return false;
    meter.tick(1 + (size >> 3));
    if (this.lacksLabels(term, edits - Math.max(0, this.size - size))) return true;
    meter.tick(Math.ceil((size * Math.min(this.size, 2 * edits)) / CELLS_A_STEP));
    return this.strings.some((string, i) => differsBy(string, spell(term, i === 1), edits));
  }

  private slotOf(hash: number): number {
    const { hashes } = this;
    let slot = hash & (hashes.length - 1);
    while (hashes[slot] !== hash && hashes[slot] !== -1) slot = (slot + 1) & (hashes.length - 1);
    return slot;
  }

  /** Whether `count` nodes of `term` find no node of the query with their label. */
  private lacksLabels(term: Term, count: number): boolean {
    const { counts, unpaired, pairings } = this;
    const pairing = ++this.pairing;
    for (let node: Term | undefined = term; node; node = next(node, false)) {
      const slot = this.slotOf(node.label.headHash);
      const left = pairings[slot] === pairing ? unpaired[slot] : counts[slot];
      pairings[slot] = pairing;
      unpaired[slot] = left - 1;
      if (left > 0 || --count > 0) continue;
      while (pending.pop());
      return true;
    }
    return false;
  }
}

/** The node after this one in pre-order. */
function next({ first, second, all }: Term, mirrored: boolean): Term | undefined {
  if (second === undefined) return first ?? pending.pop();
  if (all === undefined) {
    pending.push(mirrored ? first! : second);
    return mirrored ? second : first;
  }
  for (let i = 0; i < all.length; i++) pending.push(all[mirrored ? i : all.length - 1 - i]);
  return pending.pop();
}

/** Puts the hashes of a term's labels into `sequence`, and gives their number. */
function spell(term: Term, mirrored: boolean): number {
  let length = 0;
  for (let node: Term | undefined = term; node; node = next(node, mirrored)) sequence[length++] = node.label.headHash;
  return length;
}

/**
 * Whether it takes at least `edits` to turn `string` into the first `length` of `sequence`. A way with fewer stays near
 * the table's diagonal, so only that band is filled, and a cell beside it counts as `edits`.
 */
function differsBy(string: Int32Array, length: number, edits: number): boolean {
  const width = string.length;
  for (let y = 0; y <= width; y++) row[y] = Math.min(y, edits);
  for (let x = 1; x <= length; x++) {
    const hash = sequence[x - 1];
    const from = Math.max(1, x - edits + 1);
    const to = Math.min(width, x + edits - 1);
    let diagonal = row[from - 1];
    let cell = (row[from - 1] = Math.min(x, edits));
    // A lower bound for any alignment through this row: a cell's edits, plus the difference in the lengths that remain.
    let least = cell + Math.abs(length - x - width + from - 1);
    for (let y = from; y <= to; y++) {
      cell = Math.min(cell + 1, row[y] + 1, diagonal + (string[y - 1] === hash ? 0 : 1));
      diagonal = row[y];
      row[y] = cell;
      least = Math.min(least, cell + Math.abs(length - x - width + y));
    }
    if (least >= edits) return true;
  }
  return row[width] >= edits;
}
