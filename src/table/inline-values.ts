import { equal } from "../dag/equality";
import { hashOf, printAlike, type Scalar } from "../dag/scalar";
import { type Term, termOf } from "../dag/term";
import type { Edges } from "./edges";
import type { HashSlots } from "./hash-slots";

// Most strings and numbers in a store of records occur once, so an entry for each would be most of its memory. Such a
// value stays *inline*: it lies only in its packed record, with no id and no edge. It is still found by its hash, which
// leads to a *spot*: a record's id and a field's index in one negative number. A value that has an entry is nowhere inline.

/** An edited record and its old version are both in the table for a while. A third spot gets the value an entry. */
export const MOST_SPOTS = 2;

const spotOf = ({ id }: Term, index: number): number => ~((id << 5) | index);

/** The values that a table has inline. */
export class InlineValues {
  /** The spots go into `byHash`, among the ids of the table's `terms`. */
  constructor(
    private readonly byHash: HashSlots,
    private readonly terms: readonly (Term | undefined)[],
    /** The number of distinct values. Whoever adds a new one counts it. */
    public size = 0,
  ) {}

  /** The entry of a leaf or a scalar, or else its number of spots. */
  seek(value: Term | Scalar, hash: number): Term | number {
    let spots = 0;
    for (let found = this.byHash.first(hash); found !== 0; found = this.byHash.next(hash)) {
      if (!printAlike(this.valueAt(found), value)) continue;
      if (found > 0) return this.terms[found]!;
      spots++;
    }
    return spots;
  }

  /** The inline value that equals `term`, however that is spelled. */
  equalTo(term: Term): Term | undefined {
    for (let found = this.byHash.first(term.hash); found !== 0; found = this.byHash.next(term.hash)) {
      const leaf = found < 0 && termOf(this.valueAt(found));
      if (leaf && equal(leaf, term)) return leaf;
    }
    return undefined;
  }

  /** Enters the inline values of a record. `hashes` has those of its children, if they are at hand. */
  add(record: Term, hashes?: Int32Array): void {
    for (let index = 0; record.inline >> index; index++) {
      if (record.isInline(index))
        this.byHash.add(spotOf(record, index), hashes?.[index] ?? hashOf(record.stored(index)));
    }
  }

  remove(record: Term): void {
    for (let index = 0; record.inline !== 0; index++) if (record.isInline(index)) this.drop(record, index);
  }

  /** Puts a leaf that is to be an entry into each spot of its value, and adds the edges to it. */
  replaceWith(leaf: Term, edges: Edges): void {
    for (let found = this.byHash.first(leaf.hash); found !== 0; found = this.byHash.next(leaf.hash)) {
      if (found > 0 || !printAlike(this.valueAt(found), leaf)) continue;
      const [record, index] = [this.terms[~found >> 5]!, ~found & 31];
      record.swap(index, leaf);
      this.drop(record, index);
      edges.linkChild(record, index);
      // That has ended the search in hand.
      return this.replaceWith(leaf, edges);
    }
  }

  private drop(record: Term, index: number): void {
    const value = record.stored(index);
    const hash = hashOf(value);
    record.inline ^= 1 << index;
    this.byHash.remove(spotOf(record, index), hash);
    if (this.seek(value, hash) === 0) this.size--;
  }

  private valueAt(found: number): Term | Scalar {
    return found > 0 ? this.terms[found]! : this.terms[~found >> 5]!.stored(~found & 31);
  }
}
