import { equal } from "../../dag/equality";
import { recordFromData } from "../../dag/js/from-js";
import { isContainer, toData } from "../../dag/js/to-js";
import { RECORD } from "../../dag/label";
import type { Step } from "../../dag/path";
import { Term } from "../../dag/term";
import { badArgument, checkEdit } from "../../store/arguments";
import type { Transactions } from "../../store/commit/transactions";
import { updated } from "../../store/edit/update";
import type { ReadonlyStore } from "../../store/readonly-store";
import type { Collection } from "../../store/schema/collection";
import type { Difference } from "./differences";
import { type HasItemSource, ITEM_SOURCE, type ItemSource } from "../../store/schema/item-source";
import type { ItemType } from "./item-type";
import type { Id } from "../../store/schema/schema";

type Item = Record<string, unknown>;

/** A collection, on the roots of a store. */
export class StoredCollection implements Collection, HasItemSource {
  readonly #store: ReadonlyStore;
  readonly #type: ItemType;
  readonly #transactions: Transactions;
  /** The objects that have been made of records and lists. The parts of an item that an edit leaves keep theirs. */
  readonly #objects = new WeakMap<Term, object>();

  constructor(store: ReadonlyStore, type: ItemType, transactions: Transactions) {
    this.#store = store;
    this.#type = type;
    this.#transactions = transactions;
  }

  get [ITEM_SOURCE](): ItemSource {
    return {
      store: this.#store,
      keyOf: (id) => this.#type.keyOf(id),
      announced: (key) => this.#transactions.journal.committed().get(key)?.term,
      itemOf: (root) => this.#itemOf(root),
    };
  }

  get(id: Id): Item | undefined {
    const root = this.#transactions.root(this.#type.keyOf(id));
    return root && this.#itemOf(root.term);
  }

  has(id: Id): boolean {
    return this.#transactions.root(this.#type.keyOf(id)) !== undefined;
  }

  put(item: Item): void {
    const [key, record] = this.#entryOf(item);
    this.#transactions.run(() => this.#write(key, record));
  }

  update(id: Id, edit: (draft: Item) => unknown): void {
    const key = this.#type.keyOf(id);
    const transactions = this.#transactions;
    checkEdit(edit, "id");
    transactions.run(() => {
      transactions.update(key, edit);
      const { term } = this.#transactions.root(key)!;
      // A root that is no record is no valid item. The check of the commit reports that.
      if (term.label.kind !== RECORD) return;
      const corrections = transactions.forbiddingWrites(() => this.#type.corrections(key, term));
      if (corrections.length > 0)
        transactions.edit(key, (root) => updated(root, (draft) => correct(draft, corrections)));
    });
  }

  delete(id: Id): boolean {
    return this.#transactions.put(this.#type.keyOf(id), undefined);
  }

  replace(items: Iterable<Item>): void {
    if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function")
      throw badArgument("replace takes an array of items.");
    const entries = new Map(Array.from(items, (item) => this.#entryOf(item)));
    const prefix = this.#type.keyOf("");
    const transactions = this.#transactions;
    transactions.run(() => {
      for (const key of transactions.journal.keysStartingWith(prefix))
        if (!entries.has(key)) transactions.replace(key, undefined);
      for (const [key, record] of entries) this.#write(key, record);
    });
  }

  /** An item whose fields only come in another order has not changed. */
  #write(key: string, record: Term): void {
    const old = this.#transactions.root(key);
    if (!old || !equal(old.term, record)) this.#transactions.replace(key, record);
  }

  #itemOf(root: Term): Item {
    const item = this.#objects.get(root) ?? toData(root, this.#objects);
    // `toData` does not note a root that has shared nodes.
    if (root.pinned && isContainer(root)) this.#objects.set(root, item as Item);
    return item as Item;
  }

  #entryOf(item: Item): [key: string, record: Term] {
    const type = this.#type;
    const record = recordFromData(Term, type.head, type.parse(item));
    return [type.keyFor(record), record];
  }
}

/** Applies a schema's corrections to a draft of the item, so that all else keeps its heads, spelling and sharing. */
function correct(draft: object, corrections: readonly Difference[]): void {
  type Part = Record<Step, unknown>;
  for (const { path, given } of corrections) {
    const parent = path.slice(0, -1).reduce((part, step) => part[step] as Part, draft as Part);
    if (given === undefined) delete parent[path.at(-1)!];
    else parent[path.at(-1)!] = given;
  }
}
