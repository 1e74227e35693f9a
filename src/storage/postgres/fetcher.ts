import { globPieces } from "../../dag/glob";
import { Damage } from "../codec/bytes";
import { expectFormat } from "../refusals";
import { bytesOf, literal } from "./bytea";
import type { CommitHeader, StoredWrite } from "./rows";
import type { Session } from "./session";
import { FORMAT_QUERY, LOCK_CLASS } from "./tables";

// Trimming takes no lock, so a writer too needs one snapshot for all that it reads. That is taken by the first query,
// once the lock is held. Unlike the lock on a row that is being updated, a table's lock is granted in order.
const BEGIN = "BEGIN ISOLATION LEVEL REPEATABLE READ;";
const LOCK = "LOCK TABLE livedag_store IN EXCLUSIVE MODE;";
const SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;";

const COMMITS_QUERY = "SELECT version, token, next_rank FROM livedag_commits";

/** What a read gives: commits, in order, and some of their writes, in order. */
export interface Fetched {
  readonly headers: CommitHeader[];
  readonly writes: StoredWrite[];
}

/**
 * What a session waits for before it reads new commits:
 * - `read`: nothing.
 * - `queue`: to be first in a queue of writers, which it stays until it has the lock. The queue is only for speed, and a
 *   writer may pass it by.
 * - `lock`: the write lock, in a transaction that stays open.
 */
export type Access = "read" | "queue" | "lock";

/** Reads commits over one session, and takes the write lock in the same round trip. */
export class Fetcher {
  private readonly filter: string;
  /** The key of the advisory lock that the first in the queue holds. */
  private readonly queue: string;
  private prepared = false;
  /** While this session is first in the queue: how much longer it may wait for the lock, in milliseconds. */
  private waitLeft: number | undefined;

  /** `storeId` tells the store from others in its database, and `only` is the glob of the keys to read. */
  constructor(
    private readonly session: Session,
    storeId: number,
    private readonly timeout: number,
    only: string | undefined,
  ) {
    const pattern = only === undefined ? undefined : globPieces(only).map((piece) => piece.replace(/[\\%_]/g, "\\$&"));
    this.filter = pattern ? `key LIKE ${literal(Buffer.from(pattern.join("%")))}::bytea` : "true";
    this.queue = `${LOCK_CLASS}, ${storeId | 0}`;
  }

  /** The last commit, and the writes that the roots are made of. `locked` says that this session has the lock. */
  current(locked: boolean): Promise<Fetched> {
    const reads = `SET LOCAL enable_seqscan = on;
      ${FORMAT_QUERY}; ${COMMITS_QUERY} ORDER BY version DESC LIMIT 1; ${this.writesQuery("superseded IS NULL")};`;
    return this.read(locked ? reads : `${SNAPSHOT} ${reads} COMMIT`);
  }

  /** The commits from `version` on, and the writes after it. */
  since(version: number, access: Access): Promise<Fetched> {
    const reads = this.readsSince(version);
    if (access === "lock") return this.lock(reads);
    return access === "queue" ? this.joinQueue(reads) : this.read(`${SNAPSHOT} ${reads} COMMIT`);
  }

  private async joinQueue(reads: string): Promise<Fetched> {
    const deadline = performance.now() + this.timeout;
    // The wait has a transaction of its own, so that the snapshot is taken after it.
    const wait = `BEGIN; SELECT pg_advisory_lock(${this.queue}); COMMIT;`;
    const fetched = await this.read(`${wait} ${SNAPSHOT} ${reads} COMMIT`, 1);
    this.waitLeft = Math.max(1, Math.ceil(deadline - performance.now()));
    return fetched;
  }

  private lock(reads: string): Promise<Fetched> {
    const { waitLeft } = this;
    this.waitLeft = undefined;
    if (waitLeft === undefined) return this.read(`${BEGIN} ${LOCK} ${reads}`);
    const leaveQueue = `SELECT pg_advisory_unlock(${this.queue})`;
    return this.read(`${BEGIN} SET LOCAL lock_timeout = ${waitLeft}; ${LOCK} ${reads} ${leaveQueue}`);
  }

  /** The statements for `since`. The first time, they prepare their queries as they go. */
  private readsSince(version: number): string {
    const first = !this.prepared;
    this.prepared = true;
    const execute = (name: string, query: string): string =>
      `${first ? `PREPARE ${name} (bigint) AS ${query};` : ""} EXECUTE ${name} (${version});`;
    return `${execute("stored_format", FORMAT_QUERY)}
      ${execute("commits_from", `${COMMITS_QUERY} WHERE version >= $1 ORDER BY version`)}
      ${execute("writes_after", this.writesQuery("version > $1"))}`;
  }

  private writesQuery(condition: string): string {
    return `SELECT version, position, key, credit, block FROM livedag_writes WHERE ${condition} AND ${this.filter}
      ORDER BY version, position`;
  }

  /** Runs a script that reads the format, commits and writes, after `skipped` other queries. */
  private async read(script: string, skipped = 0): Promise<Fetched> {
    const [[format], commits, writes] = (await this.session.run(script)).slice(skipped);
    expectFormat(this.session.place, Number(format?.[0]));
    const headers = commits.map(([version, token, nextRank]) => ({
      version: Number(version),
      token: token!.slice(2),
      nextRank: Number(nextRank),
    }));
    const gap = headers.findIndex(({ version }, i) => version !== headers[0].version + i);
    if (gap >= 0) throw new Damage(`commit ${headers[0].version + gap} is missing`);
    return {
      headers,
      writes: writes.map(([version, position, key, credit, block]) => ({
        version: Number(version),
        position: Number(position),
        key: bytesOf(key!).toString(),
        credit: Number(credit),
        block: bytesOf(block!),
      })),
    };
  }
}
