// That a query costs its answer and not the store: the same work among ten times the records.
import { isolated } from "../harness/isolated";
import { atMost, featured, type Row, under, worstRow } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/plans")>(require.resolve("../peers/livedag/plans"));

const [SMALL, LARGE] = [10_000, 100_000];
const TOP_LIST_MEGABYTES = 2;
/** Ten times the work may take twice as long for each part of it. */
const LINEAR = 20;

export async function run(): Promise<Row[]> {
  const few = new Map(await livedag.selective(SMALL));
  const many = await livedag.selective(LARGE);
  const detail = "Selective work among 100,000 records, against 10,000";
  const each = many.map(([work, ours]) =>
    atMost(2, { detail, work, peer: "livedag with 10,000", ours, theirs: few.get(work)!, unit: "µs" }),
  );
  const megabytes = await livedag.topListMemory(LARGE);
  const linear = async (work: string, measure: (size: number) => Promise<number>, size: number): Promise<Row> =>
    atMost(LINEAR, {
      work,
      peer: "a tenth of them",
      ours: await measure(size),
      theirs: await measure(size / 10),
      unit: "ms",
    });
  return [
    featured("A selective query, subscription or write among 100,000 records: the worst", worstRow(each)),
    under(TOP_LIST_MEGABYTES, { work: "Memory of a further live top 20 among them", ours: megabytes, unit: "MB" }),
    await linear("`in` with 20,000 values", (length) => livedag.membership({ size: LARGE, length }), 20_000),
    await linear("Triangles around a hub, among 100,000 edges", livedag.triangles, LARGE),
    ...each,
  ];
}
