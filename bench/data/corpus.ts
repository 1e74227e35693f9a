import fs from "node:fs";
import path from "node:path";
import { QUERIES } from "./formulas";

/** A corpus's formulas, one a line. */
export function linesOf(corpusFile: string): string[] {
  return fs
    .readFileSync(corpusFile, "utf8")
    .split(/\r?\n/)
    .filter((line) => !/^\s*(#|$)/.test(line));
}

/** The queries for a corpus. Only a corpus that comes with its own knows their numbers of rows. */
export function queriesOf(corpusFile: string): { query: string; rows?: number }[] {
  const file = path.join(path.dirname(corpusFile), "counts.json");
  const core: Record<string, number> | undefined = fs.existsSync(file)
    ? JSON.parse(fs.readFileSync(file, "utf8")).core
    : undefined;
  return core ? Object.entries(core).map(([query, rows]) => ({ query, rows })) : QUERIES.map((query) => ({ query }));
}
