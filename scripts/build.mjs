// Builds dist: the library for Node, its types, the whole and the lean library for browsers, and the command.
// With --bundles it leaves out the types, which need TypeScript.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { browserLibrary } from "./build/browser-library.mjs";
import { command, warmUp } from "./build/command.mjs";
import { nodeLibrary } from "./build/node-library.mjs";
import { move, publish } from "./build/publish.mjs";
import { recipeModule } from "./build/recipe.mjs";

const started = new Date();
const whole = !process.argv.includes("--bundles");
fs.mkdirSync("node_modules/.cache", { recursive: true });
const stage = fs.mkdtempSync("node_modules/.cache/livedag-build-");

function recipe() {
  fs.writeFileSync(join(stage, "recipe"), recipeModule());
  move(join(stage, "recipe"), "src/query/syntax/recipe.generated.ts");
}

async function types() {
  const args = ["node_modules/@typescript/native/lib/tsc.js", "-p", "tsconfig.build.json", "--outDir", stage];
  const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error("tsc reported errors");
}

/** A step that fails makes the build fail, but does not stop the other steps. */
async function attempt(name, step) {
  try {
    await step();
  } catch (error) {
    // esbuild has printed its own errors.
    console.error(`Building ${name} failed${error.errors ? "." : `: ${error.message}`}`);
    process.exitCode = 1;
  }
}

try {
  await attempt("the grammar", recipe);
  await Promise.all([
    whole && attempt("the types", types),
    attempt("the library for Node", () => nodeLibrary(stage)),
    attempt("the library for browsers", () => browserLibrary(join(stage, "browser"))),
    attempt("the lean library", () => browserLibrary(join(stage, "lean"), { lean: true })),
    attempt("the command", () => command(join(stage, "cli"))),
  ]);
  publish(stage, { started, prune: whole && !process.exitCode });
  if (!process.exitCode) await attempt("the command's cache", () => warmUp("dist/cli"));
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
