import { globPieces } from "../../dag/glob";
import { FORMAT } from "../codec/block";
import { Damage } from "../codec/bytes";
import { expectFormat, foreign } from "../refusals";
import { type Session, SessionError } from "./session";

// Statements are sent as scripts, several in one round trip, and scripts take no parameters.
// So nothing enters one but numbers, and bytes in hexadecimal.

/** "LDAG": the first half of the key of each advisory lock that livedag takes. */
const LOCK_CLASS = 0x4c444147;
/** A large commit is sent in scripts of about this length. */
const SCRIPT_LENGTH = 1 << 20;

const SCHEMA = `
  CREATE TABLE livedag_store (format integer NOT NULL);
  CREATE TABLE livedag_commits (
    version bigint PRIMARY KEY, token bytea NOT NULL, next_rank bigint NOT NULL, made timestamptz NOT NULL);
  CREATE TABLE livedag_writes (
    version bigint, position integer, key bytea NOT NULL, rank bigint NOT NULL, credit bigint NOT NULL,
    block bytea NOT NULL, superseded bigint, PRIMARY KEY (version, position));
  CREATE INDEX livedag_writes_current ON livedag_writes (rank) WHERE superseded IS NULL;
  CREATE INDEX livedag_writes_superseded ON livedag_writes (superseded) WHERE superseded IS NOT NULL;
  INSERT INTO livedag_store VALUES (${FORMAT});
  INSERT INTO livedag_commits VALUES (0, uuid_send(gen_random_uuid()), 0, now())`;

/** A row of livedag_commits. */
export interface Stamp {
  readonly version: number;
  /** Random, in hexadecimal. By it a writer knows its own commit, and a reader the history that it has followed. */
  readonly token: string;
  /** Above every rank given so far. A client that holds a part of the keys could not tell. */
  readonly nextRank: number;
}

/** What a client reads of a row of livedag_writes. */
export interface StoredWrite {
  readonly version: number;
  readonly position: number;
  readonly key: string;
  /** The bytes of patches that may still follow before the root is written whole again. */
  readonly credit: number;
  readonly block: Buffer;
}

/** A row of livedag_writes, as its writer has it. */
export interface NewWrite extends StoredWrite {
  readonly rank: number;
  readonly deletes: boolean;
  /** The rank of the root whose rows this one makes needless. */
  readonly supersedes: number | undefined;
}

/** Commits, in order, and some of their writes, in order. */
export interface News {
  readonly stamps: Stamp[];
  readonly writes: StoredWrite[];
}

/** The tables of a store on PostgreSQL, as one session sees them. */
export class PostgresTables {
  private readonly filter: string;
  private channel = "";

  /** `only` is the glob of the keys to read. */
  constructor(
    readonly session: Session,
    only: string | undefined,
  ) {
    const pattern = only === undefined ? undefined : globPieces(only).map((piece) => piece.replace(/[\\%_]/g, "\\$&"));
    this.filter = pattern ? `key LIKE ${literal(Buffer.from(pattern.join("%")))}` : "true";
  }

  /**
   * Sets the session up. Every session of one client holds the advisory lock `identity`. So once this returns, the
   * client's previous session is over, and a commit that it had sent has either happened or never will.
   */
  async enter(identity: bigint, timeout: number): Promise<void> {
    // The keepalives end the session of a machine that has vanished, perhaps while it held the write lock.
    await this.session.run(`
      SET lock_timeout = ${timeout};
      SET default_transaction_isolation = 'read committed';
      SET bytea_output = hex;
      SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3;
      SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
      SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
        AND classid = '${identity >> 32n}' AND objid = '${identity & 0xffffffffn}';
      SELECT pg_advisory_lock(${identity})`);
  }

  /** Makes the tables if there are none, and refuses those that are not ours. */
  async prepare(): Promise<void> {
    const { session } = this;
    const missing = async (): Promise<boolean> =>
      (await session.run("SELECT to_regclass('livedag_store')"))[0][0][0] === null;
    try {
      if (await missing()) {
        await session.run(`SELECT pg_advisory_lock(${LOCK_CLASS}, 0)`);
        if (await missing()) await session.run(SCHEMA);
        await session.run(`SELECT pg_advisory_unlock(${LOCK_CLASS}, 0)`);
      }
      const [[format]] = await session.run("SELECT format FROM livedag_store");
      expectFormat(session.place, Number(format?.[0]));
    } catch (error) {
      // A table exists already, or lacks its column.
      if (!(error instanceof SessionError) || (error.state !== "42P07" && error.state !== "42703")) throw error;
      throw foreign(session.place, "a table there has one of livedag's names, but not its contents");
    }
  }

  /** Each store has a channel of its own, though several may share a database. */
  async listen(): Promise<void> {
    const [[[oid]]] = await this.session.run("SELECT 'livedag_store'::regclass::oid");
    this.channel = `livedag_${Number(oid)}`;
    await this.session.run(`LISTEN ${this.channel}`);
  }

  /** The last commit, and the writes that the roots are made of. `locked` says that `lock` has been called. */
  current(locked: boolean): Promise<News> {
    return this.read(locked ? "" : SNAPSHOT, "ORDER BY version DESC LIMIT 1", "superseded IS NULL", locked);
  }

  /** The commits from `version` on, and the writes after it. With `lock`, a transaction begins and takes the lock. */
  since(version: number, lock: boolean): Promise<News> {
    // Unlike the lock on a row that is being updated, a table's lock is granted in order. Readers pass it.
    const begin = lock ? "BEGIN; LOCK TABLE livedag_store IN EXCLUSIVE MODE;" : SNAPSHOT;
    // Until a table has been analysed, the planner uses its index only for a range with two ends.
    const from = (first: number): string => `version BETWEEN ${first} AND ${Number.MAX_SAFE_INTEGER}`;
    return this.read(begin, `WHERE ${from(version)} ORDER BY version`, from(version + 1), lock);
  }

  private async read(begin: string, whichCommits: string, whichWrites: string, staysOpen: boolean): Promise<News> {
    const [[format], commits, writes] = await this.session.run(`${begin}
      SELECT format FROM livedag_store;
      SELECT version, token, next_rank FROM livedag_commits ${whichCommits};
      SELECT version, position, key, credit, block FROM livedag_writes WHERE ${whichWrites} AND ${this.filter}
        ORDER BY version, position;
      ${staysOpen ? "" : "COMMIT"}`);
    expectFormat(this.session.place, Number(format?.[0]));
    const stamps = commits.map(([version, token, nextRank]) => ({
      version: Number(version),
      token: token!.slice(2),
      nextRank: Number(nextRank),
    }));
    const gap = stamps.findIndex(({ version }, i) => version !== stamps[0].version + i);
    if (gap >= 0) throw new Damage(`commit ${stamps[0].version + gap} is missing`);
    return {
      stamps,
      writes: writes.map(([version, position, key, credit, block]) => ({
        version: Number(version),
        position: Number(position),
        key: bytesOf(key!).toString(),
        credit: Number(credit),
        block: bytesOf(block!),
      })),
    };
  }

  /** Sends the writes of a commit, and gives the script that will complete it. Until that is sent, nothing is sure. */
  async stage({ version, token, nextRank }: Stamp, writes: readonly NewWrite[]): Promise<string> {
    let [script, length, start] = ["", 0, 0];
    for (let end = 1; end <= writes.length; end++) {
      length += 2 * (writes[end - 1].block.length + writes[end - 1].key.length) + 100;
      if (length < SCRIPT_LENGTH && end < writes.length) continue;
      if (script !== "") await this.session.run(script);
      script = insertion(version, writes.slice(start, end));
      [length, start] = [0, end];
    }
    return `${script}
      INSERT INTO livedag_commits VALUES (${version}, ${literal(Buffer.from(token, "hex"))}, ${nextRank}, now());
      NOTIFY ${this.channel}, '${version}';
      COMMIT`;
  }

  /**
   * Forgets the commits of over an hour ago, and the rows that only they needed. The last of them stays, since a
   * client may have been at that version until a moment ago.
   */
  async trim(): Promise<void> {
    await this.session.run(`
      WITH oldest AS (SELECT version, made FROM livedag_commits ORDER BY version LIMIT 200000),
        horizon AS (SELECT max(version) AS version FROM oldest WHERE made < now() - interval '1 hour'),
        forgotten AS (DELETE FROM livedag_commits WHERE version < (SELECT version FROM horizon))
      DELETE FROM livedag_writes WHERE superseded <= (SELECT version FROM horizon)`);
  }
}

const SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;";

function insertion(version: number, writes: readonly NewWrite[]): string {
  const ranks = writes.flatMap(({ supersedes }) => supersedes ?? []);
  const update = `UPDATE livedag_writes SET superseded = ${version} WHERE superseded IS NULL AND rank IN (${ranks});`;
  const rows = writes.map(({ position, key, rank, credit, block, deletes }) => {
    return `(${[version, position, literal(Buffer.from(key)), rank, credit, literal(block), deletes ? version : "NULL"]})`;
  });
  return `${ranks.length > 0 ? update : ""} INSERT INTO livedag_writes VALUES ${rows};`;
}

function literal(bytes: Buffer): string {
  return `E'\\\\x${bytes.toString("hex")}'::bytea`;
}

function bytesOf(text: string): Buffer {
  return Buffer.from(text.slice(2), "hex");
}
