// Searches in real projects, with patterns that are written as code, and the time from a save to its watcher's row.
import { readFileSync } from "node:fs";
import { folderOf, PATTERNS, type Project, PROJECTS, type Search } from "../data/code-searches";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { median } from "../harness/measure";
import { queryRows } from "../harness/queries";
import { faster, featured, middleRow, type Row, under, worstRow } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/code")>(require.resolve("../peers/livedag/code"));
const astGrep = isolated<typeof import("../peers/ast-grep")>(require.resolve("../peers/ast-grep"));

const SAVE_TARGET_MS = 100;

async function searchRows(project: Project, alone: boolean): Promise<Row[]> {
  const search: Search = { folder: folderOf(project), extension: project.extension };
  const ours = await livedag.search(search);
  const theirs = alone ? undefined : await astGrep.search(search);
  const peer = "ast-grep";
  const each = queryRows(PATTERNS, ours.further, theirs?.further, {
    detail: `Each further search in ${project.name}`,
    peer,
  });
  const { version } = JSON.parse(readFileSync(require.resolve(`${project.name}/package.json`), "utf8"));
  const work = `Load ${project.name} ${version} (${ours.files} ${project.extension} files), and run ${PATTERNS.length} searches`;
  return [
    faster(1, { work, peer, ours: ours.ms, theirs: theirs?.ms, unit: "ms" }),
    faster(10, featured(`A further search in ${project.name}: the median`, middleRow(each))),
    faster(10, featured(`A further search in ${project.name}: the worst`, worstRow(each))),
    ...each,
  ];
}

async function saveRow(): Promise<Row> {
  const times = await livedag.saves(folderOf(PROJECTS[0]));
  const ours = median(times);
  const work = `From a save in rxjs to its watcher's row, with ${PATTERNS.length} more watchers: the median of ${times.length}`;
  return under(SAVE_TARGET_MS, { work, ours, unit: "ms" });
}

export async function run({ alone }: Inputs): Promise<Row[]> {
  const rows: Row[] = [];
  for (const project of PROJECTS) rows.push(...(await searchRows(project, alone)));
  return [...rows, await saveRow()];
}
