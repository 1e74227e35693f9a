import { BehaviorSubject } from "rxjs";
import { LivedagError } from "../../dag/error";
import { Store } from "../../preset/store";
import { originOf } from "../../store/arguments";
import type { TransactOptions } from "../../store/commit/transactions";
import type { OptimisticWrite } from "../../store/optimistic-write";
import type { StoreOptions } from "../../store/store";
import { isLasting, storeClosed } from "../refusals";
import { SavedDefinitions } from "../saved-definitions";
import type { Backend, Batch, Follower } from "./backend";

/** A hint can get lost, so the database is read this often in any case. */
const POLL_MS = 1000;
/** No further transaction joins a batch whose functions have run for this long, since other clients are waiting. */
const BATCH_MS = 50;

/** A call of `transact` whose function has not run yet. */
interface Call {
  readonly work: (tx: Store) => unknown;
  readonly origin: unknown;
  readonly since: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Keeps a store in memory in step with a database that is reached asynchronously. The store changes only by what the
 * database has committed. All that uses the back end takes its turn in one queue.
 */
export class Client implements Follower {
  readonly store: Store;
  /** Why the store cannot catch up, or undefined while it can. */
  readonly behind = new BehaviorSubject<LivedagError | undefined>(undefined);
  private readonly backend: Backend;
  private readonly definitions: SavedDefinitions;
  private queue: Promise<unknown> = Promise.resolve();
  private poller: ReturnType<typeof setInterval> | undefined;
  /** The highest version that has been hinted at since the last catch-up began; 0 if no catch-up is queued. */
  private wanted = 0;
  private readonly calls: Call[] = [];
  /** The calls of `transact` and `save` that have not been answered. */
  private unanswered = 0;
  private rehearsing = false;
  private closing: Promise<void> | undefined;
  private failure: LivedagError | undefined;

  constructor(options: StoreOptions, backendFor: (follower: Follower) => Backend) {
    this.store = new Store({ ...options, history: 0 });
    // A transaction's function is given the store, and might keep it. A later write to it would bypass the database, so
    // refuse that.
    const refuse = (): void => {
      if (this.rehearsing) return;
      const hint = "write within await db.transact((tx) => …), and keep neither tx nor its nodes";
      throw new LivedagError("read-only", "A connection's store cannot be written outside a transaction.", { hint });
    };
    this.store.attach({ begin: refuse, commit: refuse, save: refuse, rollback() {}, close() {} });
    this.definitions = new SavedDefinitions(this.store);
    this.backend = backendFor(this);
  }

  start(): Promise<void> {
    return this.enqueue(async () => {
      try {
        await this.backend.open();
      } catch (error) {
        this.closing = Promise.resolve();
        this.backend.close();
        throw error;
      }
      this.poller = setInterval(() => this.hint(Infinity), POLL_MS);
    });
  }

  async transact<T>(work: (tx: Store) => T, options?: TransactOptions): Promise<T> {
    const origin = originOf(options);
    if (this.closing) throw storeClosed();
    this.unanswered++;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.calls.push({ work, origin, since: performance.now(), resolve, reject });
        this.enqueue(() => this.write());
      });
    } finally {
      this.unanswered--;
    }
  }

  async save(): Promise<void> {
    if (this.closing) throw storeClosed();
    if (this.store.busy) {
      const hint = "call it once the transaction's function has returned";
      throw new LivedagError("bad-transaction", "There is no save inside a transaction.", { hint });
    }
    const [present, since] = [this.definitions.present(), performance.now()];
    this.unanswered++;
    try {
      await this.enqueue(async () => {
        if (this.failure) throw this.failure;
        const revise = this.definitions.revisionFor(present);
        if (!revise) return;
        await this.backend.save(revise, since);
        this.definitions.noteSaved(present);
        this.caughtUp();
      });
    } catch (error) {
      this.failIfLasting(error);
      throw error;
    } finally {
      this.unanswered--;
    }
  }

  /** Like the store's, but `confirm` goes through the database. The write stays in sight until its commit lands. */
  optimistic<T>(work: (tx: Store) => T): OptimisticWrite<Promise<T>> {
    if (this.closing) throw storeClosed();
    const pending = this.store.pendingWrites();
    const write = pending.add(work);
    const confirm = async (): Promise<T> => {
      const transaction = pending.beginConfirming(write);
      return this.transact(transaction).finally(() => pending.endConfirming(write));
    };
    return { drop: () => pending.drop(write), confirm: () => (pending.expectOutside("confirm"), confirm()) };
  }

  close(): Promise<void> {
    clearInterval(this.poller);
    // A catch-up is not worth waiting for: it may be stuck on a dead server.
    if (this.unanswered === 0) this.backend.close();
    return (this.closing ??= this.enqueue(async () => {
      this.backend.close();
      this.store.close();
      this.behind.complete();
    }));
  }

  loadDefinitions(block: Uint8Array | undefined): void {
    this.definitions.load(block);
  }

  /** Catches up soon, unless the store has reached `version` by then. */
  hint(version: number): void {
    const queued = this.wanted > 0;
    this.wanted = Math.max(this.wanted, version);
    if (!queued) this.enqueue(() => this.catchUp());
  }

  stalled(error: LivedagError): void {
    if (!this.failure && error.reason !== this.behind.value?.reason) this.behind.next(error);
  }

  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    const done = this.queue.then(task);
    this.queue = done.catch(() => {});
    return done;
  }

  private async catchUp(): Promise<void> {
    const due = this.wanted > this.store.version;
    this.wanted = 0;
    if (!due || this.closing || this.failure) return;
    try {
      await this.backend.catchUp();
      this.caughtUp();
    } catch (error) {
      if (this.closing) return;
      this.failIfLasting(error);
      this.stalled(error instanceof LivedagError ? error : unexpected(error));
    }
  }

  private caughtUp(): void {
    if (this.behind.value) this.behind.next(undefined);
  }

  /** Takes the lock for the first call that waits. The calls behind it share that lock, and one write to the disk. */
  private async write(): Promise<void> {
    if (this.calls.length === 0) return;
    let batch: Batch;
    try {
      if (this.failure) throw this.failure;
      batch = await this.backend.lock(this.calls[0].since);
    } catch (error) {
      this.failIfLasting(error);
      return this.calls.shift()!.reject(error);
    }
    this.caughtUp();
    const { version } = this.store;
    const { answers, firstCommit } = this.rehearse(batch);
    const calls = this.calls.splice(0, answers.length);
    try {
      await (firstCommit < Infinity ? batch.commit() : batch.rollback());
      this.store.pendingLayer()?.settleDrops(Infinity);
    } catch (error) {
      this.store.pendingLayer()?.settleDrops(version);
      this.failIfLasting(error);
      // From the first commit on, even a function that only read, or threw, has seen data that was not stored.
      calls.forEach((call, i) => i >= firstCommit && (answers[i] = () => call.reject(error)));
    }
    for (const answer of answers) answer();
  }

  /**
   * Runs the functions of the calls that wait, each on top of those before, and adds their commits to `batch`. Then
   * it takes all their writes back, so that reads never show what may yet fail.
   */
  private rehearse(batch: Batch): { answers: (() => void)[]; firstCommit: number } {
    const answers: (() => void)[] = [];
    let firstCommit = Infinity;
    const deadline = performance.now() + BATCH_MS;
    this.rehearsing = true;
    try {
      this.store.rehearse(batch.nextRank, (transact) => {
        for (const { work, origin, resolve, reject } of this.calls) {
          try {
            const result = transact(work, (version, writes) => {
              batch.add(version, writes, origin);
              firstCommit = Math.min(firstCommit, answers.length);
            });
            this.store.pendingLayer()?.deferDrops(this.store.version);
            answers.push(() => resolve(result));
          } catch (error) {
            answers.push(() => reject(error));
          }
          if (performance.now() > deadline) break;
        }
      });
    } catch (error) {
      // The store refuses all transactions, since an earlier function has closed it.
      const { reject } = this.calls[0];
      if (answers.length === 0) answers.push(() => reject(error));
    } finally {
      this.rehearsing = false;
    }
    return { answers, firstCommit };
  }

  /** Ends the client, if `error` says that trying again is useless. */
  private failIfLasting(error: unknown): void {
    if (!isLasting(error) || this.failure) return;
    this.failure = error;
    clearInterval(this.poller);
    this.backend.close();
    this.behind.next(error);
    this.behind.complete();
    this.store.fail(error);
  }
}

function unexpected(cause: unknown): LivedagError {
  return new LivedagError("read-failed", `A commit could not be taken in: ${String(cause)}.`, { cause });
}
