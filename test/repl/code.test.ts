import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { each } from "./call";
import { linesOf, livedag } from "./in-process";
import { read, scratch, write } from "./scratch";

const keysOf = (...paths: string[]) => linesOf([...paths.flatMap((path) => ["--code", path]), "-e", ".keys"]);
const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

describe("a project", () => {
  test("is its source files, keyed by their paths", async () => {
    write(empty("p/b.tsx", "p/a/c.mjs", "p/d.json", "p/.e.js", "p/.f/g.js", "p/a/node_modules/h.js"));
    symlinkSync(scratch("p"), scratch("p/a/loop"));
    expect(await keysOf("p")).toEqual(["p/a/c.mjs", "p/b.tsx"]);
    expect(await keysOf("p/b.tsx", "p/", "p/a/node_modules")).toEqual([
      "p/b.tsx",
      "p/a/c.mjs",
      "p/a/node_modules/h.js",
    ]);
  });

  test("leaves out just what git does", async () => {
    const names = ["a.js", "B.gen.js", "b.GEN.js", "keep.gen.js", "out/a.js", "local.js", "users.js", "a [b]/a.js"];
    write(empty(...["", "sub/", "sub/deep/", "inner/"].flatMap((folder) => names.map((name) => folder + name))));
    const git = (...args: string[]) => execFileSync("git", args, { cwd: scratch(), encoding: "utf8" });
    git("init", "--quiet");
    git("config", "core.excludesFile", scratch(".users"));
    write({
      ".gitignore": "\ufeff*.gen.js\r\n!keep.gen.js\r\nout/\r\n/a.js\r\na \\[b]/\r\n",
      "sub/.gitignore": "!out/\ndeep/a.js\n!a*/\n",
      "inner/.gitignore": "!local.js\nkeep*\n",
      ".git/info/exclude": "local.js\n",
      ".users": "users.js\n",
    });
    const byGit = git("ls-files", "--others", "--exclude-standard", "*.js").trim().split("\n");
    const loaded = async (path: string) =>
      (await linesOf(["--code", path, "--json", "-e", ".keys"])).map((line) => JSON.parse(line).key).sort();
    expect(await loaded(".")).toEqual(byGit.sort());
    expect(await loaded("sub/deep")).toEqual(byGit.filter((name) => name.startsWith("sub/deep/")));
    expect(await loaded("out")).toEqual(["out/a.js"]);
  });

  describe("has the files that git lists", () => {
    const sh = (script: string) => execFileSync("sh", ["-ec", script], { cwd: scratch(), encoding: "utf8" });
    const REPOSITORY = "git init -q main; cd main; git -c user.name=a -c user.email=a@b commit -q --allow-empty -m a";
    const WORKTREE = "git worktree add -q ../p";

    test.each([
      ["a linked worktree", `${WORKTREE}; echo a.js > .git/info/exclude`],
      [
        "a worktree's own settings",
        `${WORKTREE}; git config extensions.worktreeConfig true; cd ../p; git config --worktree core.excludesFile .mine; echo sub > .mine`,
      ],
      [
        "a git folder that lies elsewhere",
        "git init -q --separate-git-dir ../data ../p; echo /a.js > ../data/info/exclude",
      ],
      [
        "core.ignorecase",
        `${WORKTREE}; git config core.ignorecase yes; echo A.JS > .git/info/exclude; printf 'SUB/*\\n!sub/B.js' > ../p/.gitignore`,
      ],
      [
        "an included configuration",
        `${WORKTREE}; git config include.path more; git config -f .git/more core.excludesFile "$PWD/rules"; echo b.js > rules`,
      ],
      ["letters beyond ASCII", `${WORKTREE}; git config core.ignorecase true; printf '?.js\\nÉ.js' > ../p/.gitignore`],
      ["a link into a repository", "mkdir src; ln -s main/src ../p; echo src/sub > .gitignore"],
      [
        "a .gitignore that is a link",
        `${WORKTREE}; echo b.js > .git/info/exclude; echo a.js > ../p/.rules; ln -s .rules ../p/.gitignore`,
      ],
    ])("with %s", async (_, setup) => {
      sh(`${REPOSITORY}; ${setup}`);
      write(empty("p/a.js", "p/b.js", "p/c.js", "p/sub/a.js", "p/sub/b.js", "p/é.js"));
      const byGit = sh("cd p; git -c core.quotePath=false ls-files --others --exclude-standard '*.js' 2> /dev/null")
        .trim()
        .split("\n");
      expect(byGit.length).toBeLessThan(6);
      expect(await keysOf("p")).toEqual(byGit.map((name) => `p/${name}`));
    });
  });

  test("loads without its bad files, as one commit", async () => {
    write({ "a.ts": "f()", "b.ts": "f();\nconst = 1", "c.js": new Uint8Array([0x1f, 0x8b]), "d.js": "g()" });
    const { status, stdout, stderr } = await livedag(each(".code .", ".keys", "undo", "count _"));
    expect([status, stdout]).toEqual([0, "a.ts\nd.js\n0\n"]);
    expect(stderr).toMatch(/^b\.ts:2:7: [^]*gzip[^]*Left out 2 files that could not be read, and loaded 2\.\n$/);
  });

  test("loads without a file that vanishes after it was listed", async () => {
    write({ "a.js": "f()", "b.js": "g()" });
    const fs = jest.requireMock("node:fs");
    const { readFileSync } = fs;
    const reading = jest.spyOn(fs, "readFileSync").mockImplementation((file, options) => {
      if (file === "a.js") rmSync(scratch("b.js"));
      return readFileSync(file, options);
    });
    expect(await keysOf(".").finally(() => reading.mockRestore())).toEqual(["a.js"]);
  });

  test("that is none is told", async () => {
    write(empty("src/a.txt"));
    expect((await livedag(["--code", "srd"])).stderr).toContain("did you mean src?");
    expect((await livedag(["--code", "src"])).stderr).toContain("no JavaScript or TypeScript in src");
    expect(await livedag(["--code", "src/a.txt"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--load"),
    });
  });
});

describe("a row", () => {
  const CALL = "CallExpression{callee: ?f, arguments: [...?args]}";
  const ask = (...statements: string[]) => linesOf(["--code", ".", ...each(...statements)]);
  beforeEach(() => write({ "a b.ts": "// 😀\r\n\trun(\r\n  n as T,\r\n  'x');", "c.js": "let run" }));

  test("shows its place and its source, as do its slots and further sites", async () => {
    expect(await ask(`find ${CALL}, VariableDeclarator{id: ?f}`)).toEqual([
      "place       code               ?f   ?args          place 2",
      "a b.ts:2:2  run( n as T, 'x')  run  [n as T, 'x']  c.js:1:5",
    ]);
  });

  test("has a line and a column in JSON and in CSV", async () => {
    const [row] = (await ask(".mode json", `find ${CALL}, VariableDeclarator{id: ?f}`)).map((line) => JSON.parse(line));
    expect(row).toMatchObject({ line: 2, column: 2, sites: [{ line: 2 }, { key: "c.js", line: 1, column: 5 }] });
    const [names, cells] = await ask(".mode csv", "find VariableDeclarator{}");
    expect([names, cells.slice(-4)]).toEqual(["key,path,term,line,column", ",1,5"]);
  });

  test("has none while its root is edited", async () => {
    const edit = 'set c.js ["body", 0, "declarations", 0, "id"]: Identifier{name: "other"}';
    const events = (await ask(".mode json", "watch VariableDeclarator{}", edit, "undo")).map((line) =>
      JSON.parse(line),
    );
    expect(events.map(({ op, line }) => `${op}${line}`)).toEqual([
      "+1",
      "-undefined",
      "+undefined",
      "-undefined",
      "+1",
    ]);
  });

  test("of a minified file stays short", async () => {
    write({ "c.js": `f(${"g(1),".repeat(3000)})` });
    const lines = await ask('find CallExpression{} from "c.js"');
    expect([lines.length, lines[1].length < 250]).toEqual([3002, true]);
    expect(lines.at(-1)).toMatch(/^c\.js:1:14998 +g\(1\)$/);
  });
});

test("a script is warned before it exports over the original", async () => {
  write({ "a.js": "f( 1 ) // note", "b.js": "old" });
  expect(await linesOf(["--code", "a.js", "-e", ".export b.js"])).toEqual([]);
  expect(await livedag(["--load", "a.js", "-e", ".export ./a.js"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("loses its comments"),
  });
  expect(read("a.js")).toBe("f(1);\n");
});

test("a check's message shows code as its source", async () => {
  write({ "p/a.ts": "const n = (cart .total + 0x10) as any;\n" });
  const check = 'check loose warn "Type {?A}": ts"$A as any"';
  const lines = await linesOf(["--code", "p", "--json", ...each(check, "check", "watch check")]);
  expect(lines.map((line) => JSON.parse(line).message)).toEqual(Array(2).fill("Type cart .total + 0x10"));
});
