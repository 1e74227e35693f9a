import { join } from "node:path";
import { linesOf, livedag } from "./in-process";
import { version } from "../../package.json";
import { COMMANDS } from "../../repl/commands/table";
import { TOPICS } from "../../repl/commands/topics";
import { each } from "./call";
import { write } from "./scratch";

describe("the command line", () => {
  test("loads, then runs scripts, then each -e, whatever their order", async () => {
    write({ "data.txt": "a: 1", "one.dag": "get a\nput a: 2", "two.dag": "get a\nput a: 3" });
    expect(await linesOf(["-e", "get a", "one.dag", "--load=data.txt", "two.dag"], "get a")).toEqual(["1", "2", "3"]);
  });

  test("-i goes on to standard input", async () => {
    expect(await linesOf(["-i", "--json", "-e", "put a: 1"], "get a")).toEqual(['{"key":"a","term":"1"}']);
  });

  test("--version and --help", async () => {
    expect(await linesOf(["--version"])).toEqual([version]);
    expect((await linesOf(["--help"])).join("\n")).toMatch(/^Usage: livedag[^]*--key-column C/);
  });

  test.each([
    [["--jsno"], "did you mean --json?"],
    [["--load"], "--load needs a value."],
    [["--load", "-e", "count _"], "--load needs a value."],
    [["--json=yes"], "--json takes no value."],
    [["--format", "cvs"], "did you mean csv?"],
    [["--db", "a.db", "--db", "b.db"], "--db is given twice"],
    [["--budget", "lots"], "a number of steps"],
    [["--param", "who"], "--param least=2"],
    [["--param", "who=Ada L"], "--param 'who=\"some text\"'"],
    [["--load", "-", "-"], "only once"],
  ])("%j is a wrong call", async (args, message) => {
    expect(await livedag(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("the example collection loads", async () => {
    const args = ["--load", join(__dirname, "..", "..", "examples", "formulas.txt")];
    expect(await linesOf([...args, ...each("count _ at root", "count ?s where shared(?s)")])).toEqual(["25", "1"]);
  });
});

describe("scripts", () => {
  test("an error names the script, or the -e, and nothing runs after it", async () => {
    write({ "outer.dag": "count _\n.read inner.dag\ncount _", "inner.dag": "\r\nget nothing\r\n" });
    expect(await livedag(["outer.dag", "-e", "count _"])).toEqual({
      status: 1,
      stdout: "0\n",
      stderr: "inner.dag:2:5: There is no key nothing.\n  get nothing\n      ^\n",
    });
    expect((await livedag(each("count _", "put a: )"))).stderr).toMatch(/^<-e 2>:1:8: /);
  });

  test("may be saved as Windows saves them", async () => {
    write({ "saved.dag": Buffer.from("\ufeffput é: é +\r\n 1\r\nget é\r\n", "utf16le") });
    expect(await linesOf(["saved.dag"])).toEqual(["é + 1"]);
  });

  test("a script that reads itself is refused", async () => {
    write({ "loop.dag": ".read ./loop.dag" });
    expect(await livedag(["loop.dag"])).toMatchObject({ status: 1, stderr: expect.stringContaining("reads itself") });
  });

  test("data given as a script gets a hint", async () => {
    write({ "data.txt": "area: pi * r^2" });
    expect((await livedag(["data.txt"])).stderr).toContain("write --load data.txt");
  });

  test("a folder given as a script gets one too", async () => {
    expect((await livedag(["."])).stderr).toContain("write --load .");
  });

  test(".tree is linear in a deep root, and in 60 doublings", async () => {
    const doublings = Array.from({ length: 60 }, (_, i) => `s${i + 1} = s${i} + s${i}`).join(", ");
    expect(await linesOf([], `put a: let s0 = x, ${doublings} in s60\n.tree a`)).toHaveLength(121);
    const lines = await linesOf([], `put a: ${"s(".repeat(20_000)}z${")".repeat(20_000)}\n.tree a`);
    expect([lines.length, lines.at(-1)]).toEqual([20_001, expect.stringMatching(/^… └─ z +\[…, 0] at level 20000$/)]);
  });

  test("a watcher that fails ends alone, and the script goes on to exit 1", async () => {
    const wide = `f(${Array.from({ length: 40 }, (_, i) => i).join(", ")})`;
    const exploding = "watch f(..., ?a, ..., ?b, ..., ?c, ..., ?d, ..., ?e, ...) where ?a + ?b + ?c + ?d + ?e < 0";
    const statements = each(exploding, "watch count f(...)", `put a: ${wide}`, "put b: f()", "unwatch 2");
    const done = await livedag(["--budget", "5,000", ...statements]);
    expect(done).toEqual({
      status: 1,
      stdout: "#2 count 0\n#2 count 1\n#2 count 2\n",
      stderr: expect.stringMatching(/^Watch 1 has ended with an error\.\n.*budget of 5,000/),
    });
  });
});

describe("help", () => {
  const topics = [...COMMANDS.values(), ...TOPICS];

  test("lists every command, and has a page on every topic", async () => {
    const lines = await linesOf(["-e", ".help"]);
    const overview = lines.map((line) => line.trim().split(" ")[0]);
    expect(lines.filter((line) => line.startsWith(" ") && line.length > 80)).toEqual([]);
    expect(overview).toEqual(expect.arrayContaining([...COMMANDS.keys()]));
    const pages = (await linesOf(each(...topics.map(({ name }) => `.help ${name}`)))).join("\n");
    for (const { summary, examples = [] } of topics)
      for (const text of [summary, ...examples]) expect(pages).toContain(text);
  });

  test("every example runs", async () => {
    const script = topics.flatMap(({ examples = [] }) => [".open :memory:", ...examples, ".timer off", ".mode table"]);
    // Watchers are numbered across a whole run, so the example that ends one runs on its own.
    const { examples } = COMMANDS.get("unwatch")!;
    const { status, stderr } = await livedag(
      [],
      [...examples!, ...script.filter((line) => !line.startsWith("unwatch"))].join("\n"),
    );
    expect([status, stderr.replace(/^Took .*\n/gm, "")]).toEqual([0, ""]);
  });
});
