// From a write to its notification. data/tasks.ts has the work.
import type { Notified } from "../data/tasks";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { atMost, type Comparison, faster, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));
const tanstack = isolated<typeof import("../peers/tanstack")>(require.resolve("../peers/tanstack"));

const USUAL = { records: 20_000, watchers: 1000 };
const WORK = "Write to notification: 20,000 records, 1,000 live queries";

function checked(database: string, result: Notified): Notified {
  assertAgree(`the writes to ${database}`, result.heard, result.expected);
  return result;
}

export async function run({ alone }: Inputs): Promise<Row[]> {
  const usual = checked("livedag", await livedag.watch(USUAL));
  const one = checked("livedag", await livedag.watch({ ...USUAL, watchers: 1 }));
  const large = checked("livedag", await livedag.watch({ ...USUAL, records: 10 * USUAL.records }));
  const row = (work: string, ours: Notified, peer: string, theirs?: Notified): Comparison => ({
    work,
    peer,
    ours: ours.micros,
    theirs: theirs?.micros,
    unit: "µs",
  });
  const against = async (way: "collection" | "pooled", peer: string): Promise<Row> => {
    const theirs = alone ? undefined : checked(peer, await tanstack.watch(USUAL, way));
    assertAgree("the live queries at their start", usual.initial, theirs?.initial);
    return faster(way === "pooled" ? 5 : 10, row(WORK, usual, peer, theirs));
  };
  return [
    await against("collection", "TanStack DB"),
    await against("pooled", "TanStack DB, pooled"),
    atMost(2, row(WORK, usual, "livedag with one live query", one)),
    atMost(1.5, row("Write to notification: 200,000 records, 1,000 live queries", large, "livedag with 20,000", usual)),
  ];
}
