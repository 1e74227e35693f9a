import { spawn } from "node:child_process";
import { once } from "node:events";
import { each } from "./call";
import { COMMAND, eventually, linesOf, livedag, spawned } from "./command";
import { write } from "./scratch";

describe("the process", () => {
  test("a wrong call exits with 2", () => {
    expect(livedag(["--jsno"])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("did you mean --json?"),
    });
  });

  test("a piped script stops at its first error, and rolls an open transaction back", () => {
    expect(livedag([], "begin\ncount _\nget a\ncount _\n")).toEqual({
      status: 1,
      stdout: "0\n",
      stderr: expect.stringMatching(/^<stdin>:3:5: [^]*rolled back\.\n$/),
    });
  });

  test("a term may be a million levels deep, on one line or on a million", () => {
    const depth = 1_000_000;
    const script = `put a: ${"s(\n".repeat(depth)}z${")".repeat(depth)}\nget a\ncount s(z)`;
    const [text, count] = linesOf([], script);
    expect([text === `${"s(".repeat(depth)}z${")".repeat(depth)}`, count]).toEqual([true, "1"]);
  });
});

describe("on an SQLite file", () => {
  test("a bad file loads nothing, and its bad lines are listed", () => {
    write({ "good.txt": "a", "bad.txt": "b\n2x\nc\nf(\n" });
    const { status, stderr } = livedag(["--db", "kept.db", "--load", "good.txt", "--load", "bad.txt"]);
    expect([status, stderr.match(/^bad\.txt:\d+/gm)]).toEqual([1, ["bad.txt:2", "bad.txt:4"]]);
    expect(linesOf(["--db", "kept.db", "-e", "count _"])).toEqual(["0"]);
  });

  test("the open database is not overwritten", () => {
    expect(livedag(["--db", "a.db", ...each("put a: 1", ".export ./a.db")]).stderr).toContain(
      "it is the open database",
    );
    expect(linesOf(["--db", "a.db", "-e", "get a"])).toEqual(["1"]);
  });
});

describe("pipes", () => {
  // More rows than the first batch, and more text than a pipe holds.
  const many = Array.from({ length: 10_500 }, (_, i) => `f(${i}, "${"x".repeat(20)}")`).join("\n");

  test("every row comes through whole, also to a slow reader", () => {
    write({ "many.txt": many });
    const pipeline = `"$0" "$1" --load many.txt -e 'find f(_, _)' | (sleep 0.5; cat)`;
    const lines = spawned("sh", ["-c", pipeline, process.execPath, COMMAND]).stdout.trimEnd().split("\n");
    expect(lines.slice(1).map((line) => line.slice(line.indexOf("f(")))).toEqual(many.split("\n"));
  });

  test("rows past the first batch come once, and in order", () => {
    write({ "many.txt": many });
    const rows = linesOf(["--load", "many.txt", "--json", "-e", "find f(?n, _) order by ?n desc limit 10001"]);
    expect(rows.map((row) => Number(JSON.parse(row).bindings.n))).toEqual(rows.map((_, i) => 10_499 - i));
    expect(rows).toHaveLength(10_001);
  });

  test("output to head ends quietly", () => {
    write({ "many.txt": many });
    const pipeline = `("$0" "$1" --load many.txt --json -e 'find _'; echo "exit $?" >&2) | head -n 1`;
    expect(spawned("sh", ["-c", pipeline, process.execPath, COMMAND])).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^\{"key":"many\/1".*\n$/),
      stderr: "exit 0\n",
    });
  });

  test("a clause that comes after its statement has run is an error", async () => {
    const child = spawn(process.execPath, [COMMAND]);
    let [stdout, stderr] = ["", ""];
    child.stdout.on("data", (text) => (stdout += text));
    child.stderr.on("data", (text) => (stderr += text));
    child.stdin.write("put a: f(1, 2)\ncount ?x\n  where ?x == 1\n");
    await eventually(() => expect(stdout).toBe("1\n")).finally(() => child.stdin.end("  or ?x == 2\nget a\n"));
    expect([await once(child, "close"), stdout]).toEqual([[1, null], "1\n"]);
    expect(stderr).toMatch(/^<stdin>:4:3: .*has run without it/);
  });

  test("each statement is answered as it arrives, even when a character comes in two pieces", async () => {
    const child = spawn(process.execPath, [COMMAND]);
    let stdout = "";
    child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
    const bytes = Buffer.from("count _\nput a: θ\nget a\n");
    child.stdin.write(bytes.subarray(0, 16));
    await eventually(() => expect(stdout).toBe("0\n")).finally(() => child.stdin.end(bytes.subarray(16)));
    expect([await once(child, "close"), stdout]).toEqual([[0, null], "0\nθ\n"]);
  });
});

test("--functions takes the functions of modules of both kinds, and names one that fails", () => {
  write({
    "a.mjs": "export const twice = await Promise.resolve((n) => 2 * n.toJS());",
    "b.cjs": 'module.exports = Object.fromEntries([["seven", () => 7]]);',
    "bad.mjs": "export const = 1;",
    "none.mjs": "export default () => 1;",
  });
  const statements = each("show twice(seven())", ".open :memory:", "show seven()");
  expect(linesOf(["--functions", "a.mjs", "--functions", "b.cjs", ...statements])).toEqual(["14", "7"]);
  expect(livedag(["--functions", "bad.mjs"]).stderr).toMatch(/^Cannot load bad\.mjs: SyntaxError/);
  expect(livedag(["--functions", "none.mjs"]).stderr).toMatch(/^none\.mjs exports no function by name/);
});
