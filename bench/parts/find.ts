// Each query's first run on the corpus, with its rows built.
import { linesOf, queriesOf } from "../data/corpus";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { queryRows } from "../harness/queries";
import { faster, featured, middleRow, type Row, worstRow } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));
const mathjs = isolated<typeof import("../peers/mathjs")>(require.resolve("../peers/mathjs"));

const MANY_ROWS = 50_000;
const [FROM_ROWS, TO_ROWS] = [3000, 32_000];

export async function run({ corpusFile, alone }: Inputs): Promise<Row[]> {
  const known = queriesOf(corpusFile);
  const [lines, queries] = [linesOf(corpusFile), known.map(({ query }) => query)];
  const ours = await livedag.find(lines, queries);
  const theirs = alone ? undefined : await mathjs.find(lines, queries);
  const each = queryRows(queries, ours, theirs, { detail: "Each query, against mathjs", peer: "mathjs `filter`" });
  known.forEach(({ query, rows }, i) => {
    if (rows !== undefined) assertAgree(`${query}, by counts.json,`, [each[i].rows], [rows]);
  });
  const selective = each.filter(({ rows }) => rows < MANY_ROWS);
  const middling = each.filter(({ rows }) => rows >= FROM_ROWS && rows <= TO_ROWS);
  const title = `\`find\`: the median of the ${middling.length} with 3,000 to 32,000 rows`;
  return [
    faster(100, featured(`\`find\`: the median of ${each.length} queries`, middleRow(each))),
    ...(middling.length > 0 ? [faster(100, featured(title, middleRow(middling)))] : []),
    ...(selective.length > 0 ? [faster(10, featured("`find`: the worst under 50,000 rows", worstRow(selective)))] : []),
    faster(1, featured("`find`: the worst of all", worstRow(each))),
    ...each,
  ];
}
