// Which libraries the built package loads, and when.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";

const ROOT = join(__dirname, "..", "..");
const librariesIn = (files: string[]) =>
  ["acorn", "astring", "papaparse"].filter((name) => files.some((file) => file.includes(name)));

describe("Node loads a library only for a file that needs it", () => {
  const loadedBy = (code: string, ...args: string[]) => {
    const report = 'process.on("exit", () => console.log(JSON.stringify(Object.keys(require.cache))));';
    const output = execFileSync(process.execPath, ["-e", report + code, "--", ...args], {
      cwd: ROOT,
      encoding: "utf8",
    });
    return librariesIn(JSON.parse(output.trimEnd().split("\n").at(-1)!));
  };

  test.each([
    ["a.txt", []],
    ["a.csv", ["papaparse"]],
    ["a.js", ["acorn"]],
  ])("%s", (name, libraries) => {
    expect(loadedBy(`[...require("livedag").readRoots("a + b", { name: "${name}" })]`)).toEqual(libraries);
  });

  test("and the shell starts with none", () => {
    expect(loadedBy('require("./dist/cli/main.js")', "livedag", "-e", "count _")).toEqual([]);
  });
});

describe("a browser's bundle", () => {
  function run(contents: string) {
    const options = { bundle: true, platform: "browser", write: false, metafile: true } as const;
    const { outputFiles, metafile } = buildSync({ stdin: { contents, resolveDir: ROOT }, ...options });
    const results: string[] = [];
    const report = (work: () => unknown) => {
      try {
        results.push(String(work()));
      } catch (error) {
        results.push((error as { code: string }).code);
      }
    };
    runInNewContext(outputFiles[0].text, { report, TextDecoder }, { contextCodeGeneration: { strings: false } });
    return { results, libraries: librariesIn(Object.keys(Object.values(metafile.outputs)[0].inputs)) };
  }

  test("has no library if it reads no files", () => {
    expect(run('import { parse } from "livedag"; report(() => parse("a+b"));')).toEqual({
      results: ["a + b"],
      libraries: [],
    });
  });

  test("reads and writes files without a JavaScript parser", () => {
    const app = `import { readRoots, writeRoots } from "livedag";
      report(() => writeRoots(readRoots("n;formula\\n1;a+b", { name: "t.csv" }), "smt2"));
      report(() => [...readRoots("a", { name: "a.js" })]);
      report(() => writeRoots([], "js"));`;
    expect(run(app)).toEqual({ results: ["(+ a b)\n", "no-parser", "no-parser"], libraries: ["papaparse"] });
  });

  test("reads JavaScript with the app's own acorn", () => {
    const app = `import { parse } from "acorn"; import { readRoots } from "livedag";
      report(() => [...readRoots("a", { name: "a.js", parseJavaScript: parse })][0][1].head);`;
    expect(run(app).results).toEqual(["Program"]);
  });
});
