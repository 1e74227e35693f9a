import type { Term } from "../dag/term";

// The edges that lead to one entry are a doubly linked list. An edge is known by a number, and 0 is no edge.
//  - Most entries have one or two children. Their edges are `2 * id` and `2 * id + 1`, which tells the parent for free.
//  - The edges of a wider entry come from a pool, and have negative numbers: minus their offset in it.

// What every edge holds.
const NEXT = 0;
const PREVIOUS = 1;
// What an edge in the pool holds as well: its parent's id, and the edge to that parent's next child.
const PARENT = 2;
const SIBLING = 3;
const POOL_WIDTH = 4;

/** The lowest bit beside a parent's id in the pool tells that it has `MANY` children. */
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
  /** Two numbers for each positive edge. A wide entry has no use for its own, and keeps its first pooled edge there. */
  private links: Int32Array = new Int32Array(0);
  private pool: Int32Array = new Int32Array(16 * POOL_WIDTH);
  private used = POOL_WIDTH;
  private free = 0;

  /** Makes room for the ids below `capacity`. */
  reserve(capacity: number): void {
    this.incoming = grown(this.incoming, capacity);
    this.degrees = grown(this.degrees, capacity);
    this.links = grown(this.links, 4 * capacity);
  }

  degree(id: number): number {
    return this.degrees[id];
  }

  /** Puts those parents of `id` into `found` whose fingerprints have `bits` under `mask`, each once. */
  parents(id: number, fingerprints: Int32Array, mask: number, bits: number, found: number[]): void {
    const { links, pool } = this;
    // One parent's edges to a child come one after the other.
    for (let edge = this.incoming[id], last = 0; edge !== 0;) {
      const parent = (edge > 0 ? edge : pool[PARENT - edge]) >> 1;
      if (parent !== last && (fingerprints[parent] & mask) === bits) found.push((last = parent));
      edge = edge > 0 ? links[2 * edge + NEXT] : pool[NEXT - edge];
    }
  }

  /** The parents at the ends of the latest `most` edges to `id`. */
  someParents(id: number, most: number): number[] {
    const { links, pool } = this;
    const found: number[] = [];
    for (let edge = this.incoming[id]; edge !== 0 && found.length < most;) {
      found.push((edge > 0 ? edge : pool[PARENT - edge]) >> 1);
      edge = edge > 0 ? links[2 * edge + NEXT] : pool[NEXT - edge];
    }
    return found;
  }

  /**
   * Marks all above the first `count` ids in `marked`, adds those that had no mark yet, and gives the new count.
   * For each edge that it takes to a parent of many children, it puts the parent and the child into `wide`.
   */
  markAncestors(marked: Int32Array, count: number, marks: Uint8Array, wide: number[]): number {
    const { links, pool, incoming } = this;
    for (let i = 0; i < count; i++) {
      for (let edge = incoming[marked[i]]; edge !== 0;) {
        const parent = (edge > 0 ? edge : pool[PARENT - edge]) >> 1;
        if (edge < 0 && pool[PARENT - edge] & HAS_MANY) wide.push(parent, marked[i]);
        if (marks[parent] === 0) marked[count++] = parent;
        marks[parent] |= edge > 0 ? FIRST_CHILD << (edge & 1) : FIRST_CHILD | SECOND_CHILD;
        edge = edge > 0 ? links[2 * edge + NEXT] : pool[NEXT - edge];
      }
    }
    return count;
  }

  /** Adds the edges from `term` to its children. */
  link(term: Term): void {
    const { id, first, second, all } = term;
    if (all === undefined) {
      if (second !== undefined) this.attach(2 * id + 1, second.id);
      if (first !== undefined) this.attach(2 * id, first.id);
      return;
    }
    let sibling = 0;
    for (let i = all.length - 1; i >= 0; i--) {
      const edge = this.allocate();
      this.pool[PARENT - edge] = (id << 1) | (all.length >= MANY ? HAS_MANY : 0);
      this.pool[SIBLING - edge] = sibling;
      this.attach(edge, all[i].id);
      sibling = edge;
    }
    this.links[4 * id] = sibling;
  }

  /** Removes the edges from `term`, and puts the children that are left with no parent into `orphans`. */
  unlink(term: Term, orphans: Term[]): void {
    const { id, first, second, all } = term;
    if (all === undefined) {
      if (first !== undefined) this.detach(2 * id, first, orphans);
      if (second !== undefined) this.detach(2 * id + 1, second, orphans);
      return;
    }
    for (let edge = this.links[4 * id], i = 0; edge !== 0; edge = this.pool[SIBLING - edge]) {
      this.detach(edge, all[i++], orphans);
      this.pool[NEXT - edge] = this.free;
      this.free = edge;
    }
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

  private get(edge: number, field: number): number {
    return edge >= 0 ? this.links[2 * edge + field] : this.pool[field - edge];
  }

  /** Edge 0 may be written to, to no effect. */
  private set(edge: number, field: number, value: number): void {
    if (edge >= 0) this.links[2 * edge + field] = value;
    else this.pool[field - edge] = value;
  }

  private allocate(): number {
    const { free, used } = this;
    if (free !== 0) {
      this.free = this.pool[NEXT - free];
      return free;
    }
    if (used === this.pool.length) this.pool = grown(this.pool, POOL_WIDTH * Math.ceil((1.5 * used) / POOL_WIDTH));
    this.used += POOL_WIDTH;
    return -used;
  }
}
