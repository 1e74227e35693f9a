// From a write to its notification, under queries that keep state. data/live-writes.ts has the work.
import { type Kind, RECORDS } from "./data/live-writes";
import { assertAgree } from "./harness/agreement.cjs";
import { isolated } from "./harness/isolated.cjs";
import { faster } from "./harness/rows.cjs";

const KINDS: [Kind, string][] = [
  ["count", "grouped count"],
  ["join", "left join"],
  ["top", "top 20"],
];

export async function run(): Promise<object[]> {
  const rows: object[] = [];
  for (const [kind, name] of KINDS) {
    const ours = await isolated(require.resolve("./peers/live-writes/livedag.ts"), "measure", kind);
    const theirs = await isolated(require.resolve("./peers/live-writes/tanstack.ts"), "measure", kind);
    const work = `A write under a live ${name} of ${RECORDS.toLocaleString("en-US")} records`;
    const row = { work, peer: "TanStack DB", ours: ours.micros, unit: "µs" };
    if (theirs) assertAgree(`the ${name}`, ours.answers, theirs.answers);
    rows.push(theirs ? faster(5, { ...row, theirs: theirs.micros }) : { ...row, absent: "not installed" });
  }
  return rows;
}
