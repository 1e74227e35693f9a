import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { LivedagError } from "../../dag/error";
import type { Store } from "../../store/store";
import { Damage } from "../codec/bytes";
import { damaged, isLasting, replaced, stillLocked } from "../refusals";
import type { Proposal, Replica } from "./replica";
import { Session, SessionError } from "./session";
import { PostgresTables, type Stamp } from "./tables";

/** A notification is only a hint, so the tables are read this often in any case. */
const POLL_MS = 1000;
/** The first pause between two tries to reach the server. It doubles, up to POLL_MS. */
const RETRY_MS = 20;
/** How much longer than for the lock a client waits for an answer, so that the server's refusal comes first. */
const GRACE_MS = 1000;
const TRIM_MS = 60_000;

/** Keeps a replica and a PostgreSQL server in step. All that uses the connection takes its turn in one queue. */
export class PostgresClient {
  private readonly identity = randomBytes(8).readBigUInt64BE() >> 1n;
  private tables!: PostgresTables;
  private queue: Promise<unknown> = Promise.resolve();
  private poller: NodeJS.Timeout | undefined;
  /** The highest version that a look which waits in the queue is meant to find; 0 if none waits. */
  private wanted = 0;
  private transactions = 0;
  /** When a transaction first failed to reach the server, if none has reached it since. */
  private lostAt: number | undefined;
  private trimmed = -Infinity;
  private closing: Promise<void> | undefined;
  private failure: LivedagError | undefined;

  constructor(
    private readonly replica: Replica,
    private readonly url: string,
    private readonly timeout: number,
  ) {}

  /** Connects and loads. This does not try again: a first failure is more likely a wrong URL than a restart. */
  start(): Promise<void> {
    return this.enqueue(async () => {
      try {
        await this.dial();
        await this.load(false);
      } catch (error) {
        this.closing = Promise.resolve();
        this.tables?.session.close();
        throw this.explain(error, "cannot-open", "cannot be opened");
      }
      this.poller = setInterval(() => this.look(Infinity), POLL_MS);
    });
  }

  async transact<T>(work: (tx: Store) => T): Promise<T> {
    if (this.closing) throw new LivedagError("closed", "This store is closed.");
    const called = performance.now();
    this.transactions++;
    try {
      return await this.enqueue(() => this.write(work, called));
    } finally {
      this.transactions--;
    }
  }

  close(): Promise<void> {
    clearInterval(this.poller);
    // A look is not worth waiting for: it may be stuck on a dead server.
    if (this.transactions === 0) this.tables.session.close();
    return (this.closing ??= this.enqueue(async () => {
      this.tables.session.close();
      this.replica.store.close();
    }));
  }

  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    const done = this.queue.then(task);
    this.queue = done.catch(() => {});
    return done;
  }

  /** Catches up soon, unless the replica has reached `version` by then. */
  private look(version: number): void {
    const waiting = this.wanted > 0;
    this.wanted = Math.max(this.wanted, version);
    if (!waiting) {
      this.inBackground(async () => {
        const due = this.wanted > this.replica.stamp!.version;
        this.wanted = 0;
        if (due) await this.catchUp(false);
      });
    }
  }

  /** A fault that may pass is left to the next look, or to a transaction, which has somebody to tell. */
  private inBackground(task: () => Promise<unknown>): void {
    this.enqueue(async () => {
      try {
        if (!this.closing && !this.failure) await task();
      } catch (error) {
        this.noted(error);
      }
    });
  }

  private async write<T>(work: (tx: Store) => T, called: number): Promise<T> {
    if (this.failure) throw this.failure;
    try {
      await this.persistently(
        called,
        () => this.catchUp(true),
        (error) => error.passing,
      );
    } catch (error) {
      throw this.noted(error);
    }
    let outcome: { result: T; proposal: Proposal | undefined } | undefined;
    try {
      outcome = this.replica.propose(work);
    } finally {
      // If this fails the session ends, which lets go of the lock just as well.
      if (!outcome?.proposal) await this.tables.session.run("ROLLBACK").catch(() => {});
    }
    try {
      if (outcome.proposal) await this.commit(outcome.proposal);
    } catch (error) {
      throw this.noted(error);
    }
    return outcome.result;
  }

  private async commit(proposal: Proposal): Promise<void> {
    const script = await this.tables.stage(proposal.stamp, proposal.rows);
    try {
      await this.tables.session.run(script);
    } catch (error) {
      if (await this.hasHappened(proposal.stamp)) return;
      throw error;
    }
    this.replica.accept(proposal);
    if (performance.now() - this.trimmed < TRIM_MS) return;
    this.trimmed = performance.now();
    // In the queue of a transaction, so that a client which closes at once still does its share.
    await this.tables.trim().catch(() => {});
  }

  /** Looks up a commit that got no answer. If it has happened, the replica has it afterwards. */
  private async hasHappened({ version, token }: Stamp): Promise<boolean> {
    let cause: unknown;
    try {
      const stamps = await this.persistently(
        performance.now(),
        () => this.catchUp(false),
        () => true,
      );
      if (stamps[0].version <= version) return stamps.some((stamp) => stamp.token === token);
    } catch (error) {
      cause = this.noted(error);
    }
    const reason = `${this.tables.session.place} gave no answer to a commit, and cannot be asked whether it has happened.`;
    throw new LivedagError("commit-unknown", reason, {
      hint: "once the server is back, changes$ shows it if it has",
      cause,
    });
  }

  /** Repeats `attempt` until the server has been out of reach for `timeout`, counted from `since` at the earliest. */
  private async persistently<T>(
    since: number,
    attempt: () => Promise<T>,
    mayPass: (error: SessionError) => boolean,
  ): Promise<T> {
    for (let pause = RETRY_MS; ; pause = Math.min(2 * pause, POLL_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof SessionError && mayPass(error))) throw error;
        this.lostAt ??= performance.now();
        const left = Math.max(since, this.lostAt) + this.timeout - performance.now();
        if (left <= 0) throw error;
        await sleep(Math.min(left, pause * (0.5 + Math.random() / 2)));
      }
    }
  }

  private async dial(): Promise<void> {
    const session = new Session(this.url, this.timeout + GRACE_MS, {
      notified: (version) => this.look(Number(version) || Infinity),
      ended: () => {
        // Only after a session that has worked, or a server that drops every new one would be called in a loop.
        if (ready) this.look(Infinity);
      },
    });
    let ready = false;
    this.tables = new PostgresTables(session, this.replica.only);
    await session.open();
    await this.tables.enter(this.identity, this.timeout);
    if (!this.replica.stamp) await this.tables.prepare();
    await this.tables.listen();
    ready = true;
  }

  /** Brings the replica up to date, and gives the commits that the server still knows from its former version on. */
  private async catchUp(lock: boolean): Promise<Stamp[]> {
    if (!this.tables.session.alive) await this.dial();
    const { version, token } = this.replica.stamp!;
    const news = await this.tables.since(version, lock);
    const [first] = news.stamps;
    if (first?.token === token) this.replica.follow(news);
    else if (first?.version > version) await this.load(lock);
    else throw replaced(this.tables.session.place, "has been replaced, or has gone back to an earlier version,");
    this.lostAt = undefined;
    return news.stamps;
  }

  private async load(locked: boolean): Promise<void> {
    const news = await this.tables.current(locked);
    if (news.stamps.length === 0) throw new Damage("it has no commits");
    this.replica.load(news);
  }

  /** Ends the session, and the client too if the fault will last. Gives the error for users. */
  private noted(error: unknown): unknown {
    const explained = this.explain(error, "write-failed", "cannot be written");
    this.tables.session.close();
    if (isLasting(explained) && !this.failure) {
      clearInterval(this.poller);
      this.replica.store.fail((this.failure = explained));
    }
    return explained;
  }

  private explain(error: unknown, code: string, what: string): unknown {
    const place = this.tables?.session.place;
    if (error instanceof Damage) return damaged(place, error.message);
    if (!(error instanceof SessionError)) return error;
    const { state, message, cause } = error;
    if (state === "55P03") return stillLocked(place, this.timeout);
    if (state === "42P01" || state === "42703") return damaged(place, message);
    if (!error.passing || !this.replica.stamp)
      return new LivedagError(code, `${place} ${what}: ${message}.`, { cause });
    const reason = `${place} is out of reach, and nothing was written: ${message}.`;
    return new LivedagError("connection-lost", reason, { hint: "run the transaction again", cause });
  }
}
