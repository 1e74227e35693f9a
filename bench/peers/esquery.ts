import fs from "node:fs";
import * as acorn from "acorn";
import type { Path } from "../../dist/index.js";
import { timed } from "../harness/measure";
import { peer } from "../harness/peers";
import type { Answer } from "../harness/queries";

const esquery = peer<(root: acorn.Node, selector: string) => acorn.Node[]>("esquery");

/** Gives each search's matches as places in the source, beside the places that livedag's `paths` lead to. */
export function findInProgram(
  file: string,
  searches: { selector: string; paths: readonly Path[] }[],
): { ms: number; answers: (Answer & { followed: string[] })[] } {
  const parse = (text: string): acorn.Node => acorn.parse(text, { ecmaVersion: "latest" });
  esquery(parse(""), "Nothing");
  const { ms, value: program } = timed(() => parse(fs.readFileSync(file, "utf8")));
  const places = (nodes: acorn.Node[]): string[] =>
    nodes.map(({ type, start, end }) => `${type} ${start}-${end}`).sort();
  const follow = (path: Path): acorn.Node => path.reduce<acorn.Node>((node, step) => Reflect.get(node, step), program);
  const answers = searches.map(({ selector, paths }) => {
    const { ms, value } = timed(() => esquery(program, selector));
    return { ms, found: places(value), followed: places(paths.map(follow)) };
  });
  return { ms, answers };
}
