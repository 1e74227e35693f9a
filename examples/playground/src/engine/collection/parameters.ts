// The values that `param` has set. They are no part of a collection's store, so they have a small one of their own.
import type { Term } from "livedag";
import { connect, type Connection } from "livedag/indexeddb";

type Parameters = Readonly<Record<string, Term>>;

let connection: Promise<Connection> | undefined;
const opened = (): Promise<Connection> => (connection ??= connect("playground-parameters"));

export async function savedParameters(collection: string): Promise<Parameters> {
  const rows = (await opened()).find("?value at root from $keys", { keys: `${collection}/*` });
  return Object.fromEntries(rows.map(({ key, term }) => [key.slice(collection.length + 1), term]));
}

/** Writes only what differs from `before`, so that another tab's values stay. */
export async function saveParameters(collection: string, before: Parameters, after: Parameters): Promise<void> {
  await (
    await opened()
  ).transact((tx) => {
    for (const name in before) if (!Object.hasOwn(after, name)) tx.delete(`${collection}/${name}`);
    for (const name in after) if (after[name] !== before[name]) tx.put(`${collection}/${name}`, after[name]);
  });
}
