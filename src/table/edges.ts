import type { Term } from "../dag/term";

// The edges that lead to one entry are a doubly linked list. Each id has four numbers in `links`, which hold two narrow
// edges or one wide one. An edge is known by its offset, plus 1 if it is wide, and 0 is no edge.
//  - Most entries have one or two children. Their edges are narrow, at `4 * id` and `4 * id + 2`, which tells the parent.
//  - The edges of an entry with more children are wide. A childless entry has no use for its own four numbers, so they
//    hold one wide edge that leads to it. For a value that only one record has, that is all.
//  - The other wide edges come from a pool. They are negative: minus their offset in it, and minus 1.

// What every edge holds.
const NEXT = 0;
const PREVIOUS = 1;
// What a wide edge holds as well: its parent's id, or 0 while it is unused, and the edge to that parent's next child.
const PARENT = 2;
const SIBLING = 3;
const WIDTH = 4;

/** The lowest bit beside a parent's id in a wide edge tells that it has `MANY` children. */
const HAS_MANY = 1;
/** Among this many children, a search does not look for the marked ones one by one. */
export const MANY = 256;

/** The marks of an entry that lies above a marked one, by the child that leads there. A wider entry gets both. */
export const [FIRST_CHILD, SECOND_CHILD] = [2, 4];

/** A copy of `array` with room for `length` numbers. */
export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** For each entry of a table, the entries that have it as a child. Adding or removing an edge takes constant time. */
export class Edges {
  /** By id: the first edge that leads to it, and how many do. */
  private incoming: Int32Array = new Int32Array(0);
  private degrees: Int32Array = new Int32Array(0);
  /** An entry with wide edges keeps the first of them in the first of its own numbers. */
  private links: Int32Array = new Int32Array(0);
  private pool: Int32Array = new Int32Array(16 * WIDTH);
  private used = 0;
  private free = 0;

  /** Makes room for the ids below `capacity`. */
  reserve(capacity: number): void {
    this.incoming = grown(this.incoming, capacity);
    this.degrees = grown(this.degrees, capacity);
    this.links = grown(this.links, WIDTH * capacity);
  }

  degree(id: number): number {
    return this.degrees[id];
  }

  /** Puts those parents of `id` into `found` whose fingerprints have `bits` under `mask`, each once. */
  parents(id: number, fingerprints: Int32Array, mask: number, bits: number, found: number[]): void {
    // One parent's edges to a child come one after the other.
    for (let edge = this.incoming[id], last = 0; edge !== 0; edge = this.get(edge, NEXT)) {
      const parent = this.parentOf(edge);
      if (parent !== last && (fingerprints[parent] & mask) === bits) found.push((last = parent));
    }
  }

  /** The parents at the ends of the latest `most` edges to `id`. */
  someParents(id: number, most: number): number[] {
    const found: number[] = [];
    for (let edge = this.incoming[id]; edge !== 0 && found.length < most; edge = this.get(edge, NEXT)) {
      found.push(this.parentOf(edge));
    }
    return found;
  }

  /**
   * Marks all above the first `count` ids in `marked`, adds those that had no mark yet, and gives the new count.
   * For each edge that it takes to a parent of many children, it puts the parent and the child into `wide`.
   */
  markAncestors(marked: Int32Array, count: number, marks: Uint8Array, wide: number[]): number {
    const { incoming } = this;
    for (let i = 0; i < count; i++) {
      for (let edge = incoming[marked[i]]; edge !== 0; edge = this.get(edge, NEXT)) {
        const parent = this.parentOf(edge);
        if (edge & 1 && this.get(edge, PARENT) & HAS_MANY) wide.push(parent, marked[i]);
        if (marks[parent] === 0) marked[count++] = parent;
        // Which child an edge leads to cannot be predicted, so this shifts where it could branch.
        marks[parent] |= edge & 1 ? FIRST_CHILD | SECOND_CHILD : FIRST_CHILD << ((edge >> 1) & 1);
      }
    }
    return count;
  }

  /** Adds the edges from `term` to its children. */
  link(term: Term): void {
    const { id, arity } = term;
    if (arity <= 2) {
      if (arity === 2) this.attach(WIDTH * id + 2, term.second!.id);
      if (arity > 0) this.attach(WIDTH * id, term.first!.id);
      return;
    }
    let sibling = 0;
    for (let i = arity - 1; i >= 0; i--) if (!term.isInline(i)) sibling = this.wideEdge(term, i, sibling);
    this.links[WIDTH * id] = sibling;
  }

  /** Adds the edge to a child that was inline when `record` was linked. */
  linkChild(record: Term, index: number): void {
    let before = 0;
    let after = this.links[WIDTH * record.id];
    for (let i = 0; i < index; i++) if (!record.isInline(i)) after = this.get((before = after), SIBLING);
    const edge = this.wideEdge(record, index, after);
    if (before === 0) this.links[WIDTH * record.id] = edge;
    else this.set(before, SIBLING, edge);
  }

  /** Removes the edges from `term`, and puts the children that are left with no parent into `orphans`. */
  unlink(term: Term, orphans: Term[]): void {
    const { id, arity } = term;
    if (arity <= 2) {
      if (arity > 0) this.detach(WIDTH * id, term.first!, orphans);
      if (arity === 2) this.detach(WIDTH * id + 2, term.second!, orphans);
      // The id may go to a childless entry next, whose wide edge must start out unused.
      this.links[WIDTH * id + PARENT] = 0;
      return;
    }
    for (let edge = this.links[WIDTH * id], i = 0; edge !== 0; edge = this.get(edge, SIBLING)) {
      while (term.isInline(i)) i++;
      this.detach(edge, term.child(i++), orphans);
      this.set(edge, PARENT, 0);
      if (edge > 0) continue;
      this.set(edge, NEXT, this.free);
      this.free = edge;
    }
  }

  private wideEdge(parent: Term, index: number, sibling: number): number {
    const child = parent.child(index);
    const edge = this.allocate(child);
    this.set(edge, PARENT, (parent.id << 1) | (parent.arity >= MANY ? HAS_MANY : 0));
    this.set(edge, SIBLING, sibling);
    this.attach(edge, child.id);
    return edge;
  }

  private attach(edge: number, child: number): void {
    const next = this.incoming[child];
    this.set(edge, NEXT, next);
    this.set(edge, PREVIOUS, 0);
    this.set(next, PREVIOUS, edge);
    this.incoming[child] = edge;
    this.degrees[child]++;
  }

  private detach(edge: number, child: Term, orphans: Term[]): void {
    const next = this.get(edge, NEXT);
    const previous = this.get(edge, PREVIOUS);
    if (previous === 0) this.incoming[child.id] = next;
    else this.set(previous, NEXT, next);
    this.set(next, PREVIOUS, previous);
    if (--this.degrees[child.id] === 0) orphans.push(child);
  }

  private parentOf(edge: number): number {
    return edge & 1 ? this.get(edge, PARENT) >> 1 : edge >> 2;
  }

  private get(edge: number, field: number): number {
    return edge >= 0 ? this.links[(edge & ~1) + field] : this.pool[~edge + field];
  }

  /** Edge 0 may be written to, to no effect. */
  private set(edge: number, field: number, value: number): void {
    if (edge >= 0) this.links[(edge & ~1) + field] = value;
    else this.pool[~edge + field] = value;
  }

  /** An unused wide edge, which is to lead to `child`. */
  private allocate({ id, depth }: Term): number {
    if (depth === 1 && this.links[WIDTH * id + PARENT] === 0) return WIDTH * id + 1;
    const { free, used } = this;
    if (free !== 0) {
      this.free = this.get(free, NEXT);
      return free;
    }
    if (used === this.pool.length) this.pool = grown(this.pool, WIDTH * Math.ceil((1.5 * used) / WIDTH));
    this.used += WIDTH;
    return ~used;
  }
}
