// Lints a project by rules.dag, and again whenever a file is saved. With --once, it lints and ends.
// The livedag command does the work. This program only prints its rows as a compiler would.
import { spawn } from "node:child_process";
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";

/** A line of `livedag --json`: a row has come or gone. A binding is its term's text, so a string is in quotes. */
interface RowEvent {
  op: "+" | "-";
  key: string;
  line: number;
  column: number;
  bindings: { problem: string; name?: string };
}

const { values, positionals } = parseArgs({ options: { once: { type: "boolean" } }, allowPositionals: true });
const [folder = "."] = positionals;
if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error(`There is no folder ${folder}.`);
  process.exit(2);
}

const command = join(dirname(require.resolve("livedag")), "cli", "main.js");
const args = ["--code", ".", "--json", ...(values.once ? [] : ["--follow"]), join(__dirname, "rules.dag")];
// It follows the files while its standard input is open, and so ends when this program does.
const livedag = spawn(process.execPath, [command, ...args], { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });

let problems = 0;
createInterface(livedag.stdout).on("line", (text) => {
  const { op, key, line, column, bindings }: RowEvent = JSON.parse(text);
  const message = JSON.parse(bindings.problem) + (bindings.name ? `: ${JSON.parse(bindings.name)}` : "");
  problems += op === "+" ? 1 : -1;
  console.log(`${op} ${join(folder, key)}:${line}:${column}: ${message}`);
});
livedag.on("close", (status) => {
  console.log(`problems: ${problems}`);
  process.exitCode = status === 0 && problems === 0 ? 0 : 1;
});
