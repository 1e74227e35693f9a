// What readers see is the committed data with the pending functions run on it. The store has only one set of roots, so
// the functions write to those, and the overlay notes the committed roots that they cover.
//
// Each step opens one level of the journal. In it the overlay is lifted, a transaction runs on the committed roots, and
// the overlay is laid on again. That level's net writes are what has changed for readers, and until it ends, live
// queries see the roots from before it. If the transaction fails, reverting the level brings the old overlay back.
import { identical } from "../../dag/equality";
import type { Path } from "../../dag/path";
import type { Root, Write } from "../../table/root";
import { byRank } from "../../table/roots";
import { Snapshot } from "../../table/snapshot";
import { commonPath, type Journal } from "../commit/journal";

/** A root that pending writes have changed. */
interface Covered {
  readonly committed: Root | undefined;
  /** The deepest path that covers their edits, or undefined if they have put or deleted the root. */
  readonly path: Path | undefined;
}

/**
 * Pending keys come after all committed ones. Their ranks start this far above, so that a commit which adds keys does
 * not move them, and yet a rank is still an integer that V8 need not box.
 */
const HEADROOM = 2 ** 29;

/** The roots that pending writes have changed, on top of the committed ones. */
export class Overlay {
  /** Whether a step is under way, in which the journal's roots are the committed ones. */
  isLifted = false;
  private covered = new Map<string, Covered>();
  /** The rank for the next committed key. The journal has that only while nothing is laid on. */
  private nextRank: number | undefined;
  /** Above the ranks that readers have seen. Live queries tell roots apart by rank, so none goes to another key. */
  private nextPendingRank = 0;

  constructor(private readonly journal: Journal) {}

  covers(key: string): boolean {
    return this.covered.has(key);
  }

  keys(): Iterable<string> {
    return this.covered.keys();
  }

  /** A root without the pending writes. Its term may have left the table. */
  get(key: string): Root | undefined {
    const covered = this.isLifted ? undefined : this.covered.get(key);
    return covered ? covered.committed : this.journal.roots.get(key);
  }

  /** All of those, in order. */
  ordered(): Iterable<Root> {
    const { table, roots } = this.journal;
    if (this.isLifted || this.covered.size === 0) return roots.ordered();
    return new Snapshot(table, roots, new Map(Array.from(this.keys(), (key) => [key, this.get(key)]))).ordered();
  }

  /** Begins a step: puts the committed roots back. */
  lift(): void {
    const { journal } = this;
    journal.open();
    this.isLifted = true;
    this.nextRank ??= journal.roots.nextRank;
    this.nextPendingRank = journal.roots.nextRank;
    for (const [key, { committed, path }] of this.covered) journal.reinstate(key, committed, path);
    journal.roots.nextRank = this.nextRank;
  }

  /** Ends a step in which nothing has changed. */
  restore(): void {
    const { journal } = this;
    this.nextRank = journal.roots.nextRank;
    journal.revert();
    journal.roots.nextRank = Math.max(journal.roots.nextRank, this.nextPendingRank);
    this.isLifted = false;
  }

  /**
   * Lays the overlay on afresh, by `runs`, each of which runs one function and gives its writes. The step's level stays
   * open. It gives that level's net writes, and those of them that are changes to a reader.
   */
  relay(runs: readonly (() => readonly Write[])[]): { writes: Write[]; changes: Write[] } {
    const tail = this.nextRank!;
    this.covered = new Map();
    this.nextRank = undefined;
    this.isLifted = false;
    if (runs.length === 0) this.nextPendingRank = 0;
    for (const run of runs) this.lay(run);
    this.keepRanks();
    const writes = this.journal.writes(true);
    // A key that was pending and is now committed has a new rank, but stands at the end as before.
    const staysLast = ({ before, after }: Write): boolean =>
      before !== undefined &&
      after !== undefined &&
      Math.min(before.rank, after.rank) >= tail &&
      identical(before.term, after.term);
    return { writes, changes: writes.filter((write) => !staysLast(write)) };
  }

  /** Adds the writes of one function, in the level that is open. If it throws, it must have written nothing. */
  lay(run: () => readonly Write[]): void {
    const { covered } = this;
    const { roots } = this.journal;
    const [own, before] = [this.nextRank, roots.nextRank];
    this.nextRank ??= before;
    roots.nextRank = Math.max(before, this.nextRank + HEADROOM, this.nextPendingRank);
    let writes: readonly Write[];
    try {
      writes = run();
    } catch (error) {
      [this.nextRank, roots.nextRank] = [own, before];
      throw error;
    }
    for (const { op, key, path, before } of writes) {
      const earlier = covered.get(key) ?? { committed: before, path };
      covered.set(key, {
        committed: earlier.committed,
        path: op === "set" ? commonPath(earlier.path, path) : undefined,
      });
    }
  }

  /** Gives the pending keys the ranks that they had before this step, as far as their order allows. Else each would move. */
  private keepRanks(): void {
    const { journal, nextRank } = this;
    const added = Array.from(this.covered.keys(), (key) => journal.roots.get(key)).filter(
      (root): root is Root => root !== undefined && root.rank >= nextRank!,
    );
    if (added.length === 0) return;
    const shown = journal.committed();
    let least = nextRank!;
    for (const { key, term } of added.sort(byRank)) {
      const rank = shown.get(key)?.rank ?? -1;
      if (rank < least) return;
      journal.reinstate(key, { key, term, rank });
      least = rank + 1;
    }
  }
}
