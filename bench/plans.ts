// That a query costs its answer and not the store: the same work among ten times the records.
import { isolated } from "./harness/isolated.cjs";
import { atMost, featured, worstRow } from "./harness/rows.cjs";

const [SMALL, LARGE] = [10_000, 100_000];
const TOP_LIST_MEGABYTES = 2;
/** Ten times the work may take twice as long for each part of it. */
const LINEAR = 20;

const measure = <T>(name: string, argument: unknown): Promise<T> =>
  isolated(require.resolve("./peers/livedag-plans.ts"), name, argument);

export async function run(): Promise<object[]> {
  const few = new Map(await measure<[string, number][]>("selective", SMALL));
  const many = await measure<[string, number][]>("selective", LARGE);
  const detail = "Selective work among 100,000 records, against 10,000";
  const each = many.map(([work, ours]) =>
    atMost(2, { detail, work, peer: "livedag with 10,000", ours, theirs: few.get(work), unit: "µs" }),
  );
  const megabytes = await measure<number>("topListMemory", LARGE);
  const linear = async (work: string, name: string, tenth: unknown, whole: unknown): Promise<object> =>
    atMost(LINEAR, {
      work,
      peer: "a tenth of them",
      ours: await measure(name, whole),
      theirs: await measure(name, tenth),
      unit: "ms",
    });
  return [
    featured("A selective query, subscription or write among 100,000 records: the worst", worstRow(each)),
    {
      work: "Memory of a further live top 20 among them",
      ours: megabytes,
      unit: "MB",
      target: `under ${TOP_LIST_MEGABYTES} MB`,
      met: megabytes < TOP_LIST_MEGABYTES,
    },
    await linear(
      "`in` with 20,000 values",
      "membership",
      { size: LARGE, length: 2000 },
      { size: LARGE, length: 20_000 },
    ),
    await linear("Triangles around a hub, among 100,000 edges", "triangles", SMALL, LARGE),
    ...each,
  ];
}
