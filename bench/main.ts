// Runs the parts of the benchmark, and prints the rows of each as Markdown when it ends. Progress goes to standard error.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { formulas } from "./data/formulas";
import { againstCommit, type Commit, commitNamed, withBenchmark } from "./harness/commit";
import { temporaryFolder } from "./harness/folder";
import type { Inputs } from "./harness/inputs";
import { isolated, Overdue } from "./harness/isolated";
import { installPeers } from "./harness/peers";
import { conditions, report } from "./harness/report";
import { middleRow, type Row } from "./harness/rows";

/** Each is a file in parts/ that exports `run(inputs)`, which gives rows, or throws if answers differ. */
const PARTS: Record<string, string> = {
  load: "time and memory to load the corpus, against mathjs",
  records: "memory, loading, reopening and listing of 200,000 orders, against plain objects",
  million: "a million orders, and a million writes under live queries",
  find: "queries on the corpus, against mathjs",
  datalog: "the same queries on a twentieth of it, and closures, against DataScript",
  syntax: "searches in the TypeScript compiler, against esquery",
  code: "patterns written as code in real projects, against ast-grep; a save under --follow",
  codemods: "searches and a codemod as whole processes, against ast-grep",
  watch: "from a write to its notification, against TanStack DB",
  edit: "an edit in a large watched root, against running the query again",
  plans: "selective queries, subscriptions and writes, among ten times the records",
  prepared: "small queries with parameters, against SQLite; 20,000 watchers of one join",
  graphs: "recursive views, against SQLite, DuckDB and SWI-Prolog",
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

const USAGE = `usage: npm run bench -- [PART…] [OPTION…]

  --corpus FILE  one formula a line; the queries are "core" in counts.json beside it, if that is there
  --rules PATH   a .dag rule set, or a folder of them
  --graphs DIR   a folder with hypernyms.csv and flights.csv, whose first two columns are the edges
  --release DIR  a built checkout of 0.2.0, whose canonical is the baseline for shape
  --against REF  runs livedag's side of each part on that commit too, and compares the two
  --alone        leaves out the peers that have processes of their own, which take most of the time
  --runs N       runs each part N times, and keeps each row's median

parts (all by default):
${Object.entries(PARTS)
  .map(([name, summary]) => `  ${name.padEnd(11)}${summary}`)
  .join("\n")}`;

const OWN_RECORDS = 20_000;
/** A part may take hours on an older commit. It gets this many times what it took on this build, and a minute more. */
const PATIENCE = 5;

interface Request extends Omit<Inputs, "corpusFile" | "rulesPath"> {
  readonly corpusFile: string | undefined;
  readonly rulesPath: string | undefined;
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
    alone: { type: "boolean", default: false },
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
  const { help, alone } = values;
  return { help, alone, parts, commit, corpusFile, rulesPath, graphsPath, releasePath, runs };
}

function ownCorpus(): string {
  const file = path.join(temporaryFolder(), "formulas.txt");
  fs.writeFileSync(file, formulas(OWN_RECORDS).join("\n") + "\n");
  return file;
}

/** A summary's title may differ between runs, so a row is known by its place. */
const medianRows = (runs: Row[][]): Row[] => runs[0].map((_, i) => middleRow(runs.map((rows) => rows[i])));

/** The rows of one run of a part of the benchmark in the folder `bench`, or the error with which it has failed. */
async function runPart(bench: string, name: string, inputs: Inputs, mostMs = Infinity): Promise<Row[] | Error> {
  const start = performance.now();
  try {
    const file = path.join(bench, "parts", `${name}.ts`);
    return await isolated<{ run(inputs: Inputs): Row[] }>(file, Date.now() + mostMs).run(inputs);
  } catch (error) {
    console.error((error as Error).message);
    return error as Error;
  } finally {
    console.error(`  took ${Math.ceil((performance.now() - start) / 1000)} s`);
  }
}

/** This build and the commit take turns, so that a slow spell of the machine falls on both. */
async function measure(name: string, inputs: Inputs, runs: number, commit: Commit | undefined): Promise<Row[]> {
  const [now, then]: Row[][][] = [[], []];
  let absent = "does not run there";
  for (let run = 0; run < runs; run++) {
    console.error(`${name}: ${PARTS[name]}`);
    const start = performance.now();
    const rows = await runPart(__dirname, name, inputs);
    const mostMs = PATIENCE * (performance.now() - start) + 60_000;
    if (rows instanceof Error) {
      process.exitCode = 1;
      return [{ work: `The part \`${name}\``, absent: "**failed**" }];
    }
    now.push(rows);
    // A part may use what the commit does not have. A failure there is no error, and the part is not tried again.
    if (!commit || then.length < run) continue;
    console.error(`${name}, at ${commit.hash}`);
    const earlier = await runPart(commit.benchFor(name), name, { ...inputs, alone: true }, mostMs);
    if (earlier instanceof Overdue) absent = `stopped there after ${Math.round(mostMs / 1000)} s`;
    if (!(earlier instanceof Error)) then.push(earlier);
  }
  return [...medianRows(now), ...(commit ? againstCommit(commit.hash, now.flat(), then.flat(), absent) : [])];
}

async function main(request: Request): Promise<void> {
  installPeers();
  process.once("SIGINT", () => process.exit(130));
  const { parts, runs, graphsPath, releasePath, alone } = request;
  const corpusFile = request.corpusFile ?? ownCorpus();
  const rulesPath = request.rulesPath ?? path.join(__dirname, "data", "rules");
  const inputs = { corpusFile, rulesPath, graphsPath, releasePath, alone };
  const commit = request.commit === undefined ? undefined : withBenchmark(request.commit);
  console.log(conditions(inputs, runs));
  for (const name of parts) console.log(`\n${report(name, await measure(name, inputs, runs, commit))}`);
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
