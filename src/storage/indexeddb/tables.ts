import { Damage } from "../codec/bytes";
import { type LogEntry, SnapshotWriter } from "../log";
import { type Database, resultOf, scope, type Transaction } from "./api";

const [HEAD, SNAPSHOT, LOG] = ["livedag_head", "livedag_snapshot", "livedag_log"];
const NAMES = [HEAD, SNAPSHOT, LOG];

/** The key in `HEAD` of the optional block of saved definitions. */
const DEFINITIONS = 1;

/** The one record that describes the snapshot. */
export interface Head {
  /** Random. It tells this store from one that has been made since under the same name. */
  readonly id: string;
  readonly version: number;
  readonly parts: number;
  readonly bytes: number;
}

export function isOurs(db: Database): boolean {
  return db.objectStoreNames.contains(HEAD);
}

/** The object stores of a store in IndexedDB, as one transaction sees them. */
export class IndexedDbTables {
  /** Resolves when the transaction is on the disk, and rejects if it was aborted. */
  private readonly ended: Promise<void>;

  private constructor(private readonly transaction: Transaction) {
    this.ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new DOMException("it was aborted", "AbortError"));
    });
    this.ended.catch(() => {});
  }

  /** A transaction that may write has the lock: the browser runs one at a time, among all tabs. */
  static begin(db: Database, mode: "readonly" | "readwrite"): IndexedDbTables {
    const missing = NAMES.find((name) => !db.objectStoreNames.contains(name));
    if (missing) throw new Damage(`it lacks the object store ${missing}`);
    return new IndexedDbTables(db.transaction(NAMES, mode, { durability: "strict" }));
  }

  /** Makes an empty store, within the transaction that makes the database. */
  static create(db: Database, transaction: Transaction): void {
    for (const name of NAMES) db.createObjectStore(name);
    const parts: Uint8Array[] = [];
    new SnapshotWriter(0, Infinity, (block) => parts.push(block)).flush();
    const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
    new IndexedDbTables(transaction).replaceSnapshot(id, 0, parts);
  }

  async head(): Promise<Head> {
    const head = await resultOf(this.transaction.objectStore<Head>(HEAD).get(0));
    if (!Number.isSafeInteger(head?.version)) throw new Damage("its snapshot is incomplete");
    return head!;
  }

  async snapshot(head: Head): Promise<Uint8Array[]> {
    const parts = await resultOf(this.transaction.objectStore<Uint8Array>(SNAPSHOT).getAll());
    if (parts.length === 0 || parts.length !== head.parts) throw new Damage("its snapshot is incomplete");
    return parts;
  }

  definitions(): Promise<Uint8Array | undefined> {
    return resultOf(this.transaction.objectStore<Uint8Array>(HEAD).get(DEFINITIONS));
  }

  writeDefinitions(block: Uint8Array): void {
    this.transaction.objectStore(HEAD).put(block, DEFINITIONS);
  }

  entriesAfter(version: number): Promise<LogEntry[]> {
    return resultOf(this.transaction.objectStore<LogEntry>(LOG).getAll(scope.IDBKeyRange.lowerBound(version, true)));
  }

  async hasEntry(version: number): Promise<boolean> {
    return (await resultOf(this.transaction.objectStore(LOG).count(version))) > 0;
  }

  append(entry: LogEntry): void {
    this.transaction.objectStore(LOG).add(entry, entry.version);
  }

  replaceSnapshot(id: string, version: number, parts: readonly Uint8Array[]): Head {
    const snapshot = this.transaction.objectStore(SNAPSHOT);
    snapshot.clear();
    parts.forEach((block, part) => snapshot.add(block, part));
    const head = { id, version, parts: parts.length, bytes: parts.reduce((sum, { length }) => sum + length, 0) };
    this.transaction.objectStore(HEAD).put(head, 0);
    return head;
  }

  dropEntriesBefore(version: number): void {
    this.transaction.objectStore(LOG).delete(scope.IDBKeyRange.upperBound(version, true));
  }

  commit(): Promise<void> {
    try {
      this.transaction.commit?.();
    } catch {
      // It has been aborted, and `ended` says why.
    }
    return this.ended;
  }

  abort(): void {
    try {
      this.transaction.abort();
    } catch {
      // It has ended already.
    }
  }
}
