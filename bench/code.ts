// Searches in real projects, with patterns that are written as code, and the time from a save to its watcher's row.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PATTERNS, type Search, type Searched } from "./data/code-searches";
import { isolated } from "./harness/isolated.cjs";
import { median } from "./harness/measure.cjs";
import { queryRows } from "./harness/queries.cjs";
import { faster, featured, middleRow, worstRow } from "./harness/rows.cjs";

const SAVE_TARGET_MS = 100;

const PROJECTS = [
  { name: "rxjs", below: "src", extension: ".ts" },
  { name: "eslint", below: "lib", extension: ".js" },
];

const folderOf = ({ name, below }: (typeof PROJECTS)[number]): string =>
  join(dirname(require.resolve(`${name}/package.json`)), below);

async function searchRows(project: (typeof PROJECTS)[number]): Promise<object[]> {
  const search: Search = { folder: folderOf(project), extension: project.extension };
  const ours: Searched = await isolated(require.resolve("./peers/livedag-code.ts"), "search", search);
  const theirs: Searched = await isolated(require.resolve("./peers/ast-grep.ts"), "search", search);
  const peer = "ast-grep";
  const each = queryRows(PATTERNS, ours.further, theirs.further, {
    detail: `Each further search in ${project.name}`,
    peer,
  });
  const { version } = JSON.parse(readFileSync(require.resolve(`${project.name}/package.json`), "utf8"));
  const work = `Load ${project.name} ${version} (${ours.files} ${project.extension} files), and run ${PATTERNS.length} searches`;
  return [
    faster(1, { work, peer, ours: ours.ms, theirs: theirs.ms, unit: "ms" }),
    faster(10, featured("A further search in it: the median", middleRow(each))),
    faster(10, featured("A further search in it: the worst", worstRow(each))),
    ...each,
  ];
}

async function saveRow(): Promise<object> {
  const times: number[] = await isolated(require.resolve("./peers/livedag-code.ts"), "saves", folderOf(PROJECTS[0]));
  const ours = median(times);
  const work = `From a save in rxjs to its watcher's row, with ${PATTERNS.length} more watchers: the median of ${times.length}`;
  return { work, ours, unit: "ms", target: `under ${SAVE_TARGET_MS} ms`, met: ours < SAVE_TARGET_MS };
}

export async function run(): Promise<object[]> {
  const rows: object[] = [];
  for (const project of PROJECTS) rows.push(...(await searchRows(project)));
  return [...rows, await saveRow()];
}
