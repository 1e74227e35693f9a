import { LivedagError, quote } from "../../dag/error";
import type { Path } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { Meter } from "../../query/meter";
import type { Root, Write } from "../../table/root";
import { checkSize, missingKey } from "../arguments";
import type { EditedRoot } from "../edit/edited-root";
import { updated } from "../edit/update";
import type { Feeds } from "./feeds";
import { History } from "./history";
import { commonPath, type Journal } from "./journal";
import type { Layer, LayerStep } from "./layer";
import { LiveNodes } from "./live-nodes";
import type { Storage } from "./storage";

/** A transaction that was opened by `begin`. */
export interface Transaction {
  /** Makes its writes a commit, or part of the transaction around it. If this throws, it has rolled back. */
  commit(): void;
  /** Takes its writes back. Once it has ended this does nothing, so it can stand in a `finally`. */
  rollback(): void;
}

export interface TransactOptions {
  /** Any value. `changes$` hands it on with the commit, in this process alone. In a nested transaction it has no effect. */
  readonly origin?: unknown;
}

/** A write that another process has made. */
export type ForeignWrite = Omit<Write, "before">;

/**
 * Runs `work` as one transaction of a rehearsal. If it writes anything, `take` gets its commit, and may throw to refuse
 * it.
 */
export type Rehearsal<S> = <T>(work: (tx: S) => T, take: (version: number, writes: readonly Write[]) => void) => T;

const refusal = (reason: string, hint?: string): LivedagError => new LivedagError("bad-transaction", reason, { hint });
const asyncRefused = (): LivedagError =>
  refusal("A transaction cannot be asynchronous.", "await what it needs first, and then call transact");

/** The way from a write to a commit: nesting, storage, history, live nodes and notifications. */
export class Transactions {
  readonly liveNodes: LiveNodes;
  version = 0;
  /** How many commits the rehearsal that is under way has made. */
  rehearsed = 0;
  storage: Storage | undefined;
  /** Set by a connection, or by the first optimistic write. */
  layer: Layer | undefined;
  /** A token for each open level, outermost first. */
  readonly open: object[] = [];
  /** Why the store takes no more writes. */
  private ended: (() => unknown) | undefined;
  private readonly history: History;
  /** How many queries are running. Their guards are users' code, which must not change what is being read. */
  private readers = 0;
  /**
   * Set while the storage takes its lock and catches up. The commits that it brings in are delivered later, since
   * subscribers must not run under the lock.
   */
  private locking = false;

  constructor(
    readonly journal: Journal,
    history: number,
    readonly feeds: Feeds,
    private readonly meter: Meter,
    /** Is given the writes of each commit before it is made, and throws to refuse it. */
    private readonly validate: ((writes: readonly Write[]) => void) | undefined,
  ) {
    this.history = new History(history);
    this.liveNodes = new LiveNodes({
      get: (key) => this.journal.get(key)?.term,
      write: (key, term, path) => void this.journal.write(key, checkSize(key, term), path),
      transact: (work) => this.run(work),
      inTransaction: () => this.busy,
      expectEditable: (key) => this.layer?.expectEditable(key),
    });
  }

  get busy(): boolean {
    return this.open.length > 0;
  }

  /** A root as a reader finds it, with the edits of its live nodes. */
  root(key: string): Root | undefined {
    this.liveNodes.settle();
    return this.journal.get(key);
  }

  /** Runs a query. */
  reading<T>(work: () => T): T {
    this.journal.onRead?.(undefined);
    return this.forbiddingWrites(work);
  }

  /** Runs code of the user's that must only read. */
  forbiddingWrites<T>(work: () => T): T {
    this.readers++;
    try {
      return work();
    } finally {
      this.readers--;
    }
  }

  /** In a transaction: puts or deletes a root, which its live nodes cannot follow. Tells whether that changed it. */
  replace(key: string, term: Term | undefined, path?: Path, rank?: number): boolean {
    const changed = this.journal.write(key, term && checkSize(key, term), path, rank);
    if (changed) this.liveNodes.drop(key);
    return changed;
  }

  /**
   * One put or delete. Inside a transaction it needs no level of its own, since it cannot fail halfway. Nor does it
   * settle the live nodes of other roots, whose edits may have left holes for now.
   */
  put(key: string, term: Term | undefined): boolean {
    if (!this.busy || this.liveNodes.isWaiting(key)) return this.run(() => this.replace(key, term));
    this.checkIdle();
    return this.replace(key, term);
  }

  /** Makes what `edit` gives for a root a `set`. The root's live nodes follow if they can. */
  edit(key: string, edit: (root: Term) => EditedRoot): void {
    const { journal, liveNodes } = this;
    const current = (): Term | undefined => journal.get(key)?.term;
    this.run(() => {
      const before = current();
      if (!before) throw missingKey(key);
      const { root, paths, touchesSharing } = edit(before);
      if (paths.length === 0) return;
      if (current() !== before) {
        throw refusal(`The root ${quote(key)} was written to during its own update.`, "make that edit on the draft");
      }
      const path = paths.reduce((a, b) => commonPath(a, b)!);
      if (!journal.write(key, checkSize(key, root), path)) return;
      if (touchesSharing) liveNodes.drop(key);
      else liveNodes.followSets(key, paths, current()!);
    });
  }

  /** Lets a user's function edit a draft of a root. */
  update<Draft>(key: string, edit: (draft: Draft) => unknown): void {
    this.edit(key, (root) => updated(root, (draft) => this.transact(edit, draft as Draft)));
  }

  /** `way` says that the commit is an undo or a redo. */
  run<T>(work: () => T, way?: "undo" | "redo", origin?: unknown): T {
    const token = this.enter();
    let result: T;
    try {
      result = work();
    } catch (error) {
      this.rollback(token);
      throw error;
    }
    this.commit(token, way, origin);
    return result;
  }

  /** Runs a user's function. */
  transact<S, T>(work: (tx: S) => T, tx: S, origin?: unknown): T {
    if (typeof work !== "function") throw refusal("transact takes a function.");
    // Such a function would go on writing after the rollback, so it is not even started.
    if (/^\[object Async/.test(Object.prototype.toString.call(work))) throw asyncRefused();
    const synchronously = (): T => {
      const result = work(tx);
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === "function") throw asyncRefused();
      return result;
    };
    return this.run(synchronously, undefined, origin);
  }

  /** Runs a user's function, and gives the net writes that it then takes back. It stores nothing, so it needs no lock. */
  preview<S>(work: (tx: S) => unknown, tx: S): Write[] {
    if (typeof work !== "function") throw refusal("preview takes a function.");
    this.checkIdle();
    this.storage?.refresh?.();
    const isNested = this.busy;
    const token = this.enter(false);
    try {
      this.transact(work, tx);
      // The schema has its say only when the outermost transaction ends.
      return isNested ? this.journal.writes() : this.validWrites();
    } finally {
      this.rollback(token);
    }
  }

  begin(): Transaction {
    const token = this.enter();
    return { commit: () => this.commit(token), rollback: () => this.rollback(token) };
  }

  undoOrRedo(way: "undo" | "redo"): boolean {
    if (this.busy) throw refusal(`There is no ${way} inside a transaction.`, "commit or roll back first");
    return this.run(() => {
      const writes = this.history.last(way);
      for (const write of writes ?? []) {
        if (typeof write === "string") this.replace(write, undefined);
        else
          this.replace(write.key, write.before!.term, write.op === "set" ? write.path : undefined, write.before!.rank);
      }
      return writes !== undefined;
    }, way);
  }

  save(): void {
    this.checkWritable();
    if (this.busy) throw refusal("There is no save inside a transaction.", "commit or roll back first");
    if (this.storage) return this.storage.save();
    throw new LivedagError("no-database", "This store is in memory, so it has nowhere to save its definitions.", {
      hint: "open it on a database, or keep the texts that definitions() gives",
    });
  }

  /**
   * A rehearsal is a dry run. `series` runs transactions, each on top of those before, and then all are taken back. A
   * connection uses it to learn what they write, which must not show until the database has it. New keys get their
   * ranks from `nextRank` on, if that is given.
   */
  rehearse<S>(tx: S, nextRank: number | undefined, series: (transact: Rehearsal<S>) => void): void {
    const { journal } = this;
    const token = this.enter();
    const ownNextRank = journal.nextRank;
    journal.nextRank = nextRank ?? ownNextRank;
    try {
      series((work, take) =>
        this.run(() => {
          const result = this.transact(work, tx);
          const writes = this.validWrites();
          if (writes.length === 0) return result;
          take(this.version + this.rehearsed + 1, writes);
          this.rehearsed++;
          return result;
        }),
      );
    } finally {
      this.rehearsed = 0;
      journal.nextRank = ownNextRank;
      this.rollback(token);
    }
  }

  /**
   * For the layer: runs a user's function in the level of the journal that the caller has opened, and gives its writes.
   * It takes no lock and makes no commit, but is checked like one.
   */
  tentatively<S>(work: (tx: S) => unknown, tx: S): readonly Write[] {
    this.open.push({});
    try {
      return this.run(() => {
        this.transact(work, tx);
        return this.validWrites(true);
      });
    } finally {
      this.open.pop();
    }
  }

  /** Takes in a commit that the database has: another process's, or a connection's own, which may have an `origin`. */
  absorb(version: number, foreign: readonly ForeignWrite[], origin: unknown): void {
    const { journal } = this;
    this.layer?.lift();
    journal.open();
    this.meter.muted = true;
    try {
      for (const { op, key, path, after } of foreign)
        this.replace(key, after?.term, op === "set" ? path : undefined, after?.rank);
    } catch (error) {
      journal.revert();
      this.layer?.rollBack(foreign);
      throw error;
    } finally {
      this.meter.muted = false;
    }
    const writes = journal.writes(true);
    if (writes.length > 0) this.history.clear();
    this.publish(version, writes, origin);
    if (!this.locking) this.feeds.deliver();
  }

  /** Drops what is not committed, and takes no more writes. With an error, that is what subscribers and writers get. */
  end(ending: { readonly error?: unknown }): void {
    this.checkIdle();
    if (this.busy) this.rollback(this.open[0]);
    this.ended ??= () => ending.error ?? new LivedagError("closed", "This store is closed.");
    this.feeds.end(ending);
  }

  /** The net writes of the innermost level, unless the schema refuses them. */
  private validWrites(ranksCount = false): Write[] {
    const { validate } = this;
    const writes = this.journal.writes(ranksCount);
    if (validate) this.forbiddingWrites(() => validate(writes));
    return writes;
  }

  checkIdle(): void {
    if (this.readers > 0) throw refusal("A guard function or a schema must not change the store.");
  }

  checkWritable(): void {
    this.checkIdle();
    if (this.ended) throw this.ended();
  }

  private enter(withLock = true): object {
    if (this.busy) {
      this.checkIdle();
      this.liveNodes.settle();
    } else {
      this.checkWritable();
      if (this.storage && withLock) this.lock(this.storage);
      this.layer?.lift();
    }
    const token = {};
    this.open.push(token);
    this.journal.open();
    return token;
  }

  private lock(storage: Storage): void {
    this.locking = true;
    try {
      storage.begin();
    } catch (error) {
      this.locking = false;
      this.feeds.deliver();
      throw error;
    }
    this.locking = false;
  }

  private commit(token: object, way?: "undo" | "redo", origin?: unknown): void {
    const { journal, open, storage } = this;
    this.checkIdle();
    if (!open.includes(token)) throw this.ended?.() ?? refusal("This transaction has already ended.");
    let writes: Write[];
    try {
      if (open.at(-1) !== token) throw refusal("A transaction inside this one is still open, so both are rolled back.");
      this.liveNodes.settle();
      if (open.length > 1) {
        open.pop();
        return journal.merge();
      }
      writes = this.validWrites();
      if (writes.length > 0) storage?.commit(this.version + 1, writes);
      else storage?.rollback();
    } catch (error) {
      this.rollback(token);
      throw error;
    }
    open.pop();
    if (writes.length > 0 && way) this.history.recordUndoOrRedo(way, writes);
    else if (writes.length > 0) this.history.record(writes);
    this.publish(this.version + Math.sign(writes.length), writes, origin);
    this.feeds.deliver();
  }

  private publish(version: number, writes: readonly Write[], origin: unknown): void {
    if (!this.layer?.publish(version, writes, origin)) this.announce(version, writes, undefined, origin);
  }

  /** Ends the journal's last level, whose net `writes` readers see from now on. The layer gives a `step`. */
  announce(version: number, writes: readonly Write[], step?: LayerStep, origin?: unknown): void {
    this.version = version;
    // The commit is made, so the watchers must follow it to the end.
    this.meter.muted = true;
    this.readers++;
    try {
      if (step || writes.length > 0) this.feeds.announce(version, writes, step, origin);
    } finally {
      this.meter.muted = false;
      this.readers--;
      this.journal.close();
    }
  }

  private rollback(token: object): void {
    if (!this.open.includes(token)) return;
    this.checkIdle();
    this.liveNodes.abandon();
    do for (const key of this.journal.revert()) this.liveNodes.drop(key);
    while (this.open.pop() !== token);
    this.layer?.rollBack(token);
    if (this.busy) return;
    this.storage?.rollback();
    this.feeds.deliver();
  }
}
