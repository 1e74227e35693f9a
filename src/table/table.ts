import { Buckets } from "../dag/buckets";
import { make } from "../dag/build";
import { equal } from "../dag/equality";
import { fold } from "../dag/fold";
import { outOfMemory } from "../dag/heap";
import { CALL, type Label, labelOf } from "../dag/label";
import { isPackable, printAlike, type Scalar, scalarOf } from "../dag/scalar";
import { Term, termOf } from "../dag/term";
import { Rational } from "../dag/value/rational";
import { hashValue } from "../dag/value/value";
import { isAtom } from "../query/match/pattern";
import type { Meter } from "../query/meter";
import { Edges, grown } from "./edges";
import { type FingerprintFilter, fingerprintOf, pick } from "./fingerprint";
import { HashSlots } from "./hash-slots";
import { Holds } from "./holds";
import { InlineValues, MOST_SPOTS } from "./inline-values";
import { Scratch } from "./scratch";

const SMALLEST = 64;
/** An array cannot grow much past this. */
const MAX_IDS = 2 ** 26;
const NO_IDS: readonly number[] = [];
/** The hashes of the children of the record that is being interned, and then its own. */
const HASHES = new Int32Array(32);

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
  private byHash = new HashSlots();
  private inline = new InlineValues(this.byHash, this.terms);
  /** All but the trees that are atoms, by `headKey`. */
  private readonly byHead = new Map<number, number[]>();
  /** The quotients of two integers, by `hashValue`. It is made when a number is first sought by value. */
  private quotients: Buckets<Term> | undefined;
  private readonly open: Term[] = [];
  private readonly done: number[] = [];

  /** The table counts its work on `meter`, but cannot be interrupted, which would leave it half changed. */
  constructor(private readonly meter: Pick<Meter, "work">) {}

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
    if (leaf) this.addLeaf(leaf);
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
    const entry = this.has(term) ? term : this.intern(term);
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

  /**
   * A term that is in no table becomes an entry itself, which spares a copy. Its trees are swapped for the entries
   * that print alike, which nobody can observe, and which makes a second visit to it short.
   */
  private intern(root: Term): Term {
    if (root.pinned || root.id >= 0) return this.internCopies(root);
    const { open, done } = this;
    const base = open.length;
    let term = root;
    let index = 0;
    for (;;) {
      const { arity } = term;
      const isRecord = arity > 2 && isPackable(term.label);
      if (index < arity) {
        const child = term.stored(index);
        if (typeof child !== "object" || this.has(child) || (isRecord && child.depth === 1)) {
          index++;
        } else if (child.depth === 1) {
          term.swap(index++, this.find(child) ?? this.addLeaf(child));
        } else if (child.id >= 0) {
          term.swap(index++, this.internCopies(child));
        } else {
          open.push(term);
          done.push(index);
          term = child;
          index = 0;
        }
        continue;
      }
      const entry = isRecord ? this.internRecord(term) : (this.find(term) ?? this.add(term));
      if (open.length === base) return entry;
      term = open.pop()!;
      index = done.pop()!;
      term.swap(index++, entry);
    }
  }

  /** The entry for a packable record whose children are entries, leaves or scalars. */
  private internRecord(record: Term): Term {
    const { arity } = record;
    HASHES[arity] = record.hashes(HASHES);
    // The processor fetches the slots all at once, instead of waiting for each in turn.
    this.byHash.prefetch(HASHES, arity + 1);
    const known = this.find(record);
    if (known) return known;
    let entry = record;
    let inline = 0;
    for (let i = 0; i < arity; i++) {
      const value = record.stored(i);
      if (typeof value === "object" && this.has(value)) continue;
      this.meter.work++;
      const found = this.inline.seek(value, HASHES[i]);
      const scalar =
        typeof found === "number" && found < MOST_SPOTS && !comesAgain(i, arity) ? asScalar(value) : undefined;
      if (scalar === undefined) {
        entry.swap(i, typeof found === "object" ? found : this.addLeaf(termOf(value)));
        continue;
      }
      if (!entry.packed) entry = Term.pack(record.label, record.childArray());
      entry.swap(i, scalar);
      inline |= 1 << i;
    }
    if (inline !== 0) entry.inline = inline;
    this.inline.add(this.add(entry), HASHES);
    return entry;
  }

  /** The slower way, for pinned nodes and for the entries of other tables, whose children must not be swapped. */
  private internCopies(root: Term): Term {
    return fold<Term, Term>(
      root,
      (term, children) => {
        const adoptable = term.id < 0 && children.every((child, i) => !child.pinned || child === term.child(i));
        if (adoptable) children.forEach((child, i) => term.swap(i, child));
        const node = adoptable ? term : make(term.label, children, term.pinned);
        return (node.pinned ? undefined : this.find(node)) ?? this.add(node);
      },
      (term) => {
        if (this.has(term)) return term;
        if (term.id < 0 && !term.pinned) return this.intern(term);
        // A copy of another table's record stays packed. That recurses, so only a shallow one is copied this way.
        return term.packed && term.depth <= 8 ? this.intern(term.over(term.storedArray(), false)) : undefined;
      },
    );
  }

  /** The entry that prints like a tree whose children are entries, or in a packable record also leaves or scalars. */
  private find(term: Term): Term | undefined {
    const { hash, label, arity } = term;
    this.meter.work++;
    // Most new nodes stand over a new child. That spares them the lookup, whose memory is seldom in the processor's cache.
    if (arity === 2 && this.edges.degree(term.second!.id) === 0) return undefined;
    if (arity > 0 && arity <= 2 && this.edges.degree(term.first!.id) === 0) return undefined;
    for (let id = this.byHash.first(hash); id !== 0; id = this.byHash.next(hash)) {
      const entry = id > 0 && this.terms[id]!;
      if (entry && entry.arity === arity && sameChildren(entry, term) && entry.label.spelledAs(label)) return entry;
    }
    return undefined;
  }

  /** Another table's entry must be copied. */
  private addLeaf(leaf: Term): Term {
    return this.add(leaf.id < 0 ? leaf : make(leaf.label, []));
  }

  private add(term: Term): Term {
    if (this.free === 0 && this.terms.length >= this.positions.length) this.reserve(Math.ceil(1.5 * this.terms.length));
    term.id = this.free === 0 ? this.terms.length : this.free;
    this.free = this.free === 0 ? 0 : this.positions[this.free];
    this.terms[term.id] = term;
    this.entries++;
    if (this.inline.size > 0 && term.weight === 1)
      this.inline.replaceWith(term, (record, index) => this.edges.linkChild(record, index));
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
    this.inline = new InlineValues(this.byHash, this.terms);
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

function comesAgain(index: number, arity: number): boolean {
  for (let i = index + 1; i < arity; i++) if (HASHES[i] === HASHES[index]) return true;
  return false;
}

function asScalar(value: Term | Scalar): Scalar | undefined {
  return typeof value === "object" ? scalarOf(value.label.kind, value.label.name) : value;
}

function sameChildren(a: Term, b: Term): boolean {
  for (let i = a.arity - 1; i >= 0; i--) if (!printAlike(a.stored(i), b.stored(i))) return false;
  return true;
}
