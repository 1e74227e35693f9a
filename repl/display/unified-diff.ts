import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { BOLD, CYAN, GREEN, RED } from "./colour";
import type { Output } from "./output";
import { escaped } from "./text";
import type { Edit } from "../code/edits";

const STYLES: Readonly<Record<string, number | undefined>> = { "+": GREEN, "-": RED, "@": CYAN };

/**
 * Prints a patch that `git apply` takes in the working folder. It has no `diff --git` lines, since git would then look for
 * the files from the top of the repository.
 */
export function printDiff(output: Output, edits: readonly Edit[]): void {
  if (edits.length === 0) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It is loaded on first use.
  const { structuredPatch } = require("diff") as typeof import("diff");
  const here = realpathSync.native(".");
  for (const { file, bytes } of edits) {
    // With a character for each byte, the patch is exact in any encoding.
    const { hunks } = structuredPatch("", "", file.bytes.toString("latin1"), bytes.toString("latin1"), "", "", {
      context: 3,
    });
    const path = Buffer.from(relative(here, file.realPath).replaceAll(sep, "/")).toString("latin1");
    const header = [`--- ${quoted(`a/${path}`)}`, `+++ ${quoted(`b/${path}`)}`];
    const lines = hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]);
    if (!output.screen) {
      output.bytes(Buffer.from([...header, ...lines, ""].join("\n"), "latin1"));
      continue;
    }
    const shown = (line: string): string =>
      Buffer.from(line.replace(/\r$/, ""), "latin1").toString().split("\t").map(escaped).join("\t");
    for (const line of header) output.line(output.paint(BOLD, shown(line)));
    for (const line of lines) output.line(output.paint(STYLES[line[0]], shown(line)));
  }
}

/** An empty range is given by the line before it. */
const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;

/** A name as git writes it: in quotes if it has odd characters, and with a tab after it if it has spaces. */
function quoted(name: string): string {
  const spelled = name.replace(
    /[^ -~\x80-\xff]|["\\]/g,
    (odd) => `\\${odd.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return spelled !== name ? `"${spelled}"` : name.includes(" ") ? `${name}\t` : name;
}
