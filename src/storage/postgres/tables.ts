import { FORMAT } from "../codec/block";
import { expectFormat, notAStore } from "../refusals";
import { literal } from "./bytea";
import { Insertion } from "./insertion";
import type { NewCommit } from "./rows";
import { type Session, SessionError } from "./session";
import { Upload } from "./upload";

// Statements are sent as scripts, several in one round trip, and scripts take no parameters.
// So nothing enters one but numbers, and bytes in hexadecimal.

/** "LDAG": the first half of the key of each advisory lock that livedag takes. */
const LOCK_CLASS = 0x4c444147;
/** The bounds on how long the server waits for a client's machine to acknowledge what it has sent. */
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [4000, 20_000];

export const FORMAT_QUERY = "SELECT format FROM livedag_store";

// The queries for new commits are planned once, which takes longer than to run them. Those plans must suit tables of any
// size, so they are held to the indexes. The cost that the planner then gives to scanning livedag_store would turn on JIT.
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

/** How a session is set up. */
interface SessionOptions {
  /** The key of the advisory lock by which a client knows its own sessions. */
  readonly identity: bigint;
  /** Whether the server process may serve another program once this client has gone. */
  readonly pooled: boolean;
  readonly timeout: number;
  readonly searchPath: string | undefined;
}

/** The tables of a store on PostgreSQL, as one session sees them. */
export class PostgresTables {
  private channel = "";

  constructor(readonly session: Session) {}

  /**
   * Sets the session up. Once this returns, a commit that the client's previous session had sent has either happened
   * or never will: it was sent under the advisory lock `identity`, whose holder is ended here, and waited for.
   *
   * So only a process that works for this client may ever hold that lock. A direct session holds it for life. Behind
   * a pooler the process outlives the session, and the lock is held only within a transaction; see `Fetcher`.
   */
  async enter({ identity, pooled, timeout, searchPath }: SessionOptions): Promise<void> {
    // A machine may vanish while it holds the write lock, or waits for it. The keepalives end its session if that is
    // idle. They are not sent while an answer is on its way, and then the server would retransmit for many minutes.
    const wait = Math.max(SHORTEST_WAIT_MS, Math.min(Math.floor((2 * timeout) / 3), LONGEST_WAIT_MS));
    const path = searchPath && `convert_from(${literal(Buffer.from(searchPath))}, 'UTF8')`;
    // A pooler need not have cleared what an earlier client has prepared.
    await this.session.run(`
      ${pooled ? "DEALLOCATE ALL;" : ""}
      ${path ? `SELECT set_config('search_path', ${path}, false);` : ""}
      SET lock_timeout = ${timeout};
      SET default_transaction_isolation = 'read committed';
      ${PLANNING}
      SET bytea_output = hex;
      SET client_min_messages = warning;
      SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3;
      SET tcp_user_timeout = ${wait};
      SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
      SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
        AND classid = '${identity >> 32n}' AND objid = '${identity & 0xffffffffn}';
      SELECT ${pooled ? "pg_advisory_xact_lock" : "pg_advisory_lock"}(${identity})`);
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
      throw notAStore(session.place, "a table there has one of livedag's names, but not its contents");
    }
  }

  /** Subscribes to the store's commits. */
  async listen(): Promise<void> {
    const [[[oid]]] = await this.session.run("SELECT 'livedag_store'::regclass::oid");
    this.channel = `livedag_${Number(oid)}`;
    await this.session.run(`LISTEN ${this.channel}`);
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
    const headers = commits.map(({ header }) => {
      return `(${header.version}, ${literal(Buffer.from(header.token, "hex"))}, ${header.nextRank}, now())`;
    });
    return `${insertion.script()}
      INSERT INTO livedag_commits VALUES ${headers};
      NOTIFY ${this.channel}, '${commits.at(-1)!.header.version}';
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
