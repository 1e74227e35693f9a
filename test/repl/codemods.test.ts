import { linesOf, livedag } from "./in-process";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import Ajv from "ajv";
import { each } from "./call";
import { read, scratch, write } from "./scratch";

const RENAME = 'rewrite js"old($$$A)" => js"now($$$A)"';
const bytesOf = (name: string) => fs.readFileSync(scratch(name));
const inEncodings = (word: string) => ({
  "src/mark.js": Buffer.from(`\ufeff${word}('é')\r\n`),
  "src/wide.ts": Buffer.from(`\ufeff${word}('é')\n`, "utf16le"),
  "src/latin.js": Buffer.from(`${word}('\xe9\x80') // \xfc\n`, "latin1"),
  'src/a "b" é.js': Buffer.from(`${word}()`),
  "src/c d.js": Buffer.from(`x\n${word}()\n\x1a`),
});

describe("edits go back into the files", () => {
  test.each(["--write", "--diff"])("by %s, in each file's own encoding", async (option) => {
    const { "src/wide.ts": wide, ...others } = inEncodings("old");
    write(option === "--write" ? { ...others, "src/wide.ts": wide } : others);
    // The streams of the shell in this process hold text, so the patch comes from a real one.
    if (option === "--write") await linesOf(["--code", "src", option, ...each(RENAME)]);
    else {
      const input = execFileSync(
        process.execPath,
        [`${__dirname}/../../dist/cli/main.js`, "--code", scratch("src"), option, ...each(RENAME)],
        { cwd: scratch() },
      );
      execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: scratch(), input });
    }
    const expected = Object.entries(inEncodings("now")).filter(([name]) => fs.existsSync(scratch(name)));
    expect(expected.map(([name]) => [name, bytesOf(name)])).toEqual(expected);
    expect(fs.readdirSync(scratch("src"))).toHaveLength(expected.length);
  });

  test("through a link, which stays one, and not into another name of the same file", async () => {
    write({ "real/a.js": "old()" });
    fs.symlinkSync("real/a.js", scratch("link.js"));
    fs.linkSync(scratch("real/a.js"), scratch("hard.txt"));
    await linesOf(["--code", "link.js", "--code", "real", "--write", ...each(RENAME, ".write")]);
    expect([fs.readlinkSync(scratch("link.js")), read("real/a.js"), read("hard.txt")]).toEqual([
      "real/a.js",
      "now()",
      "old()",
    ]);
  });

  test("one by one, so that a killed process leaves each file whole", () => {
    const kill = `const fs = require("fs"), { renameSync } = fs;
      fs.renameSync = (from, to) => (to.endsWith("b.js") ? process.kill(process.pid, "SIGKILL") : renameSync(from, to));`;
    write({ "src/a.js": "old()", "src/b.js": "old()", "kill.cjs": kill });
    const args = [
      "-r",
      "./kill.cjs",
      `${__dirname}/../../dist/cli/main.js`,
      "--code",
      "src",
      "--write",
      ...each(RENAME),
    ];
    const { signal } = spawnSync(process.execPath, args, { cwd: scratch() });
    expect([signal, read("src/a.js"), read("src/b.js")]).toEqual(["SIGKILL", "now()", "old()"]);
  });

  test("after modify, but not after a preview", async () => {
    write({ "a.js": "var a = f( 0x1, b ) // why\n" });
    const edits = [
      'modify ?d @ {kind: "var"} set ?d.kind = "let"',
      'modify js"f($A, $B)" set ?A = js"() => $A" delete ?B',
    ];
    await livedag(["--code", ".", "--write", ...each(...edits, 'preview rewrite js"f" => js"g"')]);
    expect(read("a.js")).toBe("let a = f( () => 0x1 ) // why\n");
  });

  test("again after an undo, and rows then have the new positions", async () => {
    write({ "a.js": "old(f())" });
    const find = 'find ?n @ js"f()" select column(?n) as ?c';
    const lines = await linesOf([
      "--code",
      "a.js",
      ...each('rewrite js"old" => js"longer"', ".write", find, "undo", ".write", find),
    ]);
    expect([lines, read("a.js")]).toEqual([["?c", "8", "?c", "5"], "old(f())"]);
  });

  test("but a deleted root leaves its file", async () => {
    write({ "a.js": "a" });
    const { status, stderr } = await livedag(["--code", ".", "--write", ...each("delete a.js")]);
    expect([status, stderr, read("a.js")]).toEqual([0, "The root of a.js is deleted, but the file stays.\n", "a"]);
  });

  test("and a match that is left alone is named by its position", async () => {
    write({ "a.ts": "\n  make<T>()" });
    const { stderr } = await livedag(["--code", ".", "--write", ...each('rewrite js"make()" => js"[]"')]);
    expect(stderr).toMatch(/^warning: a\.ts:2:3: This match is left alone, since .* type arguments\.\n$/);
  });
});

describe("nothing is written", () => {
  const FILES = { "a.js": "old()", "b.js": "old()", "c.js": Buffer.from("old('\xe9')", "latin1") };

  test.each([
    ["if a file has been saved meanwhile", ["put z: 1", ".export b.js --format lines"], /b\.js has changed/],
    ["if a character has no place in a file's encoding", ["rewrite js\"'é'\" => js\"'λ'\""], /c\.js.*not UTF-8/],
    [
      "if one file has two roots that differ",
      [`.code ${"./".repeat(2)}a.js`, 'rewrite js"old" => js"other"'],
      /are one file/,
    ],
    ["in a transaction", ["begin", ".write"], /transaction is open/],
    ["after a check has failed", ['check none "No": js"now()"', "check"], /nothing is written/],
  ])("%s", async (_, statements, message) => {
    write(FILES);
    const { status, stderr } = await livedag(["--code", ".", "--write", ...each(RENAME, ...statements)]);
    expect([status, stderr, read("a.js")]).toEqual([1, expect.stringMatching(message), "old()"]);
    expect(fs.readdirSync(scratch())).toEqual(Object.keys(FILES));
  });

  test("of a transaction that is left open", async () => {
    write(FILES);
    const { status } = await livedag(["--code", ".", "--write", ...each("begin", RENAME)]);
    expect([status, read("a.js")]).toEqual([0, "old()"]);
  });
});

describe("checks on code", () => {
  const CHECKS = ['check no-old "Drop {?A}": js"old($A)"', 'check no-x warn "No x": js"x"'];

  test("a comment may name several checks, and holds after an edit too", async () => {
    write({ "a.js": "/* livedag-ignore no-x, no-old: a reason\n */\nold(x)\nold( 0x1 )\n`// livedag-ignore no-x`\nx" });
    const { stdout } = await livedag([
      "--code",
      ".",
      ...each(...CHECKS, "check", 'rewrite js"1" => js"2"', "check no-old"),
    ]);
    expect(stdout.split("\n")).toEqual([
      "a.js:4:1: error no-old: Drop 0x1",
      "a.js:6:1: warning no-x: No x",
      expect.stringMatching(/^a\.js \["body", 1, .*Drop 2$/),
      "",
    ]);
  });

  test("SARIF is valid by its schema, with findings in code, in data and in no root", async () => {
    write({ "#a.js": "old(\n1)", "bad.js": "\n)" });
    const others = ["put k: Item{}", 'check item "Item": Item{}', 'check some "Some": Item{} select count() as ?n'];
    const { status, stdout } = await livedag([
      "--code",
      ".",
      "--report",
      "sarif",
      ...each(...CHECKS, ...others, "check", "check no-old"),
    ]);
    const schema = JSON.parse(
      fs.readFileSync(require.resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
    );
    const validate = new Ajv({ schemaId: "auto", validateSchema: false }).compile(schema);
    const report = JSON.parse(stdout);
    expect([status, validate(report), validate.errors]).toEqual([1, true, null]);
    expect(validate({ ...report, runs: [{ ...report.runs[0], results: [{ level: "fatal" }] }] })).toBe(false);
    expect(report.runs[0].results).toMatchObject([
      {
        ruleId: "syntax",
        locations: [{ physicalLocation: { artifactLocation: { uri: "bad.js" }, region: { startLine: 2 } } }],
      },
      {
        ruleId: "no-old",
        locations: [
          { physicalLocation: { artifactLocation: { uri: "%23a.js" }, region: { endLine: 2, endColumn: 3 } } },
        ],
      },
      { ruleId: "item", locations: [{ logicalLocations: [{ name: "k" }] }] },
      { ruleId: "some", locations: [] },
    ]);
  });

  test("a report runs the checks if the script has not", async () => {
    write({ "a.js": "old(1)" });
    expect(await livedag(["--code", scratch(), "--report", "github", ...each(...CHECKS)])).toMatchObject({
      status: 1,
      stdout: "::error file=a.js,line=1,col=1,endLine=1,endColumn=7,title=no-old::Drop 1\n",
    });
    expect((await livedag(["--report", "xml"])).status).toBe(2);
  });
});

describe("line, column and source", () => {
  beforeEach(() => write({ "a.ts": "f(a,  0x1, b);\nf(a,  0x1, b);" }));
  const ask = (...statements: string[]) => linesOf(["--code", ".", ...each(".mode csv", ...statements)]);

  test("tell equal nodes apart, and take a run", async () => {
    const lines = await ask('find js"f($_, $$$R)" select line(?R) as ?l, column(?R) as ?c, source(?R) as ?s');
    expect(lines.slice(1)).toEqual(['1,7,"""0x1, b"""', '2,7,"""0x1, b"""']);
  });

  test("give an edited root's code, and no position", async () => {
    const lines = await ask(
      'rewrite ?n @ js"b" => js"c" where line(?n) == 2',
      'find ?n @ js"f($$$, c)" select line(?n) as ?l, source(?n) as ?s',
    );
    expect(lines.slice(1)).toEqual([',"""f(a, 1, c)"""']);
  });

  test("cannot be watched", async () => {
    const { status, stderr } = await livedag(["--code", ".", ...each('watch ?n @ js"b" where line(?n) > 1')]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("line cannot be watched")]);
  });
});

test.each([
  ['ts"$A | undefined"', 'type"$A | undefined"'],
  ['ts"$P: any"', 'type"any"'],
  ['ts"any"', 'type"any"'],
])("%s finds nothing, and hints at %s", async (query, hint) => {
  write({ "a.ts": "let a: T | undefined, b: any" });
  expect((await livedag(["--code", ".", ...each(`count ${query}`)])).stderr).toContain(hint);
});

test("a table shows a syntax tree as code", async () => {
  write({ "a.ts": "a.b<T>(1, 'x')" });
  const lines = await linesOf(["--code", ".", ...each('count js"$F($$$A)" by ?F, ?A', 'find ?t @ type"$_" select ?t')]);
  expect(lines.map((line) => line.split(/ {2,}/))).toEqual([
    ["?F", "?A", "count"],
    ["a.b", '[1, "x"]', "1"],
    ["?t"],
    ["T"],
  ]);
});
