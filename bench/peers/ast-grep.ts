import { readFileSync } from "node:fs";
import { filesOf, PATTERNS, reworded, type Search, type Searched } from "../data/code-searches";
import { timed } from "../harness/measure";
import { peer } from "../harness/peers";

interface SyntaxNode {
  findAll(pattern: string): SyntaxNode[];
  range(): { start: { line: number; column: number } };
}

const { parse } = peer<{ parse(language: string, text: string): { root(): SyntaxNode } }>("@ast-grep/napi");

/** Parses each file once, and keeps the trees for all the searches. */
export function search(project: Search): Searched {
  const files = filesOf(project);
  const language = project.extension === ".ts" ? "TypeScript" : "JavaScript";
  let roots: SyntaxNode[] = [];
  const find = (pattern: string): SyntaxNode[][] => roots.map((root) => root.findAll(pattern));
  const { ms } = timed(() => {
    roots = files.map((file) => parse(language, readFileSync(file, "utf8")).root());
    PATTERNS.forEach(find);
  });
  const further = PATTERNS.map((pattern) => {
    const { ms, value } = timed(() => find(reworded(pattern)));
    const found = value.flatMap((nodes, i) =>
      nodes.map((node) => node.range().start).map(({ line, column }) => `${files[i]}:${line + 1}:${column + 1}`),
    );
    return { ms, found: found.sort() };
  });
  return { files: files.length, ms, further };
}
