// Plain JavaScript in bulk is parsed by oxc. Nobody may be able to tell that from acorn.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as acorn from "acorn";
import { parserForNode } from "../../../src/formats/javascript/parsers/node-syntax";
import { plainTreeByOxc } from "../../../src/formats/javascript/parsers/oxc";
import { type LivedagError, locate, readRoots } from "../../../src/index";

const parseJavaScript = parserForNode(acorn);
const PADDING = `\n//${" ".repeat(30_000)}`;

function outcome(source: string, options: object) {
  try {
    return String([...readRoots(source, options)][0][1]);
  } catch (error) {
    return (error as LivedagError).message;
  }
}

function expectAsAcorn(source: string, name: string) {
  expect(outcome(source, { name })).toBe(outcome(source, { name, parseJavaScript }));
}

beforeAll(() => expect(plainTreeByOxc(PADDING, ["script"])).toBeDefined());

test("real files take the quick way, and give acorn's terms", () => {
  const folder = join(__dirname, "../../../node_modules/eslint/lib/shared");
  const sources = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8") + PADDING);
  expect(sources.filter((source) => plainTreeByOxc(source, ["script", "module"])).length).toBeGreaterThan(10);
  for (const source of sources) expectAsAcorn(source, "a.js");
});

test.each([
  "x = /(/",
  "x = /a/yg, 0x1n, 1e999, '\\ud800', t`\\u${a}`",
  "let a; let a",
  "export { missing }",
  "class A { accessor x }",
  "class A { static #x = 1; static { this.#x } get [y]() {} }",
  "await (x)",
  "await x",
  "import.meta",
  "import a, * as b from 'm' assert { type: 'json' }; export * as c from 'm'; import('m')",
  "return new.target",
  "f() = 1",
  "with (a) 010",
  "'use strict'; with (a);",
  "#!/bin/node\nx <!-- y",
  "l: for await (const { a = 1, ...b } of c?.[d]) switch (a) { default: continue l }",
])("%j", (code) => ["a.js", "a.mjs", "a.cjs"].forEach((name) => expectAsAcorn(code + PADDING, name)));

test("a template's text has its place", () => {
  const path = ["body", 0, "expression", "quasis", 1];
  expect(locate("`é${a}bc`" + PADDING, path, { name: "a.js" })).toMatchObject({ column: 7, text: "bc" });
});
