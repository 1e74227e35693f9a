// The package as users get it. Installing needs a registry and about two minutes, so that is left to CI.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import ts from "typescript";

const ROOT = join(__dirname, "..");
const MINUTES = 60_000;

// Without a compiler the SQLite driver is left out, which is quick, and is how many users will have it.
const env = { ...process.env, CC: "false", CXX: "false", npm_config_audit: "false", npm_config_fund: "false" };
const run = (cwd: string, command: string, input = "") =>
  execFileSync("sh", ["-ec", command], { cwd, env, input, encoding: "utf8", stdio: "pipe" });

describe("what is promised", () => {
  const entries = ["index", "sqlite", "postgres", "indexeddb", "react"].map((name) =>
    join(ROOT, "dist", `${name}.d.ts`),
  );
  let program: ts.Program;
  beforeAll(
    () => void (program = ts.createProgram(entries, { strict: true, module: ts.ModuleKind.Node20, types: [] })),
  );

  const exported = (entry: string) => {
    const checker = program.getTypeChecker();
    return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  };

  test("is these names", () => {
    expect(
      entries.map((entry) =>
        exported(entry)
          .map(({ name }) => name)
          .sort()
          .join(" "),
      ),
    ).toEqual([
      "Change Commit DAG Delta Format Kind LivedagError Path Query ReadOptions ReadonlyStore Row RowOf Store StoreOptions Term TermNode WriteOptions compile formatOf locate parse readRoots term textWarnings writeRoots",
      "OpenOptions openStore",
      "ConnectOptions Connection connect",
      "ConnectOptions Connection connect",
      "useCount useLive",
    ]);
  });

  test.each([
    [
      "Store",
      "begin changes$ close count countBy delete explain find get has insert keys live node normalize put putAll redo remove rewrite set size stats transact undo update version watch watchCount why",
    ],
    ["Term", "children congruent equals fields head kind name share toJS toJSON toString value"],
    ["LivedagError", "at cause code hint message name reason stack"],
  ])("of %s is these members", (name, members) => {
    const checker = program.getTypeChecker();
    const symbol = checker.getAliasedSymbol(exported(entries[0]).find((each) => each.name === name));
    const names = checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .map((member) => member.name);
    expect(
      names
        .filter((each) => !each.startsWith("#"))
        .sort()
        .join(" "),
    ).toBe(members);
  });

  test("has types that need nothing but rxjs", () => {
    const ours = program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.includes("/dist/") && !fileName.includes("node_modules"));
    const faults = ours.flatMap((file) => program.getSemanticDiagnostics(file));
    expect(
      faults.map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
    ).toEqual([]);
    const packages = program.getSourceFiles().map(({ fileName }) => /.*node_modules\/([^/]+)/.exec(fileName)?.[1]);
    expect(new Set(packages)).toEqual(new Set([undefined, "typescript", "rxjs"]));
  });
});

test("the main entry runs in a browser, with no shims, no eval and no JavaScript parser, in under 120 KB gzipped", () => {
  const contents =
    'import { Store } from "livedag"; const store = new Store(); store.put("k", "f(a)"); store.watchCount("f(?x)").subscribe(report);';
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    platform: "browser",
    write: false,
    metafile: true,
  });
  const report = jest.fn();
  runInNewContext(outputFiles[0].text, { report }, { contextCodeGeneration: { strings: false } });
  expect(report.mock.calls).toEqual([[1]]);
  expect(Object.keys(metafile.inputs).filter((file) => file.includes("acorn"))).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(120_000);
});

test("each install script of a dependency is approved or denied", () => {
  const read = (file: string) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
  const { packages } = read("package-lock.json");
  const scripted = Object.keys(packages).filter((folder) => packages[folder].hasInstallScript);
  const names = new Set(scripted.map((folder) => folder.split("node_modules/").at(-1)));
  expect(new Set(Object.keys(read("package.json").allowScripts))).toEqual(names);
});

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
      expect(run(clone, "npm install 2>&1")).not.toMatch(/warn.*scripts/i);
      expect(run(clone, "npx jest --version && git status --porcelain")).toMatch(/^[\d.]+\n$/);
    },
    3 * MINUTES,
  );

  test(
    "publint and are-the-types-wrong pass",
    () => {
      tarball = join(clone, run(clone, "npm pack --silent --ignore-scripts").trim());
      expect(run(ROOT, `npx publint --strict "${tarball}"`)).toContain("All good");
      expect(run(ROOT, `npx attw "${tarball}"`)).toContain("No problems found");
    },
    2 * MINUTES,
  );

  test.each(["npm pack", "a git URL"])(
    "from %s, the command and the library work",
    (way) => {
      const app = join(folder, way.replaceAll(" ", "-"));
      mkdirSync(app);
      const use =
        'const store = new Store(); store.put("k", "f(a)"); const name: string | undefined = store.find("f(?x)")[0].bindings.x.name; console.log(name);';
      const files = {
        "package.json": "{}",
        "imports.mts": `import { Store } from "livedag"; import "livedag/sqlite"; import "livedag/postgres"; import "livedag/indexeddb"; ${use}`,
        "requires.cts": `import livedag = require("livedag"); const { Store } = livedag; ${use} import("livedag").then((other) => console.log(other.Store === Store));`,
      };
      for (const [name, text] of Object.entries(files)) writeFileSync(join(app, name), text);
      run(app, `npm install --omit=optional rxjs "${way === "npm pack" ? tarball : `git+${pathToFileURL(clone)}`}"`);
      run(app, `node "${require.resolve("typescript/bin/tsc")}" --strict --module node20 imports.mts requires.cts`);
      expect(run(app, "node imports.mjs && node requires.cjs && npx livedag -e 'put k: f(a)' -e 'count f(_)'")).toBe(
        "a\na\ntrue\n1\n",
      );
      const { status, stderr } = spawnSync("npx", ["livedag", "--db", "k.db", "-e", "count _"], {
        cwd: app,
        encoding: "utf8",
      });
      expect([status, stderr]).toEqual([1, expect.stringContaining("npm install better-sqlite3")]);
      const typed = spawnSync("npx", ["livedag", "--code", "imports.mts"], { cwd: app, encoding: "utf8" });
      expect(typed.stderr).toContain("npm install oxc-parser");
    },
    4 * MINUTES,
  );
});
