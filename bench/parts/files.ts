// Each reader on a file and on one ten times as large, from the bytes to a store that is ready for queries.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { readRoots, Store, writeRoots } from "../../dist/index.js";
import { temporaryFolder } from "../harness/folder";
import { isolated } from "../harness/isolated";
import { timed } from "../harness/measure";
import { atMost, featured, numeral, type Row, worstRow } from "../harness/rows";

const RECORDS = 5000;
const GROWTH = 10;
/** The nested lets of pp-regfile, a processor verification problem in SMT-LIB. */
const LETS = 4801;

const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => line(n) + "\n").join("");

// Each record has names and numbers of its own, or the store would hold them all as one.
const formula = (n: number): string =>
  `sin(x${n} + ${n}.5) * f(y${n % 97}, ${n}) / sqrt(1 - (v${n} / c)^2) - log(a + ${n} * b)`;
const user = (n: number): string =>
  `{"id":9007199254740993${n},"name":"user ${n}","tags":["a${n % 7}",null],"at":{"x":${n}.25,"y":-${n}}}`;
const method = (n: number): string => `function f${n}(a, b) { return a.g${n}(b + ${n}) ? [a, "s${n}"] : null; }`;
const formulasAs =
  (format: Parameters<typeof writeRoots>[1]) =>
  (count: number): string =>
    writeRoots(readRoots(lines(count, formula)), format);

/** One assertion under `count` nested lets, each of which uses earlier ones. */
function nestedLets(count: number): string {
  const earlier = (n: number, step: number): string => (n < step ? `x${step}` : `_let_${n - step}`);
  const binding = (n: number): string =>
    `(let ((_let_${n} (ite (= ${earlier(n, 7)} ${n}) ${earlier(n, 1)} ${earlier(n, 40)})))`;
  return `(assert ${lines(count, binding)}(= _let_${count - 1} 0)${")".repeat(count)})\n`;
}

interface Reader {
  /** The name of a file that it reads. */
  readonly name: string;
  readonly format?: "mathjson";
  /** That file's text, for a number of records. */
  text(count: number): string;
  /** Whether all the records are one root. */
  readonly whole?: true;
}

interface Loaded {
  readonly ms: number;
  readonly megabytes: number;
  readonly roots: number;
  readonly nodes: number;
}

const READERS: Record<string, Reader> = {
  lines: { name: "a.txt", text: (count) => lines(count, formula) },
  dag: { name: "a.dag", text: formulasAs("dag") },
  csv: { name: "a.csv", text: (count) => "Name,Formula\n" + lines(count, (n) => `eq${n},"${formula(n)}"`) },
  json: { name: "a.json", text: (count) => `[${lines(count, (n) => user(n) + (n < count - 1 ? "," : ""))}]` },
  jsonl: { name: "a.jsonl", text: (count) => lines(count, user) },
  mathjson: { name: "a.json", format: "mathjson", text: formulasAs("mathjson") },
  JavaScript: { name: "a.js", text: (count) => lines(count, method), whole: true },
  "S-expressions": { name: "a.smt2", text: formulasAs("smt2") },
  "nested `let`s": { name: "a.smt2", text: nestedLets, whole: true },
};

/** Runs in a process of its own. Its memory is what the process grew by, garbage included. */
export function load(file: string, format: Reader["format"]): Loaded {
  const before = process.memoryUsage.rss();
  const store = new Store();
  const { ms } = timed(() => store.putAll(readRoots(fs.readFileSync(file), { name: file, format })));
  const megabytes = (process.memoryUsage.rss() - before) / 1e6;
  return { ms, megabytes, roots: store.size, nodes: store.stats().nodes };
}

async function measure(
  folder: string,
  { name, format, text, whole }: Reader,
  count: number,
): Promise<Loaded & { size: string }> {
  const file = path.join(folder, name);
  fs.writeFileSync(file, text(count));
  const result = await isolated<{ load: typeof load }>(__filename).load(file, format);
  assert.equal(result.roots, whole ? 1 : count);
  return { ...result, size: `${(fs.statSync(file).size / 1e6).toPrecision(2)} MB` };
}

export async function run(): Promise<Row[]> {
  const folder = temporaryFolder();
  const [times, memories]: Row[][] = [[], []];
  for (const [title, reader] of Object.entries(READERS)) {
    const [small, large] = [await measure(folder, reader, RECORDS), await measure(folder, reader, GROWTH * RECORDS)];
    assert.equal(Math.round(large.nodes / small.nodes), GROWTH);
    const row = (detail: string, field: "ms" | "megabytes", unit: "ms" | "MB"): Row => {
      const work = `${title}, ${large.size}`;
      return atMost(GROWTH, { detail, work, peer: "a tenth of it", ours: large[field], theirs: small[field], unit });
    };
    times.push(row("Time to load a file, against a tenth of it", "ms", "ms"));
    memories.push(row("Memory to load a file, against a tenth of it", "megabytes", "MB"));
  }
  const lets = await measure(folder, READERS["nested `let`s"], LETS);
  const work = `Load SMT-LIB with ${numeral(LETS)} nested \`let\`s, ${lets.size}`;
  const [slowest, largest] = [worstRow(times), worstRow(memories)];
  return [
    featured(`Time for ten times the file, in the worst reader (${slowest.work})`, slowest),
    featured(`Memory for ten times the file, in the worst reader (${largest.work})`, largest),
    atMost(0.5, { work, peer: "a second", ours: lets.ms, theirs: 1000, unit: "ms" }),
    ...times,
    ...memories,
  ];
}
