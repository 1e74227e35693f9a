// The graph of imports between the project's files, for the ESLint rules beside this file. Imports of types count too,
// since they tie files together for a reader as much as any other.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

/** By file. An entry is good while the file's time of modification stays the same. */
const cache = new Map();
/** The searches pass each file thousands of times, so its time is looked up at most this often. */
const CHECK_EVERY_MS = 2000;

/** The project's files that `text` imports, each with the offset of its specifier. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith(".")) return [];
    const stem = path.resolve(path.dirname(file), fileName);
    const target = [`${stem}.ts`, `${stem}.tsx`, path.join(stem, "index.ts")].find(fs.existsSync);
    return target ? [{ target, offset: pos }] : [];
  });
}

/** The files that a file imports, as it is on the disk. */
export function targetsOf(file) {
  const known = cache.get(file);
  if (known?.until > Date.now()) return known.targets;
  const { mtimeMs } = fs.statSync(file);
  const targets =
    known?.mtimeMs === mtimeMs
      ? known.targets
      : importsIn(file, fs.readFileSync(file, "utf8")).map(({ target }) => target);
  cache.set(file, { mtimeMs, targets, until: Date.now() + CHECK_EVERY_MS });
  return targets;
}

/** A shortest chain to each node that `from` reaches. `next` gives the nodes that follow one. */
export function chainsFrom(from, next) {
  const chains = new Map([[from, [from]]]);
  for (const [node, chain] of chains) {
    for (const target of next(node)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return chains;
}

/** Makes a rule. `check` is given the file and one that it imports, and gives a message if that import is refused. */
export function importRule(check, schema = []) {
  return {
    meta: { type: "problem", schema },
    create: (context) => ({
      Program() {
        const { filename, sourceCode } = context;
        for (const { target, offset } of importsIn(filename, sourceCode.text)) {
          const message = check(filename, target, context);
          if (message) context.report({ loc: sourceCode.getLocFromIndex(offset), message });
        }
      },
    }),
  };
}
