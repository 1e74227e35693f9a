import type { Feature } from "../../store/feature";
import { PendingWrites } from "./pending-writes";

/**
 * The method `optimistic`, on a store and on a connection.
 *
 * @example
 * const store = new Store({ features: [optimistic] });
 * store.optimistic((tx) => tx.delete("todo/1")).confirm();
 */
export const optimistic: Feature = {
  name: "optimistic",
  open: (store) => ({
    methods: {
      pendingLayer(tx) {
        const { transactions, meter } = store.parts();
        return new PendingWrites(tx, transactions, meter);
      },
    },
  }),
};
