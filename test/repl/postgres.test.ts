import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "../../src/postgres";
import { PASSWORD, sql } from "../storage/cluster";
import { describeWithServer } from "../storage/server";
import { each } from "./call";
import { COMMAND, eventually, linesOf, livedag } from "./command";
import { write } from "./scratch";
import { atTerminal, Terminal } from "./tmux";

/** A shell that takes its statements one by one, as a person would give them. */
function client(url: string) {
  const child = spawn(process.execPath, [COMMAND, "--db", url]);
  const closed = once(child, "close");
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text += chunk));
  return {
    async says(statements: string, expected: RegExp) {
      child.stdin.write(statements + "\n");
      await eventually(() => expect(text).toMatch(expected)).catch((error) => {
        child.kill();
        throw error;
      });
    },
    async end(statements = "") {
      child.stdin.end(statements);
      return { status: (await closed)[0], text };
    },
  };
}

describeWithServer("the shell on PostgreSQL", (cluster) => {
  let url: string;
  beforeEach(async () => (url = await cluster.newUrl()));

  test("a term with code or a $name is built without a commit of its own, also in a transaction", () => {
    const statements = each("param n: 2", 'put a: js"x"', "begin", "put b: f($n)", "commit", ".export -", ".stats");
    expect(linesOf(["--db", url, ...statements])).toEqual(
      expect.arrayContaining(['a: Identifier{name: "x"}', "b: f(2)", "roots     2", "version   2"]),
    );
  });

  test("--search-path names the schema, also after .open", () => {
    const [bare, schema] = [url.split("?")[0], url.split("%3D")[1]];
    const statements = each(
      "put a: 1",
      `.open ${url}`,
      "put b: 2",
      `.open ${bare} --search-path ${schema}`,
      ".export -",
    );
    expect(linesOf(["--db", bare, "--search-path", schema, ...statements])).toEqual(["a: 1", "b: 2"]);
    expect(livedag(["--search-path", schema])).toMatchObject({ status: 2, stderr: expect.stringContaining("--db") });
  });

  test("loads, rewrites and nested transactions reach the server", () => {
    write({ "a.txt": "a: f(1)" });
    const inner = ["begin", "put dropped: 0", "rollback", "begin", "set b [0]: 3", "commit"];
    const statements = each("begin", "put b: f(2)", ...inner, "get b", "commit", "rewrite f(?x) => g(?x)");
    expect(linesOf(["--db", url, "--load", "a.txt", ...statements])).toEqual(["f(3)"]);
    expect(linesOf(each(`.open ${url}`, ".export -"))).toEqual(["a: g(1)", "b: g(3)"]);
  });

  test("a transaction reads views, and its commit repeats a rewrite with the views of that time", () => {
    const before = ["put a: [f(1), f(2)]", "view chosen(1)", "begin", "view other(2)", "count chosen(_), other(_)"];
    const rewrite = ["rewrite f(?x) => g(?x) where exists(chosen(?x))", "unview chosen", "view chosen(2)", "commit"];
    const statements = each(...before, ...rewrite, "get a", "count chosen(2), other(2)");
    expect(linesOf(["--db", url, ...statements])).toEqual(["1", "[g(1), f(2)]", "1"]);
  });

  test("a transaction goes by the saved rules of each statement's time, and .save then writes just what has changed", async () => {
    const setup = await connect(url, { functions: { twice: () => 2 } });
    setup.define("rule a: f(?x) => first", "rule b: f(?x) => second", "lost(twice(1))");
    await setup.save();
    const shell = client(url);
    await shell.says(
      "begin\nput k: f(1)\nnormalize\nunrule a\nput l: f(2)\nnormalize\ncommit\n.export -",
      /k: first\nl: second/,
    );
    setup.define("rule b: f(?x) => theirs");
    await setup.save();
    await setup.close();
    expect(await shell.end(".save\nbegin\ncount lost(_)")).toEqual({
      status: 1,
      text: expect.stringContaining("twice"),
    });
    expect(linesOf(["--db", url, "-e", ".rules"]).slice(1)).toEqual(["b     f(?x) => theirs"]);
  });

  test("a transaction that only wrote follows another client's commit, which its watcher has seen", async () => {
    const first = client(url);
    await first.says("begin\nrewrite f(?x) => g(?x)\nwatch count f(_)", /count 0/);
    linesOf(["--db", url, "-e", "put a: f(1)"]);
    await first.says("", /count 1/);
    expect(await first.end("commit\nget a")).toEqual({ status: 0, text: "#1 count 0\n#1 count 1\n#1 count 0\ng(1)\n" });
  });

  test("a transaction that has read is refused after another client's commit", async () => {
    const first = client(url);
    await first.says("begin\ncount _", /0/);
    linesOf(["--db", url, "-e", "put a: 1"]);
    const refusal = expect.stringContaining("Another client has committed");
    expect(await first.end("put a: 2\ncommit")).toEqual({ status: 1, text: refusal });
    expect(linesOf(["--db", url, "-e", "get a"])).toEqual(["1"]);
  });

  test("a watcher that cannot get commits says so, and says when it gets them again", async () => {
    const shell = client(`${url}%20-cstatement_timeout%3D1000`);
    await shell.says("watch count f(_)", /count 0/);
    const blocked = sql(url, "BEGIN; LOCK TABLE livedag_writes; SELECT pg_sleep(3); COMMIT");
    await shell.says("", /may be out of date\. .* statement timeout/);
    await blocked;
    await shell.says("", /up to date again/);
    expect(await shell.end("put a: f(1)")).toEqual({ status: 0, text: expect.stringContaining("count 1") });
  });

  atTerminal("at a terminal", () => {
    afterEach(Terminal.closeAll);

    test("a write that Ctrl-C gave up is not made when the server is back", async () => {
      const terminal = await Terminal.open(`livedag --db '${url}'`);
      await cluster.stop();
      try {
        terminal.type("put dropped: 1\r");
        await terminal.shows(/put dropped: 1/);
        terminal.press("C-c");
        await terminal.shows(/Interrupted\.\n[^]*livedag>$/);
      } finally {
        await cluster.start();
      }
      terminal.type("put kept: 2\r.keys\r.exit\r");
      await terminal.shows(/\.keys\nkept\nlivedag> \.exit\nexit 0$/);
    });
  });

  test("a wrong password is refused, and not shown", () => {
    const { status, stderr } = livedag(each(`.open ${url.replace(PASSWORD, "hunter2")}`));
    expect([status, stderr]).toEqual([1, expect.stringContaining(".open postgres://ada@127.0.0.1")]);
    expect(stderr).not.toContain("hunter2");
  });
});
