import type { Write } from "../../table/root";
import type { Id, IdOf, InputOf, ItemOf, Schema } from "./schema";

/**
 * The items of one head, as plain objects. An item is the root `Card{…}` under the key `Card/1`.
 *
 * @example
 * const title = db.collection("Card").get(1)?.title;
 */
export interface ReadonlyCollection<Item = Record<string, unknown>, Key = Id> {
  /** A frozen object, which is the same one until the item changes. */
  get(id: Key): Readonly<Item> | undefined;
  has(id: Key): boolean;
}

/**
 * The same, with the methods that write. They store what the schema gives back, so its defaults apply.
 *
 * @example
 * const cards = store.collection("Card");
 * cards.put({ id: 1, title: "Ship it" });
 * cards.update(1, (card) => { card.done = true; });
 */
export interface Collection<Item = Record<string, unknown>, Key = Id, Input = Item> extends ReadonlyCollection<
  Item,
  Key
> {
  /** Adds an item, or replaces the one that has its id. */
  put(item: Input): void;
  /** Edits a draft of the item, as the store's `update` does. */
  update(id: Key, edit: (draft: Item) => unknown): void;
  /** Tells whether there was such an item. */
  delete(id: Key): boolean;
  /** Makes these the only items, in one commit that touches only what differs. */
  replace(items: Iterable<Input>): void;
}

export type CollectionOf<Entry extends Schema[string]> = Collection<ItemOf<Entry>, IdOf<Entry>, InputOf<Entry>>;
export type ReadonlyCollectionOf<Entry extends Schema[string]> = ReadonlyCollection<ItemOf<Entry>, IdOf<Entry>>;

/** @internal What the feature `schemas` makes of one store's option `schema`. */
export interface Collections {
  /** Throws if a commit would store what the schema forbids. It is missing if the schema is empty. */
  readonly check: ((writes: readonly Write[]) => void) | undefined;
  named(head: string): Collection;
}
