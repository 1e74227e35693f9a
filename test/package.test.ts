// The package as users get it: its names, its types, how Node loads it, and its size in a browser.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { subset } from "semver";
import ts from "typescript";

const ROOT = join(__dirname, "..");
const read = (file: string) => readFileSync(join(ROOT, file), "utf8");
const manifest = JSON.parse(read("package.json"));
const { packages } = JSON.parse(read("package-lock.json"));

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
      "Change Collection Commit DAG Delta Finding Format Kind LivedagError OptimisticWrite Path Query ReadOptions ReadonlyCollection ReadonlyStore Row RowOf Schema Store StoreOptions Term TermNode WriteOptions closest compile formatOf locate outline parse patchSource printSource readRoots term textWarnings writeRoots",
      "OpenOptions openStore",
      "ConnectOptions Connection connect",
      "ConnectOptions Connection connect",
      "beginHydration useCount useItem useLive",
      "Feature checks code diagnose formulas laws modify optimistic paths rewriting schemas search",
    ]);
  });

  test.each([
    [
      "Store",
      "begin changes$ check close collection count countBy define definitions delete explain find get has insert keys live modify node normalize optimistic pending preview put putAll redo remove replace rewrite save set setDefinitions size stats transact undefine undo update version watch watchCheck watchCount why whyFact",
    ],
    ["Term", "children congruent equals fields head kind name share toJS toJSON toString value"],
    ["LivedagError", "at cause code hint issues message name reason stack"],
  ])("of %s is these members", (name, members) => {
    const checker = program.getTypeChecker();
    const symbol = checker.getAliasedSymbol(exported(entries[0]).find((each) => each.name === name));
    const names = checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .map((member) => member.name);
    expect(
      names
        .filter((each) => !/^(#|__@)/.test(each))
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

describe("in Node", () => {
  const ENTRIES = Object.keys(manifest.exports)
    .filter((path) => path !== "./package.json")
    .map((path) => `livedag${path.slice(1)}`);

  /** Runs the body of an async function in a process of its own, and gives what it returns. */
  function run(body: string) {
    const script = `(async () => { ${body} })().then((result) => console.log(JSON.stringify(result)))`;
    return JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8", env: {} }));
  }

  test("a few files are loaded, and Ohm only for a query", () => {
    const [before, after] = run(`
      const store = new (require("livedag").Store)();
      store.put("k", "f(a)");
      const before = Object.keys(require.cache);
      store.watchCount("f(?x)").subscribe();
      return [before, Object.keys(require.cache)];`);
    expect(after.filter((file) => !before.includes(file))).toEqual([expect.stringContaining("ohm-js")]);
    expect(after.length).toBeLessThan(30);
  });

  test("the code that writes source is loaded on first use, and has the same classes", () => {
    const outcome = run(`
      const { LivedagError, parse, printSource } = require("livedag");
      const hasPrinter = () => Object.keys(require.cache).some((file) => fs.readFileSync(file, "utf8").includes("Composer"));
      const seen = [hasPrinter(), printSource(parse("ThisExpression{}")), hasPrinter()];
      try { printSource(parse("Unheard{}")); } catch (error) { seen.push(error instanceof LivedagError); }
      return seen;`);
    expect(outcome).toEqual([false, "this", true, true]);
  });

  test("import and require give the same values, by the same names", () => {
    const differing = run(`
      const differing = {};
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const [imported, required] = [await import(entry), require(entry)];
        const names = Object.keys(required);
        differing[entry] = names.length > 0 && names.filter((name) => imported[name] !== required[name]);
      }
      return differing;`);
    expect(differing).toEqual(Object.fromEntries(ENTRIES.map((entry) => [entry, []])));
  });

  test("the entries share their classes, and observables are those of the user's rxjs", () => {
    const outcomes = run(`
      const { LivedagError, Store } = require("livedag");
      const { firstValueFrom, map, Observable } = await import("rxjs");
      const errors = await Promise.all([
        (async () => require("livedag/sqlite").openStore(""))(),
        require("livedag/postgres").connect(""),
        require("livedag/indexeddb").connect(""),
        (async () => require("livedag/react").useLive())(),
      ].map((call) => call.catch((error) => error instanceof LivedagError)));
      const count = new Store().watchCount("_");
      return [errors, count instanceof Observable, await firstValueFrom(count.pipe(map((n) => n + 1)))];`);
    expect(outcomes).toEqual([[true, true, true, true], true, 1]);
  });

  test("classes and stack traces have the names of the source", () => {
    const { classes, stack } = run(`
      const livedag = require("livedag");
      const classes = ["DAG", "LivedagError", "Store", "Term", "TermNode"].map((name) => livedag[name].name);
      Error.stackTraceLimit = 50;
      try { new livedag.Store().find("f("); } catch ({ stack }) { return { classes, stack }; }`);
    expect(classes).toEqual(["DAG", "LivedagError", "Store", "Term", "TermNode"]);
    expect(stack).toMatch(/at parseStatement \([^]*at Store\.find \(/);
  });

  test("every entry loads, and a file is read and kept, with the globals that Jest has with jsdom", () => {
    const outcome = run(`
      for (const name of ["TextEncoder", "TextDecoder", "BroadcastChannel", "structuredClone"]) delete globalThis[name];
      const setNodeInterval = setInterval;
      globalThis.setInterval = (...args) => Number(setNodeInterval(...args));
      for (const entry of ${JSON.stringify(ENTRIES)}) require(entry);

      const folder = fs.mkdtempSync(path.join(os.tmpdir(), "livedag-"));
      const open = () => require("livedag/sqlite").openStore(path.join(folder, "a.db"));
      const [writer, reader] = [open(), open()];
      writer.putAll(require("livedag").readRoots(Buffer.from("k: é + 1")));
      reader.transact(() => {});
      const kept = String(reader.get("k"));
      [writer, reader].forEach((store) => store.close());
      fs.rmSync(folder, { recursive: true });

      const nowhere = "postgres://ada@" + encodeURIComponent(folder) + "/db";
      const refusal = await require("livedag/postgres").connect(nowhere, { timeout: 1 }).catch(({ code }) => code);
      return [kept, refusal, typeof TextEncoder];`);
    expect(outcome).toEqual(["é + 1", "cannot-open", "undefined"]);
  });

  test("each required dependency runs on every Node that the package names", () => {
    const required = Object.entries<{
      dev?: boolean;
      optional?: boolean;
      devOptional?: boolean;
      engines?: { node?: string };
    }>(packages).filter(([, { dev, optional, devOptional }]) => !dev && !optional && !devOptional);
    expect(required.map(([folder]) => folder)).toContain("node_modules/ohm-js");
    expect(required.filter(([, { engines }]) => !subset(manifest.engines.node, engines?.node ?? "*"))).toEqual([]);
  });
});

test.each(["react.js", "browser/react.mjs", "lean/react.mjs"])('%s says "use client"', (file) => {
  expect(read(`dist/${file}`)).toMatch(/^("use strict";\s*)?"use client";/);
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
    const [{ inputs }] = Object.values(metafile.outputs);
    const [reported, files] = [
      report.mock.calls.flat(),
      Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0),
    ];
    return { reported, files, gzipped: gzipSync(outputFiles[0].contents).length };
  }

  test.each([
    ["the whole library", 250_000, []],
    ["the lean build", 150_000, ["livedag-lean"]],
  ])("a bundle of Store from %s has no JavaScript parser, and is under %d bytes gzipped", (_, most, conditions) => {
    const { reported, files, gzipped } = bundled('store.watchCount("f(?x)").subscribe(report);', conditions);
    expect(reported).toEqual([1]);
    expect(files.filter((file) => file.includes("acorn"))).toEqual([]);
    expect(gzipped).toBeLessThan(most);
  });

  test.each([
    [[]],
    [["checks"]],
    [["diagnose"]],
    [["rewriting"]],
    [["laws"]],
    [["code"]],
    [["formulas"]],
    [["paths"]],
    [["search"]],
    [["modify"]],
    [["optimistic"]],
    [["schemas"]],
  ])("a lean app that adds %j has those features, and no file of another", (added) => {
    const uses = {
      diagnose: 'own.explain("f(?x)")',
      checks: "own.check()",
      rewriting: 'own.rewrite("f(?x) => ?x")',
      formulas: 'own.find("?x select generalize(shape(?x)) as ?p")',
      laws: 'own.count(compile("?a? + x modulo algebra"))',
      paths: 'own.count(compile("reach(_, _) along (e(?x, ?y) select ?x, ?y)"))',
      search: 'own.count("?x where search(?x, x)")',
      modify: 'own.modify("f(?x) delete")',
      optimistic: "own.optimistic(() => {})",
      schemas: "new Store({ features: added, schema: {} })",
      code: `own.count(compile('js"f($A)"'))`,
    };
    const { reported, files } = bundled(
      `import { compile } from "livedag";
        import { ${added} } from "livedag/features";
        import { parse } from "acorn";
        const added = [${added}];
        const own = new Store({ features: added, parseJavaScript: parse });
        ${Object.values(uses)
          .map((use) => `try { ${use}; report("works"); } catch (error) { report(error.code); }`)
          .join("\n")}`,
      ["livedag-lean"],
    );
    expect(reported).toEqual(Object.keys(uses).map((name) => (added.includes(name) ? "works" : "left-out")));
    expect([...new Set(files.flatMap((file) => /lean\/features\/(\w+)/.exec(file)?.[1] ?? []))]).toEqual(added);
  });

  test.each([[[]], [["livedag-lean"]]])("outline needs no parser, with the conditions %j", (conditions) => {
    const script = `import { outline } from "livedag"; report(outline('js"f($A, $$$REST)" where ?A != ?REST').slots.join());`;
    expect(bundled(script, conditions).reported).toEqual(["A,REST"]);
  });
});

test("each install script of a dependency is approved or denied", () => {
  const scripted = Object.keys(packages).filter((folder) => packages[folder].hasInstallScript);
  const names = new Set(scripted.map((folder) => folder.split("node_modules/").at(-1)));
  expect(new Set(Object.keys(manifest.allowScripts))).toEqual(names);
});
