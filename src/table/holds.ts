import { grown } from "./edges";
import type { Root } from "./root";

/**
 * For each entry of a table, how often it is held, and which of the present roots have it as their term. Few entries are
 * held, so each of those gets a slot, and only the slot's number is kept by id. 0 is no slot.
 */
export class Holds {
  private slots: Int32Array = new Int32Array(0);
  /** By slot. For a free slot, the next free one. */
  private counts: Int32Array = new Int32Array(16);
  private readonly roots: (Root | Set<Root> | undefined)[] = [undefined];
  private free = 0;

  /** Makes room for the ids below `capacity`. */
  reserve(capacity: number): void {
    this.slots = grown(this.slots, capacity);
  }

  has(id: number): boolean {
    return this.slots[id] !== 0;
  }

  count(id: number): number {
    return this.counts[this.slots[id]];
  }

  add(id: number): void {
    if (this.has(id)) this.counts[this.slots[id]]++;
    else this.open(id, 1, undefined);
  }

  remove(id: number): void {
    const slot = this.slots[id];
    if (--this.counts[slot] > 0) return;
    this.slots[id] = 0;
    this.counts[slot] = this.free;
    this.free = slot;
  }

  /** Takes over what `old` knows of an entry, which had `oldId` there. */
  adopt(id: number, old: Holds, oldId: number): void {
    const slot = old.slots[oldId];
    if (slot !== 0) this.open(id, old.counts[slot], old.roots[slot]);
  }

  /** The root's term must stay held until `removeRoot`. */
  addRoot(root: Root): void {
    const slot = this.slots[root.term.id];
    const twins = this.roots[slot];
    if (twins instanceof Set) twins.add(root);
    else this.roots[slot] = twins ? new Set([twins, root]) : root;
  }

  removeRoot(root: Root): void {
    const slot = this.slots[root.term.id];
    const twins = this.roots[slot];
    if (twins instanceof Set && twins.size > 1) twins.delete(root);
    else this.roots[slot] = undefined;
  }

  /** Puts the roots whose term has this id into `found`. */
  collectRoots(id: number, found: Root[]): void {
    const twins = this.roots[this.slots[id]];
    if (twins instanceof Set) for (const root of twins) found.push(root);
    else if (twins) found.push(twins);
  }

  private open(id: number, count: number, roots: Root | Set<Root> | undefined): void {
    const slot = (this.slots[id] = this.free || this.roots.length);
    if (slot === this.counts.length) this.counts = grown(this.counts, slot + (slot >> 2));
    this.free &&= this.counts[slot];
    this.counts[slot] = count;
    this.roots[slot] = roots;
  }
}
