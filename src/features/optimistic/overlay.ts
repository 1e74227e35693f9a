// Readers see the committed data with the pending functions run on it. The store has only one set of roots, so the
// functions write there. The overlay remembers each committed root that a pending write _covers_, so that it can
// _uncover_ it again.
//
// A _step_ is a transaction, another process's commit, or a drop. It opens one level of the journal. In that level the
// transaction runs first, and then each pending function whose input has changed. A covered root is uncovered only when
// the transaction or one of these functions reads it, so the other pending writes stay where they are.
//
// The level's net writes are what has changed for readers. Until it ends, live queries see the roots from before the
// step. If the transaction fails, reverting the level brings the old overlay back.
import { identical } from "../../dag/equality";
import type { Path } from "../../dag/path";
import { commonPath, type Journal } from "../../store/commit/journal";
import type { Root, Write } from "../../table/root";
import { Snapshot } from "../../table/snapshot";
import { Effect } from "./effect";

/** A root that pending writes have changed. */
interface Covered {
  readonly committed: Root | undefined;
  /** The root after those writes. */
  readonly pending: Root | undefined;
  /** The deepest path that covers their edits, or undefined if they have put or deleted the root. */
  readonly path: Path | undefined;
}

/** What the overlay needs of the pending writes, which are of the type `W`. */
interface Host<W> {
  /** Runs a write's function in the journal's open level, and gives its writes. If it throws, it has written nothing. */
  run(write: W): readonly Write[];
  /** Like `run`, for a later run. If the function throws, this gives no writes. */
  runAgain(write: W): readonly Write[];
  /** Is told of each root that the overlay swaps for another. */
  swapped(key: string): void;
}

/** The state of the step that is under way. */
interface StepState {
  /**
   * The covered keys that have been read in this step. The journal has their roots as the next reader must find them.
   */
  readonly uncovered: Set<string>;
  /** What the pending writes that have been laid again so far cover. While the transaction runs, this is empty. */
  readonly covered: Map<string, Covered>;
}

/**
 * Pending keys come after all committed ones. Their ranks start this far above, so that a commit which adds keys does
 * not move them, and yet a rank is still an integer that V8 need not box.
 */
const HEADROOM = 2 ** 29;

/** The roots that pending writes have changed, on top of the committed ones. */
export class Overlay<W> {
  /** The writes that readers see, in order. */
  effects = new Map<W, Effect>();
  private covered = new Map<string, Covered>();
  private step: StepState | undefined;
  /** The effect of the pending function that is running, which notes what the function reads. */
  private recording: Effect | undefined;
  /**
   * The rank for the next committed key. While writes are pending, the journal has the next pending rank instead,
   * except during a transaction.
   */
  private nextRank = 0;
  /**
   * The journal's next rank before the step. Live queries tell roots apart by rank, so a lower one must not go to
   * another key.
   */
  private nextPendingRank = 0;

  constructor(
    private readonly journal: Journal,
    private readonly host: Host<W>,
  ) {}

  get isInStep(): boolean {
    return this.step !== undefined;
  }

  /** Whether the journal has a pending root under this key where a write must work on the committed one. */
  hides(key: string): boolean {
    return this.covered.has(key) && !(this.step ? this.step.uncovered.has(key) : this.recording);
  }

  /** A root without the pending writes. Its term may have left the table. */
  get(key: string): Root | undefined {
    const covered = this.step ? undefined : this.covered.get(key);
    return covered ? covered.committed : this.journal.get(key);
  }

  /** All the roots without the pending writes, in order. */
  ordered(): Iterable<Root> {
    const { table, roots } = this.journal;
    if (this.step || this.covered.size === 0) return roots.ordered();
    return new Snapshot(
      table,
      roots,
      new Map(Array.from(this.covered.keys(), (key) => [key, this.get(key)])),
    ).ordered();
  }

  /**
   * Runs one more pending write on top of the others, in a new level of the journal, and gives its net writes. The
   * caller closes the level. If the function throws, the level is closed here.
   */
  add(write: W): Write[] {
    const { journal } = this;
    const { nextRank } = journal;
    if (this.effects.size === 0) this.nextRank = nextRank;
    journal.open();
    journal.nextRank = Math.max(nextRank, this.nextRank + HEADROOM);
    journal.onRead = this.onRead;
    try {
      const effect = this.record(() => this.host.run(write));
      this.effects.set(write, effect);
      cover(this.covered, effect);
    } catch (error) {
      journal.close();
      journal.nextRank = nextRank;
      throw error;
    } finally {
      journal.onRead = undefined;
    }
    return journal.writes(true);
  }

  /** From now on, whoever reads the journal finds the committed roots. */
  beginStep(): void {
    const { journal } = this;
    if (this.effects.size === 0) this.nextRank = journal.nextRank;
    this.step = { uncovered: new Set(), covered: new Map() };
    this.nextPendingRank = journal.nextRank;
    journal.open();
    journal.nextRank = this.nextRank;
    journal.onRead = this.onRead;
  }

  /** Ends a step in which nothing has changed. */
  cancelStep(): void {
    this.journal.nextRank = this.nextPendingRank;
    for (const key of this.journal.revert()) this.host.swapped(key);
    this.step = this.journal.onRead = undefined;
  }

  /**
   * Ends a step. `committed` is what its transaction wrote, and `due` are the writes that are still pending. It gives
   * the net writes of the step's level, and those among them that readers can notice. The caller closes the level.
   */
  finishStep(committed: readonly Write[], due: readonly W[]): { writes: Write[]; changes: Write[] } {
    const { journal } = this;
    const tail = this.nextRank;
    this.nextRank = journal.nextRank;
    if (due.length > 0) journal.nextRank = Math.max(this.nextRank + HEADROOM, this.nextPendingRank);
    this.layAgain(new Set(committed.map(({ key }) => key)), due);
    this.covered = this.step!.covered;
    this.step = journal.onRead = undefined;
    if (this.nextRank > tail) {
      for (const [key, { pending }] of this.covered)
        if (pending && pending.rank >= this.nextRank) journal.roots.misplace(key);
    }
    const writes = journal.writes(true);
    // A key that was pending and is now committed has a new rank, but stands at the end as before.
    const staysLast = ({ before, after }: Write): boolean =>
      before !== undefined &&
      after !== undefined &&
      Math.min(before.rank, after.rank) >= tail &&
      identical(before.term, after.term);
    return { writes, changes: writes.filter((write) => !staysLast(write)) };
  }

  /**
   * Lays the pending writes on the new data, in order. A write that has read a key in `changed` runs again, and its
   * keys are added to `changed`. Any other write keeps its effect.
   */
  private layAgain(changed: Set<string>, due: readonly W[]): void {
    const { uncovered, covered } = this.step!;
    const earlier = this.effects;
    const withdraw = ({ writes }: Effect): void => {
      for (const { key } of writes) {
        this.uncover(key);
        changed.add(key);
      }
    };
    this.effects = new Map();
    const stay = new Set(due);
    for (const [write, effect] of earlier) if (!stay.has(write)) withdraw(effect);

    // Once a key has got a new rank, those that are to come after it need new ones too.
    let ranksHold = true;
    for (const write of due) {
      let effect = earlier.get(write);
      const firstRank = effect?.appended[0]?.rank;
      if (firstRank !== undefined && firstRank < this.nextRank) ranksHold = false;
      if (effect && !effect.dependsOn(changed) && (ranksHold || firstRank === undefined)) {
        for (const { key, op, path, after } of effect.writes)
          if (uncovered.has(key)) this.swap(key, after, op === "set" ? path : undefined);
      } else {
        const old = effect ?? new Effect();
        withdraw(old);
        effect = this.record(() => this.host.runAgain(write));
        for (const { key } of effect.writes) changed.add(key);
        if (effect.appended.length > 0) ranksHold &&= effect.takeRanksOf(old);
        if (ranksHold) for (const root of effect.appended) this.swap(root.key, root, undefined);
      }
      this.effects.set(write, effect);
      cover(covered, effect);
    }
  }

  private record(run: () => readonly Write[]): Effect {
    const [effect, firstRank] = [new Effect(), this.journal.nextRank];
    this.recording = effect;
    try {
      effect.noteWrites(run(), firstRank);
      return effect;
    } finally {
      this.recording = undefined;
    }
  }

  private readonly onRead = (key: string | undefined): void => {
    const { step, covered } = this;
    this.recording?.noteRead(key);
    if (!step) return;
    if (key !== undefined) this.uncover(key);
    else if (step.uncovered.size < covered.size) for (const each of covered.keys()) this.uncover(each);
  };

  /** Sets a covered root to its committed value, with only the pending writes that this step has laid again so far. */
  private uncover(key: string): void {
    const { uncovered, covered } = this.step!;
    const old = this.covered.get(key);
    if (!old || uncovered.has(key)) return;
    uncovered.add(key);
    this.swap(key, covered.has(key) ? covered.get(key)!.pending : old.committed, old.path);
  }

  private swap(key: string, root: Root | undefined, path: Path | undefined): void {
    this.host.swapped(key);
    this.journal.reinstate(key, root, path);
  }
}

function cover(covered: Map<string, Covered>, { writes }: Effect): void {
  for (const { op, key, path, before, after } of writes) {
    const earlier = covered.get(key) ?? { committed: before, path };
    const common = op === "set" ? commonPath(earlier.path, path) : undefined;
    covered.set(key, { committed: earlier.committed, pending: after, path: common });
  }
}
