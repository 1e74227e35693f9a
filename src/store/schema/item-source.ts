import type { Term } from "../../dag/term";
import type { ReadonlyStore } from "../readonly-store";

/** The key under which a collection gives its `ItemSource`. */
export const ITEM_SOURCE: unique symbol = Symbol.for("livedag.itemSource");

/** What a hook needs to follow one item of a collection. */
export interface ItemSource {
  /** The store or the connection that gave the collection. */
  readonly store: ReadonlyStore;
  keyOf(id: unknown): string;
  /** The root as subscribers know it, whatever transaction is open. */
  announced(key: string): Term | undefined;
  /** What `get` gives for a root. */
  itemOf(root: Term): object;
}

export interface HasItemSource {
  readonly [ITEM_SOURCE]: ItemSource;
}
