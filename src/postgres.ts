import { LivedagError } from "./dag/error";
import { type Connection, connectTo } from "./storage/client/connection";
import { PostgresBackend } from "./storage/postgres/backend";
import { expectUrl } from "./storage/postgres/url";
import { timeoutOf } from "./storage/timeout";
import type { Schema } from "./store/schema/schema";
import type { StoreOptions } from "./store/store";

export type { Connection };

/** What `connect` takes beside the URL. */
export interface ConnectOptions<S extends Schema = Schema> extends Omit<StoreOptions<S>, "history"> {
  /** A key glob, such as `physics/*`. The client holds, hears of and may write just these keys. */
  readonly only?: string;
  /** The schema that holds the store, written as PostgreSQL's `search_path` is. By default it is the role's own path. */
  readonly searchPath?: string;
  /** How long a transaction waits for the lock, or for a server that is away, in milliseconds. 30,000 by default. */
  readonly timeout?: number;
}

/**
 * Opens the store in a PostgreSQL database, and makes its tables if they are missing.
 *
 * @example
 * const db = await connect("postgres://ada@localhost/formulas", { only: "physics/*" });
 * db.count("?base ^ 2");
 * await db.close();
 */
export async function connect<const S extends Schema = Schema>(
  url: string,
  options: ConnectOptions<S> = {},
): Promise<Connection<S>> {
  const { only, searchPath } = options;
  expectUrl(url);
  // The server compares UTF-8, where half a surrogate pair becomes U+FFFD, and must pick the same keys as the client.
  if (only !== undefined && (typeof only !== "string" || /[\p{Cs}\ufffd]/u.test(only))) {
    throw new LivedagError("bad-argument", "The option only is a glob for keys, in well-formed text.");
  }
  if (searchPath !== undefined && (typeof searchPath !== "string" || !/^[^\0\p{Cs}]+$/u.test(searchPath))) {
    throw new LivedagError("bad-argument", "The option searchPath is the name of a schema, or several with commas.");
  }
  return connectTo(options, (follower) => new PostgresBackend(follower, url, timeoutOf(options), only, searchPath));
}
