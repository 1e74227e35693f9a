import { LivedagError } from "./dag/error";
import { SqliteBackend } from "./storage/sqlite/backend";
import { SqliteFile } from "./storage/sqlite/file";
import { timeoutOf } from "./storage/timeout";
import { Store } from "./preset/store";
import type { Schema } from "./store/schema/schema";
import type { StoreOptions } from "./store/store";

/** What `openStore` takes beside the path. */
export interface OpenOptions<S extends Schema = Schema> extends StoreOptions<S> {
  /** How long a write waits for another process's transaction, in milliseconds. 30,000 by default. */
  readonly timeout?: number;
}

/**
 * Opens the store in an SQLite file, which is made if it is missing. A commit that has returned is on disk.
 * Several processes may open one file, and each sees the others' commits.
 *
 * @example
 * const store = openStore("formulas.db");
 * store.put("kinetic", "m * v^2 / 2");
 * store.close();
 */
export function openStore<const S extends Schema = Schema>(path: string, options: OpenOptions<S> = {}): Store<S> {
  expectPath(path);
  const store = new Store<Schema>(options);
  store.attach(new SqliteBackend(store, new SqliteFile(path, timeoutOf(options), options.interrupt)));
  return store as unknown as Store<S>;
}

function expectPath(path: string): void {
  const refusal = (hint?: string): LivedagError =>
    new LivedagError("bad-argument", "openStore takes the path of a file.", { hint });
  if (typeof path !== "string" || path === "" || path.includes("\0")) throw refusal();
  if (path === ":memory:") throw refusal("new Store() is a store in memory");
  if (/^[a-z][\w+.-]+:\/\//i.test(path)) throw refusal("for a URL, use connect from livedag/postgres");
  // The driver would drop the space, and open another file.
  if (path !== path.trimEnd()) throw refusal("this one ends in a space");
}
