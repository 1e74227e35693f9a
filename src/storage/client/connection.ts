import type { Observable } from "rxjs";
import type { LivedagError } from "../../dag/error";
import type { ReadonlyStore } from "../../store/readonly-store";
import type { Store } from "../../preset/store";
import type { StoreOptions } from "../../store/store";
import { type HasTwin, TWIN } from "../../store/twin";
import type { Backend, Follower } from "./backend";
import { Client } from "./client";

/** The methods of a store that a connection has as they are, beside those that only read. */
type LocalMethod = "define" | "undefine" | "definitions" | "setDefinitions" | "check" | "watchCheck" | "whyFact";

/** A store in a database that is written asynchronously. Reads and live queries are local and synchronous. */
export interface Connection extends ReadonlyStore, Pick<Store, LocalMethod> {
  /** Why the connection cannot get others' commits at present, or undefined while it can. */
  readonly behind: LivedagError | undefined;

  /**
   * What `behind` is, at once and whenever it changes. It completes when the connection ends, and never fails.
   *
   * @example
   * db.behind$.subscribe((error) => console.log(error ? `stale: ${error.reason}` : "up to date"));
   */
  readonly behind$: Observable<LivedagError | undefined>;

  /**
   * Takes the store's lock, catches up, runs `work` at most once, and makes what it writes one commit.
   * `work` is synchronous, and `tx` is good for that call alone. Unless the error's code is `commit-unknown`,
   * a transaction that fails has written nothing.
   *
   * @example
   * await db.transact((tx) => tx.put("kinetic", "m * v^2 / 2"));
   */
  transact<T>(work: (tx: Store) => T): Promise<T>;

  /** Waits for the transactions that have been called, completes every observable, and lets go of the database. */
  close(): Promise<void>;
}

/** Opens a back end, and gives the object that users hold: the store's reading methods, and none that write. */
export async function connectTo(
  options: StoreOptions,
  backendFor: (follower: Follower) => Backend,
): Promise<Connection> {
  const client = new Client(options, backendFor);
  await client.start();
  const { store } = client;
  const connection: Connection & HasTwin = {
    get size() {
      return store.size;
    },
    get version() {
      return store.version;
    },
    get behind() {
      return client.behind.value;
    },
    behind$: client.behind.asObservable(),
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
    whyFact: store.whyFact.bind(store),
    explain: store.explain.bind(store),
    define: store.define.bind(store),
    undefine: store.undefine.bind(store),
    definitions: store.definitions.bind(store),
    setDefinitions: store.setDefinitions.bind(store),
    check: store.check.bind(store),
    watchCheck: store.watchCheck.bind(store),
    transact: (work) => client.transact(work),
    close: () => client.close(),
    [TWIN]: (roots) => store[TWIN](roots),
  };
  return connection;
}
