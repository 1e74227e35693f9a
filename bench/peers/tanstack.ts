import { ITEMS, type Steps, TASK, timeSteps } from "../data/optimistic-writes";
import { type Notified, type Size, tasks, timeWrites, type Watch } from "../data/tasks";
import { peer } from "../harness/peers";
import { type Builder, type Collection, type Listener, localCollection, type TanStack } from "./tanstack-api";

const db = peer<TanStack>("@tanstack/db");

/** Two ways to a live query. Each takes a query, and a listener for the first rows and all later changes. */
const WAYS = {
  /** The public API. */
  async collection(query: Builder, listener: Listener): Promise<void> {
    const live = db.createLiveQueryCollection({ query });
    await live.preload();
    live.subscribeChanges(listener, { includeInitialState: true });
  },
  /** What its framework hooks do: queries that differ in a constant share one partition of the source. */
  async pooled(query: Builder, listener: Listener): Promise<void> {
    const observer = db.createLiveQueryObserver(db.resolveLiveQueryValue(query));
    observer.subscribe((changes) => listener(changes ?? []));
    await observer.preload();
  },
};

type Way = keyof typeof WAYS;

function watcherOf(source: Collection, way: Way): Watch {
  source.createIndex((task) => task.owner, { indexType: db.BasicIndex });
  return (owner, notify) =>
    WAYS[way](
      new db.Query().from({ task: source }).where(({ task }) => db.eq(task.owner, owner)),
      (changes) => {
        // An update follows each write, when the optimistic row is confirmed. It changes no field of ours.
        for (const { type, key } of changes) if (type !== "update") notify(type === "insert" ? "+" : "-", key);
      },
    );
}

export async function watch(size: Size, way: Way): Promise<Notified> {
  const source = await localCollection(db, tasks(size.records));
  return timeWrites(size, {
    watch: watcherOf(source, way),
    assign: (id, owner) => source.update(id, (draft) => void (draft.owner = owner)).isPersisted.promise,
  });
}

export async function optimistic(way: Way): Promise<Steps> {
  const source = await localCollection(db, tasks(ITEMS), TASK);
  return timeSteps({
    watch: watcherOf(source, way),
    assign(id, owner) {
      const transaction = db.createTransaction({
        autoCommit: false,
        mutationFn: async ({ transaction }) => source.utils.acceptMutations(transaction),
      });
      // A rollback rejects this promise.
      transaction.isPersisted.promise.catch(() => {});
      transaction.mutate(() => source.update(id, (draft) => void (draft.owner = owner)));
      return { drop: () => transaction.rollback(), confirm: () => transaction.commit() };
    },
  });
}
