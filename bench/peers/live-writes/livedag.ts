import type { Delta } from "../../../dist/index.js";
import { type Kind, RECORDS, timeWrites } from "../../data/live-writes";
import { ORDER, storeOfOrders } from "../livedag/orders";

const QUERIES: Record<Kind, string> = {
  count: "Order{customer: ?a} select ?a, count() as ?b",
  join: "Customer{id: ?a}, Order{customer: ?a, id: ?b} optional select ?a, ?b",
  top: `${ORDER} select ?id as ?a, ?total as ?b order by ?total desc limit 20`,
};

export function measure(kind: Kind): ReturnType<typeof timeWrites> {
  const store = storeOfOrders(RECORDS);
  return timeWrites(kind, {
    async watch(notify) {
      const deltas: Delta[] = [];
      store.watch(QUERIES[kind]).subscribe((delta) => (notify(), deltas.push(delta)));
      const rows = new Set<string>();
      return () => {
        for (const { added, removed } of deltas.splice(0)) {
          for (const { bindings } of removed) rows.delete(`${bindings.a} ${bindings.b}`);
          for (const { bindings } of added) rows.add(`${bindings.a} ${bindings.b}`);
        }
        return [...rows];
      };
    },
    write: (id, field, value) => store.set(`o${id}`, [field], value),
  });
}
