import { LivedagError, parse, type Term } from "../src/index";
import { REPORTS } from "./checks/report";
import { isPostgresUrl, SEARCH_PATH } from "./database/open";
import { LOAD_OPTIONS, loadOptions, type LoadOptions } from "./load-options";
import { type Option, single, sortWords } from "./options";
import { PARAMETER_NAME } from "./script/statement";
import type { ParameterValues } from "./values";

const OPTIONS: readonly Option[] = [
  { name: "--db", value: "PATH|URL", summary: "an SQLite file or a postgres:// URL; memory by default" },
  SEARCH_PATH,
  { name: "--load", value: "FILE", summary: "a file, a folder, or - for standard input; repeatable" },
  ...LOAD_OPTIONS,
  { name: "--code", value: "PATH", summary: "a project's JavaScript and TypeScript; repeatable" },
  { name: "--diff", summary: "at the end, print the edits of that code as a patch" },
  { name: "--write", summary: "at the end, write the edits of that code into its files" },
  { name: "--report", value: "FORM", summary: `print the findings of checks as ${REPORTS.join(" or ")}` },
  { name: "--follow", summary: "keep in step with the files while standard input is open" },
  { name: "--eval", short: "-e", value: "STATEMENT", summary: "run a statement; repeatable" },
  { name: "--param", value: "NAME=TERM", summary: "set $NAME for the statements; repeatable" },
  { name: "--functions", value: "FILE", summary: "a module whose functions queries may call; repeatable" },
  { name: "--json", summary: "print results as JSON, one value a line" },
  { name: "--budget", value: "N", summary: "the most steps for a match, join or view; 1e7 by default" },
  { name: "--interactive", short: "-i", summary: "go on to read standard input after the scripts and -e" },
  { name: "--help", short: "-h", summary: "print this text" },
  { name: "--version", short: "-v", summary: "print the version" },
];

/** What the command line asks for. */
export interface CommandLine {
  readonly show: "help" | "version" | undefined;
  readonly database: string | undefined;
  readonly searchPath: string | undefined;
  readonly loads: readonly string[];
  readonly loadOptions: LoadOptions;
  readonly projects: readonly string[];
  readonly diff: boolean;
  readonly write: boolean;
  readonly report: (typeof REPORTS)[number] | undefined;
  readonly follows: boolean;
  readonly scripts: readonly string[];
  readonly statements: readonly string[];
  readonly parameters: ParameterValues;
  /** The files of the modules. */
  readonly functions: readonly string[];
  readonly json: boolean;
  readonly budget: number | undefined;
  /** Whether statements come from standard input once all the above is done. */
  readonly readsInput: boolean;
}

/** Reads the arguments. Whatever it throws is a wrong call. */
export function readCommandLine(args: readonly string[]): CommandLine {
  const words = sortWords(args, OPTIONS);
  const { plain: scripts, values } = words;
  const [loads, statements] = [values.get("--load") ?? [], values.get("--eval") ?? []];
  const database = single(words, "--db");
  if (database === "") throw new LivedagError("usage", "--db needs a path or a URL.");
  const searchPath = single(words, SEARCH_PATH.name);
  if (searchPath !== undefined && !isPostgresUrl(database ?? "")) {
    throw new LivedagError("usage", "--search-path needs --db with a postgres:// URL.");
  }
  if (scripts.some((script) => /^[a-z][\w+.-]+:\/\//i.test(script))) {
    throw new LivedagError("usage", "A URL is no script.", { hint: "write --db before it" });
  }
  if ([...loads, ...scripts].filter((file) => file === "-").length > 1) {
    throw new LivedagError("usage", "Standard input can be read only once.");
  }
  return {
    show: values.has("--help") ? "help" : values.has("--version") ? "version" : undefined,
    database,
    searchPath,
    loads,
    loadOptions: loadOptions(words),
    projects: values.get("--code") ?? [],
    diff: values.has("--diff"),
    write: values.has("--write"),
    report: reportIn(single(words, "--report")),
    follows: values.has("--follow"),
    scripts,
    statements,
    parameters: Object.fromEntries((values.get("--param") ?? []).map(parameterIn)),
    functions: values.get("--functions") ?? [],
    json: values.has("--json"),
    budget: stepsIn(single(words, "--budget")),
    readsInput: values.has("--interactive") || values.has("--follow") || scripts.length + statements.length === 0,
  };
}

function parameterIn(text: string): [name: string, value: Term] {
  const [start, name] = new RegExp(`^\\$?(${PARAMETER_NAME.source})=`, "u").exec(text) ?? [];
  if (!start || !name)
    throw new LivedagError("usage", "--param takes a name and a term.", { hint: "write --param least=2" });
  try {
    return [name.normalize(), parse(text.slice(start.length))];
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    const at = { file: "<--param>", text, offset: start.length + (error.at?.offset ?? 0) };
    const hint = `text needs quotes that your shell leaves in place, as in --param '${name}="some text"'`;
    throw new LivedagError("usage", error.reason, { at, hint });
  }
}

function reportIn(text: string | undefined): CommandLine["report"] {
  const form = REPORTS.find((name) => name === text);
  if (form === text) return form;
  throw new LivedagError("usage", `--report takes ${REPORTS.join(" or ")}.`);
}

function stepsIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const steps = Number(text.replace(/[,_](?=\d{3})/g, ""));
  if (Number.isSafeInteger(steps) && steps > 0) return steps;
  throw new LivedagError("usage", "--budget takes a number of steps, such as 1e9.");
}

/** The text of `--help`. */
export function usage(): string {
  const entry = ({ name, short, value = "", summary }: Option): string =>
    `  ${`${short ? `${short}, ` : ""}${name} ${value}`.padEnd(22)}${summary}`;
  return `Usage: livedag [FILE.dag …] [OPTIONS]

A reactive graph database. It opens the database, then loads, then runs
the scripts, then each -e. With no script and no -e it reads standard input:
with a prompt at a terminal, and as a script from a pipe.

${OPTIONS.map(entry).join("\n")}

Examples:
  livedag --load formulas.txt
  livedag --load formulas.txt --json -e 'find sqrt(?x)'
  livedag --load deps.csv --head Dep -e 'count Dep{to: ?lib} by ?lib'
  livedag --db formulas.db -e 'put area: pi * r^2'
  livedag --code src --follow -e 'watch js"console.log($$$)"'
  livedag --code src --diff -e 'rewrite js"$A && $A.$B" => js"$A?.$B"'
  livedag --code src rules.dag -e check --report github
  livedag -e .help

It exits with 1 after an error in a script or a load, and 2 after a wrong call.`;
}
