import { LivedagError } from "./dag/error";
import { type Connection, connectTo } from "./storage/client/connection";
import { IndexedDbBackend } from "./storage/indexeddb/backend";
import { timeoutOf } from "./storage/timeout";
import type { Schema } from "./store/schema/schema";
import type { StoreOptions } from "./store/store";

export type { Connection };

/** What `connect` takes beside the name. */
export interface ConnectOptions<S extends Schema = Schema> extends Omit<StoreOptions<S>, "history"> {
  /** How long to wait for another tab's transaction, in milliseconds. 30,000 by default. */
  readonly timeout?: number;
}

/**
 * Opens the store in the browser's IndexedDB database `name`, which is made if it is missing. A commit that has
 * resolved outlives the tab. The tabs and workers of one origin share the store, and each sees the others' commits.
 *
 * @example
 * const db = await connect("todos");
 * await db.transact((tx) => tx.put("todo/1", 'Todo{title: "Write", done: false}'));
 * db.count("Todo{done: false}");
 */
export async function connect<const S extends Schema = Schema>(
  name: string,
  options: ConnectOptions<S> = {},
): Promise<Connection<S>> {
  if (typeof name !== "string" || name === "") {
    throw new LivedagError("bad-argument", "connect takes the name of a database.");
  }
  if ((options as { only?: unknown } | null)?.only !== undefined) {
    throw new LivedagError("bad-argument", "A store in IndexedDB is held whole, so there is no option only.", {
      hint: "keep each part in a database of its own",
    });
  }
  return connectTo(options, (follower) => new IndexedDbBackend(follower, name, timeoutOf(options ?? {})));
}
