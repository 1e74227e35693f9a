import type { Observable } from "rxjs";
import { LivedagError } from "../../dag/error";
import type { Store } from "../../preset/store";
import type { Change } from "../../store/commit/feeds";
import type { TransactOptions } from "../../store/commit/transactions";
import type { OptimisticWrite } from "../../store/optimistic-write";
import type { ReadonlyStore } from "../../store/readonly-store";
import type { Collection, ReadonlyCollection, ReadonlyCollectionOf } from "../../store/schema/collection";
import { type HasItemSource, ITEM_SOURCE } from "../../store/schema/item-source";
import type { Schema } from "../../store/schema/schema";
import type { HasSchema } from "../../store/schema/typed-query";
import type { StoreOptions } from "../../store/store";
import { type HasTwin, REVISION, TWIN } from "../../store/twin";
import type { Backend, Follower } from "./backend";
import { Client } from "./client";

/** The methods of a store that a connection has as they are, beside those that only read. */
type LocalMethod = "define" | "undefine" | "definitions" | "setDefinitions" | "check" | "watchCheck" | "whyFact";

/** The members of a `ReadonlyStore` of which a store's own types say more. */
type TypedMember = "changes$" | "find" | "count" | "countBy" | "watch" | "live" | "watchCount";

/** A store in a database that is written asynchronously. Reads and live queries are local and synchronous. */
export interface Connection<S extends Schema = Schema>
  extends Omit<ReadonlyStore, TypedMember>, Pick<Store<S>, TypedMember | LocalMethod>, HasSchema<S> {
  /** The number of optimistic writes that have been neither dropped nor confirmed. */
  readonly pending: number;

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
  transact<T>(work: (tx: Store<S>) => T, options: TransactOptions | undefined): Promise<T>;
  /** This signature comes last, so that `map` can still be given the method. */
  transact<T>(work: (tx: Store<S>) => T): Promise<T>;

  /**
   * Runs `work` on the data as this connection has it, takes its writes back, and gives the changes that its commit
   * would have had. It is synchronous, and asks nothing of the database.
   *
   * @example
   * const count = db.preview((tx) => tx.rewrite("?x * 1 => ?x")).length;
   */
  preview(work: (tx: Store<S>) => unknown): readonly Change[];

  /**
   * Shows what `work` writes at once, to every read and live query of this connection, and stores nothing until `confirm`.
   *
   * @example
   * await db.optimistic((tx) => tx.delete("todo/1")).confirm();
   */
  optimistic<T>(work: (tx: Store<S>) => T): OptimisticWrite<Promise<T>>;

  /**
   * The items of a head that has a schema. This collection only reads; that of a transaction's `tx` writes.
   *
   * @example
   * db.collection("Card").get(1);
   */
  collection<Head extends keyof S & string>(head: Head): ReadonlyCollectionOf<S[Head]>;

  /**
   * Keeps the definitions in the database, so that whoever connects later starts with them. It writes only the names
   * that have been defined or dropped here since the last save, and makes no commit.
   *
   * @example
   * db.define("needs(?a, ?b): Dep{from: ?a, to: ?b}");
   * await db.save();
   */
  save(): Promise<void>;

  /** Waits for the transactions and saves that have been called, completes every observable, and lets go of the database. */
  close(): Promise<void>;
}

/** Opens a back end, and gives the object that users hold: the store's reading methods, and none that write. */
export async function connectTo<S extends Schema>(
  options: StoreOptions<S>,
  backendFor: (follower: Follower) => Backend,
): Promise<Connection<S>> {
  const client = new Client(options, backendFor);
  await client.start();
  const { store } = client;
  const collections = new Map<object, ReadonlyCollection>();
  const connection: Connection & HasTwin = {
    get size() {
      return store.size;
    },
    get version() {
      return store.version;
    },
    get pending() {
      return store.pending;
    },
    get [REVISION]() {
      return store[REVISION];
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
    collection(head) {
      const collection = store.collection(head);
      if (!collections.has(collection)) collections.set(collection, readingOnly(collection, connection));
      return collections.get(collection)!;
    },
    preview: store.preview.bind(store),
    transact: client.transact.bind(client),
    save: () => client.save(),
    optimistic: (work) => client.optimistic(work),
    close: () => client.close(),
    [TWIN]: (roots) => store[TWIN](roots),
  };
  return connection as unknown as Connection<S>;
}

/** Its type has no methods that write. For plain JavaScript they are there, and say what to do instead. */
function readingOnly(collection: Collection, store: ReadonlyStore): Collection & HasItemSource {
  const refuse = (): never => {
    const hint = "write within await db.transact((tx) => tx.collection(…).put(…))";
    throw new LivedagError("read-only", "A connection's collections only read.", { hint });
  };
  return {
    get: (id) => collection.get(id),
    has: (id) => collection.has(id),
    put: refuse,
    update: refuse,
    delete: refuse,
    replace: refuse,
    [ITEM_SOURCE]: { ...(collection as Collection & HasItemSource)[ITEM_SOURCE], store },
  };
}
