// Against DataScript: the corpus's queries on every twentieth line, which is about what it can answer in good time,
// and the closures of the graphs.
import { linesOf, queriesOf } from "../data/corpus";
import { type Graph, graphs } from "../data/graphs";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { queryRows } from "../harness/queries";
import { type Comparison, faster, featured, middleRow, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));
const datascript = isolated<typeof import("../peers/datascript")>(require.resolve("../peers/datascript"));
const ourClosure = isolated<typeof import("../peers/closure/livedag")>(require.resolve("../peers/closure/livedag"));
const theirClosure = isolated<typeof import("../peers/closure/datascript")>(
  require.resolve("../peers/closure/datascript"),
);

async function closureRow(graph: Graph, alone: boolean): Promise<Row> {
  const ours = await ourClosure.list(graph);
  const { rows: theirs, absent } = alone ? {} : await theirClosure.measure(graph);
  const work = `List the closure of ${graph.name}`;
  assertAgree(work, ours.answers, theirs?.answers);
  return { work, peer: "DataScript", ours: ours.ms, theirs: theirs?.ms, unit: "ms", absent };
}

export async function run({ corpusFile, graphsPath, alone }: Inputs): Promise<Row[]> {
  const queries = queriesOf(corpusFile).map(({ query }) => query);
  const lines = linesOf(corpusFile).filter((_, n) => n % 20 === 0);
  const ours = await livedag.find(lines, queries);
  const against = async (schema: "plain" | "split", peer: string): Promise<Comparison[]> => {
    const theirs = alone ? undefined : await datascript.find(lines, queries, schema);
    return queryRows(queries, ours, theirs, { detail: "Each query on a twentieth, against DataScript", peer });
  };
  const plain = await against("plain", "DataScript");
  const split = await against("split", "DataScript, an attribute for each head");
  const name = "`find` on a twentieth: the median";
  const rows: Row[] = [faster(100, featured(name, middleRow(plain))), featured(name, middleRow(split)), ...plain];
  for (const graph of graphs(graphsPath)) rows.push(await closureRow(graph, alone));
  return rows;
}
