import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { each } from "../call";
import { linesOf, livedag } from "../in-process";
import { read, scratch, write } from "../scratch";

describe("loading", () => {
  test("a folder gives its known files, with their paths in the keys", async () => {
    write({
      "in/b.txt": "x\nnamed: y",
      "in/a/deep.v2.jsonl": '{"n": 1}',
      "in/a/app.js": "run();",
      "in/README.md": "not ( data",
      "in/picture.dot": "digraph {}",
      "in/typed.ts": "let n: number",
      "in/.hidden/c.txt": "z",
    });
    symlinkSync(scratch("in"), scratch("in/a/loop"));
    expect(await livedag(["--load", "in", "-e", ".keys"])).toEqual({
      status: 0,
      stdout: "a/app.js\na/deep.v2/1\nb/1\nnamed\n",
      stderr:
        "Left out 3 files of in: 1 of no known format (.md); 1 of a format that is only written (.dot); " +
        "1 in TypeScript or JSX, which --code loads (.ts).\n",
    });
  });

  test("--format picks among a folder's files, or takes them all", async () => {
    write({ "mixed/a.smt2": "(f x)", "mixed/b.json": '[["Add", 1, 2]]', "own/a.lisp": "(g y)" });
    expect(await livedag(["--load", "mixed", "--format", "sexpr", "-e", ".export -"])).toMatchObject({
      stdout: "a/1: f(x)\n",
      stderr: "Left out 1 file of mixed: 1 not of the format sexpr (.json).\n",
    });
    expect((await livedag(["--load", "mixed", "--format", "mathjson", "-e", ".export -"])).stdout).toBe("b/1: 1 + 2\n");
    write({ "code/a.js": "a", "code/b.ts": "b" });
    expect((await livedag(["--load", "code", "--format", "estree", "-e", ".keys"])).stdout).toBe("a.js\n");
    expect((await livedag(["--load", "code", "--format", "ts", "-e", ".keys"])).stdout).toBe("b.ts\n");
    expect(await linesOf(["-e", ".load own --format sexpr", "-e", ".export -"])).toEqual(["a/1: g(y)"]);
    expect(await livedag(["--load", "own"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no file of a known"),
    });
  });

  test("a well-known format that livedag lacks is neither loaded nor exported", async () => {
    write({ "ci.yaml": "node: v-20\n" });
    expect(await livedag(["--load", "ci.yaml", "--skip-bad"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not read YAML[^]*convert it to JSON/),
    });
    expect(await livedag(each("put a: 1", ".export out.xlsx"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not write a workbook[^]*write CSV/),
    });
  });

  test("- is standard input, unless the script comes from there", async () => {
    expect(await linesOf(["--load", "-", "--format", "jsonl", "-e", ".export -"], "[1]\n")).toEqual(["stdin/1: [1]"]);
    expect(await linesOf(each(".load -", "get a"), "a: 1")).toEqual(["1"]);
    expect(await livedag([], ".load -\n")).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
  });

  test("columns are named on the command line, or after .load", async () => {
    write({ "my table.csv": "Short name,Left,Right\nk,a + b,c * d\n" });
    expect(
      await linesOf(["--load", "my table.csv", "--column", "Left", "--key-column", "Short name", "-e", "get k"]),
    ).toEqual(["a + b"]);
    expect(await linesOf(each(`.load my\\ table.csv --column=Right --key-column "Short name"`, "get k"))).toEqual([
      "c * d",
    ]);
    expect((await livedag(each(".load my table.csv"))).stderr).toContain("in quotes");
  });

  test("a load is one commit, over all its files", async () => {
    write({ "a.txt": "g(1)", "b.txt": "g(2)" });
    expect(await linesOf(each("watch count g(_)", ".load a.txt b.txt", "undo"))).toEqual([
      "#1 count 0",
      "#1 count 2",
      "#1 count 0",
    ]);
  });

  test("--skip-bad loads the rest, and reports all that it left out", async () => {
    write({ "in/a.txt": "k: a\n" + "2x\n".repeat(7), "in/b.js": "if (", "in/c.txt": "k: b\nc" });
    const { status, stdout, stderr } = await livedag(["--load", "in", "--skip-bad", "-e", ".export -"]);
    expect([status, stdout]).toEqual([0, "k: a\nc/2: c\n"]);
    expect(stderr.match(/^in\/a\.txt:\d+/gm)).toHaveLength(7);
    expect(stderr).toMatch(/b\.js[^]*given twice[^]*Left out 9 bad roots, and loaded 2\.\n$/);
  });

  test("a key given twice names both places", async () => {
    write({ "a.txt": "x\nk: 1", "b.txt": "\n\nk: 2" });
    const { status, stderr } = await livedag(["--load", "a.txt", "--load", "b.txt"]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("The key k is given twice, at a.txt:2 and at b.txt:3."),
    ]);
    expect(await linesOf(each(".load a.txt", ".load b.txt", "get k"))).toEqual(["2"]);
  });

  test("a missing file gets a suggestion", async () => {
    write({ "formulas.txt": "" });
    expect(await livedag(["--load", "formula.txt"])).toEqual({
      status: 1,
      stdout: "",
      stderr: "Cannot read formula.txt: there is no such file or folder.\nhint: did you mean formulas.txt?\n",
    });
  });
});

describe("exporting", () => {
  const roots = ['put "a key": let s = -x in f(s, s, 2.50)', "put in: {b: 1, a: 2}"];

  test("a .dag is a script that makes the store again", async () => {
    const before = await linesOf(each(...roots, ".export dump.dag", ".export -"));
    expect(before).toHaveLength(2);
    expect(await linesOf(["dump.dag", "-e", ".export -"])).toEqual(before);
  });

  test("the extension picks the format, unless --format does", async () => {
    await linesOf(each("put a: f(x)", ".export a.smt2", ".export b.smt2 --format lines"));
    expect([read("a.smt2").trim(), read("b.smt2")]).toEqual(["(f x)", "a: f(x)\n"]);
  });

  test("an export that fails leaves the old file, and nothing else", async () => {
    write({ "out.smt2": "(old)" });
    expect((await livedag(each("put a: {b: 1}", ".export out.smt2"))).status).toBe(1);
    expect((await livedag(each(".export missing/out.txt"))).stderr).toContain("Cannot write missing/out.txt");
    expect([readdirSync(scratch()), read("out.smt2")]).toEqual([["out.smt2"], "(old)"]);
  });

  test("a file keeps its permissions, and a link stays a link", async () => {
    write({ "real.txt": "old" });
    chmodSync(scratch("real.txt"), 0o600);
    symlinkSync("real.txt", scratch("link.txt"));
    await linesOf(each("put a: 1", ".export link.txt"));
    expect([read("real.txt"), statSync(scratch("real.txt")).mode & 0o777]).toEqual(["a: 1\n", 0o600]);
    expect(lstatSync(scratch("link.txt")).isSymbolicLink()).toBe(true);
  });
});
