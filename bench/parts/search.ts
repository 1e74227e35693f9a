// Typed prefixes in titles. data/titles.ts has the work. livedag and MiniSearch take turns in one process.
import { Store } from "../../dist/index.js";
import { titles, typed } from "../data/titles";
import { assertAgree } from "../harness/agreement";
import { inTurns, megabytesHeld, timed } from "../harness/measure";
import { peer } from "../harness/peers";
import { type Comparison, faster, numeral, type Row } from "../harness/rows";

interface MiniSearch {
  addAll(documents: readonly { id: number; title: string }[]): void;
  search(words: string, options: { prefix: true; combineWith: "AND" }): unknown[];
}

const MiniSearch = peer<new (options: { fields: string[] }) => MiniSearch>("minisearch");

const QUERY = "{title: ?t} where search(?t, $words)";
const ROUNDS = 3;
const PREFIXES: Record<string, number[]> = {
  "one prefix of 1 letter": [1],
  "one prefix of 3 letters": [3],
  "one prefix of 6 letters": [6],
  "two prefixes, of 6 letters and of 1": [6, 1],
  "two prefixes of 4 letters": [4, 4],
};

/** The time that `build` takes, and the memory that it leaves in use. */
function costOf(build: () => unknown): { ms: number; megabytes: number } {
  const before = megabytesHeld();
  const { ms } = timed(build);
  return { ms, megabytes: megabytesHeld() - before };
}

export async function run(): Promise<Row[]> {
  const documents = titles.map((title, id) => ({ id, title }));
  const [store, index] = [new Store(), new MiniSearch({ fields: ["title"] })];
  store.putAll(documents.map((document) => [String(document.id), document]));
  const ourCount = (words: string): number => store.count(QUERY, { words });
  const theirCount = (words: string): number => index.search(words, { prefix: true, combineWith: "AND" }).length;
  const [ourIndex, theirIndex] = [costOf(() => ourCount("zzz")), costOf(() => index.addAll(documents))];

  const row = (work: string, unit: Comparison["unit"], ours: number, theirs: number): Comparison => ({
    work,
    peer: "MiniSearch",
    unit,
    ours,
    theirs,
  });
  const size = `${numeral(titles.length)} titles`;
  const rows: Row[] = [];
  for (const [name, lengths] of Object.entries(PREFIXES)) {
    const searches = typed(lengths);
    assertAgree(name, searches.map(ourCount), searches.map(theirCount));
    const [ours, theirs] = await inTurns(
      ROUNDS,
      [ourCount, theirCount].map((count) => () => timed(() => searches.map(count)).ms / searches.length),
    );
    rows.push(faster(1, row(`Count the matches of ${name}, in ${size}`, "µs", 1000 * ours, 1000 * theirs)));
  }
  return [
    ...rows,
    row(`Index the words of ${size}`, "ms", ourIndex.ms, theirIndex.ms),
    row("Memory that this index holds", "MB", ourIndex.megabytes, theirIndex.megabytes),
  ];
}
