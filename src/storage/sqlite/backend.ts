import type { Storage } from "../../store/commit/storage";
import type { ForeignWrite } from "../../store/commit/transactions";
import type { Store } from "../../preset/store";
import type { Write } from "../../table/root";
import { checksumOf } from "../codec/block";
import { differences } from "../differences";
import { entryOf, expectUnbroken, type LogEntry, writesOf } from "../log";
import { isLasting, replaced } from "../refusals";
import { SavedDefinitions } from "../saved-definitions";
import { keptBytes, Usage } from "../usage";
import type { SqliteFile } from "./file";
import { SqliteTables } from "./tables";

/** SQLite cannot wake another process, so each looks for new commits this often. A look takes a few microseconds. */
const POLL_MS = 20;
/** What a row of the log takes beside its writes. */
const ROW_BYTES = 16;
/** A larger commit is stored as a snapshot, which comes in parts. */
const LARGEST_ENTRY = 64 << 20;

/** Keeps a store and an SQLite file in step, both ways. */
export class SqliteBackend implements Storage {
  private readonly tables: SqliteTables;
  private readonly definitions: SavedDefinitions;
  private readonly poller: NodeJS.Timeout;
  /** The version that the store is at; -1 until the file has been read. */
  private version = -1;
  /** The checksum of the last commit that was fetched or made, if that was in the log. */
  private checksum: string | undefined;
  /** The file's edition when it was last read. */
  private edition: string | undefined;
  /** Commits that have been fetched but not yet absorbed, the next one last. */
  private backlog: { version: number; writes: () => ForeignWrite[] }[] = [];
  private readonly usage = new Usage(ROW_BYTES);
  private failure: unknown;

  constructor(
    private readonly store: Store,
    private readonly file: SqliteFile,
  ) {
    this.tables = new SqliteTables(file);
    this.definitions = new SavedDefinitions(store);
    try {
      file.patiently(() => this.tables.prepare());
      const saved = file.patiently(() => file.read(() => (this.fetch(), this.tables.definitions())));
      this.absorb();
      this.definitions.load(saved);
    } catch (error) {
      file.closeUntouched();
      throw file.explain(error, "opened");
    }
    this.poller = setInterval(() => this.refresh(), POLL_MS);
    // Under Jest with jsdom a timer is a number, as in a browser.
    this.poller.unref?.();
  }

  begin(): void {
    if (this.failure) throw this.failure;
    try {
      this.file.lock();
      this.catchUp();
    } catch (error) {
      this.file.rollback();
      throw this.noted(error);
    }
  }

  commit(version: number, writes: readonly Write[]): void {
    const entry = entryOf(version, writes, ROW_BYTES, LARGEST_ENTRY);
    try {
      if (!entry) this.compact(version);
      else if (!this.usage.isWasteful(entry) || !this.tryToCompact(entry)) {
        this.tables.append(entry);
        this.file.commit();
        this.usage.count(entry);
      }
    } catch (error) {
      throw this.noted(error);
    }
    this.version = version;
    this.checksum = entry && checksumOf(entry.block);
  }

  rollback(): void {
    this.file.rollback();
  }

  save(): void {
    const { definitions, file, tables } = this;
    if (this.failure) throw this.failure;
    const present = definitions.present();
    const revise = definitions.revisionFor(present);
    if (!revise) return;
    try {
      file.lock();
      tables.expectOurs();
      const before = file.edition;
      tables.writeDefinitions(revise(tables.definitions()));
      const after = file.edition;
      file.commit();
      // Making the table changes the edition, which would cost a comparison of all the roots at the next fetch.
      if (this.edition === before) this.edition = after;
    } catch (error) {
      file.rollback();
      throw this.noted(error);
    }
    definitions.noteSaved(present);
  }

  close(): void {
    clearInterval(this.poller);
    this.backlog = [];
    if (this.failure) this.file.closeUntouched();
    else this.file.close();
  }

  refresh(): void {
    if (this.store.busy) return;
    try {
      this.file.expectInPlace();
      this.catchUp();
    } catch (error) {
      // A fault that may pass, like a busy file, is left to the next look.
      this.noted(error);
    }
    if (!this.failure) return;
    clearInterval(this.poller);
    this.store.fail(this.failure);
  }

  private noted(error: unknown): unknown {
    const explained = this.file.explain(error, "written");
    if (isLasting(explained)) this.failure ??= explained;
    return explained;
  }

  /**
   * Brings the store up to date. Subscribers run during this call, and one that writes calls it again, so it must be
   * re-entrant.
   */
  private catchUp(): void {
    this.absorb();
    if (this.failure || !this.file.isOpen || !this.file.changed()) return;
    this.file.read(() => this.fetch());
    this.absorb();
  }

  private absorb(): void {
    for (let next; !this.failure && (next = this.backlog.pop());) {
      this.version = next.version;
      try {
        this.store.absorb(next.version, next.writes());
      } catch (error) {
        // To go on without this commit would be to show, and to build on, a state that the file never had.
        throw (this.failure = this.file.explain(error, "opened"));
      }
    }
  }

  /** Fills the backlog: commit by commit if the log reaches back far enough, and otherwise from the snapshot. */
  private fetch(): void {
    const { tables, store } = this;
    tables.expectOurs();
    if (this.version < 0) tables.expectSound();
    const head = tables.head();
    const { edition } = this.file;
    const swapped = this.version >= 0 && edition !== this.edition;
    if (this.version >= 0 && !this.isInHistory(head.version, swapped)) {
      throw replaced(this.file.place, "has gone back to an earlier version");
    }
    let entries = this.version < 0 ? [] : tables.entriesAfter(this.version);
    const backlog: typeof this.backlog = [];
    // Follow the log if it continues from the store's version. If the file may have been swapped and its snapshot is
    // newer than the store, nothing shows that the log continues this store's history, so compare with the snapshot
    // instead.
    if (head.version <= this.version || (!swapped && entries[0]?.version === this.version + 1)) {
      expectUnbroken(entries, this.version);
      for (const entry of entries) backlog.push({ version: entry.version, writes: () => writesOf(entry, store) });
    } else {
      entries = tables.entriesAfter(head.version);
      const roots = tables.roots(head.version, entries);
      backlog.push({
        version: head.version + entries.length,
        writes: () => differences(store.roots(), roots),
      });
    }
    this.usage.rebase(head);
    for (const entry of entries) this.usage.count(entry);
    this.backlog = backlog.reverse();
    this.checksum = entries.length > 0 ? checksumOf(entries.at(-1)!.block) : tables.checksumAt(tables.latest());
    this.edition = edition;
  }

  /** Whether the file's history leads through the state that the store is in, as far as the file can tell. */
  private isInHistory(snapshot: number, swapped: boolean): boolean {
    const { tables, version } = this;
    if (tables.latest() < version) return false;
    const checksum = tables.checksumAt(version);
    if (checksum !== undefined && this.checksum !== undefined && checksum !== this.checksum) return false;
    if (!swapped || snapshot > version) return true;
    // A checksum covers one commit, and two histories may end in the same one.
    const entries = tables.entriesAfter(snapshot);
    const roots = tables.roots(snapshot, entries.slice(0, version - snapshot));
    return differences(this.store.roots(), roots).length === 0;
  }

  /**
   * Commits by a compaction, and tells whether that worked. If not, the lock is held again, and the caller appends the
   * commit to the log: a disk with no room for a snapshot may still have room for that.
   */
  private tryToCompact(entry: LogEntry): boolean {
    try {
      this.compact(entry.version, entry);
      return true;
    } catch (error) {
      if (isLasting(this.noted(error))) throw error;
      this.usage.postpone(entry);
      this.file.rollback();
      this.file.lock();
      if (this.file.changed()) throw error;
      return false;
    }
  }

  /** Commits by writing a new snapshot. The end of the log stays, for the readers that have yet to see it. */
  private compact(version: number, entry?: LogEntry): void {
    const { tables } = this;
    const bytes = tables.writeSnapshot(version, this.store.roots());
    const kept = keptBytes(bytes);
    const keeps = entry !== undefined && entry.block.length <= kept;
    if (keeps) tables.append(entry);
    tables.trimLog(keeps ? kept : 0, ROW_BYTES);
    this.file.commit();
    this.usage.rebase({ version, bytes });
    this.file.shrink();
  }
}
