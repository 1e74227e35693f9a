import { type Kind, RECORDS, timeWrites } from "../../data/live-writes";
import { customers, orders } from "../../data/orders";
import { optionalPeer } from "../../harness/optional-peer";

/** In a query's callbacks, a stand-in for each source, whose properties stand for its fields. */
type Sources = Record<string, Record<string, unknown>>;

interface Builder {
  from(sources: object): Builder;
  leftJoin(sources: object, on: (sources: Sources) => unknown): Builder;
  groupBy(key: (sources: Sources) => unknown): Builder;
  orderBy(key: (sources: Sources) => unknown, direction: string): Builder;
  limit(count: number): Builder;
  select(columns: (sources: Sources) => object): Builder;
}

interface Collection {
  readonly toArray: Record<string, unknown>[];
  preload(): Promise<void>;
  createIndex(field: (row: Record<string, unknown>) => unknown, options: object): void;
  subscribeChanges(listener: () => void): void;
  update(key: number, edit: (draft: Record<string, number>) => void): { isPersisted: { promise: Promise<unknown> } };
}

interface TanStack {
  BTreeIndex: unknown;
  Query: new () => Builder;
  count(value: unknown): unknown;
  eq(a: unknown, b: unknown): unknown;
  createCollection(options: unknown): Collection;
  createLiveQueryCollection(options: { query: Builder }): Collection;
  localOnlyCollectionOptions(options: { getKey(row: { id: number }): number; initialData: object[] }): unknown;
}

export async function measure(kind: Kind): Promise<Awaited<ReturnType<typeof timeWrites>> | undefined> {
  const db = optionalPeer<TanStack>("@tanstack/db");
  if (!db) return undefined;
  const collection = async (initialData: object[]): Promise<Collection> => {
    const made = db.createCollection(db.localOnlyCollectionOptions({ getKey: ({ id }) => id, initialData }));
    await made.preload();
    return made;
  };
  const [order, customer] = [await collection(orders(RECORDS)), await collection(customers(RECORDS))];
  // An index where the query can use one, of the kind that its docs advise for many writes.
  if (kind !== "count")
    order.createIndex((row) => row[kind === "top" ? "total" : "customer"], { indexType: db.BTreeIndex });
  const queries: Record<Kind, (query: Builder) => Builder> = {
    count: (query) =>
      query
        .from({ order })
        .groupBy(({ order }) => order.customer)
        .select(({ order }) => ({ a: order.customer, b: db.count(order.id) })),
    join: (query) =>
      query
        .from({ customer })
        .leftJoin({ order }, (row) => db.eq(row.customer.id, row.order.customer))
        .select((row) => ({ a: row.customer.id, b: row.order.id })),
    top: (query) =>
      query
        .from({ order })
        .orderBy(({ order }) => order.total, "desc")
        .limit(20)
        .select(({ order }) => ({ a: order.id, b: order.total })),
  };
  return timeWrites(kind, {
    async watch(notify) {
      const live = db.createLiveQueryCollection({ query: queries[kind](new db.Query()) });
      await live.preload();
      live.subscribeChanges(notify);
      return () => live.toArray.map(({ a, b }) => `${a} ${b}`);
    },
    write: (id, field, value) => order.update(id, (draft) => void (draft[field] = value)).isPersisted.promise,
  });
}
