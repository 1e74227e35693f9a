import { globPieces } from "../../dag/glob";
import { FORMAT } from "../codec/block";
import { Damage } from "../codec/bytes";
import { expectFormat, foreign } from "../refusals";
import { bytesOf, literal } from "./bytea";
import { Insertion } from "./insertion";
import type { NewCommit, Stamp, StoredWrite } from "./rows";
import { type Session, SessionError } from "./session";
import { Upload } from "./upload";

// Statements are sent as scripts, several in one round trip, and scripts take no parameters.
// So nothing enters one but numbers, and bytes in hexadecimal.

/** "LDAG": the first half of the key of each advisory lock that livedag takes. */
const LOCK_CLASS = 0x4c444147;
/** The bounds on how long the server waits for a client's machine to acknowledge what it has sent. */
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [4000, 20_000];

// Trimming takes no lock, so a writer too needs one snapshot for all that it reads. That is taken by the first query,
// once the lock is held. Unlike the lock on a row that is being updated, a table's lock is granted in order.
const BEGIN = "BEGIN ISOLATION LEVEL REPEATABLE READ;";
const LOCK = "LOCK TABLE livedag_store IN EXCLUSIVE MODE;";
const SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;";

const FORMAT_QUERY = "SELECT format FROM livedag_store";
const COMMITS_QUERY = "SELECT version, token, next_rank FROM livedag_commits";

// Reading the news is planned once, since planning takes longer than the read. That plan must suit tables of any size,
// so it is held to the indexes. The cost that the planner then gives to the scan of livedag_store would turn on JIT.
const PLANNING = `SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; SET enable_bitmapscan = off;
  SET jit = off; SET max_parallel_workers_per_gather = 0;`;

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

/** Commits, in order, and some of their writes, in order. */
export interface News {
  readonly stamps: Stamp[];
  readonly writes: StoredWrite[];
}

/**
 * What a session waits for before it reads the news:
 * - `read`: nothing.
 * - `queue`: to be first in a queue of writers, which it stays until it has the lock. The queue is only for speed, and a
 *   writer may pass it by.
 * - `lock`: the write lock, in a transaction that stays open.
 */
export type Access = "read" | "queue" | "lock";

/** The tables of a store on PostgreSQL, as one session sees them. */
export class PostgresTables {
  private readonly filter: string;
  /** The table livedag_store's. It names the store's channel and its queue, since several may share a database. */
  private oid = 0;
  /** While this session is first in the queue: how much longer it may wait for the lock, in milliseconds. */
  private waitLeft: number | undefined;

  /** `only` is the glob of the keys to read. */
  constructor(
    readonly session: Session,
    private readonly timeout: number,
    only: string | undefined,
  ) {
    const pattern = only === undefined ? undefined : globPieces(only).map((piece) => piece.replace(/[\\%_]/g, "\\$&"));
    this.filter = pattern ? `key LIKE ${literal(Buffer.from(pattern.join("%")))}::bytea` : "true";
  }

  /**
   * Sets the session up. Every session of one client holds the advisory lock `identity`. So once this returns, the
   * client's previous session is over, and a commit that it had sent has either happened or never will.
   */
  async enter(identity: bigint): Promise<void> {
    const { timeout } = this;
    // A machine may vanish while it holds the write lock, or waits for it. The keepalives end its session if that is
    // idle. They are not sent while an answer is on its way, and then the server would retransmit for many minutes.
    const wait = Math.max(SHORTEST_WAIT_MS, Math.min(Math.floor((2 * timeout) / 3), LONGEST_WAIT_MS));
    await this.session.run(`
      SET lock_timeout = ${timeout};
      SET default_transaction_isolation = 'read committed';
      SET bytea_output = hex;
      SET client_min_messages = warning;
      SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3;
      SET tcp_user_timeout = ${wait};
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
      const [[format]] = await session.run(FORMAT_QUERY);
      expectFormat(session.place, Number(format?.[0]));
    } catch (error) {
      // A table exists already, or lacks its column.
      if (!(error instanceof SessionError) || (error.state !== "42P07" && error.state !== "42703")) throw error;
      throw foreign(session.place, "a table there has one of livedag's names, but not its contents");
    }
  }

  /** Subscribes to the store's notifications, and prepares the statements that read the news. */
  async listen(): Promise<void> {
    const [[[oid]]] = await this.session.run("SELECT 'livedag_store'::regclass::oid");
    this.oid = Number(oid);
    await this.session.run(`LISTEN livedag_${this.oid}; ${PLANNING}
      PREPARE stored_format AS ${FORMAT_QUERY};
      PREPARE commits_from (bigint) AS ${COMMITS_QUERY} WHERE version >= $1 ORDER BY version;
      PREPARE writes_after (bigint) AS ${this.writesQuery("version > $1")}`);
  }

  /** The last commit, and the writes that the roots are made of. `locked` says that this session has the lock. */
  current(locked: boolean): Promise<News> {
    const reads = `SET LOCAL enable_seqscan = on;
      ${FORMAT_QUERY}; ${COMMITS_QUERY} ORDER BY version DESC LIMIT 1; ${this.writesQuery("superseded IS NULL")};`;
    return this.read(locked ? reads : `${SNAPSHOT} ${reads} COMMIT`);
  }

  /** The commits from `version` on, and the writes after it. */
  async since(version: number, access: Access): Promise<News> {
    const reads = `EXECUTE stored_format; EXECUTE commits_from(${version}); EXECUTE writes_after(${version});`;
    const queue = `${LOCK_CLASS}, ${this.oid | 0}`;
    if (access === "read") return this.read(`${SNAPSHOT} ${reads} COMMIT`);
    if (access === "queue") {
      const start = performance.now();
      const news = await this.read(`BEGIN; SELECT pg_advisory_lock(${queue}); COMMIT; ${SNAPSHOT} ${reads} COMMIT`, 1);
      this.waitLeft = Math.max(1, Math.ceil(start + this.timeout - performance.now()));
      return news;
    }
    const { waitLeft } = this;
    this.waitLeft = undefined;
    if (waitLeft === undefined) return this.read(`${BEGIN} ${LOCK} ${reads}`);
    return this.read(
      `${BEGIN} SET LOCAL lock_timeout = ${waitLeft}; ${LOCK} ${reads} SELECT pg_advisory_unlock(${queue})`,
    );
  }

  private writesQuery(condition: string): string {
    return `SELECT version, position, key, credit, block FROM livedag_writes WHERE ${condition} AND ${this.filter}
      ORDER BY version, position`;
  }

  /** Runs a script that reads the format, commits and writes, after `skipped` other queries. */
  private async read(script: string, skipped = 0): Promise<News> {
    const [[format], commits, writes] = (await this.session.run(script)).slice(skipped);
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

  /** Sends the writes of some commits, and gives the script that will complete them. Until that is sent, none is sure. */
  async stage(commits: readonly NewCommit[]): Promise<string> {
    const upload = new Upload(this.session);
    let insertion = new Insertion();
    for (const { rows } of commits) {
      for (const row of rows) {
        if (insertion.length >= upload.length) {
          await upload.run(insertion.script());
          insertion = new Insertion();
        }
        const values: string[] = [];
        for (const bytes of [Buffer.from(row.key), row.block]) {
          values.push(upload.isLarge(bytes) ? await upload.sendAhead(bytes) : literal(bytes));
        }
        insertion.add(row, values[0], values[1]);
      }
    }
    const stamps = commits.map(({ stamp }) => {
      return `(${stamp.version}, ${literal(Buffer.from(stamp.token, "hex"))}, ${stamp.nextRank}, now())`;
    });
    return `${insertion.script()}
      INSERT INTO livedag_commits VALUES ${stamps};
      NOTIFY livedag_${this.oid}, '${commits.at(-1)!.stamp.version}';
      COMMIT`;
  }

  /**
   * Waits until the synchronous standbys, if there are any, have the commit `version`. It does so by an update that
   * changes nothing: standbys confirm the server's log in order.
   */
  async awaitStandbys(version: number): Promise<void> {
    await this.session.run(`UPDATE livedag_commits SET made = made
      WHERE version = ${version} AND current_setting('synchronous_standby_names') <> ''`);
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
