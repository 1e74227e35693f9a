import { make } from "../dag/build";
import { fold } from "../dag/fold";
import { isPackable, printAlike, type Scalar, scalarOf } from "../dag/scalar";
import { Term, termOf } from "../dag/term";
import type { Meter } from "../query/meter";
import type { Edges } from "./edges";
import type { HashSlots } from "./hash-slots";
import { type InlineValues, MOST_SPOTS } from "./inline-values";

/** What interning needs of a `Table`. */
interface Entries {
  readonly byHash: HashSlots;
  readonly edges: Edges;
  readonly inline: InlineValues;
  has(term: Term): boolean;
  term(id: number): Term;
  add(term: Term): Term;
}

/** The hashes of the children of the record that is being interned, and then its own. */
const HASHES = new Int32Array(32);

/** Finds the entry of a table that prints like a term, and adds the parts that the table lacks. */
export class Interner {
  /** The nodes above the one in hand, and for each the number of its children that are done. */
  private readonly open: Term[] = [];
  private readonly done: number[] = [];

  constructor(
    private readonly table: Entries,
    private readonly meter: Pick<Meter, "work">,
  ) {}

  /**
   * A term that is in no table becomes an entry itself, which spares a copy. Its trees are swapped for the entries
   * that print alike, which nobody can observe, and which makes a second visit to it short.
   */
  intern(root: Term): Term {
    if (root.pinned || root.id >= 0) return this.internCopies(root);
    const { table, open, done } = this;
    const base = open.length;
    let term = root;
    let index = 0;
    for (;;) {
      const { arity } = term;
      const isRecord = arity > 2 && isPackable(term.label);
      let below: Term | undefined;
      for (; index < arity && below === undefined; index++) {
        const child = isRecord ? term.stored(index) : term.child(index);
        if (typeof child !== "object" || table.has(child)) continue;
        if (child.depth > 1 && child.id < 0) below = child;
        else if (child.depth > 1) term.swap(index, this.internCopies(child));
        else if (!isRecord) term.swap(index, this.find(child) ?? this.addLeaf(child));
      }
      if (below !== undefined) {
        open.push(term);
        done.push(index - 1);
        term = below;
        index = 0;
        continue;
      }
      const entry = isRecord ? this.internRecord(term) : (this.find(term) ?? table.add(term));
      if (open.length === base) return entry;
      term = open.pop()!;
      index = done.pop()!;
      term.swap(index++, entry);
    }
  }

  /** The entry for a packable record whose children are entries, leaves or scalars. */
  private internRecord(record: Term): Term {
    const { table } = this;
    const { arity } = record;
    HASHES[arity] = record.hashes(HASHES);
    // The processor fetches the slots all at once, instead of waiting for each in turn.
    table.byHash.prefetch(HASHES, arity + 1);
    const known = this.find(record);
    if (known) return known;
    let entry = record;
    let inline = 0;
    for (let i = 0; i < arity; i++) {
      const value = record.stored(i);
      if (typeof value === "object" && table.has(value)) continue;
      this.meter.work++;
      const found = table.inline.seek(value, HASHES[i]);
      const scalar =
        typeof found === "number" && found < MOST_SPOTS && !comesAgain(i, arity) ? asScalar(value) : undefined;
      if (scalar === undefined) {
        entry.swap(i, typeof found === "object" ? found : this.addLeaf(termOf(value)));
        continue;
      }
      if (!entry.packed) entry = Term.pack(record.label, record.childArray());
      entry.swap(i, scalar);
      inline |= 1 << i;
      if (found === 0) table.inline.size++;
    }
    if (inline !== 0) entry.inline = inline;
    table.inline.add(table.add(entry), HASHES);
    return entry;
  }

  /** The slower way, for pinned nodes and for the entries of other tables, whose children must not be swapped. */
  private internCopies(root: Term): Term {
    const { table } = this;
    return fold<Term, Term>(
      root,
      (term, children) => {
        const adoptable = term.id < 0 && children.every((child, i) => !child.pinned || child === term.child(i));
        if (adoptable) children.forEach((child, i) => term.swap(i, child));
        const node = adoptable ? term : make(term.label, children, term.pinned);
        return (node.pinned ? undefined : this.find(node)) ?? table.add(node);
      },
      (term) => {
        if (table.has(term)) return term;
        if (term.id < 0 && !term.pinned) return this.intern(term);
        // A copy of another table's record stays packed. That recurses, so only a shallow one is copied this way.
        return term.packed && term.depth <= 8 ? this.intern(term.over(term.storedArray(), false)) : undefined;
      },
    );
  }

  /** The entry that prints like a tree whose children are entries, or in a packable record also leaves or scalars. */
  private find(term: Term): Term | undefined {
    const { edges, byHash } = this.table;
    const { hash, label, arity } = term;
    this.meter.work++;
    // Most new nodes stand over a new child. That spares them the lookup, whose memory is seldom in the processor's cache.
    const first = arity <= 2 ? term.first : undefined;
    const second = arity === 2 ? term.second : undefined;
    if (
      (second !== undefined && edges.degree(second.id) === 0) ||
      (first !== undefined && edges.degree(first.id) === 0)
    )
      return undefined;
    for (let id = byHash.first(hash); id !== 0; id = byHash.next(hash)) {
      if (id < 0) continue;
      const entry = this.table.term(id);
      if (entry.arity !== arity || !entry.label.spelledAs(label)) continue;
      if (arity > 2 ? sameChildren(entry, term) : entry.first === first && entry.second === second) return entry;
    }
    return undefined;
  }

  /** Another table's entry must be copied. */
  addLeaf(leaf: Term): Term {
    return this.table.add(leaf.id < 0 ? leaf : make(leaf.label, []));
  }
}

/** Whether a later child of the record in hand may be the same value. Its spots would not be counted yet. */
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
