import { type ChildProcessWithoutNullStreams, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { COMMAND, eventually } from "./command";
import { read, scratch, write } from "./scratch";

let shell: ChildProcessWithoutNullStreams;
let [output, errors] = ["", ""];

afterEach(() => void shell.kill());

/** Starts the shell with one watcher, and waits for its first events. */
async function follow(args: string[], query: string, ...first: string[]) {
  [output, errors] = ["", ""];
  shell = spawn(process.execPath, [COMMAND, ...args, "--follow", "--json", "-e", `watch ${query}`], { cwd: scratch() });
  shell.stdout.on("data", (text) => (output += text));
  shell.stderr.on("data", (text) => (errors += text));
  await events(...first);
}

const printed = () =>
  output
    .split("\n")
    .slice(0, -1)
    .map((line) => {
      const { op, key, line: number, term, count } = JSON.parse(line);
      return op ? `${op}${key}${number ? `:${number}` : ` ${term}`}` : String(count ?? line);
    });

/** Waits for exactly these lines of output since the last call. */
async function events(...expected: string[]) {
  await eventually(() => expect(printed().length).toBeGreaterThanOrEqual(expected.length));
  expect(printed()).toEqual(expected);
  output = "";
}

const type = (...statements: string[]) => shell.stdin.write(statements.join("\n") + "\n");
const reported = (text: string) => eventually(() => expect(errors).toContain(text));

test("a write does not come back as a save, and so takes no later edit away", async () => {
  write({ "a.js": "a( 1 );", "b.js": "" });
  await follow(["--code", "."], 'js"c"');
  type('rewrite js"a" => js"b"', ".write", 'rewrite js"b" => js"c"');
  await eventually(() => expect([printed().length, read("a.js")]).toEqual([1, "b( 1 );"]));
  output = "";
  write({ "b.js": "c" });
  await events("+b.js:1");
  type(".write");
  await eventually(() => expect(read("a.js")).toBe("c( 1 );"));
});

test("a finding goes and comes with the comment that hides it, and with a file's fault", async () => {
  write({ "a.js": "debugger;" });
  await follow(["--code", ".", "-e", 'check stop "Stop": DebuggerStatement{}'], "check", "+a.js:1");
  write({ "a.js": "debugger; // livedag-ignore stop" });
  await events("-a.js:1");
  write({ "a.js": "\n\n)" });
  await events("+a.js:3");
  write({ "a.js": "\ndebugger;" });
  await events("-a.js:3", "+a.js:2");
});

test("code follows saves, and a row that goes has its old place", async () => {
  write({ "a.ts": "debugger;", ".gitignore": "out/" });
  await follow(["--code", "."], "DebuggerStatement{}", "+a.ts:1");
  write({ "a.tmp": "f();\ndebugger;" });
  renameSync(scratch("a.tmp"), scratch("a.ts"));
  await events("-a.ts:1", "+a.ts:2");
  write({ "a.ts": "const = ;" });
  await reported("a.ts keeps its last good roots.");
  write({ "out/b.js": "debugger;", "node_modules/c.js": "debugger;", "new/deep/d.jsx": "<p />;\n\ndebugger;" });
  await events("+new/deep/d.jsx:3");
  rmSync(scratch("a.ts"));
  await events("-a.ts:2");
  write({ ".gitignore": "new/" });
  await events("-new/deep/d.jsx:3", "+out/b.js:1");
  write({ "out/b.js": "" });
  await events("-out/b.js:1");
  shell.stdin.end();
  expect(await once(shell, "exit")).toEqual([0, null]);
});

test("files that come and go, and a link that loops, do no harm", async () => {
  write({ "p/a.js": "debugger" });
  symlinkSync(scratch("p"), scratch("p/loop"));
  await follow(["--code", "p"], "DebuggerStatement{}", "+p/a.js:1");
  for (let i = 0; i < 40; i++) {
    write({ [`p/${i}/b.js`]: "f()" });
    await sleep(i % 20);
    rmSync(scratch(`p/${i}`), { recursive: true });
  }
  write({ "p/c.js": "debugger" });
  await events("+p/c.js:1");
  type("count Program{}");
  await events("2");
  expect(errors).toBe("");
});

const sh = (script: string) => execSync(script, { cwd: scratch() });
const counts = (expected: number) => eventually(() => expect(printed().at(-1)).toBe(String(expected)));

test("changes of what a path means are followed, and so are the saves after them", async () => {
  write({ "v1/src/a.js": "1", "v1/src/in/b.js": "1", "v2/src/in/b.js": "1; 1; 1; 1; 1; 1; 1" });
  sh("ln -s v1 now");
  await follow(["--code", "now/src"], "count Literal{}", "2");
  for (const [step, count] of [
    ["rm v1/src/a.js; mkdir v1/src/a.js; echo '1; 1' > v1/src/a.js/c.js", 3],
    ["echo '1; 1; 1' > v1/src/a.js/c.js", 4],
    ["mkdir -p new/in; echo 1 > new/in/b.js; mv v1/src old; mv new v1/src", 1],
    ["echo '1; 1' > v1/src/in/b.js", 2],
    ["ln -sfn v2 now", 7],
    ["mv v2 gone", 0],
    ["mv gone v2", 7],
  ] as const) {
    sh(step);
    await counts(count);
  }
  expect(errors).toBe("");
});

test("so are the ignore rules that lie outside the folder", async () => {
  write({ "src/a.js": "1", "src/in/b.js": "1; 1", "src/c.js": "1; 1; 1; 1", ".mine": "C.js" });
  sh("git init -q; git config core.ignorecase false");
  await follow(["--code", "src"], "count Literal{}", "7");
  for (const [step, count] of [
    ["echo in/ > .gitignore", 5],
    ["echo a.js > .git/info/exclude", 4],
    ["git config core.excludesFile .mine; git config core.ignorecase true", 0],
    ["rm -r .git", 7],
  ] as const) {
    sh(step);
    await counts(count);
  }
});

test("a file of data is followed through its links, and a bad one is reported once", async () => {
  write({ "one.txt": "k: 1", "two.txt": "k: 2" });
  sh("ln -s one.txt a.txt; mkdir far; ln two.txt far/same.txt");
  await follow(["--load", "a.txt"], "_ at root", "+k 1");
  sh("ln -sfn two.txt a.txt");
  await events("-k 1", "+k 2");
  write({ "far/same.txt": "k: (" });
  await reported("keeps its last good roots");
  await sleep(1200);
  expect(errors.match(/keeps its last/g)).toHaveLength(1);
});

test("a checkout is one commit or a few", async () => {
  const files = (text: string) =>
    Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`p/${i % 20}/${i}.js`, text]));
  write(files("f()"));
  await follow(["--code", "p"], "count DebuggerStatement{}", "0");
  write(files("debugger"));
  await eventually(() => expect(printed().at(-1)).toBe("1000"));
  expect(printed().length).toBeLessThan(10);
  rmSync(scratch("p"), { recursive: true });
  await eventually(() => expect(printed().at(-1)).toBe("0"));
  write({ "p/back.js": "debugger" });
  await eventually(() => expect(printed().at(-1)).toBe("1"));
});

test("of a table, only the rows that changed are touched", async () => {
  write({ "t.csv": "name,formula\na,x\nb,y\nc,1.0\nd,w" });
  await follow(["--load", "t.csv", "--key-column", "name"], "_ at root", "+a x", "+b y", "+c 1.0", "+d w");
  type("put b: mine");
  await events("-b y", "+b mine");
  write({ "t.csv": "name,formula\ne,v\na,z\nb,y\nc,1.0" });
  await events("-a x", "-d w", "+a z", "+e v");
  type("undo", "count x");
  await eventually(() => expect(printed()).toHaveLength(5));
  expect(printed().at(-1)).toBe("1");
});

test("a save waits for the end of a transaction", async () => {
  write({ "a.txt": "k: 1" });
  await follow(["--load", "a.txt"], "_ at root", "+k 1");
  type("begin", "count _");
  await events("1");
  write({ "a.txt": "k: 2" });
  await new Promise((resolve) => setTimeout(resolve, 200));
  type("rollback");
  await events("-k 1", "+k 2");
});

test("in a folder, a key can move to another file", async () => {
  write({ "in/a.txt": "k: 1", "in/b.txt": "" });
  symlinkSync(scratch("in"), scratch("in/loop"));
  await follow(["--load", "in"], "_ at root", "+k 1");
  write({ "in/b.txt": "k: 2" });
  await reported("The key k is given twice, in in/a.txt and in in/b.txt.");
  rmSync(scratch("in/a.txt"));
  await events("-k 1", "+k 2");
});

test("a later load is followed too, and keeps the keys that it replaced", async () => {
  write({ "a.txt": "k: 1", "b.txt": "k: 2" });
  await follow(["--load", "a.txt"], "_ at root", "+k 1");
  type(".load b.txt");
  await events("-k 1", "+k 2");
  write({ "a.txt": "k: 3\nm: 4" });
  await events("+m 4");
  write({ "b.txt": "k: 5" });
  await events("-k 2", "+k 5");
});
