// The library for Node: a file for each entry, and a few that they share, so that each class exists once. They are
// CommonJS, which serves both `import` and `require`. They are not minified, so stack traces show the source's names.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, transform } from "esbuild";
import { withClassNames } from "./class-names.mjs";
import { NODE_ENTRIES } from "./entries.mjs";

const OPTIONS = { platform: "node", target: "node20", logLevel: "warning" };
/** Beside the entries, there are the files that the library requires by their names when it first needs them. */
const FILES = [...NODE_ENTRIES, "src/formats/javascript/patching/patcher.ts"];
const [MAIN, ...OTHERS] = FILES.map((file) => resolve(file));

/**
 * esbuild makes a shared file for each set of entries that have code in common. With the main entry imported by all,
 * the engine stays in one piece, and its calls do not go through the exports of another file.
 */
const oneCore = {
  name: "one-core",
  setup(build) {
    build.onLoad({ filter: /[\\/](?:src[\\/][\w-]+|patcher)\.ts$/ }, ({ path }) =>
      OTHERS.includes(path)
        ? { contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(MAIN)};`, loader: "ts" }
        : undefined,
    );
  },
};

/**
 * `require("rxjs")` loads over 200 files. This follows the re-exports of rxjs's index to the files that define the
 * names in use, and requires those from the user's own rxjs. So they are the same classes that the user imports.
 */
function withRxjsByParts(code) {
  const index = readFileSync("node_modules/rxjs/dist/esm/index.js", "utf8");
  const importOf = (specifier) => {
    const [name] = specifier.split(" as ");
    const [, file] = new RegExp(`^export {.* ${name}[, ].* from '\\./(.*)'`, "m").exec(index);
    return `import { ${specifier} } from "rxjs/${file}";`;
  };
  return code.replace(/^import \{([^}]*)\} from "rxjs";/gm, (_, names) =>
    names.trim().split(/,\s*/).map(importOf).join("\n"),
  );
}

/**
 * esbuild exports through getters. `jest.spyOn` cannot replace those, and they slow each call from one file into another.
 * So no module may export a variable that changes.
 */
const PLAIN_EXPORTS = 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });';

/** esbuild splits only ES modules, so each file is turned into CommonJS afterwards. */
export async function nodeLibrary(stage) {
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints: FILES,
    entryNames: "[name]",
    outdir: stage,
    chunkNames: "shared-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    plugins: [oneCore],
    // Or `"sideEffects": false` would drop the import that oneCore adds.
    ignoreAnnotations: true,
    // In an ES module esbuild would call `require` through a shim, which hides it from the user's bundler.
    define: { require: "commonJsRequire" },
    write: false,
  });
  for (const { path, text } of outputFiles) {
    const options = {
      format: "cjs",
      banner: '"use strict";',
      footer: PLAIN_EXPORTS,
      define: { commonJsRequire: "require" },
    };
    const { code } = await transform(withRxjsByParts(text), { ...OPTIONS, ...options });
    writeFileSync(path, withClassNames(code));
  }
}
