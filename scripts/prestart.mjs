// Makes a clone ready for the shell and the issue tracker. A fresh one gets only the packages that those need: the
// whole of `npm install` also fetches the tools for tests, and may spend minutes on compiling the SQLite driver.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const only = (group, test) => Object.fromEntries(Object.entries(group).filter(([name]) => test(name)));
const NEEDED = {
  dependencies: {
    ...manifest.dependencies,
    ...only(manifest.devDependencies, (name) =>
      ["chokidar", "esbuild", "react", "react-dom", "rxjs", "valibot"].includes(name),
    ),
  },
  // The driver is left out, and not just left unbuilt, so that a later `npm install` adds it whole.
  optionalDependencies: only(manifest.optionalDependencies, (name) => name !== "better-sqlite3"),
};

/** Standard input and output are left to the shell. */
function run(command, cwd = ".") {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** npm cannot install a part of a project, so it installs a smaller project, with the versions of our lock file. */
function installNeeded() {
  const part = "node_modules/.cache/first-start";
  fs.rmSync(part, { recursive: true, force: true });
  fs.mkdirSync(part, { recursive: true });
  fs.writeFileSync(join(part, "package.json"), JSON.stringify(NEEDED));
  fs.copyFileSync("package-lock.json", join(part, "package-lock.json"));
  console.error("Installing what it takes to start. npm install adds the SQLite driver and the tools for tests.");
  run("npm install --prefix . --ignore-scripts --include=optional --no-audit --no-fund", part);
  for (const name of packagesIn(join(part, "node_modules"))) {
    fs.renameSync(join(part, "node_modules", name), join("node_modules", name));
  }
  fs.rmSync(part, { recursive: true });
}

function packagesIn(folder) {
  return fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
}

function isBuilt() {
  const changed = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const built = Math.min(changed("dist/cli/main.js"), changed("dist/lean/index.mjs"));
  return ["src", "repl"]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .every((file) => !/(?<!\.generated)\.(ts|ohm)$/.test(file) || changed(file) <= built);
}

if (packagesIn("node_modules").length === 0) installNeeded();
else if (!Object.keys(NEEDED.dependencies).every((name) => fs.existsSync(join("node_modules", name))))
  run("npm install");
if (!isBuilt()) run("node scripts/build.mjs --bundles");
