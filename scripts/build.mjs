// Builds dist: the library for Node with its types, the whole and the lean library for browsers, and the command.
// With --bundles it leaves out the first, which needs TypeScript.
// Builds may run at the same time: each works in a folder of its own, and then moves whole files into dist.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { build } from "esbuild";
import { grammar } from "ohm-js";
import { lean } from "./lean.mjs";

const require = createRequire(import.meta.url);
const started = new Date();
fs.mkdirSync("node_modules/.cache", { recursive: true });
const stage = fs.mkdtempSync("node_modules/.cache/livedag-build-");

const folderOf = (name) => resolve("node_modules", name);

/** Ohm takes longer to read a grammar than the shell takes to start, so the grammar ships as a recipe. */
function recipe() {
  const whole = grammar(fs.readFileSync("src/query/syntax/grammar.ohm", "utf8")).toRecipe();
  // The grammar's text, and each expression's place in it, serve only messages that livedag does not show.
  const made = JSON.stringify(JSON.parse(whole), (key, value) => (/^source(Interval)?$/.test(key) ? undefined : value));
  const draft = join(stage, "recipe");
  fs.writeFileSync(
    draft,
    `// Made from grammar.ohm by scripts/build.mjs.\nexport const RECIPE: string = ${JSON.stringify(made)};\n`,
  );
  move(draft, "src/query/syntax/recipe.generated.ts");
}

/** CommonJS serves both `import` and `require`, which therefore give the same classes. */
async function nodeLibrary() {
  const tsc = require.resolve("typescript/bin/tsc");
  const child = spawn(process.execPath, [tsc, "-p", "tsconfig.build.json", "--outDir", stage], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) throw new Error("tsc reported errors");
}

/** One ES module for each source file, so that a bundler drops those that an app does not use. */
async function browserLibrary(folder = "browser", plugins = []) {
  const options = { bundle: true, format: "esm", platform: "browser", target: "es2022", logLevel: "warning" };
  const imports = (filter, onResolve) => ({
    name: "imports",
    setup: (build) => build.onResolve({ filter }, onResolve),
  });
  const twin = (path) => path.replace(/\/libraries$/, "/libraries.browser");
  const toTwins = imports(/\/libraries$/, ({ path, resolveDir }) => ({ path: join(resolveDir, `${twin(path)}.ts`) }));
  const toModules = imports(/^\./, ({ kind, path }) =>
    kind === "entry-point" ? undefined : { path: `${twin(path.replace(/\.js$/, ""))}.mjs`, external: true },
  );
  // The first pass finds the files that these entries reach, and fails if one of them needs Node.
  const entryPoints = ["src/index.ts", "src/indexeddb.ts", "src/react.ts", "src/features.ts"];
  const { metafile } = await build({
    ...options,
    entryPoints,
    outdir: stage,
    write: false,
    metafile: true,
    plugins: [toTwins, ...plugins],
  });
  await build({
    ...options,
    entryPoints: Object.keys(metafile.inputs).filter((file) => file.startsWith("src/")),
    outbase: "src",
    outdir: join(stage, folder),
    outExtension: { ".js": ".mjs" },
    packages: "external",
    plugins: [toModules, ...plugins],
  });
}

const leanLibrary = () => browserLibrary("lean", [lean]);

/** One file starts several times faster than the hundreds that rxjs and the library are made of. */
async function command() {
  await build({
    entryPoints: ["repl/main.ts"],
    outdir: join(stage, "cli"),
    bundle: true,
    platform: "node",
    target: "node20",
    // From rxjs's ES modules, the unused operators can be left out.
    alias: { rxjs: join(folderOf("rxjs"), "dist/esm/index.js") },
    // These are loaded only when they are used.
    external: [
      "acorn",
      "acorn-jsx",
      "astring",
      "chokidar",
      "ignore",
      "oxc-parser",
      "papaparse",
      "better-sqlite3",
      "pg",
    ],
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: "warning",
  });
  const licences = { "ohm-js": "LICENSE", rxjs: "LICENSE.txt" };
  const texts = Object.entries(licences).map(
    ([name, file]) => `main.js includes ${name}:\n\n${fs.readFileSync(join(folderOf(name), file))}`,
  );
  fs.writeFileSync(join(stage, "cli", "LICENSES.txt"), texts.join("\n\n"));
}

function move(from, to) {
  fs.mkdirSync(dirname(to), { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch (error) {
    // node_modules may be a volume of its own.
    if (error.code !== "EXDEV") throw error;
    fs.copyFileSync(from, to);
  }
}

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(join(folder, file), { throwIfNoEntry: false })?.isFile());

/** A file in dist bears the time at which its build started, so a slow build never undoes a later one. */
function fromLaterBuild(file) {
  const time = fs.statSync(join("dist", file), { throwIfNoEntry: false })?.mtime;
  return time > started && time <= new Date();
}

function publish({ prune }) {
  const made = new Set(filesIn(stage));
  for (const file of made) {
    fs.utimesSync(join(stage, file), started, started);
    if (!fromLaterBuild(file)) move(join(stage, file), join("dist", file));
  }
  const stale = prune ? filesIn("dist").filter((file) => !made.has(file) && !fromLaterBuild(file)) : [];
  for (const file of stale) fs.rmSync(join("dist", file), { force: true });
}

/** A step that fails makes the build fail, but does not stop the other steps. */
async function attempt(step) {
  try {
    await step();
  } catch (error) {
    // esbuild has printed its own errors.
    console.error(`The build step ${step.name} failed${error.errors ? "." : `: ${error.message}`}`);
    process.exitCode = 1;
  }
}

try {
  await attempt(recipe);
  const whole = !process.argv.includes("--bundles");
  await Promise.all([...(whole ? [nodeLibrary] : []), browserLibrary, leanLibrary, command].map(attempt));
  publish({ prune: whole && !process.exitCode });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
