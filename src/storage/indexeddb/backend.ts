import { LivedagError, quote } from "../../dag/error";
import type { Store } from "../../preset/store";
import type { ForeignWrite } from "../../store/commit/transactions";
import type { Write } from "../../table/root";
import type { Backend, Batch, Follower } from "../client/backend";
import { checksumOf } from "../codec/block";
import { Damage } from "../codec/bytes";
import { differences } from "../differences";
import { entryOf, expectUnbroken, type LogEntry, rootsOf, writesOf } from "../log";
import {
  damaged,
  failed,
  isLasting,
  type Operation,
  replaced,
  saveUnknown,
  stillLocked,
  storeClosed,
} from "../refusals";
import type { Revision } from "../saved-definitions";
import { Usage } from "../usage";
import type { Database } from "./api";
import { Freezing } from "./freezing";
import { broadcastChannel } from "./libraries";
import { deleted, openDatabase } from "./opening";
import { encodeSnapshot } from "./snapshot";
import { type Head, IndexedDbTables } from "./tables";

/** What a row of the log costs beside its block: in room, and more so in the time that it takes to open a store. */
const ROW_BYTES = 200;

/** A commit that the database has yet to take. */
interface PendingCommit {
  readonly entry: LogEntry;
  readonly writes: readonly Write[];
}

/** A store in a browser's IndexedDB, which the tabs and workers of one origin share. */
export class IndexedDbBackend implements Backend {
  /** How errors name the database. */
  private readonly place: string;
  private readonly store: Store;
  private readonly usage = new Usage(ROW_BYTES);
  /** Tells the other tabs of a commit. */
  private channel: InstanceType<typeof BroadcastChannel> | undefined;
  /** Undefined while the browser has the connection closed. */
  private db: Database | undefined;
  /** As last read; undefined until the store has been loaded. */
  private head: Head | undefined;
  /** Ends the wait for the browser that is under way. */
  private giveUp: ((error: unknown) => void) | undefined;
  /** The latest transaction of each kind, which may still be open. */
  private readonly latest: { fetch?: IndexedDbTables; compaction?: IndexedDbTables } = {};
  private readonly freezing = new Freezing(() => this.letGo());
  /**
   * The `origin` of each commit under the latest lock, by checksum. A commit that the browser cut off may still turn up
   * in the log.
   */
  private readonly origins = new Map<string, unknown>();
  private compacting = false;
  private closed = false;

  constructor(
    private readonly follower: Follower,
    private readonly name: string,
    private readonly timeout: number,
  ) {
    this.place = `The database ${quote(name)}`;
    this.store = follower.store;
  }

  async open(): Promise<void> {
    this.freezing.start();
    this.channel = new (broadcastChannel())(`livedag ${this.name}`);
    this.channel.onmessage = (event) => this.follower.hint(Number((event as { data?: unknown }).data) || Infinity);
    await this.fetch("opened");
    this.compactIfDue();
  }

  async catchUp(): Promise<void> {
    await this.fetch("read");
  }

  async lock(): Promise<Batch> {
    const tables = await this.fetch("written");
    const pending: PendingCommit[] = [];
    return {
      add: (version, writes, origin) => {
        const entry = entryOf(version, writes, ROW_BYTES, Infinity)!;
        pending.push({ entry, writes });
        if (origin !== undefined) this.origins.set(checksumOf(entry.block), origin);
      },
      commit: () => this.commit(tables, pending),
      rollback: async () => tables.abort(),
    };
  }

  async save(revise: Revision): Promise<void> {
    for (;;) {
      const tables = await this.fetch("written");
      const [{ db }, freezes] = [this, this.freezing.count];
      try {
        tables.writeDefinitions(revise(await tables.definitions()));
        return await tables.commit();
      } catch (error) {
        tables.abort();
        // A tab that was frozen meanwhile has let go of the lock, and starts again when it wakes.
        if (this.freezing.count !== freezes) continue;
        // This throws if the site's data has been cleared, which is the better error.
        await this.fetch("read").catch((failure: unknown) => isLasting(failure) && Promise.reject(failure));
        throw this.db === db ? this.explain(error, "written") : saveUnknown(this.place, error);
      }
    }
  }

  close(): void {
    this.closed = true;
    this.freezing.stop();
    this.giveUp?.(storeClosed());
    this.channel?.close();
    this.db?.close();
    this.db = undefined;
  }

  /**
   * Aborts the IndexedDB transactions that wait for a callback, since the page is about to be frozen. Nothing of the
   * user's is lost: a transaction's function runs, and its commit is handed to the browser, within a single task. A
   * commit that has been handed over goes on without the page.
   */
  private letGo(): void {
    this.latest.fetch?.abort();
    this.latest.compaction?.abort();
    this.giveUp?.(new DOMException("the page is frozen", "AbortError"));
  }

  private async commit(tables: IndexedDbTables, pending: readonly PendingCommit[]): Promise<void> {
    const { db } = this;
    try {
      for (const { entry } of pending) tables.append(entry);
      await tables.commit();
    } catch (error) {
      tables.abort();
      throw await this.whyAborted(error, db);
    }
    this.channel!.postMessage(pending.at(-1)!.entry.version);
    for (const { entry, writes } of pending) this.absorb(entry, writes);
    this.origins.clear();
    this.compactIfDue();
  }

  private absorb(entry: LogEntry, writes: readonly ForeignWrite[]): void {
    this.store.absorb(
      entry.version,
      writes,
      this.origins.size > 0 ? this.origins.get(checksumOf(entry.block)) : undefined,
    );
    this.usage.count(entry);
  }

  /** The error for a commit over the connection `db` that the browser has aborted. */
  private async whyAborted(cause: unknown, db: Database | undefined): Promise<unknown> {
    const { version } = this.store;
    const failure = await this.fetch("read").then(
      () => undefined,
      (error: unknown) => error,
    );
    // Clearing the site's data aborts a commit too, and is the better error.
    if (isLasting(failure)) return failure;
    if (this.db === db || (!failure && this.store.version === version)) return this.explain(cause, "written");
    // A browser that loses its storage process aborts all transactions, even one that has just reached the disk.
    const reason = `${this.place} was cut off by the browser during a commit, which may have happened.`;
    return new LivedagError("commit-unknown", reason, { hint: "changes$ shows it if it has", cause });
  }

  /** Brings the store up to date. For a write it does so under the lock, and leaves the transaction open. */
  private async fetch(operation: Operation): Promise<IndexedDbTables> {
    for (let inOneGo = operation !== "written"; ;) {
      while (this.freezing.over) await this.freezing.over;
      const freezes = this.freezing.count;
      let tables: IndexedDbTables | undefined;
      try {
        if (this.closed) throw storeClosed();
        tables = this.latest.fetch = await this.begin(operation === "written" ? "readwrite" : "readonly");
        const absorb = await this.read(tables, inOneGo);
        // Decoding may take long, and meanwhile even a reader would keep the other tabs from writing.
        if (operation !== "written") void tables.commit();
        absorb?.();
        if (absorb) return tables;
        inOneGo = false;
      } catch (error) {
        tables?.abort();
        if (this.freezing.count === freezes) throw this.explain(error, operation);
      }
    }
  }

  private async begin(mode: "readonly" | "readwrite"): Promise<IndexedDbTables> {
    try {
      if (this.db) return IndexedDbTables.begin(this.db, mode);
    } catch (error) {
      // The browser has closed the connection, and has yet to say so.
      if ((error as Error).name !== "InvalidStateError") throw error;
    }
    const opening = openDatabase(this.name, this.place, this.head === undefined);
    const db = await this.patiently(opening).catch((error) => {
      opening.then((late) => late.close()).catch(() => {});
      throw error;
    });
    // Whoever deletes or upgrades the database waits for us to let go. Opening it anew then shows what has happened.
    db.onversionchange = db.onclose = () => {
      db.close();
      if (this.db === db) this.db = undefined;
      this.follower.hint(Infinity);
    };
    this.db = db;
    return IndexedDbTables.begin(db, mode);
  }

  /**
   * Reads what the store lacks, and gives the function that takes it in. With `inOneGo` it makes all its requests at
   * once, so the transaction ends even if this tab stops without notice. It gives undefined if the snapshot is needed
   * too, and the caller must try again without `inOneGo`.
   */
  private async read(tables: IndexedDbTables, inOneGo: boolean): Promise<(() => void) | undefined> {
    const { store, usage } = this;
    if (!this.head) return this.readAtOpening(tables);
    const { version } = store;
    const answers = Promise.all([tables.head(), tables.entriesAfter(version), tables.hasEntry(version)]);
    if (inOneGo) void tables.commit();
    const [head, entries, logged] = await this.patiently(answers);
    if (head.id !== this.head.id) throw deleted(this.place);
    if (head.version < version && !logged) throw replaced(this.place, "has gone back to an earlier version");
    if (head.version > version && entries[0]?.version !== version + 1)
      return inOneGo ? undefined : this.readWhole(tables, head);
    expectUnbroken(entries, version);
    return () => {
      usage.rebase((this.head = head));
      for (const entry of entries) this.absorb(entry, writesOf(entry, store));
      // The store has caught up, so a commit of this tab's that it still lacks has not happened.
      this.origins.clear();
    };
  }

  private async readAtOpening(tables: IndexedDbTables): Promise<() => void> {
    const [head, definitions] = await this.patiently(Promise.all([tables.head(), tables.definitions()]));
    const absorb = await this.readWhole(tables, head);
    return () => {
      this.follower.loadDefinitions(definitions);
      absorb();
    };
  }

  /** For a store that is new, or that the log has left behind: all that it lacks is one net commit. */
  private async readWhole(tables: IndexedDbTables, head: Head): Promise<() => void> {
    const { store, usage } = this;
    const [parts, entries] = await Promise.all([tables.snapshot(head), tables.entriesAfter(head.version)]);
    return () => {
      store.absorb(head.version + entries.length, differences(store.roots(), rootsOf(head.version, parts, entries)));
      usage.rebase((this.head = head));
      for (const entry of entries) usage.count(entry);
    };
  }

  /** Waits for the browser, which makes us wait for the other tabs, until `timeout`. */
  private async patiently<T>(answer: Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.giveUp?.(stillLocked(this.place, this.timeout)), this.timeout);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.giveUp = reject;
        answer.then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  /** No commit waits for a compaction, and none fails with it: the log has them all in any case. */
  private compactIfDue(): void {
    if (this.compacting || !this.usage.isWasteful()) return;
    this.compacting = true;
    this.compact().then(
      (done) => {
        this.compacting = false;
        if (done) this.compactIfDue();
      },
      () => {
        this.compacting = false;
        this.usage.postpone();
      },
    );
  }

  /** Replaces the snapshot by one of the present roots, unless another tab is first. Tells whether it has. */
  private async compact(): Promise<boolean> {
    const [{ version }, old] = [this.store, this.head!];
    const wanted = (): boolean => !this.closed && this.head!.version === old.version;
    const parts = await encodeSnapshot(version, [...this.store.roots()], wanted);
    if (!parts || !this.db || this.freezing.over) return false;
    const tables = (this.latest.compaction = IndexedDbTables.begin(this.db, "readwrite"));
    try {
      const found = await tables.head();
      if (found.id !== old.id || found.version !== old.version) return false;
      const head = tables.replaceSnapshot(old.id, version, parts);
      tables.dropEntriesBefore(this.usage.firstKept(head));
      await tables.commit();
      this.usage.rebase((this.head = head));
      return true;
    } finally {
      tables.abort();
    }
  }

  private explain(error: unknown, operation: Operation): unknown {
    if (error instanceof Damage) return damaged(this.place, error.message);
    if (!(error instanceof DOMException)) return error;
    const full = error.name === "QuotaExceededError";
    const why = full ? "the browser's quota for this site is used up" : error.message.replace(/\.$/, "");
    return failed(this.place, operation, why, error);
  }
}
