// The corpus's queries on every twentieth line, which is about what DataScript can answer in good time.
import { linesOf, queriesOf } from "../data/corpus";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { queryRows } from "../harness/queries";
import { type Comparison, faster, featured, middleRow, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag")>(require.resolve("../peers/livedag"));
const datascript = isolated<typeof import("../peers/datascript")>(require.resolve("../peers/datascript"));

export async function run({ corpusFile }: Inputs): Promise<Row[]> {
  const queries = queriesOf(corpusFile).map(({ query }) => query);
  const lines = linesOf(corpusFile).filter((_, n) => n % 20 === 0);
  const ours = await livedag.find(lines, queries);
  const against = async (schema: "plain" | "split", peer: string): Promise<Comparison[]> => {
    const theirs = await datascript.find(lines, queries, schema);
    return queryRows(queries, ours, theirs, { detail: "Each query on a twentieth, against DataScript", peer });
  };
  const plain = await against("plain", "DataScript");
  const split = await against("split", "DataScript, an attribute for each head");
  const name = "`find` on a twentieth: the median";
  return [faster(100, featured(name, middleRow(plain))), featured(name, middleRow(split)), ...plain];
}
