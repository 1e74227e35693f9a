import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { repository, scratchFolder } from "./example";

const [faulty, followed] = [scratchFolder(), scratchFolder()];

function write(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

const LINTER = [join(repository, "dist/cli/main.js"), "--code", ".", join(repository, "examples/linter/rules.dag")];

const LONG_BODY = "{ let sum = 0; for (const item of items) sum += item.price * item.count; return sum; }";

test("each rule fires where it should, and nowhere else", () => {
  write(faulty, {
    "local.js": "a.b = a.b;\nx = y && y;\nnext() && next();\nif (a) f(); else f();\nx = a ? 1 : 2;",
    // A cycle of three: by a compiled name, a folder's index, and a type. main.ts only leads into it.
    "ring/a.ts": 'import "./b.js";\nexport type A = 1;',
    "ring/b.ts": 'export * from "./c";',
    "ring/c/index.ts": '\nimport type { A } from "../a";',
    "main.ts": `import "./ring/a"; import { used as u } from "./names"; import * as all from "./whole";
      import main from "./default"; import("./later"); import { onward } from "./relay"; import "rxjs";`,
    "names.ts": "export const used = 1, unused = 2;\nexport interface Lone {}\nexport default 3;\nexport let passed;",
    "relay.ts": 'export { passed as onward, used as stuck } from "./names";',
    "whole.ts": "export const a = 1; export namespace N { export const b = 2 }",
    "default.ts": "export default 1;",
    "later.ts": 'import "./main"; export const a = 1;',
    "src/index.ts": "export const entry = 1;",
    "one.ts": `function total(items: Item[]) ${LONG_BODY}\nconst short = () => 1;`,
    "two.js": `class Cart {\n  worth = (items) => ${LONG_BODY.replaceAll("; ", "; // note\n")}\n}\nconst short = () => 1;`,
  });
  const { status, stderr, stdout } = spawnSync(process.execPath, [...LINTER, "-e", "check"], {
    cwd: faulty,
    encoding: "utf8",
  });
  expect({ status, stderr, lines: stdout.trimEnd().split("\n") }).toEqual({
    status: 1,
    stderr: "",
    lines: [
      "local.js:1:1: error self-assignment: a.b is assigned to itself",
      "local.js:2:5: error same-operands: Both operands are y",
      "local.js:4:1: error same-branches: Both branches are the same",
      "ring/a.ts:1:1: error import-cycle: The import of ./b.js is part of a cycle",
      "ring/b.ts:1:1: error import-cycle: The import of ./c is part of a cycle",
      "ring/c/index.ts:2:1: error import-cycle: The import of ../a is part of a cycle",
      "names.ts:1:1: error unused-export: Nothing imports the export unused",
      "names.ts:2:1: error unused-export: Nothing imports the export Lone",
      "names.ts:3:1: error unused-export: Nothing imports the export default",
      "relay.ts:1:1: error unused-export: Nothing imports the export stuck",
      "one.ts:1:1: error copied-function: Another function has the same body",
      "two.js:2:11: error copied-function: Another function has the same body",
    ],
  });
});

test("a save in one file changes the findings in others", async () => {
  write(followed, { "a.ts": "export const a = 1;" });
  const linter = spawn(process.execPath, [...LINTER, "-e", "watch check", "--follow"], { cwd: followed });
  const output = createInterface(linter.stdout)[Symbol.asyncIterator]();

  async function prints(...expected: string[]) {
    const seen = [];
    for (let line; seen.length < expected.length && !(line = await output.next()).done;) seen.push(line.value);
    expect(seen.map((line) => line.replace(/^#1 (.) +(\S+) error ([\w-]+).*/, "$1 $2 $3"))).toEqual(expected);
  }
  /** As many editors do, and so that the file is never seen half written. */
  function save(name: string, text: string) {
    write(followed, { draft: text });
    renameSync(join(followed, "draft"), join(followed, name));
  }

  try {
    await prints("+ a.ts:1:1: unused-export");
    save("b.ts", 'import { a } from "./a";');
    await prints("- a.ts:1:1: unused-export");
    save("a.ts", 'export const a = 1;\nimport "./b";');
    await prints("+ a.ts:2:1: import-cycle", "+ b.ts:1:1: import-cycle");
    rmSync(join(followed, "b.ts"));
    await prints("- a.ts:2:1: import-cycle", "- b.ts:1:1: import-cycle", "+ a.ts:1:1: unused-export");
  } finally {
    if (linter.kill()) await once(linter, "exit");
  }
}, 60_000);
