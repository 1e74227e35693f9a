// What it costs to ask one text again with other parameters, and to have many watchers of it.
import { assertAgree } from "../harness/agreement";
import { isolated } from "../harness/isolated";
import { atMost, featured, middleRow, type Row, under, worstRow } from "../harness/rows";

const queries = isolated<typeof import("../peers/small-queries")>(require.resolve("../peers/small-queries"));
const watchers = isolated<typeof import("../peers/livedag/watchers")>(require.resolve("../peers/livedag/watchers"));

export async function run(): Promise<Row[]> {
  const detail = "Small queries with parameters, among 50,000 orders";
  const each = (await queries.measure()).map(({ work, micros: [ours, theirs], answers }) => {
    assertAgree(work, ...answers);
    return atMost(8, { detail, work, peer: "SQLite, prepared", ours, theirs, unit: "µs" });
  });
  const [few, many] = [await watchers.measure(100), await watchers.measure(20_000)];
  for (const { heard, expected } of [few, many]) assertAgree("the notifications", [heard], [expected]);
  return [
    featured("A small query with parameters: the median of 5", atMost(3, middleRow(each))),
    featured("A small query with parameters: the worst of 5", worstRow(each)),
    atMost(2, {
      work: "A write to the joined side, under 20,000 watchers of a join",
      peer: "livedag with 100",
      ours: many.micros,
      theirs: few.micros,
      unit: "µs",
    }),
    under(2.5, { work: "Memory of each of them, with one row", ours: many.bytes / 1000, unit: "KB" }),
    ...each,
  ];
}
