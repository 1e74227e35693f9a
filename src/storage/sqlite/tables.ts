import type { Root } from "../../table/root";
import { checksumOf, FORMAT } from "../codec/block";
import { Damage } from "../codec/bytes";
import { type LogEntry, rootsOf, SnapshotWriter } from "../log";
import { expectFormat, notAStore } from "../refusals";
import type { SnapshotSize } from "../usage";
import type { SqliteFile } from "./file";

/** "LDAG", in the file's header. */
const APPLICATION_ID = 0x4c444147;
/** A snapshot is cut into parts of about this size, which bounds the memory that writing it takes. */
const PART_BYTES = 8 << 20;

const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT};
  CREATE TABLE head (version INTEGER NOT NULL, parts INTEGER NOT NULL) STRICT;
  CREATE TABLE snapshot (part INTEGER PRIMARY KEY, block BLOB NOT NULL) STRICT;
  CREATE TABLE log (version INTEGER PRIMARY KEY, stale INTEGER NOT NULL, block BLOB NOT NULL) STRICT;`;

/** This table is optional. The first save makes it. */
const DEFINITIONS_SCHEMA = "CREATE TABLE livedag_definitions (id INTEGER PRIMARY KEY, block BLOB NOT NULL) STRICT";

// These last for the connection, and write nothing. Without fullfsync, macOS leaves a commit in the drive's cache.
const SETTINGS = `
  PRAGMA synchronous = FULL;
  PRAGMA fullfsync = ON;
  PRAGMA wal_autocheckpoint = 200;
  PRAGMA journal_size_limit = ${1 << 20};`;

/** The tables of a store in SQLite: a snapshot of all roots at some version, and a log of commits. */
export class SqliteTables {
  constructor(private readonly file: SqliteFile) {}

  /** Makes the tables if the database is empty. Any other database is only read. */
  prepare(): void {
    const { file } = this;
    const blank = file.read(() => this.isBlank());
    file.exec(SETTINGS);
    if (!blank) return;
    file.exec("PRAGMA auto_vacuum = FULL");
    file.lock();
    try {
      if (this.isBlank()) {
        file.exec(SCHEMA);
        this.writeSnapshot(0, []);
      }
      file.commit();
    } finally {
      file.rollback();
    }
  }

  private isBlank(): boolean {
    const marked = this.file.value("PRAGMA application_id") !== 0 || this.file.value("PRAGMA user_version") !== 0;
    if (!marked && this.file.value("SELECT count(*) FROM sqlite_schema") === 0) return true;
    this.expectOurs();
    return false;
  }

  expectOurs(): void {
    const { file } = this;
    if (file.value("PRAGMA application_id") !== APPLICATION_ID) {
      throw notAStore(file.place, "it is another program's SQLite database");
    }
    expectFormat(file.place, file.value("PRAGMA user_version") as number);
  }

  /** Checks what the blocks' checksums cannot: that SQLite's pages are in order, and hide no row. */
  expectSound(): void {
    if (this.file.value("PRAGMA quick_check(1)") !== "ok") throw new Damage("SQLite finds it malformed");
  }

  head(): SnapshotSize {
    const heads = this.file.sql("SELECT version, parts FROM head").all() as { version: number; parts: number }[];
    const found = this.file.sql("SELECT count(*) AS parts, total(length(block)) AS bytes FROM snapshot").get();
    const { parts, bytes } = found as { parts: number; bytes: number };
    if (heads.length !== 1 || parts === 0 || parts !== heads[0].parts) throw new Damage("its snapshot is incomplete");
    return { version: heads[0].version, bytes };
  }

  /** The roots that the snapshot, whose version is `version`, and the commits after it add up to. */
  roots(version: number, entries: readonly LogEntry[]): Root[] {
    const parts = this.file.sql("SELECT block FROM snapshot ORDER BY part").pluck().iterate();
    return rootsOf(version, parts as Iterable<Uint8Array>, entries);
  }

  /** The version of the last commit. */
  latest(): number {
    return this.file.value("SELECT max(version, coalesce((SELECT max(version) FROM log), 0)) FROM head") as number;
  }

  entriesAfter(version: number): LogEntry[] {
    return this.file.sql("SELECT * FROM log WHERE version > ? ORDER BY version").all(version) as LogEntry[];
  }

  /** The checksum of a commit, if the log has it. */
  checksumAt(version: number): string | undefined {
    const start = this.file.sql("SELECT substr(block, 1, 8) FROM log WHERE version = ?").pluck().get(version);
    return Buffer.isBuffer(start) ? checksumOf(start) : undefined;
  }

  append({ version, stale, block }: LogEntry): void {
    this.file.sql("INSERT INTO log VALUES (?, ?, ?)").run(version, stale, block);
  }

  /** Replaces the snapshot, and gives the size of the new one. */
  writeSnapshot(version: number, roots: Iterable<Root>): number {
    const { file } = this;
    file.exec("DELETE FROM snapshot; DELETE FROM head");
    const insert = file.sql("INSERT INTO snapshot VALUES (?, ?)");
    const writer = new SnapshotWriter(version, PART_BYTES, (block, part) => insert.run(part, block));
    for (const root of roots) writer.add(root);
    writer.flush();
    file.sql("INSERT INTO head VALUES (?, ?)").run(version, writer.parts);
    return writer.bytes;
  }

  /** The block of the saved definitions, if there is one. */
  definitions(): Uint8Array | undefined {
    if (!this.hasDefinitions()) return undefined;
    return this.file.value("SELECT block FROM livedag_definitions WHERE id = 0") as Uint8Array | undefined;
  }

  writeDefinitions(block: Uint8Array): void {
    if (!this.hasDefinitions()) this.file.exec(DEFINITIONS_SCHEMA);
    this.file.sql("REPLACE INTO livedag_definitions VALUES (0, ?)").run(block);
  }

  private hasDefinitions(): boolean {
    return this.file.value("SELECT count(*) FROM sqlite_schema WHERE name = 'livedag_definitions'") !== 0;
  }

  /** Drops all but the last `bytes` of the log, counting `overhead` for each row. */
  trimLog(bytes: number, overhead: number): void {
    const sums = "SELECT version, sum(length(block) + ?) OVER (ORDER BY version DESC) AS bytes FROM log";
    this.file
      .sql(`DELETE FROM log WHERE version <= (SELECT max(version) FROM (${sums}) WHERE bytes > ?)`)
      .run(overhead, bytes);
  }
}
