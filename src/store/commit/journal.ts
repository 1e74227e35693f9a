import { identical } from "../../dag/equality";
import { type Path, TOP } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { Meter } from "../../query/meter";
import type { Root, Write } from "../../table/root";
import { Roots } from "../../table/roots";
import { Snapshot } from "../../table/snapshot";
import { Table } from "../../table/table";
import { Level, NEW_KEY, type Touch } from "./level";

/** The deepest path that covers both, if there are two. */
export function commonPath(a: Path | undefined, b: Path | undefined): Path | undefined {
  if (!a || !b) return undefined;
  const differs = a.findIndex((step, i) => step !== b[i]);
  return differs < 0 ? a : a.slice(0, differs);
}

/** The roots of a store, with the nested transactions that are open on them. */
export class Journal {
  readonly table: Table;
  /**
   * Is called before a root is read, or without a key before any root may be. The overlay of optimistic writes uses it
   * to `reinstate` the committed roots just in time.
   */
  onRead: ((key: string | undefined) => void) | undefined;
  private readonly unobserved: Roots;
  private readonly levels: Level[] = [];

  constructor(private readonly meter: Meter) {
    this.table = new Table(meter);
    this.unobserved = new Roots(this.table);
  }

  /** All the roots. This tells `onRead` that any may be read, so for a single key use `get`. */
  get roots(): Roots {
    this.onRead?.(undefined);
    return this.unobserved;
  }

  /** The rank for the next new key. */
  get nextRank(): number {
    return this.unobserved.nextRank;
  }

  set nextRank(rank: number) {
    this.unobserved.nextRank = rank;
  }

  get(key: string): Root | undefined {
    this.onRead?.(key);
    return this.unobserved.get(key);
  }

  open(): void {
    this.levels.push(new Level());
  }

  /**
   * Makes `term` the root under `key`, or with undefined deletes it, and tells whether that changed anything.
   * With a `path` it is an edit there. Without a `rank` the key keeps its own, or goes last.
   */
  write(key: string, term: Term | undefined, path?: Path, rank?: number): boolean {
    const { unobserved: roots, table } = this;
    const before = this.get(key);
    if (!before && !term) return false;
    if (!before) roots.checkRoom();
    if (term) this.meter.tick(1);
    const after = term && { key, term: table.hold(term), rank: rank ?? before?.rank ?? roots.nextRank };
    if (before && after && before.rank === after.rank && identical(before.term, after.term)) {
      table.release(after.term);
      return false;
    }
    roots.set(key, after, before);
    if (before || path) this.note(key, { before, path });
    else this.noteNew(after!);
    return true;
  }

  /** Like `write`, in the outermost level, for a key that no inner one has touched. Nothing can refuse or interrupt it. */
  reinstate(key: string, root: Root | undefined, path?: Path): void {
    const before = this.unobserved.get(key);
    this.unobserved.set(key, root && { key, term: this.table.hold(root.term), rank: root.rank }, before);
    this.note(key, { before, path }, this.levels[0]);
  }

  keysStartingWith(prefix: string): string[] {
    return this.roots.keysStartingWith(prefix, this.meter);
  }

  /** Ends an inner level, whose writes become those of the level around it. */
  merge(): void {
    const level = this.levels.pop()!;
    if (level.added) for (const root of level.added) this.noteNew(root);
    else for (const [key, touch] of level.touches) this.note(key, touch);
  }

  /** Takes the innermost level back, and gives the keys that it had touched. */
  revert(): Iterable<string> {
    const level = this.levels.pop()!.touches;
    for (const [key, { before }] of level) this.restore(key, before);
    return level.keys();
  }

  /**
   * The net writes of the innermost level. A key that has ended as it began gets its old root back, and unless
   * `ranksCount`, so does one whose new rank leaves the keys in their order.
   */
  writes(ranksCount = false): Write[] {
    const top = this.levels[this.levels.length - 1];
    if (top.added)
      return top.added.map((after) => ({ op: "put", key: after.key, path: TOP, before: undefined, after }));
    const level = top.touches;
    const writes: Write[] = [];
    let reordered: boolean | undefined;
    for (const [key, { before, path }] of level) {
      const after = this.unobserved.get(key);
      const same = before && after ? identical(before.term, after.term) : before === after;
      if (same && (before?.rank === after?.rank || !(reordered ??= ranksCount || this.isReordered(level)))) {
        this.restore(key, before);
        level.delete(key);
      } else {
        const op = !after ? "delete" : before && path ? "set" : "put";
        writes.push({ op, key, path: op === "set" ? path! : TOP, before, after });
      }
    }
    return writes;
  }

  /** Ends the one open level, and lets go of the old terms. */
  close(): void {
    const level = this.levels.pop()!;
    if (!level.added) for (const { before } of level.touches.values()) if (before) this.table.release(before.term);
  }

  /** The store as it is, with the writes of open transactions. */
  current(): Snapshot {
    return new Snapshot(this.table, this.unobserved);
  }

  /** The store as of the last commit. */
  committed(): Snapshot {
    const older = new Map<string, Root | undefined>();
    for (const { touches } of this.levels.toReversed()) for (const [key, { before }] of touches) older.set(key, before);
    return new Snapshot(this.table, this.unobserved, older.size > 0 ? older : undefined);
  }

  private noteNew(root: Root): void {
    if (!this.levels[this.levels.length - 1].added?.push(root)) this.note(root.key, NEW_KEY);
  }

  private note(key: string, touch: Touch, { touches } = this.levels[this.levels.length - 1]): void {
    const earlier = touches.get(key);
    if (!earlier) return void touches.set(key, touch);
    earlier.path = commonPath(earlier.path, touch.path);
    if (touch.before) this.table.release(touch.before.term);
  }

  private restore(key: string, root: Root | undefined): void {
    const now = this.unobserved.get(key);
    this.unobserved.set(key, root, now);
    if (now) this.table.release(now.term);
  }

  /**
   * Whether the level may have changed the order of the keys. A key that is deleted and put again gets a new rank, but
   * if it was last, or all later keys did the same, the order is as before.
   */
  private isReordered(level: ReadonlyMap<string, Touch>): boolean {
    let moved = false;
    for (const [key, { before }] of level) {
      const after = before && this.unobserved.get(key);
      if (!after || before.rank === after.rank) continue;
      if (!identical(before.term, after.term)) return true;
      moved = true;
    }
    if (!moved) return false;
    const ranks = Array.from(this.roots.ordered(), (root) => (level.get(root.key)?.before ?? root).rank);
    return ranks.some((rank, i) => i > 0 && ranks[i - 1] > rank);
  }
}
