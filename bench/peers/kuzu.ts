import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Pair } from "../data/graphs";
import type { Road } from "../data/roads";
import { temporaryFolder } from "../harness/folder";
import { median, timed } from "../harness/measure";
import { optionalPeer } from "../harness/peers";

interface Result {
  getAllSync(): Record<string, unknown>[];
}

interface Connection {
  querySync(query: string): Result;
  prepareSync(query: string): object;
  executeSync(statement: object, params: object): Result;
}

interface Kuzu {
  Database: new (path: string, bufferBytes: number) => object;
  Connection: new (database: object) => Connection;
}

/** How long some work took, and its answers. */
export interface Measured {
  ms: number;
  answers: unknown[];
}

/** Kuzu ends a path after 30 edges unless it is told otherwise. */
const MOST_EDGES = 1000;

/** Kuzu runs in memory, and uses all the cores, as it does by default. */
function connect(roads: readonly Road[]): Connection | undefined {
  const kuzu = optionalPeer<Kuzu>("kuzu");
  if (!kuzu) return undefined;
  const connection = new kuzu.Connection(new kuzu.Database(":memory:", 2 ** 31));
  const copy = (table: string, lines: Iterable<unknown>): void => {
    const file = join(temporaryFolder(), `${table}.csv`);
    writeFileSync(file, [...lines].join("\n"));
    connection.querySync(`copy ${table} from ${JSON.stringify(file)} (header = false)`);
  };
  connection.querySync("create node table Place(id string primary key)");
  connection.querySync("create rel table Road(from Place to Place, cost int64)");
  copy("Place", new Set(roads.flatMap(([from, to]) => [from, to])));
  copy("Road", roads);
  return connection;
}

/** The mean time of a route, in a second pass. Nothing if Kuzu is not installed. */
export function routes(roads: readonly Road[], trips: readonly Pair[]): Measured | undefined {
  const connection = connect(roads);
  if (!connection) return undefined;
  connection.querySync(`call var_length_extend_max_depth = ${MOST_EDGES}`);
  const statement = connection.prepareSync(
    `match p = (a:Place {id: $origin})-[e:Road* wshortest(cost) 1..${MOST_EDGES}]->(b:Place {id: $goal})
     return cost(e) as cost, properties(nodes(p), 'id') as stops`,
  );
  const pass = (): unknown[] =>
    trips.map(([origin, goal]) => connection.executeSync(statement, { origin, goal }).getAllSync()[0]?.cost);
  pass();
  const { ms, value } = timed(pass);
  return { ms: ms / trips.length, answers: value };
}

/** The median time to count the weak components, and the strong ones. */
export function components(roads: readonly Road[]): Measured[] | undefined {
  const connection = connect(roads);
  connection?.querySync("call project_graph('all', ['Place'], ['Road'])");
  // The parallel algorithms stop after 100 rounds unless they are told otherwise.
  const calls = [
    `weakly_connected_components('all', maxIterations := ${MOST_EDGES})`,
    "strongly_connected_components_kosaraju('all')",
  ];
  return (
    connection &&
    calls.map((call) => {
      const query = `call ${call} return count(distinct group_id) as n`;
      const runs = Array.from({ length: 5 }, () => timed(() => connection.querySync(query).getAllSync()[0].n));
      return { ms: median(runs.map(({ ms }) => ms)), answers: [runs[0].value] };
    })
  );
}
