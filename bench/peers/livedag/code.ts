import { spawn } from "node:child_process";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { locate, readRoots, type Row, Store } from "../../../dist/index.js";
import { filesOf, PATTERNS, reworded, type Search, type Searched } from "../../data/code-searches";
import { temporaryFolder } from "../../harness/folder";
import { timed } from "../../harness/measure";

const SAVES = 21;

const queryOf = (pattern: string, extension: string): string => extension.slice(1) + JSON.stringify(pattern);

export function search(project: Search): Searched {
  const files = filesOf(project);
  const store = new Store();
  const find = (pattern: string): Row[] => store.find(queryOf(pattern, project.extension));
  const { ms } = timed(() => {
    store.transact(() => {
      for (const name of files) store.put(name, [...readRoots(readFileSync(name), { name })][0][1]);
    });
    PATTERNS.forEach(find);
  });
  const answers = PATTERNS.map((pattern) => timed(() => find(reworded(pattern))));
  const place = ({ key, path }: Row): string => {
    const { line, column } = locate(readFileSync(key), path, { name: key });
    return `${key}:${line}:${column}`;
  };
  return { files: files.length, ms, further: answers.map(({ ms, value }) => ({ ms, found: value.map(place).sort() })) };
}

/** Follows a copy of `folder` with the command, and times saves of files all over it, each up to its row. */
export async function saves(folder: string): Promise<number[]> {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true });
  const shell = spawn(process.execPath, [
    require.resolve("../../../dist/cli/main.js"),
    "--code",
    copy,
    "--follow",
    "--json",
  ]);
  const lines = createInterface(shell.stdout)[Symbol.asyncIterator]();
  async function until(text: string): Promise<void> {
    for (let line; !(line = await lines.next()).done;) if (line.value.includes(text)) return;
    throw new Error(`The command ended before it printed ${text}.`);
  }
  try {
    const watches = [...PATTERNS, "debugger;"].map((pattern) => `watch ${queryOf(pattern, ".ts")}\n`);
    shell.stdin.write(`${watches.join("")}watch count Program{}\n`);
    await until('"count"');
    const files = filesOf({ folder: copy, extension: ".ts" });
    const times: number[] = [];
    for (let i = 0; i < SAVES; i++) {
      await sleep(100);
      const start = performance.now();
      appendFileSync(files[Math.floor((i * files.length) / SAVES)], "\ndebugger;\n");
      await until("DebuggerStatement");
      times.push(performance.now() - start);
    }
    return times;
  } finally {
    shell.kill();
  }
}
