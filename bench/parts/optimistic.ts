// Making, dropping and confirming an optimistic write. data/optimistic-writes.ts has the work.
import { ITEMS, PENDING, type Step, WATCHERS } from "../data/optimistic-writes";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { faster, numeral, type Row, under } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/optimistic")>(require.resolve("../peers/livedag/optimistic"));
const tanstack = isolated<typeof import("../peers/tanstack")>(require.resolve("../peers/tanstack"));

const WORK: Record<Step, string> = {
  make: `An optimistic write: ${numeral(ITEMS)} items, ${PENDING} pending, ${WATCHERS} live queries`,
  drop: "Dropping one",
  confirm: "Confirming one",
};

export async function run({ alone }: Inputs): Promise<Row[]> {
  const ours = await livedag.optimistic();
  const ways = alone ? [] : [await tanstack.optimistic("collection"), await tanstack.optimistic("pooled")];
  for (const { heard, expected } of [ours, ...ways]) assertAgree("the optimistic writes", heard, expected);
  const rows = (Object.keys(WORK) as Step[]).map((step) => {
    const theirs = alone ? undefined : Math.min(...ways.map(({ micros }) => micros[step]));
    return faster(1, {
      work: WORK[step],
      peer: "TanStack DB, its faster way",
      ours: ours.micros[step],
      theirs,
      unit: "µs",
    });
  });
  const slowest = Math.max(...Object.values(ours.micros));
  return [...rows, under(1000, { work: "The slowest of those three", summary: true, ours: slowest, unit: "µs" })];
}
