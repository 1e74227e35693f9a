import { Buckets } from "../dag/buckets";
import { equal } from "../dag/equality";
import { outOfMemory } from "../dag/heap";
import { CALL, type Label, labelOf } from "../dag/label";
import type { Term } from "../dag/term";
import { Rational } from "../dag/value/rational";
import { hashValue } from "../dag/value/value";
import { isAtom } from "../query/match/pattern";
import type { Meter } from "../query/meter";
import { Edges, grown } from "./edges";
import { type FingerprintFilter, fingerprintOf, pick } from "./fingerprint";
import { HashSlots } from "./hash-slots";
import { Holds } from "./holds";
import { InlineValues } from "./inline-values";
import { Interner } from "./interner";
import { Scratch } from "./scratch";

const SMALLEST = 64;
/** An array cannot grow much past this. */
const MAX_IDS = 2 ** 26;
const NO_IDS: readonly number[] = [];

/**
 * The nodes of a store. Trees that print alike are one entry, so comparing them is comparing pointers; a pinned node
 * is an entry of its own. An entry lasts while it is held or has a parent. A term that leaves stays a correct value.
 */
export class Table {
  edges = new Edges();
  holds = new Holds();
  /** Arrays with an element for each id. */
  readonly bytes = new Scratch<Uint8Array>(Uint8Array, this);
  readonly integers = new Scratch<Int32Array>(Int32Array, this);
  readonly doubles = new Scratch<Float64Array>(Float64Array, this);
  /** By id. 0 is no id. */
  private terms: (Term | undefined)[] = [undefined];
  /** For each id, its index in its list in `byHead`. For a free id, the next free one. */
  private positions: Int32Array = new Int32Array(0);
  private fingerprints: Int32Array = new Int32Array(0);
  private free = 0;
  private entries = 0;
  /** The trees. Equal ones have one hash, however they are spelled. */
  byHash = new HashSlots();
  inline = new InlineValues(this.byHash, this.terms);
  /** All but the trees that are atoms, by `headKey`. */
  private readonly byHead = new Map<number, number[]>();
  /** The quotients of two integers, by `hashValue`. It is made when a number is first sought by value. */
  private quotients: Buckets<Term> | undefined;
  private readonly interner: Interner;

  /** The table counts its work on `meter`, but cannot be interrupted, which would leave it half changed. */
  constructor(private readonly meter: Pick<Meter, "work">) {
    this.interner = new Interner(this, meter);
  }

  /** The number of entries and inline values. */
  get size(): number {
    return this.entries + this.inline.size;
  }

  /** A bound on the ids. */
  get span(): number {
    return this.terms.length;
  }

  term(id: number): Term {
    return this.terms[id]!;
  }

  /** Puts those of these ids into `found` whose entries pass the filter. */
  pick(ids: readonly number[], filter: FingerprintFilter, found: number[]): void {
    pick(ids, this.fingerprints, filter, found);
  }

  /** Puts the ids of those parents of an entry into `found` that pass the filter. */
  parents(id: number, { mask, bits }: FingerprintFilter, found: number[]): void {
    this.edges.parents(id, this.fingerprints, mask, bits, found);
  }

  /** Whether an entry is nobody's child, and the term of at most one root. */
  standsAlone(id: number): boolean {
    return this.edges.degree(id) === 0 && this.holds.count(id) < 2;
  }

  /** The ids of the trees that equal `term`. An inline value gets an entry for this, so its id is new. */
  treesEqualTo(term: Term): number[] {
    const leaf = this.inline.size > 0 && this.inline.equalTo(term);
    if (leaf) this.interner.addLeaf(leaf);
    const found: number[] = [];
    for (let id = this.byHash.first(term.hash); id !== 0; id = this.byHash.next(term.hash)) {
      if (id > 0 && equal(this.terms[id]!, term)) found.push(id);
    }
    return found;
  }

  /** The ids of the quotients that have the value of a number, and rarely others. */
  quotientsLike(number: Term): number[] {
    if (!this.quotients) {
      this.quotients = new Buckets();
      const label = labelOf(CALL, "/");
      for (const id of [...this.withHead(label, false), ...this.withHead(label, true)])
        this.noteQuotient(this.term(id), true);
    }
    return Array.from(this.quotients.get(hashValue(number)), ({ id }) => id);
  }

  /** The ids of the trees, or the pinned nodes, with the head of `label`, and rarely others. Trees that are atoms are left out. */
  withHead(label: Label, pinned: boolean): readonly number[] {
    return this.byHead.get(headKey(label, pinned)) ?? NO_IDS;
  }

  /** The lists that `withHead` gives, for all the heads. None is empty. */
  headLists(): Iterable<readonly number[]> {
    return this.byHead.values();
  }

  /** Gives the entry that prints like `term`, and keeps it until `release`. */
  hold(term: Term): Term {
    const entry = this.has(term) ? term : this.interner.intern(term);
    this.holds.add(entry.id);
    return entry;
  }

  release(entry: Term): void {
    this.holds.remove(entry.id);
    if (this.holds.has(entry.id) || this.edges.degree(entry.id) > 0) return;
    for (let pending = [entry], term; (term = pending.pop());) {
      if (this.holds.has(term.id)) continue;
      this.edges.unlink(term, pending);
      this.remove(term);
    }
    if (this.terms.length > 64 * SMALLEST && this.entries < this.terms.length >> 2) this.shrink();
  }

  private noteQuotient(term: Term, present: boolean): void {
    if (term.label.name !== "/" || !Rational.of(term)) return;
    if (present) this.quotients!.add(hashValue(term), term);
    else this.quotients!.delete(hashValue(term), term);
  }

  /** Whether `term` is an entry. Only then does its id mean anything here. */
  has(term: Term): boolean {
    return term.id >= 0 && this.terms[term.id] === term;
  }

  /** For the interner: makes an entry of a term whose children are entries or inline. */
  add(term: Term): Term {
    if (this.free === 0 && this.terms.length >= this.positions.length) this.reserve(Math.ceil(1.5 * this.terms.length));
    term.id = this.free === 0 ? this.terms.length : this.free;
    this.free = this.free === 0 ? 0 : this.positions[this.free];
    this.terms[term.id] = term;
    this.entries++;
    if (this.inline.size > 0 && term.weight === 1) this.inline.replaceWith(term, this.edges);
    if (!term.pinned) this.byHash.add(term.id, term.hash);
    this.edges.link(term);
    this.fingerprints[term.id] = fingerprintOf(term, this.fingerprints);
    if (!isListed(term)) return term;
    if (this.quotients) this.noteQuotient(term, true);
    const key = headKey(term.label, term.pinned);
    const list = this.byHead.get(key);
    this.positions[term.id] = list ? list.push(term.id) - 1 : 0;
    if (!list) this.byHead.set(key, [term.id]);
    return term;
  }

  private remove(term: Term): void {
    const { id } = term;
    if (!term.pinned) this.byHash.remove(id, term.hash);
    this.inline.remove(term);
    if (isListed(term)) {
      if (this.quotients) this.noteQuotient(term, false);
      const key = headKey(term.label, term.pinned);
      const list = this.byHead.get(key)!;
      const last = list.pop()!;
      if (last !== id) list[(this.positions[last] = this.positions[id])] = last;
      else if (list.length === 0) this.byHead.delete(key);
    }
    this.terms[id] = undefined;
    this.positions[id] = this.free;
    this.free = id;
    term.id = -1;
    this.entries--;
    this.meter.work++;
  }

  private reserve(ids: number): void {
    if (this.terms.length >= MAX_IDS) {
      throw outOfMemory(
        "This store passes the limit of 67 million distinct subterms",
        "divide it among several stores",
      );
    }
    const capacity = Math.min(Math.max(ids, SMALLEST), MAX_IDS);
    this.fingerprints = grown(this.fingerprints, capacity);
    this.positions = grown(this.positions, capacity);
    this.holds.reserve(capacity);
    this.edges.reserve(capacity);
  }

  /** Numbers the entries afresh, to give back the room of those that have left. */
  private shrink(): void {
    const { holds, positions, fingerprints, terms } = this;
    const entries = terms.filter((term) => term !== undefined);
    this.terms = [undefined, ...entries];
    this.free = 0;
    this.byHash = new HashSlots();
    this.inline = new InlineValues(this.byHash, this.terms, this.inline.size);
    this.edges = new Edges();
    for (const scratch of [this.bytes, this.integers, this.doubles]) scratch.drop();
    this.holds = new Holds();
    this.positions = this.fingerprints = new Int32Array(0);
    this.reserve(this.terms.length);
    entries.forEach((term, i) => {
      this.holds.adopt(i + 1, holds, term.id);
      this.positions[i + 1] = positions[term.id];
      this.fingerprints[i + 1] = fingerprints[term.id];
      term.id = i + 1;
    });
    for (const [key, ids] of this.byHead)
      this.byHead.set(
        key,
        ids.map((id) => terms[id]!.id),
      );
    for (const term of entries) {
      if (!term.pinned) this.byHash.add(term.id, term.hash);
      this.inline.add(term);
      this.edges.link(term);
    }
  }
}

const headKey = ({ headHash }: Label, pinned: boolean): number => (pinned ? ~headHash : headHash);
const isListed = (term: Term): boolean => term.pinned || !isAtom(term.label);
