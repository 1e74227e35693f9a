import { type Kind, RECORDS, timeWrites } from "../../data/live-writes";
import { customers, orders } from "../../data/orders";
import { optionalPeer } from "../../harness/peers";
import { type Builder, localCollection, type TanStack } from "../tanstack-api";

export async function measure(kind: Kind): Promise<Awaited<ReturnType<typeof timeWrites>> | undefined> {
  const db = optionalPeer<TanStack>("@tanstack/db");
  if (!db) return undefined;
  const [order, customer] = [await localCollection(db, orders(RECORDS)), await localCollection(db, customers(RECORDS))];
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
