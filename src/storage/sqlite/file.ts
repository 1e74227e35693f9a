import type { BigIntStats } from "node:fs";
import type Sqlite from "better-sqlite3";
import { LivedagError, quote } from "../../dag/error";
import { fs, paths } from "../builtins";
import { loadDriver } from "../driver";
import { Damage } from "../codec/bytes";
import { type Operation, damaged, failed, notAStore, replaced, stillLocked } from "../refusals";

const SMALLEST_DATABASE = 512;
const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** The identities of the files whose lock this thread holds. To wait for one would be to wait for oneself. */
const locked = new Set<string>();

let driver: typeof Sqlite | undefined;

function loadSqlite(): typeof Sqlite {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const load = (): typeof Sqlite => require("better-sqlite3");
  return loadDriver("SQLite", "better-sqlite3@12", load, (Driver) => new Driver(":memory:").close());
}

/** A connection to an SQLite file: opening, waiting, transactions and errors. It knows nothing of the tables. */
export class SqliteFile {
  /** How errors name the file. */
  readonly place: string;
  private path: string;
  private readonly Driver = (driver ??= loadSqlite());
  private readonly statements = new Map<string, Sqlite.Statement>();
  private db!: Sqlite.Database;
  private opened!: BigIntStats;
  private openings = 0;
  private seen: unknown;
  private holdsLock = false;
  private askedForWal = false;

  constructor(
    name: string,
    private readonly timeout: number,
    private readonly interrupt: (() => boolean) | undefined,
  ) {
    this.place = `The file ${quote(name)}`;
    this.path = fs.existsSync(name) ? fs.realpathSync(name) : paths.resolve(name);
    try {
      this.open();
      // A link on the way to a new file may be pointed elsewhere later on.
      this.path = fs.realpathSync(this.path);
    } catch (error) {
      throw error instanceof LivedagError ? error : this.failure("opened", error as Error);
    }
  }

  private open(): void {
    const { path } = this;
    const found = statusOf(path);
    if (!fs.existsSync(paths.dirname(path))) throw new Error("its folder does not exist");
    if (found && !found.isFile()) throw new Error(found.isDirectory() ? "it is a folder" : "it is no plain file");
    // SQLite would take a file of one byte for an empty database, and overwrite it.
    if (found && found.size > 0 && found.size < SMALLEST_DATABASE) throw notAStore(this.place, "it is no SQLite file");
    // Even to read, SQLite makes two files beside the database. Where it may not write, that fails, or leaves files
    // that lock the owner out. Without them nobody has the database open, so a copy in memory is as good.
    const db =
      found && !(isWritable(path) && isWritable(paths.dirname(path))) && !fs.existsSync(`${path}-wal`)
        ? new this.Driver(withoutWal(fs.readFileSync(path)), { readonly: true })
        : new this.Driver(path, { timeout: 0 });
    this.db?.close();
    this.db = db;
    this.opened = found ?? statusOf(path)!;
    this.openings++;
    this.askedForWal = false;
    this.statements.clear();
    this.seen = undefined;
  }

  get isOpen(): boolean {
    return this.db.open;
  }

  sql(text: string): Sqlite.Statement {
    let statement = this.statements.get(text);
    if (!statement) this.statements.set(text, (statement = this.db.prepare(text)));
    return statement;
  }

  /** The first value that a query gives. */
  value(text: string): unknown {
    return this.sql(text).pluck().get();
  }

  exec(script: string): void {
    this.db.exec(script);
  }

  /** Whether another connection has written since the last `read`. */
  changed(): boolean {
    const original = this.db.memory && statusOf(this.path);
    if (original && (original.mtimeNs !== this.opened.mtimeNs || fs.existsSync(`${this.path}-wal`))) this.open();
    return this.value("PRAGMA data_version") !== this.seen;
  }

  /** Changes when the file's contents may have been swapped, as by a restore. No commit of ours changes it. */
  get edition(): string {
    return `${this.openings} ${this.value("PRAGMA schema_version")}`;
  }

  /** Refuses to go on with a file that its path no longer leads to. */
  expectInPlace(): void {
    const now = statusOf(this.path);
    if (!now || identityOf(now) !== identityOf(this.opened)) {
      throw replaced(this.place, "has been deleted, moved or replaced");
    }
  }

  /** Runs `work` on one state of the file, and if it succeeds takes that state as seen. */
  read<T>(work: () => T): T {
    const own = !this.db.inTransaction;
    if (own) this.sql("BEGIN").run();
    try {
      const state = this.value("PRAGMA data_version");
      const result = work();
      this.seen = state;
      return result;
    } finally {
      if (own) this.rollback();
    }
  }

  /** Takes the write lock, waiting for it if need be. */
  lock(): void {
    if (locked.has(identityOf(this.opened))) {
      throw new LivedagError("busy", `${this.place} is locked by a transaction of another store in this process.`);
    }
    this.expectInPlace();
    // A copy by VACUUM INTO has a rollback journal, with which any reader gets in the way of a commit.
    if (!this.askedForWal) this.patiently(() => this.exec("PRAGMA journal_mode = WAL"));
    this.askedForWal = true;
    this.patiently(() => this.sql("BEGIN IMMEDIATE").run());
    locked.add(identityOf(this.opened));
    this.holdsLock = true;
  }

  commit(): void {
    this.sql("COMMIT").run();
    this.rollback();
  }

  /** Ends whatever transaction is open. After some errors SQLite has done so already. */
  rollback(): void {
    if (this.holdsLock) locked.delete(identityOf(this.opened));
    this.holdsLock = false;
    if (this.db.inTransaction) this.sql("ROLLBACK").run();
  }

  /** Gives freed pages back to the system, unless another connection is in the way. */
  shrink(): void {
    try {
      this.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch {
      // The commits are safe in the write-ahead log, and a later checkpoint does the same.
    }
  }

  /**
   * Repeats `work` while the file is busy. SQLite's own waiting cannot be interrupted, and sleeps so long between
   * tries that a writer in a loop starves all others.
   */
  patiently<T>(work: () => T): T {
    for (let deadline: number | undefined; ;) {
      try {
        return work();
      } catch (error) {
        if (!/^SQLITE_(BUSY|PROTOCOL)/.test(codeOf(error))) throw error;
      }
      if (performance.now() > (deadline ??= performance.now() + this.timeout))
        throw stillLocked(this.place, this.timeout);
      if (this.interrupt?.()) throw new LivedagError("interrupted", "Interrupted.");
      Atomics.wait(PAUSE, 0, 0, 0.25 + Math.random());
    }
  }

  /** The error for users, if `error` is about the file. */
  explain(error: unknown, operation: Operation): unknown {
    if (error instanceof Damage) return damaged(this.place, error.message);
    const code = codeOf(error);
    if (code === "SQLITE_NOTADB") return notAStore(this.place, "it is no SQLite file");
    if (code.startsWith("SQLITE_CORRUPT")) return damaged(this.place, "SQLite finds it malformed");
    // Our statements are sound, so they fail to compile only where a table is not as we made it.
    if (code === "SQLITE_ERROR") return damaged(this.place, `SQLite reports ${quote((error as Error).message)}`);
    return code === "" ? error : this.failure(operation, error as Error);
  }

  private failure(operation: Operation, cause: Error): LivedagError {
    const code = codeOf(cause);
    const why = CAUSES.find(([start]) => code.startsWith(start))?.[1] ?? cause.message;
    return failed(this.place, operation, why, cause);
  }

  close(): void {
    this.rollback();
    this.db.close();
  }

  /** Closes without the checkpoint that would move a leftover write-ahead log into the file. */
  closeUntouched(): void {
    let bystander: Sqlite.Database | undefined;
    try {
      // Only the last connection to close makes a checkpoint, and one that is read-only cannot.
      if (fs.statSync(`${this.path}-wal`).size > 0)
        bystander = new this.Driver(this.path, { readonly: true, timeout: 0 });
      bystander?.pragma("user_version");
    } catch {
      // There is no log, or none that SQLite can use.
    }
    this.close();
    bystander?.close();
  }
}

const CAUSES = [
  ["SQLITE_FULL", "the disk is full"],
  ["SQLITE_READONLY", "it is read-only"],
  ["SQLITE_CANTOPEN", "the system denies access to it or to its folder"],
  ["SQLITE_IOERR", "the disk reports an error, or has no room"],
  ["EACCES", "the system denies access to it or to its folder"],
  ["ENOTDIR", "its folder does not exist"],
];

function codeOf(error: unknown): string {
  const code = error instanceof LivedagError ? undefined : (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : "";
}

function statusOf(path: string): BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** The same for a file by whichever link it is reached. */
function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

function isWritable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A database in memory cannot have a write-ahead log, which bytes 18 and 19 of the header ask for. */
function withoutWal(image: Buffer): Buffer {
  return image.length < SMALLEST_DATABASE ? image : image.fill(1, 18, 20);
}
