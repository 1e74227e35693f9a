// The package as users install it. That needs a registry and a few minutes, so it is left to CI.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../package.json";
import { Cluster } from "./storage/cluster";

const ROOT = join(__dirname, "..");
const V8_FLAGS = join(__dirname, "jest/v8-flags.cjs");
const MINUTES = 60_000;

// Without a compiler the SQLite driver is left out, which is quick, and is how many users will have it.
const NO_COMPILER = { CC: "false", CXX: "false" };
// Installing the checkout has filled npm's cache, so the registry need not be asked about each package again.
const FEW_REQUESTS = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };
const env = { ...process.env, ...NO_COMPILER, ...FEW_REQUESTS };
const run = (cwd: string, command: string, input = "") =>
  execFileSync("sh", ["-ec", command], { cwd, env, input, encoding: "utf8", stdio: "pipe" });

/** Runs npm or a compiler with the V8 flags that speed up the tests. The installed package itself runs without them. */
const runTool = (cwd: string, command: string) =>
  run(cwd, `NODE_OPTIONS="$NODE_OPTIONS --require \\"${V8_FLAGS}\\"" ${command}`);

/** The names that the program below takes from each entry. */
const ENTRIES = {
  livedag: "Store, LivedagError, readRoots",
  "livedag/sqlite": "openStore",
  "livedag/postgres": "connect",
  "livedag/indexeddb": "connect as connectLocal",
  "livedag/react": "useLive",
  react: "createElement",
  "react-dom/server": "renderToString",
};

/** Prints a line for each entry: what it gives, or how it refuses. */
const PROGRAM = `
  declare const process: { argv: string[] };
  async function attempt(work: () => unknown) {
    try { console.log(await work()); }
    catch (error) { console.log(error instanceof LivedagError ? error.hint ?? error.code : error); }
  }
  async function main() {
    const store = new Store();
    store.put("k", { n: 1 });
    await attempt(() => store.find("{n: ?n}")[0].values.n);
    await attempt(() => renderToString(createElement(() => String(useLive(store, "{n: ?n}")[0].bindings.n))));
    await attempt(async () => (await import("livedag")).Store === Store);
    await attempt(() => connectLocal("a").catch((error) => error.code));
    await attempt(() => {
      const file = openStore("k.db");
      file.put("k", "f(a)");
      file.close();
      return file.count("f(_)");
    });
    await attempt(async () => {
      const db = await connect(process.argv[2]);
      await db.transact((tx) => tx.put("k", "f(a)"));
      await db.close();
      return db.count("f(_)");
    });
    await attempt(() => [...readRoots("let n: number;", { name: "a.ts" })].length);
  }
  main();`;

/** TypeScript turns the imports of a .cts file into calls of require. */
function writePrograms(app: string, compiler: string) {
  const imports = Object.entries(ENTRIES).map(([entry, names]) => `import { ${names} } from "${entry}";`);
  for (const name of ["imports.mts", "requires.cts"]) writeFileSync(join(app, name), imports.join("\n") + PROGRAM);
  const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
  runTool(app, `node "${tsc}" --strict --skipDefaultLibCheck --module node20 imports.mts requires.cts`);
}

(process.env.CI ? describe : describe.skip)("installed outside the checkout (in CI alone)", () => {
  let folder: string;
  let clone: string;
  let tarball: string;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "livedag-package-"));
    clone = join(folder, "clone");
    const files = run(ROOT, "git ls-files --cached --others --exclude-standard").split("\n");
    for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
    run(clone, "git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm Test");
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test(
    "the README's first command opens the shell in a fresh clone",
    () => {
      const [, command] = /```sh\n(.*)/.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
      expect(run(clone, command, "find sqrt(?x)\n")).toContain("geometry/distance");
      const installed = (name: string) => existsSync(join(clone, "node_modules", name));
      expect(["better-sqlite3", "jest", "typescript"].filter(installed)).toEqual([]);
      const { stderr } = spawnSync("npm", ["start", "--", "--db", "k.db"], { cwd: clone, env, encoding: "utf8" });
      expect(stderr).toContain("npm install better-sqlite3");
    },
    MINUTES,
  );

  test(
    "npm install then adds the rest, warns of no install script, and changes no file",
    () => {
      expect(runTool(clone, "npm install 2>&1")).not.toMatch(/warn.*scripts/i);
      expect(run(clone, "npx jest --version && git status --porcelain")).toMatch(/^[\d.]+\n$/);
    },
    3 * MINUTES,
  );

  test(
    "publint and are-the-types-wrong pass",
    () => {
      tarball = join(clone, run(clone, "npm pack --silent --ignore-scripts").trim());
      expect(run(ROOT, `npx publint --strict "${tarball}"`)).toContain("All good");
      expect(runTool(ROOT, `npx attw "${tarball}"`)).toContain("No problems found");
    },
    2 * MINUTES,
  );

  // Both ways give the same types, so one is compiled by TypeScript 6 and the other by TypeScript 7.
  describe.each([
    ["npm pack", "typescript"],
    ["a git URL", "@typescript/native"],
  ])("from %s", (way, compiler) => {
    const cluster = new Cluster();
    let app: string;

    beforeAll(async () => {
      await cluster.create();
      mkdirSync((app = join(folder, way.replaceAll(" ", "-"))));
      writeFileSync(join(app, "package.json"), "{}");
      const source = way === "npm pack" ? tarball : `git+${pathToFileURL(clone)}`;
      runTool(app, `npm install --omit=optional rxjs react react-dom @types/react @types/react-dom "${source}"`);
      writePrograms(app, compiler);
    }, 4 * MINUTES);
    afterAll(() => cluster.destroy());

    async function expectLines(...optional: unknown[]) {
      const expected = ["1", "1", "true", "cannot-open", ...optional, ""];
      for (const file of ["imports.mjs", "requires.cjs"])
        expect(run(app, `node ${file} "${await cluster.newUrl()}"`).split("\n")).toEqual(expected);
    }

    test(
      "without the optional dependencies, each entry works or names what to install",
      async () => {
        await expectLines(
          ...["better-sqlite3", "pg", "oxc-parser"].map((name) => expect.stringContaining(`npm install ${name}`)),
        );
        expect(run(app, "npx livedag --version && npx livedag -e 'put k: f(a)' -e 'count f(_)'")).toBe(
          `${version}\n1\n`,
        );
        const { status, stderr } = spawnSync("npx", ["livedag", "--db", "k.db", "-e", "count _"], {
          cwd: app,
          encoding: "utf8",
        });
        expect([status, stderr]).toEqual([1, expect.stringContaining("npm install better-sqlite3")]);
        const typed = spawnSync("npx", ["livedag", "--code", "imports.mts"], { cwd: app, encoding: "utf8" });
        expect(typed.stderr).toContain("npm install oxc-parser");
      },
      2 * MINUTES,
    );

    test(
      "with them, each entry works",
      async () => {
        // A copy of the checkout's binary saves the two minutes that compiling it takes.
        const binary = "node_modules/better-sqlite3/build/Release/better_sqlite3.node";
        run(app, "npm install --ignore-scripts");
        cpSync(join(ROOT, binary), join(app, binary));
        await expectLines("1", "1", "1");
        expect(run(app, "npx livedag --db k.db -e 'count f(_)'")).toBe("1\n");
      },
      2 * MINUTES,
    );
  });
});
