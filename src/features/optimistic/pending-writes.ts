import { LivedagError, quote } from "../../dag/error";
import { departed } from "../../dag/graph/edits";
import type { Meter } from "../../query/meter";
import type { Write } from "../../table/root";
import type { Pending, PendingLayer } from "../../store/commit/pending-layer";
import type { Transactions } from "../../store/commit/transactions";
import { Overlay } from "./overlay";

interface PendingWrite<S, T = unknown> extends Pending<S, T> {
  /** The transactions that were open when it was dropped in one. If any of them rolls back, so does the drop. */
  droppedIn?: readonly object[];
  /** On a connection, the version whose commit drops it, while that commit is on its way to the database. */
  endsAt?: number;
  /** Whether `confirm` has been called, and has yet to succeed or fail. */
  isConfirming?: boolean;
}

const refusal = (reason: string, hint?: string): LivedagError => new LivedagError("bad-transaction", reason, { hint });
const hasEnded = (): LivedagError => refusal("This write has already been dropped or confirmed.");

/** The optimistic writes of one store `S`: when each ends, and when their functions run again. */
export class PendingWrites<S> implements PendingLayer<S> {
  readonly overlay: Overlay<PendingWrite<S>>;
  private writes: PendingWrite<S>[] = [];
  /** Whether a write's function is running to be shown, as opposed to running in `confirm`. */
  private isRunning = false;

  constructor(
    private readonly tx: S,
    private readonly transactions: Transactions,
    private readonly meter: Meter,
  ) {
    this.overlay = new Overlay(transactions.journal, {
      run: (write) => this.run(write),
      runAgain: (write) => this.runAgain(write),
      swapped: (key) => this.releaseNodes(key),
    });
  }

  get size(): number {
    return [...this.overlay.effects.keys()].filter(({ droppedIn }) => !droppedIn).length;
  }

  /** Only the new function runs: it comes last, and so changes nothing for the others. */
  add<T>(work: (tx: S) => T): PendingWrite<S, T> {
    const { transactions } = this;
    if (typeof work !== "function") throw refusal("optimistic takes a function.");
    if (transactions.busy) throw refusal("There is no optimistic write inside a transaction.", "write to its tx");
    transactions.checkWritable();
    const write = { work };
    const writes = this.overlay.add(write);
    this.writes.push(write);
    transactions.announce(transactions.version, writes, { changes: writes, committed: [] });
    transactions.feeds.deliver();
    return write;
  }

  /**
   * After `confirm` has been called, this does nothing outside a transaction. A connection thus acts like a store in
   * memory, where the write would be committed by then.
   */
  drop(write: PendingWrite<S>): void {
    const { transactions } = this;
    this.expectOutside("drop");
    transactions.checkIdle();
    if (!this.writes.includes(write)) return;
    if (transactions.busy) write.droppedIn ??= [...transactions.open];
    else if (!write.isConfirming) this.remove((each) => each === write);
  }

  beginConfirming<T>(write: PendingWrite<S, T>): (tx: S) => T {
    const expectPending = (): void => {
      if (!this.writes.includes(write) || write.droppedIn) throw hasEnded();
    };
    this.transactions.checkIdle();
    expectPending();
    if (write.isConfirming) throw hasEnded();
    write.isConfirming = true;
    return (tx) => {
      // On a connection, an earlier transaction may have dropped it since.
      expectPending();
      this.drop(write);
      return write.work(tx);
    };
  }

  endConfirming(write: PendingWrite<S>): void {
    write.isConfirming = false;
    this.drop(write);
  }

  deferDrops(version: number): void {
    for (const write of this.writes) if (write.droppedIn) write.endsAt ??= version;
  }

  settleDrops(version: number): void {
    const isOver = ({ endsAt, isConfirming }: PendingWrite<S>): boolean =>
      endsAt !== undefined && (endsAt <= version || isConfirming === true);
    for (const write of this.writes) if (!isOver(write)) write.endsAt = undefined;
    this.remove(isOver);
  }

  expectOutside(call: string): void {
    if (this.isRunning) throw refusal(`There is no ${call} inside the function of an optimistic write.`);
  }

  expectEditable(key: string): void {
    if (!this.overlay.hides(key)) return;
    const reason = `A pending write has changed the root ${quote(key)}, so this node cannot be edited.`;
    throw refusal(reason, "inside transact, tx.node gives the committed node");
  }

  lift(): void {
    if (this.overlay.effects.size > 0) this.overlay.beginStep();
  }

  rollBack(transaction: object): void {
    for (const write of this.writes) if (write.droppedIn?.includes(transaction)) write.droppedIn = undefined;
    if (!this.transactions.busy && this.overlay.isInStep) this.overlay.cancelStep();
  }

  publish(version: number, committed: readonly Write[], origin: unknown): boolean {
    if (!this.overlay.isInStep) return false;
    this.transactions.journal.merge();
    this.writes = this.writes.filter(({ droppedIn }) => !droppedIn);
    this.show(version, committed, origin);
    return true;
  }

  private remove(isOver: (write: PendingWrite<S>) => boolean): void {
    const { transactions } = this;
    this.writes = this.writes.filter((write) => !isOver(write));
    if (this.isShown(this.dueAt(transactions.version))) return;
    this.overlay.beginStep();
    this.show(transactions.version, []);
    transactions.feeds.deliver();
  }

  /** Ends a step: brings the writes that are still pending up to date, and tells the subscribers what that adds up to. */
  private show(version: number, committed: readonly Write[], origin?: unknown): void {
    const due = this.dueAt(version);
    if (committed.length === 0 && this.isShown(due)) {
      this.transactions.version = version;
      return this.overlay.cancelStep();
    }
    const { writes, changes } = this.overlay.finishStep(committed, due);
    this.transactions.announce(version, writes, { changes, committed }, origin);
  }

  private dueAt(version: number): PendingWrite<S>[] {
    return this.writes.filter(({ endsAt = Infinity }) => endsAt > version);
  }

  private isShown(writes: readonly PendingWrite<S>[]): boolean {
    const { effects } = this.overlay;
    return writes.length === effects.size && writes.every((write) => effects.has(write));
  }

  private run({ work }: PendingWrite<S>): readonly Write[] {
    this.isRunning = true;
    try {
      return this.transactions.tentatively(work, this.tx);
    } finally {
      this.isRunning = false;
    }
  }

  /** A function that throws on the present data has no effect. Its error is for `confirm` to throw. */
  private runAgain(write: PendingWrite<S>): readonly Write[] {
    // The commit is made, so nothing can be interrupted any more.
    this.meter.muted = true;
    try {
      return this.run(write);
    } catch {
      return [];
    } finally {
      this.meter.muted = false;
    }
  }

  /** The live nodes of a root cannot follow when the overlay swaps it. */
  private releaseNodes(key: string): void {
    this.transactions.liveNodes.drop(key, () => {
      this.expectEditable(key);
      throw departed();
    });
  }
}
