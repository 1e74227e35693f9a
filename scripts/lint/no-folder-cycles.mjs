// Refuses two sibling folders that depend on each other, directly or through other folders and files of their parent.
// The option `except` lists parents whose folders may.
import fs from "node:fs";
import path from "node:path";
import { chainsFrom, importRule, targetsOf } from "./imports.mjs";

/** The entry of `parent`, a file or a folder, that `file` is or lies in. It is ".." for a file elsewhere. */
const entryOf = (parent, file) => path.relative(parent, file).split(path.sep)[0];

function commonParent(file, other) {
  let parent = path.dirname(file);
  while (entryOf(parent, other) === "..") parent = path.dirname(parent);
  return parent;
}

/** By parent. Reading all that lies below `src` for each import would be slow, and an editor's linter lives long. */
const graphs = new Map();
const GOOD_FOR_MS = 10_000;

/** For each entry of `parent`, the entries that it imports; and which entries are folders. */
function graphOf(parent) {
  if (graphs.get(parent)?.until > Date.now()) return graphs.get(parent);
  const [edges, folders] = [new Map(), new Set()];
  for (const below of fs.readdirSync(parent, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
    const [entry, ...rest] = below.split(path.sep);
    if (rest.length > 0) folders.add(entry);
    const targets = targetsOf(path.join(parent, below)).map((target) => entryOf(parent, target));
    edges.set(entry, new Set([...(edges.get(entry) ?? []), ...targets]));
  }
  const graph = { folders, next: (entry) => edges.get(entry) ?? [], until: Date.now() + GOOD_FOR_MS };
  return graphs.set(parent, graph).get(parent);
}

function check(file, target, { cwd, options: [{ except = [] } = {}] }) {
  const parent = commonParent(file, target);
  // Between the project's top folders, the rule of layers decides.
  if (parent === cwd || except.some((each) => path.resolve(cwd, each) === parent)) return undefined;
  const own = entryOf(parent, file);
  if (path.join(parent, own) === file) return undefined;
  const { folders, next } = graphOf(parent);
  for (const [other, there] of chainsFrom(entryOf(parent, target), next)) {
    const back = other !== own && folders.has(other) && chainsFrom(other, next).get(own);
    if (!back) continue;
    const cycle = [own, ...there, ...back.slice(1)].join(" → ");
    return `This import closes a cycle of folders in ${path.relative(cwd, parent)}: ${cycle}.`;
  }
  return undefined;
}

export default importRule(check, [{ type: "object", properties: { except: { type: "array" } } }]);
