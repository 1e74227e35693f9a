// Loading the corpus: from its file to a store that is ready for queries, and to mathjs's trees, which have no index.
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { atMost, faster, numeral, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));
const mathjs = isolated<typeof import("../peers/mathjs")>(require.resolve("../peers/mathjs"));

export async function run({ corpusFile, alone }: Inputs): Promise<Row[]> {
  const ours = await livedag.load([corpusFile]);
  const theirs = alone ? undefined : await mathjs.load(corpusFile);
  assertAgree("the numbers of roots and nodes", [ours.roots, ours.nodes], theirs && [theirs.roots, theirs.nodes]);
  const [roots, nodes] = [ours.roots, ours.nodes].map(numeral);
  return [
    faster(6, {
      work: `Load and index the corpus: ${roots} roots, ${nodes} nodes`,
      peer: "mathjs `parse`",
      ours: ours.ms,
      theirs: theirs?.ms,
      unit: "ms",
    }),
    atMost(0.2, {
      work: "Memory that the corpus holds",
      peer: "mathjs",
      ours: ours.megabytes,
      theirs: theirs?.megabytes,
      unit: "MB",
    }),
  ];
}
