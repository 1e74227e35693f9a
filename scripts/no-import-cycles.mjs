// An ESLint rule. eslint-plugin-import's no-cycle skips imports of types; here they count too, since a circle of
// types ties files together for a reader as much as any other.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

/** By file. An entry is good while the file's time of modification stays the same. */
const cache = new Map();

/** The project's files that `text` imports, each with the offset of its specifier. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith(".")) return [];
    const stem = path.resolve(path.dirname(file), fileName);
    const target = [`${stem}.ts`, `${stem}.tsx`, path.join(stem, "index.ts")].find(fs.existsSync);
    return target ? [{ target, offset: pos }] : [];
  });
}

function importsOf(file) {
  const { mtimeMs } = fs.statSync(file);
  if (cache.get(file)?.mtimeMs !== mtimeMs) {
    cache.set(file, { mtimeMs, imports: importsIn(file, fs.readFileSync(file, "utf8")) });
  }
  return cache.get(file).imports;
}

/** A shortest chain of imports from one file to the other, if there is one. */
function chainOf(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return undefined;
}

export default {
  meta: { type: "problem", schema: [], messages: { cycle: "This import leads back here: {{chain}}." } },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      for (const { target, offset } of importsIn(filename, sourceCode.text)) {
        const chain = chainOf(target, filename)?.map((file) => path.relative(cwd, file));
        if (!chain) continue;
        const loc = sourceCode.getLocFromIndex(offset);
        context.report({ loc, messageId: "cycle", data: { chain: chain.join(" → ") } });
      }
    },
  }),
};
