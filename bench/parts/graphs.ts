// Recursive queries on two graphs. data/graphs.ts has the work.
import { type Graph, graphs, type Timings } from "../data/graphs";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { atMost, type Comparison, faster, numeral, type Row, under } from "../harness/rows";

const livedag = isolated<typeof import("../peers/closure/livedag")>(require.resolve("../peers/closure/livedag"));

/** A closure of 663,893 pairs is to fit in 150 MB. */
const MEGABYTES_A_PAIR = 150 / 663_893;

const PEERS = { sqlite: "SQLite", duckdb: "DuckDB", prolog: "SWI-Prolog" };
type Peer = keyof typeof PEERS;

const measure = (peer: Peer, graph: Graph): Promise<Timings> =>
  isolated<{ measure(graph: Graph): Timings }>(require.resolve(`../peers/closure/${peer}`)).measure(graph);

async function rowsFor(graph: Graph, alone: boolean): Promise<Row[]> {
  const ours = await livedag.measure(graph);
  const peers = new Map<Peer, Timings>();
  for (const peer of Object.keys(PEERS) as Peer[]) peers.set(peer, alone ? {} : await measure(peer, graph));

  const row = (work: string, kind: "count" | "rows" | "reach" | "cuts", peer: Peer, how = ""): Comparison => {
    const { [kind]: theirs, absent } = peers.get(peer)!;
    const own = { work, peer: PEERS[peer] + how, ours: 1000 * ours[kind]!.ms, unit: "µs" } as const;
    if (!theirs) return { ...own, absent };
    const { answers } = ours[kind]!;
    const asked = kind === "cuts" && peer === "sqlite" ? answers.slice(0, 1) : answers;
    assertAgree(`"${work}" of ${PEERS[peer]}`, asked, theirs.answers);
    return { ...own, theirs: 1000 * theirs.ms };
  };
  const pairs = Number(ours.count!.answers[0]);
  const size = `${numeral(graph.edges.length)} edges, ${numeral(pairs)} pairs`;
  const counting = `Count the closure of ${graph.name}: ${size}`;
  const listing = `List the closure of ${graph.name}`;
  const cutting = `Cut and restore an edge, under a live closure of ${graph.name}`;
  const reach = row(`Reach from one vertex of ${graph.name}`, "reach", "sqlite", ", prepared");
  const allowed = Math.round(pairs * MEGABYTES_A_PAIR);
  return [
    faster(3, row(counting, "count", "sqlite")),
    faster(1, row(counting, "count", "duckdb")),
    faster(3, row(listing, "rows", "sqlite")),
    faster(1, row(listing, "rows", "duckdb")),
    atMost(3, reach),
    { ...reach, work: `${reach.work}, straight after a commit`, ours: 1000 * ours.msAfterCommit },
    faster(200, row(cutting, "cuts", "sqlite", ", computing it again")),
    row(cutting, "cuts", "prolog", ", incremental"),
    under(allowed, { work: `Memory that a live closure of ${graph.name} holds`, ours: ours.megabytes, unit: "MB" }),
  ];
}

export async function run({ graphsPath, alone }: Inputs): Promise<Row[]> {
  const rows: Row[] = [];
  for (const graph of graphs(graphsPath)) rows.push(...(await rowsFor(graph, alone)));
  return rows;
}
