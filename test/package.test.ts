// The package as users get it: its names, its types, and its size in a browser.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import ts from "typescript";

const ROOT = join(__dirname, "..");

describe("what is promised", () => {
  const entries = ["index", "sqlite", "postgres", "indexeddb", "react", "features"].map((name) =>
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
      "Change Commit DAG Delta Format Kind LivedagError Path Query ReadOptions ReadonlyStore Row RowOf Store StoreOptions Term TermNode WriteOptions closest compile formatOf locate outline parse readRoots term textWarnings writeRoots",
      "OpenOptions openStore",
      "ConnectOptions Connection connect",
      "ConnectOptions Connection connect",
      "useCount useLive",
      "Feature diagnose rewriting",
    ]);
  });

  test.each([
    [
      "Store",
      "begin changes$ close count countBy define delete explain find get has insert keys live node normalize put putAll redo remove rewrite set size stats transact undefine undo update version watch watchCount why whyFact",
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

describe("in a browser", () => {
  /** Bundles a script that uses a store, and runs it with no shims and no eval. */
  function bundled(script: string, conditions: string[] = []) {
    const contents = `import { Store } from "livedag"; const store = new Store(); store.put("k", "f(a)"); ${script}`;
    const { outputFiles, metafile } = buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      minify: true,
      platform: "browser",
      conditions: ["module", ...conditions],
      write: false,
      metafile: true,
    });
    const report = jest.fn();
    runInNewContext(outputFiles[0].text, { report }, { contextCodeGeneration: { strings: false } });
    const [reported, files] = [report.mock.calls.flat(), Object.keys(metafile.inputs)];
    return { reported, files, gzipped: gzipSync(outputFiles[0].contents).length };
  }

  test.each([
    ["the whole library", 185_000, []],
    ["the lean build", 148_000, ["livedag-lean"]],
  ])("a bundle of Store from %s has no JavaScript parser, and is under %d bytes gzipped", (_, most, conditions) => {
    const { reported, files, gzipped } = bundled('store.watchCount("f(?x)").subscribe(report);', conditions);
    expect(reported).toEqual([1]);
    expect(files.filter((file) => file.includes("acorn"))).toEqual([]);
    expect(gzipped).toBeLessThan(most);
  });

  test.each([
    ['explain("f(?x)")', "left-out"],
    ['why("f(?x)", "k")', "left-out"],
    ['whyFact("v(a)")', "left-out"],
    ['rewrite("f(?x) => ?x")', "left-out"],
    ['normalize({ f: "f(?x) => ?x" })', "left-out"],
    ["find('js\"f($A)\"')", "left-out"],
    ['find("v(?x) select count() as ?n")[0].values.n', 1],
    ['count("f(?x) modulo algebra")', "left-out"],
    ['count("f(?x) modulo comm(f)")', "left-out"],
  ])("in the lean build, %s gives %s and changes nothing", (call, outcome) => {
    const script = `store.define("v(?x): f(?x)");
      try { report(store.${call}); } catch (error) { report(error.code); }
      report(store.version);`;
    expect(bundled(script, ["livedag-lean"]).reported).toEqual([outcome, 1]);
  });
});

test("each install script of a dependency is approved or denied", () => {
  const read = (file: string) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
  const { packages } = read("package-lock.json");
  const scripted = Object.keys(packages).filter((folder) => packages[folder].hasInstallScript);
  const names = new Set(scripted.map((folder) => folder.split("node_modules/").at(-1)));
  expect(new Set(Object.keys(read("package.json").allowScripts))).toEqual(names);
});
