import type { Feature, StoreContext } from "../../store/feature";
import type { ReadonlyStore } from "../../store/readonly-store";
import type { Collections } from "../../store/schema/collection";
import type { Schema } from "../../store/schema/schema";
import type { ItemType } from "./item-type";
import { ItemTypes } from "./item-types";
import { StoredCollection } from "./stored-collection";

/**
 * The option `schema`, which checks every commit, and the method `collection`.
 *
 * @example
 * const store = new Store({ features: [schemas], schema: { Card: z.object({ id: z.number(), title: z.string() }) } });
 * store.collection("Card").put({ id: 1, title: "Ship it" });
 */
export const schemas: Feature = {
  name: "schemas",
  open: (store) => ({ methods: { collections: (schema, owner) => collectionsOf(schema, owner, store) } }),
};

function collectionsOf(schema: Schema, owner: ReadonlyStore, store: StoreContext): Collections {
  const types = new ItemTypes(schema);
  const made = new Map<ItemType, StoredCollection>();
  return {
    check: types.isEmpty ? undefined : (writes) => types.check(writes),
    named(head) {
      const type = types.named(head);
      if (!made.has(type)) made.set(type, new StoredCollection(owner, type, store.parts().transactions));
      return made.get(type)!;
    },
  };
}
