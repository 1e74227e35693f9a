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

/** Ohm's matcher is bundled; src/query/syntax/libraries.browser.ts says why. */
const ohmMatcher = {
  name: "ohm-matcher",
  setup(build) {
    const file = (name) => ({ path: join(OHM, "src", name) });
    build.onResolve({ filter: /^ohm-js\/src\// }, ({ path }) => file(basename(path)));
    // The former adds every method to the parsing expressions. libraries.browser.ts imports the few that match.
    build.onResolve({ filter: /^\.\/pexprs\.js$/ }, () => file("pexprs-main.js"));
    // The matcher names these for traces, for its own messages and for Unicode's classes, none of which livedag asks for.
    const unused = /ohm-js.src.(Trace|MatchResult|Interval|errors|unicode)\.js$/;
    build.onLoad({ filter: unused }, () => ({ contents: "", loader: "empty" }));
  },
};

export async function browserLibrary(outdir, { lean = false } = {}) {
  // The first pass finds the files that the entries reach, and fails if one of them needs Node.
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: BROWSER_ENTRIES,
    outdir,
    splitting: true,
    write: false,
    metafile: true,
    plugins: [ohmMatcher, toTwins(lean)],
  });
  await build({
    ...OPTIONS,
    entryPoints: Object.keys(metafile.inputs).filter((file) => file.startsWith("src/")),
    outbase: "src",
    outdir,
    outExtension: { ".js": ".mjs" },
    packages: "external",
    plugins: [ohmMatcher, toModules(lean)],
  });
  copyFileSync(join(OHM, "LICENSE"), join(outdir, "query/syntax/ohm.LICENSE.txt"));
}
