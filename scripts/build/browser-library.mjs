// The library for browsers: one ES module for each source file, so that a bundler drops those that an app does not use.
import { copyFileSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { BROWSER_ENTRIES } from "./entries.mjs";

const OPTIONS = { bundle: true, format: "esm", platform: "browser", target: "es2022", logLevel: "warning" };

const OHM = realpathSync("node_modules/ohm-js");

const imports = (filter, onResolve) => ({ name: "imports", setup: (build) => build.onResolve({ filter }, onResolve) });

/** A file may have a twin that takes its place: `libraries.browser.ts` in a browser, `default-features.lean.ts` if lean. */
const twinOf = (path, lean) =>
  path.endsWith("/libraries") ? `${path}.browser` : lean && path.endsWith("/default-features") ? `${path}.lean` : path;
const toTwins = (lean) =>
  imports(/^\./, ({ path, resolveDir }) =>
    twinOf(path, lean) === path ? undefined : { path: join(resolveDir, `${twinOf(path, lean)}.ts`) },
  );
const toModules = (lean) =>
  imports(/^\./, ({ kind, path, importer }) =>
    kind === "entry-point" || importer.startsWith(OHM)
      ? undefined
      : { path: `${twinOf(path.replace(/\.js$/, ""), lean)}.mjs`, external: true },
  );

/**
 * Ohm's matcher is bundled; src/query/syntax/libraries.browser.ts says why. Its `pexprs.js` is `pexprs-main.js` together
 * with all the methods of parsing expressions, of which that file imports the few that matching needs.
 */
const toOhmMatcher = imports(/^ohm-js\/src\/|^\.\/pexprs\.js$/, ({ path }) => ({
  path: join(OHM, "src", path === "./pexprs.js" ? "pexprs-main.js" : basename(path)),
}));

export async function browserLibrary(outdir, { lean = false } = {}) {
  // The first pass finds the files that the entries reach, and fails if one of them needs Node.
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: BROWSER_ENTRIES,
    outdir,
    splitting: true,
    write: false,
    metafile: true,
    plugins: [toOhmMatcher, toTwins(lean)],
  });
  await build({
    ...OPTIONS,
    entryPoints: Object.keys(metafile.inputs).filter((file) => file.startsWith("src/")),
    outbase: "src",
    outdir,
    outExtension: { ".js": ".mjs" },
    packages: "external",
    plugins: [toOhmMatcher, toModules(lean)],
  });
  copyFileSync(join(OHM, "LICENSE"), join(outdir, "query/syntax/ohm.LICENSE.txt"));
}
