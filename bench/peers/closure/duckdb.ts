import { digestOf, type Graph, type Pair, type Timing, type Timings } from "../../data/graphs";
import { optionalPeer } from "../../harness/peers";
import { CLOSURE } from "./sqlite";

interface Connection {
  run(sql: string): Promise<unknown>;
  runAndReadAll(sql: string): Promise<{ getRows(): unknown[][] }>;
  createAppender(table: string): Promise<{ appendVarchar(text: string): void; endRow(): void; closeSync(): void }>;
}

/** DuckDB joins by hashing, so it gets no index. It uses all the cores, as it does by default. */
export async function measure({ edges }: Graph): Promise<Timings> {
  const duckdb = optionalPeer<{ DuckDBConnection: { create(): Promise<Connection> } }>("@duckdb/node-api");
  if (!duckdb) return { absent: "not installed" };
  const connection = await duckdb.DuckDBConnection.create();
  await connection.run("create table edge(a varchar, b varchar)");
  const appender = await connection.createAppender("edge");
  for (const edge of edges) {
    for (const vertex of edge) appender.appendVarchar(vertex);
    appender.endRow();
  }
  appender.closeSync();

  const ask = async (columns: string, describe: (rows: unknown[][]) => string): Promise<Timing> => {
    const start = performance.now();
    const rows = (await connection.runAndReadAll(`${CLOSURE} select ${columns} from reach`)).getRows();
    return { ms: performance.now() - start, answers: [describe(rows)] };
  };
  return { count: await ask("count(*)", String), rows: await ask("a, b", (rows) => digestOf(rows as Pair[])) };
}
