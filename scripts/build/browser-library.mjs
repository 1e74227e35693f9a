// The library for browsers: one ES module for each source file, so that a bundler drops those that an app does not use.
import { join } from "node:path";
import { build } from "esbuild";
import { BROWSER_ENTRIES } from "./entries.mjs";

const OPTIONS = { bundle: true, format: "esm", platform: "browser", target: "es2022", logLevel: "warning" };

const imports = (filter, onResolve) => ({ name: "imports", setup: (build) => build.onResolve({ filter }, onResolve) });
const twin = (path) => path.replace(/\/libraries$/, "/libraries.browser");
const toTwins = imports(/\/libraries$/, ({ path, resolveDir }) => ({ path: join(resolveDir, `${twin(path)}.ts`) }));
const toModules = imports(/^\./, ({ kind, path }) =>
  kind === "entry-point" ? undefined : { path: `${twin(path.replace(/\.js$/, ""))}.mjs`, external: true },
);

export async function browserLibrary(outdir, plugins = []) {
  // The first pass finds the files that the entries reach, and fails if one of them needs Node.
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: BROWSER_ENTRIES,
    outdir,
    splitting: true,
    write: false,
    metafile: true,
    plugins: [toTwins, ...plugins],
  });
  await build({
    ...OPTIONS,
    entryPoints: Object.keys(metafile.inputs).filter((file) => file.startsWith("src/")),
    outbase: "src",
    outdir,
    outExtension: { ".js": ".mjs" },
    packages: "external",
    plugins: [toModules, ...plugins],
  });
}
