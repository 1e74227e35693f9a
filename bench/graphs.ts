// Recursive queries on two graphs. data/graphs.ts has the work.
import { type Graph, graphs, type Timings } from "./data/graphs";
import { assertAgree } from "./harness/agreement.cjs";
import { isolated } from "./harness/isolated.cjs";
import { atMost, faster } from "./harness/rows.cjs";

/** A closure of 663,893 pairs is to fit in 150 MB. */
const MEGABYTES_A_PAIR = 150 / 663_893;

const PEERS = { sqlite: "SQLite", duckdb: "DuckDB", datascript: "DataScript", prolog: "SWI-Prolog" };
type Peer = keyof typeof PEERS;

const measure = (system: string, graph: Graph): Promise<Timings & { megabytes: number }> =>
  isolated(require.resolve(`./peers/closure/${system}.ts`), "measure", graph);

async function rowsFor(graph: Graph): Promise<object[]> {
  const ours = await measure("livedag", graph);
  const peers = new Map<Peer, Timings>();
  for (const peer of Object.keys(PEERS) as Peer[]) peers.set(peer, await measure(peer, graph));

  const row = (work: string, kind: "count" | "rows" | "reach" | "cuts", peer: Peer, how = ""): object => {
    const { [kind]: theirs, absent } = peers.get(peer)!;
    const own = { work, peer: PEERS[peer] + how, ours: 1000 * ours[kind]!.ms, unit: "µs" };
    if (!theirs) return { ...own, absent };
    assertAgree(`"${work}" of ${PEERS[peer]}`, ours[kind]!.answers, theirs.answers);
    return { ...own, theirs: 1000 * theirs.ms };
  };
  const pairs = Number(ours.count!.answers[0]);
  const size = `${graph.edges.length.toLocaleString("en-US")} edges, ${pairs.toLocaleString("en-US")} pairs`;
  const counting = `Count the closure of ${graph.name}: ${size}`;
  const listing = `List the closure of ${graph.name}`;
  const cutting = `Delete an edge and put it back, under a live closure of ${graph.name}`;
  const allowed = Math.round(pairs * MEGABYTES_A_PAIR);
  return [
    faster(3, row(counting, "count", "sqlite")),
    row(counting, "count", "duckdb"),
    ...(["sqlite", "duckdb", "datascript"] as const).map((peer) => row(listing, "rows", peer)),
    atMost(3, row(`Reach from one vertex of ${graph.name}`, "reach", "sqlite", ", prepared")),
    faster(200, row(cutting, "cuts", "sqlite", ", computing it again")),
    row(cutting, "cuts", "prolog", ", incremental tabling"),
    {
      work: "Memory that this live closure holds",
      ours: ours.megabytes,
      unit: "MB",
      target: `under ${allowed} MB`,
      met: ours.megabytes < allowed,
    },
  ];
}

export async function run({ graphsPath }: { graphsPath?: string }): Promise<object[]> {
  const rows: object[] = [];
  for (const graph of graphs(graphsPath)) rows.push(...(await rowsFor(graph)));
  return rows;
}
