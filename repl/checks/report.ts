// `--report`: findings in the forms that a CI service reads.
import { isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { name as tool, version } from "../../package.json";
import type { Problem } from "./problems";

export const REPORTS = ["sarif", "github"] as const;

/** Where a report goes. */
type Print = (line: string) => void;

/** Takes the findings of each `check`, in the place of the usual lines. */
export class Report {
  /** Whether any `check` has run. */
  hasRun = false;
  /** By all that they say, so that a finding of several runs is reported once. */
  private readonly problems = new Map<string, Problem>();
  private readonly checks = new Set<string>();

  constructor(
    private readonly form: (typeof REPORTS)[number],
    private readonly print: Print,
  ) {}

  add(checks: readonly string[], problems: readonly Problem[]): void {
    this.hasRun = true;
    for (const check of checks) this.checks.add(check);
    for (const problem of problems) {
      const id = JSON.stringify([problem, problem.message(String)]);
      if (this.problems.has(id)) continue;
      this.problems.set(id, problem);
      this.checks.add(problem.check);
      if (this.form === "github") this.print(annotation(problem));
    }
  }

  /** `succeeded` tells whether the script has run to its end. */
  finish(succeeded: boolean): void {
    if (this.form === "sarif")
      this.print(JSON.stringify(sarif([...this.checks], [...this.problems.values()], succeeded), null, 2));
  }
}

/** A file's path from the working folder, unless it lies outside that. */
function inWorkingFolder(key: string): string | undefined {
  const path = relative(".", key);
  return isAbsolute(path) || path.split(sep)[0] === ".." ? undefined : path.replaceAll(sep, "/");
}

/** The message, which for a finding that is in no file starts with its root. */
function messageOf(problem: Problem): string {
  return `${problem.region || problem.key === "" ? "" : `${problem.key}: `}${problem.message(String)}`;
}

/** A workflow command of GitHub Actions. */
function annotation(problem: Problem): string {
  const { check, level, key, region } = problem;
  const escaped = (text: unknown, special: RegExp): string => String(text).replace(special, encodeURIComponent);
  const place = region && {
    file: inWorkingFolder(key) ?? key,
    line: region.line,
    col: region.column,
    endLine: region.endLine,
  };
  // GitHub takes an end column only within one line.
  const end = region?.line === region?.endLine && region && { endColumn: region.endColumn };
  const properties = Object.entries({ ...place, ...end, title: check }).map(
    ([name, value]) => `${name}=${escaped(value, /[%\r\n:,]/g)}`,
  );
  return `::${level} ${properties.join(",")}::${escaped(messageOf(problem), /[%\r\n]/g)}`;
}

function sarif(checks: readonly string[], problems: readonly Problem[], executionSuccessful: boolean): object {
  const results = problems.map((problem) => ({
    ruleId: problem.check,
    ruleIndex: checks.indexOf(problem.check),
    level: problem.level,
    message: { text: messageOf(problem) },
    locations: problem.key === "" ? [] : [locationOf(problem)],
  }));
  const driver = { name: tool, version, rules: checks.map((id) => ({ id })) };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, invocations: [{ executionSuccessful }], columnKind: "utf16CodeUnits", results }],
  };
}

function locationOf({ key, path, region }: Problem): object {
  if (!region) return { logicalLocations: [{ name: key, fullyQualifiedName: [key, ...path].join("/") }] };
  const uri = inWorkingFolder(key)?.split("/").map(encodeURIComponent).join("/") ?? pathToFileURL(resolve(key)).href;
  const { line: startLine, column: startColumn, endLine, endColumn } = region;
  return { physicalLocation: { artifactLocation: { uri }, region: { startLine, startColumn, endLine, endColumn } } };
}
