// Runs the parts of the benchmark, and prints their rows as Markdown. Progress goes to standard error.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { formulas } from "./data/formulas";
import { againstCommit, benchmarkAt, commitNamed } from "./harness/commit";
import { temporaryFolder } from "./harness/folder";
import type { Inputs } from "./harness/inputs";
import { isolated } from "./harness/isolated";
import { installPeers } from "./harness/peers";
import { report } from "./harness/report";
import { middleRow, type Row } from "./harness/rows";

/** Each is a file in parts/ that exports `run(inputs)`, which gives rows, or throws if answers differ. */
const PARTS: Record<string, string> = {
  load: "time and memory to load the corpus, against mathjs",
  records: "memory, loading, reopening and listing of 200,000 orders, against plain objects",
  find: "queries on the corpus, against mathjs",
  datalog: "the same queries on a twentieth of it, against DataScript",
  syntax: "searches in the TypeScript compiler, against esquery",
  code: "patterns written as code in real projects, against ast-grep; a save under --follow",
  codemods: "searches and a codemod as whole processes, against ast-grep",
  watch: "from a write to its notification, against TanStack DB",
  edit: "an edit in a large watched root, against running the query again",
  plans: "selective queries, subscriptions and writes, among ten times the records",
  prepared: "small queries with parameters, against SQLite; 20,000 watchers of one join",
  graphs: "recursive views, against SQLite, DuckDB, DataScript and SWI-Prolog",
  paths: "routes and components, against graphology and Kuzu; an edit under a watched route",
  search: "typed prefixes in 100,000 titles, against MiniSearch",
  writes: "a write under a live grouped count, left join and top list, against TanStack DB",
  optimistic: "making, dropping and confirming an optimistic write, against TanStack DB",
  tracker: "a keystroke and an edit in the example app, with 100,000 issues",
  rules: "rule sets, against Maude",
  start: "starting the shell, against Node",
  scale: "loading ten times the corpus",
  files: "reading and writing files",
  notations: "reading LaTeX, Python and Mathematica",
  algebra: "patterns modulo algebra, against plain ones modulo ac",
  formulas: "distance, shape, eval and simplest, against baselines, mathjs and egglog",
  storage: "SQLite, against its bare driver and against text",
  postgres: "commits a second on PostgreSQL",
};

const USAGE = `usage: npm run bench -- [PART…] [--corpus FILE] [--rules PATH] [--graphs DIR] [--release DIR] [--against REF] [--runs N]

  --corpus FILE  one formula a line; the queries are "core" in counts.json beside it, if that is there
  --rules PATH   a .dag rule set, or a folder of them
  --graphs DIR   a folder with hypernyms.csv and flights.csv, whose first two columns are the edges
  --release DIR  a built checkout of 0.2.0, whose canonical is the baseline for shape
  --against REF  builds that commit in a temporary folder, runs each part on it too, and compares the two
  --runs N       runs each part N times, and keeps each row's median

parts (all by default):
${Object.entries(PARTS)
  .map(([name, summary]) => `  ${name.padEnd(11)}${summary}`)
  .join("\n")}`;

const OWN_RECORDS = 20_000;

interface Request extends Partial<Inputs> {
  readonly help: boolean | undefined;
  readonly parts: string[];
  readonly commit: string | undefined;
  readonly runs: number;
}

function readArguments(): Request {
  const text = { type: "string" } as const;
  const options = {
    corpus: text,
    rules: text,
    graphs: text,
    release: text,
    against: text,
    runs: text,
    help: { type: "boolean", short: "h" },
  } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part called ${unknown}.`);
  if (!/^[1-9]\d*$/.test(values.runs ?? "1")) throw new Error("--runs takes a positive whole number.");
  const [corpusFile, rulesPath, graphsPath, releasePath] = [
    values.corpus,
    values.rules,
    values.graphs,
    values.release,
  ].map((given) => {
    if (given === undefined) return undefined;
    // npm runs a script in the package's folder, wherever it was called.
    const found = path.resolve(process.env.INIT_CWD ?? ".", given);
    if (!fs.existsSync(found)) throw new Error(`${given} does not exist.`);
    return found;
  });
  const parts = positionals.length > 0 ? [...new Set(positionals)] : Object.keys(PARTS);
  const commit = values.against === undefined ? undefined : commitNamed(values.against);
  const runs = Number(values.runs ?? 1);
  return { help: values.help, parts, commit, corpusFile, rulesPath, graphsPath, releasePath, runs };
}

function ownCorpus(): string {
  const file = path.join(temporaryFolder(), "formulas.txt");
  fs.writeFileSync(file, formulas(OWN_RECORDS).join("\n") + "\n");
  return file;
}

/** Which details there are may differ between runs, so a row is known by its place among the main rows, or its work. */
function medianRows(runs: Row[][]): Row[] {
  const main = runs.map((rows) => rows.filter((row) => !row.detail));
  const twins = ({ detail, work }: Row): Row[] =>
    runs.flat().filter((row) => row.detail === detail && row.work === work);
  return [
    ...main[0].map((_, i) => middleRow(main.map((rows) => rows[i]).filter(Boolean))),
    ...runs[0].filter((row) => row.detail).map((row) => middleRow(twins(row))),
  ];
}

/** The rows of a part of the benchmark in the folder `bench`, or undefined if it fails. */
async function runPart(bench: string, name: string, inputs: Inputs, times: number): Promise<Row[] | undefined> {
  const part = isolated<{ run(inputs: Inputs): Row[] }>(path.join(bench, "parts", `${name}.ts`));
  const runs: Row[][] = [];
  try {
    while (runs.length < times) {
      console.error(`${name}: ${PARTS[name]}`);
      const start = performance.now();
      runs.push(await part.run(inputs));
      console.error(`  done in ${Math.ceil((performance.now() - start) / 1000)} s`);
    }
    return medianRows(runs);
  } catch (error) {
    console.error((error as Error).message);
    return undefined;
  }
}

async function main({ parts, commit, corpusFile, rulesPath, graphsPath, releasePath, runs }: Request): Promise<void> {
  installPeers();
  process.once("SIGINT", () => process.exit(130));
  const inputs = {
    corpusFile: corpusFile ?? ownCorpus(),
    rulesPath: rulesPath ?? path.join(__dirname, "data", "rules"),
    graphsPath,
    releasePath,
  };
  const rows: Row[] = [];
  const otherBench = commit && benchmarkAt(commit);
  for (const name of parts) {
    const now = await runPart(__dirname, name, inputs, runs);
    if (!now) process.exitCode = 1;
    rows.push(...(now ?? [{ work: `The part \`${name}\``, absent: "**failed**" }]));
    // A part may use what that commit does not have, so a failure there is no error.
    if (now && otherBench)
      rows.push(...againstCommit(commit, now, (await runPart(otherBench, name, inputs, runs)) ?? []));
  }
  console.log(report(rows, inputs, runs));
}

let request: Request;
try {
  request = readArguments();
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exit(2);
}
if (request.help) console.log(USAGE);
else main(request);
