import { LivedagError } from "./dag/error";
import type { ReadonlyStore } from "./store/readonly-store";
import { PostgresClient } from "./storage/postgres/client";
import { Replica } from "./storage/postgres/replica";
import { expectUrl } from "./storage/postgres/url";
import { timeoutOf } from "./storage/timeout";
import type { Store, StoreOptions } from "./store/store";

/** What `connect` takes beside the URL. */
export interface ConnectOptions extends Omit<StoreOptions, "history"> {
  /** A key glob, such as `physics/*`. The client holds, hears of and may write just these keys. */
  readonly only?: string;
  /** How long a transaction waits for the lock, or for a server that is away, in milliseconds. 30,000 by default. */
  readonly timeout?: number;
}

/** A store on PostgreSQL. Reads and live queries are local and synchronous. */
export interface Connection extends ReadonlyStore {
  /**
   * Takes the store's lock, catches up, runs `work` at most once, and makes what it writes one commit.
   * `work` is synchronous, and `tx` is good for that call alone. Unless the error's code is `commit-unknown`,
   * a transaction that fails has written nothing.
   *
   * @example
   * await db.transact((tx) => tx.put("kinetic", "m * v^2 / 2"));
   */
  transact<T>(work: (tx: Store) => T): Promise<T>;

  /** Waits for the transactions that have been called, completes every observable, and lets the process end. */
  close(): Promise<void>;
}

/**
 * Opens the store in a PostgreSQL database, and makes its tables if they are missing.
 *
 * @example
 * const db = await connect("postgres://ada@localhost/formulas", { only: "physics/*" });
 * db.count("?base ^ 2");
 * await db.close();
 */
export async function connect(url: string, options: ConnectOptions = {}): Promise<Connection> {
  const { only } = options;
  expectUrl(url);
  // The server compares UTF-8, where half a surrogate pair becomes U+FFFD, and must pick the same keys as the client.
  if (only !== undefined && (typeof only !== "string" || /[\p{Cs}\ufffd]/u.test(only))) {
    throw new LivedagError("bad-argument", "The option only is a glob for keys, in well-formed text.");
  }
  const replica = new Replica(options, only);
  const client = new PostgresClient(replica, url, timeoutOf(options));
  await client.start();
  const { store } = replica;
  return {
    get size() {
      return store.size;
    },
    get version() {
      return store.version;
    },
    changes$: store.changes$,
    get: store.get.bind(store),
    has: store.has.bind(store),
    keys: store.keys.bind(store),
    stats: store.stats.bind(store),
    find: store.find.bind(store),
    count: store.count.bind(store),
    countBy: store.countBy.bind(store),
    watch: store.watch.bind(store),
    live: store.live.bind(store),
    watchCount: store.watchCount.bind(store),
    why: store.why.bind(store),
    explain: store.explain.bind(store),
    transact: (work) => client.transact(work),
    close: () => client.close(),
  };
}
