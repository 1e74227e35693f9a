import type { Term } from "../../dag/term";

// An edge is four numbers in a row, and is known by the offset of the first. 0 is no edge.
const PARENT = 0;
const NEXT = 1;
const PREVIOUS = 2;
const SIBLING = 3;
const WIDTH = 4;

/** The lowest bit beside a parent's id tells that it has many children. */
const WIDE = 1;
/** Among this many children, a search does not look for the marked ones one by one. */
export const MANY = 256;

/** A copy of `array` with room for `length` numbers. */
export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** For each entry of a table, the entries that have it as a child. Adding or removing an edge takes constant time. */
export class Edges {
  /** By id: the first edge that leads to it, the first that leaves it, and how many lead to it. */
  private incoming: Int32Array = new Int32Array(0);
  private outgoing: Int32Array = new Int32Array(0);
  private degrees: Int32Array = new Int32Array(0);
  private fields: Int32Array = new Int32Array(64 * WIDTH);
  private used = WIDTH;
  private free = 0;

  /** Makes room for the ids below `capacity`. */
  reserve(capacity: number): void {
    this.incoming = grown(this.incoming, capacity);
    this.outgoing = grown(this.outgoing, capacity);
    this.degrees = grown(this.degrees, capacity);
  }

  degree(id: number): number {
    return this.degrees[id];
  }

  /** Puts those parents of `id` into `found` whose fingerprints have `bits` under `mask`, each once. */
  parents(id: number, fingerprints: Int32Array, mask: number, bits: number, found: number[]): void {
    const { fields } = this;
    // One parent's edges to a child come one after the other.
    for (let edge = this.incoming[id], last = 0; edge !== 0; edge = fields[edge + NEXT]) {
      const parent = fields[edge + PARENT] >> 1;
      if (parent !== last && (fingerprints[parent] & mask) === bits) found.push((last = parent));
    }
  }

  /**
   * Sets `mark` on all above the first `count` ids in `marked`, adds those that had no mark yet, and gives the new count.
   * For each edge that it takes to a parent of many children, it puts the parent and the child into `wide`.
   */
  markAncestors(marked: Int32Array, count: number, marks: Uint8Array, mark: number, wide: number[]): number {
    const { fields, incoming } = this;
    for (let i = 0; i < count; i++) {
      for (let edge = incoming[marked[i]]; edge !== 0; edge = fields[edge + NEXT]) {
        const parent = fields[edge + PARENT] >> 1;
        if (fields[edge + PARENT] & WIDE) wide.push(parent, marked[i]);
        if (marks[parent] === 0) marked[count++] = parent;
        marks[parent] |= mark;
      }
    }
    return count;
  }

  /** Adds the edges from `term` to its children. */
  link(term: Term): void {
    const { incoming, degrees } = this;
    const parent = (term.id << 1) | (term.arity >= MANY ? WIDE : 0);
    let sibling = 0;
    for (let i = term.arity - 1; i >= 0; i--) {
      const edge = this.allocate();
      const { fields } = this;
      const { id } = term.child(i);
      const next = incoming[id];
      fields[edge + PARENT] = parent;
      fields[edge + NEXT] = next;
      fields[edge + PREVIOUS] = 0;
      fields[edge + SIBLING] = sibling;
      fields[next + PREVIOUS] = edge;
      incoming[id] = sibling = edge;
      degrees[id]++;
    }
    this.outgoing[term.id] = sibling;
  }

  /** Removes the edges from `term`, and puts the children that are left with no parent into `orphans`. */
  unlink(term: Term, orphans: Term[]): void {
    const { fields, incoming, degrees } = this;
    for (let edge = this.outgoing[term.id], i = 0; edge !== 0; i++) {
      const child = term.child(i);
      const next = fields[edge + NEXT];
      const previous = fields[edge + PREVIOUS];
      if (previous === 0) incoming[child.id] = next;
      else fields[previous + NEXT] = next;
      fields[next + PREVIOUS] = previous;
      if (--degrees[child.id] === 0) orphans.push(child);
      fields[edge + NEXT] = this.free;
      this.free = edge;
      edge = fields[edge + SIBLING];
    }
  }

  private allocate(): number {
    const { free } = this;
    if (free !== 0) {
      this.free = this.fields[free + NEXT];
      return free;
    }
    if (this.used === this.fields.length)
      this.fields = grown(this.fields, WIDTH * Math.ceil((1.5 * this.used) / WIDTH));
    return (this.used += WIDTH) - WIDTH;
  }
}
