import { LivedagError } from "../../dag/error";
import { crypto } from "../builtins";
import type { Backend, Batch, Follower } from "../client/backend";
import { Damage } from "../codec/bytes";
import { type Operation, damaged, failed, isLasting, replaced, saveUnknown, stillLocked } from "../refusals";
import type { Revision } from "../saved-definitions";
import { DefinitionsTable } from "./definitions-table";
import { Fetcher } from "./fetcher";
import { PendingCommits } from "./pending-commits";
import { checkPooling } from "./pooling";
import { Replica } from "./replica";
import type { CommitHeader } from "./rows";
import { Session, SessionError } from "./session";
import { PostgresTables } from "./tables";

/** The pause between two tries to reach the server starts at the first of these, and doubles up to the second. */
const [SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS] = [20, 1000];
/** How much longer than for the lock a client waits for an answer, so that the server's refusal comes first. */
const GRACE_MS = 1000;
const TRIM_MS = 60_000;

/** A store on a PostgreSQL server, over connections that may break at any moment. */
export class PostgresBackend implements Backend {
  private readonly identity = crypto.randomBytes(8).readBigUInt64BE() >> 1n;
  private readonly replica: Replica;
  private tables!: PostgresTables;
  private fetcher!: Fetcher;
  /** When a transaction first failed to reach the server, if none has reached it since. */
  private lostAt: number | undefined;
  private trimmed = -Infinity;

  constructor(
    private readonly follower: Follower,
    private readonly url: string,
    private readonly timeout: number,
    private readonly only: string | undefined,
    private readonly searchPath: string | undefined,
  ) {
    this.replica = new Replica(follower.store);
  }

  /** This does not try again: a first failure is more likely a wrong URL than a restart. */
  open(): Promise<void> {
    return this.explained("opened", async () => {
      await this.dial();
      await this.load(false);
      const table = await DefinitionsTable.find(this.tables.session);
      // A role that was set up for the roots alone must not be locked out once another has saved.
      this.follower.loadDefinitions(table.isReadable ? await table.read() : undefined);
    });
  }

  async catchUp(): Promise<void> {
    await this.explained("read", () => this.fetch(false));
  }

  async lock(since: number): Promise<Batch> {
    await this.explained("written", () =>
      this.persistently(
        since,
        () => this.fetch(true),
        (error) => error.passing,
      ),
    );
    // The store has caught up, so a commit of this client's that it still lacks has not happened.
    this.replica.origins.clear();
    const pending = new PendingCommits(this.replica, this.only);
    return {
      nextRank: this.replica.header!.nextRank,
      add: pending.add.bind(pending),
      commit: () => this.explained("written", () => this.commit(pending)),
      // If this fails the session ends, which lets go of the lock just as well.
      rollback: async () => void (await this.tables.session.run("ROLLBACK").catch(() => {})),
    };
  }

  /** To save twice does no harm, so a save whose answer is lost is simply repeated. */
  async save(revise: Revision, since: number): Promise<void> {
    let mayHaveHappened = false;
    const attempt = async (): Promise<void> => {
      await this.fetch(true);
      const { session } = this.tables;
      const table = await DefinitionsTable.find(session);
      await table.write(revise(await table.read()));
      mayHaveHappened = true;
      await session.run("COMMIT");
    };
    try {
      await this.explained("written", () => this.persistently(since, attempt, (error) => error.passing));
    } catch (error) {
      throw mayHaveHappened && !isLasting(error) ? saveUnknown(this.place, error) : error;
    }
    if (this.tables.session.unreplicated) throw saveUnknown(this.place, undefined);
  }

  close(): void {
    this.tables?.session.close();
  }

  private async commit({ commits }: PendingCommits): Promise<void> {
    const { session } = this.tables;
    const script = await this.tables.stage(commits);
    try {
      await session.run(script);
    } catch (error) {
      if (session.unreplicated) throw this.unreplicated();
      if (await this.hasHappened(commits.at(-1)!.header)) return;
      throw error;
    }
    if (session.unreplicated) throw this.unreplicated();
    for (const commit of commits) this.replica.advance(commit);
    if (performance.now() - this.trimmed < TRIM_MS) return;
    this.trimmed = performance.now();
    // As part of a transaction, so that a client which closes at once still does its share.
    await this.tables.trim().catch(() => {});
  }

  /** Looks up a commit that got no answer. If it has happened, the store has it afterwards. */
  private async hasHappened({ version, token }: CommitHeader): Promise<boolean> {
    let [headers, cause]: [CommitHeader[], unknown] = [[], undefined];
    try {
      headers = await this.persistently(
        performance.now(),
        () => this.fetch(false),
        () => true,
      );
    } catch (error) {
      cause = this.explain(error, "read");
      if (isLasting(cause)) this.follower.hint(Infinity);
    }
    if (!(headers[0]?.version <= version)) {
      const reason = `${this.place} gave no answer to a commit, and cannot be asked whether it has happened.`;
      const hint = "once the server is back, changes$ shows it if it has";
      throw new LivedagError("commit-unknown", reason, { hint, cause });
    }
    if (!headers.some((header) => header.token === token)) return false;
    // The old session may have ended while it waited for a standby, and then its warning was lost with its answer.
    await this.tables.awaitStandbys(version).catch((error: unknown) => Promise.reject(this.unreplicated(error)));
    if (this.tables.session.unreplicated) throw this.unreplicated();
    return true;
  }

  /** The error for a commit that the primary has, and that a failover might lose. */
  private unreplicated(cause?: unknown): LivedagError {
    this.follower.hint(Infinity);
    const reason = `${this.place} has the commit, but no synchronous standby has confirmed it.`;
    return new LivedagError("commit-unknown", reason, { hint: "it stands unless the primary is lost", cause });
  }

  /** Repeats `attempt` until the server has been out of reach for `timeout`, counted from `since` at the earliest. */
  private async persistently<T>(
    since: number,
    attempt: () => Promise<T>,
    mayPass: (error: SessionError) => boolean,
  ): Promise<T> {
    for (let pause = SHORTEST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof SessionError && mayPass(error))) throw error;
        this.follower.stalled(this.explain(error, "read") as LivedagError);
        this.lostAt ??= performance.now();
        const left = Math.max(since, this.lostAt) + this.timeout - performance.now();
        if (left <= 0) throw error;
        await new Promise((resolve) => setTimeout(resolve, Math.min(left, pause * (0.5 + Math.random() / 2))));
      }
    }
  }

  private async dial(): Promise<void> {
    const session = new Session(this.url, this.timeout + GRACE_MS, {
      notified: (version) => this.follower.hint(Number(version) || Infinity),
      ended: () => {
        // Reconnect only if this session had been set up. Otherwise a server that drops every new session would be
        // called in a loop.
        if (ready) this.follower.hint(Infinity);
      },
    });
    let ready = false;
    this.tables = new PostgresTables(session);
    await session.open();
    const another = (): Session => new Session(this.url, session.patience, { notified() {}, ended() {} });
    const pooled = (await checkPooling(session, another)) === "pooled";
    const { identity, timeout, searchPath } = this;
    await this.tables.enter({ identity, pooled, timeout, searchPath });
    if (!this.replica.header) await this.tables.prepare();
    await this.tables.listen();
    this.fetcher = new Fetcher(session, this.only, pooled ? identity : undefined);
    ready = true;
  }

  /** Brings the store up to date, and gives the commits that the server still knows from its former version on. */
  private async fetch(lock: boolean): Promise<CommitHeader[]> {
    if (!this.tables.session.alive) await this.dial();
    const { version, token } = this.replica.header!;
    const fetched = await this.fetcher.since(version, lock);
    const [first] = fetched.headers;
    if (first?.token === token) this.replica.follow(fetched);
    else if (first?.version > version) await this.load(lock);
    else throw replaced(this.place, "has been replaced, or has gone back to an earlier version,");
    this.lostAt = undefined;
    return fetched.headers;
  }

  private async load(locked: boolean): Promise<void> {
    const fetched = await this.fetcher.current(locked);
    if (fetched.headers.length === 0) throw new Damage("it has no commits");
    this.replica.load(fetched);
  }

  private get place(): string {
    return this.tables.session.place;
  }

  /** Runs `work`. If that fails, it ends the session, which may hold the lock, and throws the error for users. */
  private async explained<T>(operation: Operation, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      this.close();
      throw this.explain(error, operation);
    }
  }

  private explain(error: unknown, operation: Operation): unknown {
    if (error instanceof Damage) return damaged(this.place, error.message);
    if (!(error instanceof SessionError)) return error;
    const { place } = this;
    const { state, message, cause } = error;
    if (state === "55P03") return stillLocked(place, this.timeout);
    if (state === "42P01" || state === "42703") return damaged(place, message);
    if (!error.passing || operation === "opened") return failed(place, operation, message, cause, error.hint);
    if (operation === "read") {
      return new LivedagError("connection-lost", `${place} is out of reach: ${message}.`, { cause });
    }
    const reason = `${place} is out of reach, and nothing was written: ${message}.`;
    return new LivedagError("connection-lost", reason, { hint: "run the transaction again", cause });
  }
}
