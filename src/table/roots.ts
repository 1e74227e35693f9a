import { LivedagError } from "../dag/error";
import { sizeOf } from "../dag/sharing";
import type { Meter } from "../query/meter";
import { KeyIndex } from "./key-index";
import type { Root } from "./root";
import type { Table } from "./table";

/** A `Map` holds 2^24 entries, counting those that were deleted a short while ago. */
const MAX_ROOTS = 8_000_000;

/** Up to this many misplaced keys, and a 64th of all, merging is cheaper than sorting. */
const FEW = 64;

export const byRank = (a: Root, b: Root): number => a.rank - b.rank;

/** The roots of a store, by key. It enters them in `table.holds` too, where they are found by term. */
export class Roots {
  /** The nodes in all the roots. */
  nodes = 0;
  /** Above every rank that has been in use. */
  nextRank = 0;
  /** Is told of each key, and its root, before that changes. */
  onChange: ((key: string, old: Root | undefined) => void) | undefined;
  /** What has been worked out from the roots as they are. Any change drops it. */
  cache: WeakMap<object, object> | undefined;
  private byKey = new Map<string, Root>();
  /**
   * The keys that have come back to an old rank, as by an undo. Apart from them, `byKey` is in order. They are merged
   * in when it is read.
   */
  private readonly misplaced = new Set<string>();
  /** The roots of the `misplaced` keys in order, if that has been worked out. */
  private late: readonly Root[] | undefined;
  /** It is built when a prefix is first asked for. */
  private keyIndex: KeyIndex | undefined;

  constructor(private readonly table: Table) {}

  get size(): number {
    return this.byKey.size;
  }

  get(key: string): Root | undefined {
    return this.byKey.get(key);
  }

  /** Refuses one more root if there is no room for it. */
  checkRoom(): void {
    if (this.size < MAX_ROOTS) return;
    throw new LivedagError("root-limit", "This store passes the limit of 8 million roots.", {
      hint: "divide the collection among several stores",
    });
  }

  /** Makes `root` the root under `key`, in place of `old`, or with undefined deletes it. Both terms must be held. */
  set(key: string, root: Root | undefined, old: Root | undefined): void {
    this.onChange?.(key, old);
    this.cache = undefined;
    if (this.keyIndex && !old !== !root && !this.keyIndex.update(key, !old)) this.keyIndex = undefined;
    if (old) this.forget(old);
    if (old?.rank !== root?.rank && this.late && (this.misplaced.has(key) || (root && root.rank < this.nextRank)))
      this.late = undefined;
    if (old && old.rank !== root?.rank) {
      this.byKey.delete(key);
      this.misplaced.delete(key);
    }
    if (!root) return;
    if (old?.rank !== root.rank && root.rank < this.nextRank) this.misplaced.add(key);
    this.nextRank = Math.max(this.nextRank, root.rank + 1);
    this.byKey.set(key, root);
    this.nodes += sizeOf(root.term);
    this.table.holds.addRoot(root);
  }

  /** Notes that a key may have come to stand before some of a lower rank, as it does if `nextRank` was lowered for them. */
  misplace(key: string): void {
    this.misplaced.add(key);
    this.late = undefined;
  }

  /** In order. */
  ordered(): IterableIterator<Root> {
    if (this.misplaced.size > FEW + this.size / 64) {
      this.byKey = new Map([...this.byKey].sort(([, a], [, b]) => byRank(a, b)));
      this.misplaced.clear();
      this.late = undefined;
    }
    if (this.misplaced.size === 0) return this.byKey.values();
    this.late ??= Array.from(this.misplaced, (key) => this.byKey.get(key)!).sort(byRank);
    return this.merged(this.late);
  }

  /** The keys in order. Like a `Map`'s, they may be gone through while the store changes. */
  *keys(): IterableIterator<string> {
    for (const { key } of this.ordered()) yield key;
  }

  /** In no particular order. */
  keysStartingWith(prefix: string, meter: Meter): string[] {
    if (prefix !== "" && !this.keyIndex) {
      meter.tick(this.size);
      this.keyIndex = new KeyIndex(this.byKey.keys());
    }
    const keys = prefix === "" ? [...this.byKey.keys()] : this.keyIndex!.startingWith(prefix);
    meter.tick(keys.length);
    return keys;
  }

  private *merged(late: readonly Root[]): IterableIterator<Root> {
    let next = 0;
    for (const root of this.byKey.values()) {
      if (this.misplaced.has(root.key)) continue;
      for (; next < late.length && late[next].rank < root.rank; next++) yield* this.current(late[next]);
      yield root;
    }
    for (const root of late.slice(next)) yield* this.current(root);
  }

  /** The root that now stands where `root` stood, if there is one. */
  private current({ key, rank }: Root): Root[] {
    const root = this.byKey.get(key);
    return root?.rank === rank ? [root] : [];
  }

  private forget(root: Root): void {
    this.nodes -= sizeOf(root.term);
    this.table.holds.removeRoot(root);
  }
}
