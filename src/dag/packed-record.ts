import { mix } from "./hash";
import type { Label } from "./label";
import { hashOf, type Scalar } from "./scalar";
import { HUGE, type Tree } from "./tree";

/**
 * A record that keeps its strings and numbers as scalars, and makes the leaf for one when that is first asked for. It is
 * a `Term`, but does not run that class's constructor: term.ts sets its prototype, and describes its members.
 */
export class PackedRecord<T extends Tree> {
  declare peek: (index: number, isCached?: boolean) => T;
  readonly depth: number;
  readonly weight: number;
  id = -1;
  inline = 0;
  /** -1 until it is asked for. A table needs the hashes of the children too, and gets all in one pass. */
  private knownHash = -1;

  constructor(
    readonly label: Label,
    private readonly values: (T | Scalar)[],
  ) {
    let depth = 1;
    let weight = 1;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      // Asking for a child's hash now keeps `hashes` from recursing later.
      if (typeof value === "object" && value.hash >= 0) depth = Math.max(depth, value.depth);
      weight += typeof value === "object" ? value.weight : 1;
    }
    this.depth = depth + 1;
    this.weight = Math.min(weight, HUGE);
  }

  get hash(): number {
    return this.knownHash < 0 ? this.hashes() : this.knownHash;
  }

  hashes(children?: Int32Array): number {
    let { hash } = this.label;
    for (let i = 0; i < this.values.length; i++) {
      const child = hashOf(this.values[i]);
      hash = mix(hash, child);
      if (children) children[i] = child;
    }
    return (this.knownHash = mix(hash, this.depth - 1));
  }

  get first(): T {
    return this.peek(0);
  }

  get second(): T {
    return this.peek(1);
  }

  get all(): T[] {
    return this.childArray();
  }

  get packed(): boolean {
    return true;
  }

  get arity(): number {
    return this.values.length;
  }

  child(index: number): T {
    const value = this.values[index];
    return typeof value === "object" ? value : (this.values[index] = this.peek(index, true));
  }

  childArray(): T[] {
    return this.values.map((_, index) => this.child(index));
  }

  stored(index: number): T | Scalar {
    return this.values[index];
  }

  storedArray(): (T | Scalar)[] {
    return this.values.slice();
  }

  swap(index: number, child: T | Scalar): void {
    this.values[index] = child;
  }
}
