import { globPieces } from "../../dag/glob";
import { Damage } from "../codec/bytes";
import { expectFormat } from "../refusals";
import { bytesOf, literal } from "./bytea";
import type { CommitHeader, StoredWrite } from "./rows";
import type { Session } from "./session";
import { FORMAT_QUERY } from "./tables";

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

/** Reads commits over one session, and takes the write lock in the same round trip. */
export class Fetcher {
  private readonly filter: string;
  private prepared = false;

  /** `only` is the glob of the keys to read. `claim` is an advisory lock to take with the write lock, and to hold as long. */
  constructor(
    private readonly session: Session,
    only: string | undefined,
    private readonly claim?: bigint,
  ) {
    const pattern = only === undefined ? undefined : globPieces(only).map((piece) => piece.replace(/[\\%_]/g, "\\$&"));
    this.filter = pattern ? `key LIKE ${literal(Buffer.from(pattern.join("%")))}::bytea` : "true";
  }

  /** The last commit, and the writes that the roots are made of. `locked` says that this session has the lock. */
  current(locked: boolean): Promise<Fetched> {
    const reads = `SET LOCAL enable_seqscan = on;
      ${FORMAT_QUERY}; ${COMMITS_QUERY} ORDER BY version DESC LIMIT 1; ${this.writesQuery("superseded IS NULL")};`;
    return this.read(locked ? reads : `${SNAPSHOT} ${reads} COMMIT`);
  }

  /** The commits from `version` on, and the writes after it. With `lock`, it first takes the write lock, and keeps it. */
  since(version: number, lock: boolean): Promise<Fetched> {
    const reads = this.readsSince(version);
    // It comes last, since a query before the lock would take the snapshot too early.
    const claim = this.claim === undefined ? "" : `SELECT pg_advisory_xact_lock(${this.claim})`;
    return this.read(lock ? `${BEGIN} ${LOCK} ${reads} ${claim}` : `${SNAPSHOT} ${reads} COMMIT`);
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

  /** Runs a script that reads the format, commits and writes. */
  private async read(script: string): Promise<Fetched> {
    const [[format], commits, writes] = await this.session.run(script);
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
