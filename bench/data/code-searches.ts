import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";

export const PROJECTS = [
  { name: "rxjs", below: "src", extension: ".ts" },
  { name: "eslint", below: "lib", extension: ".js" },
];

export type Project = (typeof PROJECTS)[number];

export const folderOf = ({ name, below }: Project): string =>
  join(dirname(require.resolve(`${name}/package.json`)), below);

/** Searches of the kind that a linter or a migration makes. Both tools read these alike. */
export const PATTERNS = [
  "throw new $E($$$)",
  "$A ?? $B",
  "$A instanceof $B",
  "this.$A = $A",
  "$A[$A.length - 1]",
  "typeof $A === $B",
  "$A?.($$$)",
  "while ($A) { $$$ }",
  "$A.slice($$$)",
  "$A ? $B : undefined",
  "$A.push($B)",
  "$A.length > 0",
  "$A && $A.$B",
  "!!$A",
  "return null;",
  "if ($A) { $$$ } else { $$$ }",
  "try { $$$ } catch ($E) { $$$ }",
  "for (const $A of $B) { $$$ }",
  "Object.keys($A)",
  "$A === null",
];

/** The same search in other words, so that no cache of parsed queries answers for it. */
export const reworded = (pattern: string): string => ` ${pattern.replaceAll("$A", "$Z")}`;

export interface Search {
  readonly folder: string;
  readonly extension: string;
}

export interface Searched {
  readonly files: number;
  /** The time to read and parse all the files, and to run each search once. */
  readonly ms: number;
  /** For each search, run after that: its time, and its matches as sorted `file:line:column`. */
  readonly further: { ms: number; found: string[] }[];
}

export function filesOf({ folder, extension }: Search): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => join(folder, name));
}
