// From a write to its notification, under queries that keep state. data/live-writes.ts has the work.
import { type Kind, RECORDS } from "../data/live-writes";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { faster, numeral, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/live-writes/livedag")>(
  require.resolve("../peers/live-writes/livedag"),
);
const tanstack = isolated<typeof import("../peers/live-writes/tanstack")>(
  require.resolve("../peers/live-writes/tanstack"),
);

const KINDS: [Kind, string][] = [
  ["count", "grouped count"],
  ["join", "left join"],
  ["top", "top 20"],
];

export async function run({ alone }: Inputs): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [kind, name] of KINDS) {
    const ours = await livedag.measure(kind);
    const theirs = alone ? undefined : await tanstack.measure(kind);
    const work = `A write under a live ${name} of ${numeral(RECORDS)} records`;
    const row = { work, peer: "TanStack DB", ours: ours.micros, unit: "µs" } as const;
    assertAgree(`the ${name}`, ours.answers, theirs?.answers);
    rows.push(faster(5, { ...row, theirs: theirs?.micros, absent: theirs || alone ? undefined : "not installed" }));
  }
  return rows;
}
