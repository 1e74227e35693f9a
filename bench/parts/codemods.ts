// The command from its start to its end, as a build or a person runs it: searches in a project, and a codemod.
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readRoots } from "../../dist/index.js";
import { filesOf, folderOf, PATTERNS, type Project, PROJECTS } from "../data/code-searches";
import { assertAgree } from "../harness/agreement";
import { temporaryFolder } from "../harness/folder";
import type { Inputs } from "../harness/inputs";
import { inTurns, timedProcess } from "../harness/measure";
import { faster, type Row } from "../harness/rows";

const ROUNDS = 3;
const [FROM, TO] = ["$A.push($B)", "append($A, $B)"];

const LIVEDAG = require.resolve("../../dist/cli/main.js");
const PACKAGES = join(__dirname, "../node_modules/@ast-grep");
const COPIES = temporaryFolder();

/** What a Node program does with ast-grep's library: it parses each file once, and prints a count for each pattern. */
const LIBRARY_SCRIPT = `
  const [library, language, patterns, ...files] = process.argv.slice(1);
  const roots = files.map((file) => require(library).parse(language, fs.readFileSync(file, "utf8")).root());
  for (const pattern of JSON.parse(patterns)) console.log(roots.flatMap((root) => root.findAll(pattern)).length);`;

/** The native program itself. The command that npm links may be a Node script around it. */
function astGrep(): string {
  const name = process.platform === "win32" ? "ast-grep.exe" : "ast-grep";
  const folders = readdirSync(PACKAGES).filter((folder) => folder.startsWith("cli-"));
  const program = folders.map((folder) => join(PACKAGES, folder, name)).find(existsSync);
  if (!program) throw new Error("ast-grep has no command for this platform.");
  return program;
}

const languageOf = ({ extension }: Project): string => (extension === ".ts" ? "TypeScript" : "JavaScript");
const literal = ({ extension }: Project, code: string): string => extension.slice(1) + JSON.stringify(code);
const linesOf = (output: string): string[] => output.split("\n").filter(Boolean);

/** A copy of the files in the project's language, outside node_modules, where neither tool takes them to be ignored. */
function copyOf(project: Project): string {
  const folder = mkdtempSync(join(COPIES, project.name));
  const filter = (file: string): boolean => file.endsWith(project.extension) || !/\.[cm]?[jt]s$/.test(file);
  cpSync(folderOf(project), folder, { recursive: true, filter });
  return folder;
}

async function searchRows(project: Project, alone: boolean): Promise<Row[]> {
  const [folder, language] = [copyOf(project), languageOf(project)];
  const statements = PATTERNS.flatMap((pattern) => ["-e", `count ${literal(project, pattern)}`]);
  const rules = PATTERNS.map((pattern, id) => JSON.stringify({ id: `r${id}`, language, rule: { pattern } }));
  const files = filesOf({ folder, extension: project.extension });
  let counts: string[] = [];
  const sides = [
    () => {
      const { ms, output } = timedProcess(process.execPath, [LIVEDAG, "--code", folder, ...statements]);
      counts = linesOf(output);
      return ms;
    },
    () => {
      const args = ["scan", "--inline-rules", rules.join("\n---\n"), "--report-style", "short", folder];
      const { ms, output } = timedProcess(astGrep(), args);
      const found = PATTERNS.map((_, id) => String(output.split(`[r${id}]`).length - 1));
      assertAgree(`the searches in ${project.name}`, counts, found);
      return ms;
    },
    () => {
      const args = ["-e", LIBRARY_SCRIPT, join(PACKAGES, "napi"), language, JSON.stringify(PATTERNS), ...files];
      const { ms, output } = timedProcess(process.execPath, args);
      assertAgree(`the searches in ${project.name}`, counts, linesOf(output));
      return ms;
    },
  ];
  const [ours, command, library] = await inTurns(ROUNDS, alone ? sides.slice(0, 1) : sides);
  const work = `A process that loads ${project.name}, and runs ${PATTERNS.length} searches`;
  return [
    faster(1, { work, peer: "ast-grep's command", ours, theirs: command, unit: "ms" }),
    faster(1, { work, peer: "ast-grep's library in Node", ours, theirs: library, unit: "ms" }),
  ];
}

/** Each file's tree. The tools lay out some edits differently, so their texts cannot be compared. */
function treesIn(folder: string, { extension }: Project): string[] {
  return filesOf({ folder, extension }).map((name) => [...readRoots(readFileSync(name), { name })][0][1].toString());
}

async function codemodRow(project: Project, alone: boolean): Promise<Row> {
  const rule = `rewrite ${literal(project, FROM)} => ${literal(project, TO)}`;
  let [ourCopy, theirCopy] = ["", ""];
  const sides = [
    () => timedProcess(process.execPath, [LIVEDAG, "--code", (ourCopy = copyOf(project)), "--write", "-e", rule]).ms,
    () => {
      const args = ["run", "-l", languageOf(project), "-p", FROM, "-r", TO, "-U", (theirCopy = copyOf(project))];
      return timedProcess(astGrep(), args).ms;
    },
  ];
  const [ours, theirs] = await inTurns(ROUNDS, alone ? sides.slice(0, 1) : sides);
  const [before, after] = [treesIn(folderOf(project), project), treesIn(ourCopy, project)];
  if (!alone) assertAgree(`the codemod in ${project.name}`, after, treesIn(theirCopy, project));
  const changed = after.filter((tree, i) => tree !== before[i]).length;
  const work = `A process that runs a codemod on ${project.name}, and writes ${changed} files`;
  return faster(1, { work, peer: "ast-grep's command", ours, theirs, unit: "ms" });
}

export async function run({ alone }: Inputs): Promise<Row[]> {
  const rows: Row[] = [];
  for (const project of PROJECTS) rows.push(...(await searchRows(project, alone)), await codemodRow(project, alone));
  return rows;
}
