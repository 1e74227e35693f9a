// The command: main.js, a small launcher, and shell.js, which holds all that the shell needs to start.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { manifest } from "./entries.mjs";

const OPTIONS = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** The other dependencies are loaded only when they are used. */
const EXTERNAL = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
  (name) => name !== "ohm-js",
);

export async function command(outdir) {
  await build({ ...OPTIONS, entryPoints: ["repl/launcher.ts"], outfile: join(outdir, "main.js") });
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: ["repl/main.ts"],
    outfile: join(outdir, "shell.js"),
    // From rxjs's ES modules, the unused operators can be left out.
    alias: { rxjs: resolve("node_modules/rxjs/dist/esm/index.js") },
    external: EXTERNAL,
    // The launcher runs the shell as a script, which has `require` but no `import()`.
    supported: { "dynamic-import": false },
    minifySyntax: true,
    metafile: true,
  });
  writeFileSync(join(outdir, "LICENSES.txt"), licences(Object.keys(metafile.inputs)));
}

function licences(files) {
  const folders = new Set(files.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = Array.from(folders, (folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `shell.js includes ${folder.split("node_modules/").at(-1)}:\n\n${readFileSync(join(folder, file))}`;
  });
  return texts.join("\n\n");
}

/** The first run fills the launcher's cache with the functions that it calls, so it should be a typical one. */
export function warmUp(folder) {
  const statements = ["put a: {n: 1, f: x^2}", "find {n: ?n, f: ?x^_} where ?n > 0", "count _"];
  const args = [join(folder, "main.js"), ...statements.flatMap((text) => ["-e", text])];
  execFileSync(process.execPath, args, { stdio: ["ignore", "ignore", "inherit"] });
}
