import { Client } from "pg";
import type { Store } from "../../../src/index";
import { connect, type Connection, type ConnectOptions } from "../../../src/postgres";
import { type Cluster, sql } from "../cluster";
import { until } from "../observing";
import { Relay } from "./relay";

export const increment = (tx: Store) => {
  const next = Number(tx.get("n")?.toJS() ?? 0) + 1;
  tx.put("n", String(next));
  return next;
};

/** Gives each test of a `describe` an empty schema, and closes what the test has opened there. */
export function clientsOf(cluster: Cluster, onNewSchema: (url: string) => void) {
  let url: string;
  const opened: { close(): Promise<void> }[] = [];
  const closedLater = <T extends (typeof opened)[0]>(thing: T) => (opened.unshift(thing), thing);
  const open = async (options?: ConnectOptions, at = url) => closedLater(await connect(at, options));
  const valueOf = async (query: string) => Number(Object.values((await sql(url, query))[0])[0]);
  beforeEach(async () => onNewSchema((url = await cluster.newUrl())));
  afterEach(async () => {
    for (const thing of opened.splice(0)) await thing.close();
  });
  return {
    open,
    async relayed(options?: ConnectOptions, at = url): Promise<[Connection, Relay]> {
      const relay = closedLater(await new Relay(at).start());
      return [await open(options, relay.url), relay];
    },
    /** A session that has run `script`, and stays open. */
    async session(script: string): Promise<Client> {
      const client = new Client(url);
      closedLater({ close: () => client.end() });
      await client.connect();
      await client.query(script);
      return client;
    },
    valueOf,
    /** Resolves once `count` sessions wait for locks. */
    waiting: (count: number) =>
      until(async () => (await valueOf("SELECT count(*) FROM pg_locks WHERE NOT granted")) >= count),
  };
}
