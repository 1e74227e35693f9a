import { readFileSync } from "node:fs";
import { parse, patchSource, printSource, type Term } from "../../../src/index";
import { applied, tree } from "../../features/code/codemod";
import { refusal } from "../../refusal";

/** The text that `source` gets if its root becomes that of `code`. */
const turnedInto = (source: string, code: string, name = "a.tsx") => patchSource(source, tree(code, name), { name });

// prettier-ignore
const EDITS: Record<string, [source: string, code: string, patched: string][]> = {
  "only the tokens that differ are touched": [
    ["a  ==/* why */b", "a === b", "a  ===/* why */b"],
    ["a\n  .b( 0b1 )\n  .c()", "a.b(1)?.c()", "a\n  .b( 0b1 )\n  ?.c()"],
    ["function  f( a ){ }", "async function f(a): T {}", "async function  f( a ): T { }"],
    ["x = a =>a", "x = (a, b) => a", "x = (a, b) =>a"],
    ["x = async a => 1", "x = async a => 2", "x = async a => 2"],
    ["import {a as a,b} from 'm'", "import { c, b as d } from 'm'", "import {c as c,b as d} from 'm'"],
    ["import a from 'm'", "import a, { b } from 'm'", "import a, { b } from 'm'"],
    ["import a, { b } from 'm' // c", "import { b } from 'm'", "import { b } from 'm' // c"],
    ["x = new A", "x = new A(1)", "x = new A(1)"],
    ["x = { a, b: 0x1 }", "x = { a: c, d: 1 }", "x = { a: c, d: 0x1 }"],
    ["x = `\\u0041${ a }`", "x = `A${b}`", "x = `\\u0041${ b }`"],
    ["f('a', \"b\")", "f('c', 'd')", "f('c', \"d\")"],
    ["@a export class A { x?: T }", "@a export class B { readonly x: T }", "@a export class B { readonly x: T }"],
    ["if (a) b()\nelse c()", "if (a) b()", "if (a) b()"],
    ["if (a) b()\n", "if (a) b(); else c()", "if (a) b(); else c()\n"],
  ],
  "a list keeps its manner": [
    ["f(\n  a, // one\n  b, // two\n)", "f(b, a)", "f(\n  b, // two\n  a, // one\n)"],
    ["f(\n  a,\n  b\n)", "f(a, b, c)", "f(\n  a,\n  b,\n  c\n)"],
    ["f(\n  a, // one\n  b // two\n)", "f(a)", "f(\n  a // one\n  // two\n)"],
    ["f(a, b,)", "f(a, ...c)", "f(a, ...c,)"],
    ["let [a, b,] = c", "let [a, ...b] = c", "let [a, ...b] = c"],
    ["x = [, a,  , b]", "x = [, a, , ,]", "x = [, a,  , ,]"],
    ["f(\n  a\n)", "f()", "f()"],
    ["type A =\n  | B\n  | C;", "type A = B | D | C", "type A =\n  | B\n  | D\n  | C;"],
    ["type A = { a: T }", "type A = { a: T; b: U }", "type A = { a: T; b: U }"],
    ["interface A {\n  a: T;\n}", "interface A { a: T; b(): U }", "interface A {\n  a: T;\n  b(): U;\n}"],
    ["<a\n  b='1'\n  c\n/>", "<a b='1' d='2' c />", "<a\n  b='1'\n  d='2'\n  c\n/>"],
    ["<a>\n  <b />\n  {/* c */}\n  <d />\n</a>", "<a><b /><e /><d /></a>", "<a>\n  <b />\n  <e />\n  {/* c */}\n  <d />\n</a>"],
    ["<a>\n  <b />\n  {/* c */}\n  <d />\n</a>", "<a><b /></a>", "<a>\n  <b />\n  {/* c */}\n</a>"],
    ["<a>\n  one\n</a>", "<a> &lt;two </a>", "<a>\n  &#32;&lt;two&#32;\n</a>"],
  ],
  "statements come and go with their lines": [
    ["#!/bin/x\n// licence\na();\n", "b(); a()", "#!/bin/x\n// licence\nb();\na();\n"],
    ["#!/bin/x\n", "a()", "#!/bin/x\na();\n"],
    ["// only this", "a()", "// only this\na();\n"],
    ["a();\n\nb();\nc();\n", "a(); c()", "a();\n\nc();\n"],
    ["a();\n// about b\nb(/* in b */); // after b\nc();\n", "a(); c()", "a();\n// about b\n/* in b */\n// after b\nc();\n"],
    ["/** A */\nfunction a() {}\n\n/** B */\nfunction b() {}\n", "function b() {} function a() {}", "/** B */\nfunction b() {}\n\n/** A */\nfunction a() {}\n"],
    ["a(0x1); // first\nb(1); // second\n", "b(1); c(1)", "b(0x1); // first\nc(1); // second\n"],
    ["try {\n\ta();\n} catch {\n\t// fine\n}\n", "try { a() } catch { b() }", "try {\n\ta();\n} catch {\n\t// fine\n\tb();\n}\n"],
    ["if (a) {\n  // why\n  b();\n}\n", "if (a) {}", "if (a) {\n  // why\n}\n"],
    ["switch (a) {\n  case 1:\n    b();\n}", "switch (a) { case 1: b(); break; default: c() }", "switch (a) {\n  case 1:\n    b();\n    break;\n  default:\n    c();\n}"],
    ["a();\n", "", ""],
  ],
  "a file without semicolons gets only those that it needs": [
    ["a()\nb()\n", "a(); c(); b()", "a()\nc()\nb()\n"],
    ["a()\nb()\n", "a(); [c].d()", "a()\n;[c].d()\n"],
    ["a()\n;[b].c()\n", "if (z) {} [b].c()", "if (z) {}\n[b].c()\n"],
    ["if (a) {}\n[b].c()\nd()\n", "z; [b].c(); d()", "z\n;[b].c()\nd()\n"],
    ["f(() => { a() })\n", "f(() => { a(); b() })", "f(() => { a(); b() })\n"],
    ["a()\nif (b) {} else c()\n", "a(); if (b) d(); else c()", "a()\nif (b) d(); else c()\n"],
    ["a()\nfor (let i = 0;;) {}\n", "a(); let i = 0; for (;;) {}", "a()\nlet i = 0\nfor (;;) {}\n"],
  ],
  "moved code takes the indentation of its new place, but its strings stay": [
    ["a(`\nx`);\n\n/**\n * B\n */\nb(() => {\n  c();\n});\n", "try { a(`\nx`); b(() => { c() }) } finally {}", "try {\n  a(`\nx`);\n\n  /**\n   * B\n   */\n  b(() => {\n    c();\n  });\n} finally {}\n"],
    ["{\r\n\tif (x) {\r\n\t\ta(); // one\r\n\t\tb({\r\n\t\t\tc,\r\n\t\t});\r\n\t}\r\n}\r\n", "{ a(); b({ c }) }", "{\r\n\ta(); // one\r\n\tb({\r\n\t\tc,\r\n\t});\r\n}\r\n"],
    ["x = a && (\n  <b>\n    c\n  </b>\n);", "x = a ? <b>c</b> : null", "x = a ? (\n  <b>\n    c\n  </b>\n) : null;"],
  ],
  "parentheses and spaces are there where they are needed": [
    ["(a + b) * c", "c * (a + b)", "c * (a + b)"],
    ["(a + b) * c", "a + b + c", "a + b + c"],
    ["a + b * c", "(a + b) * c", "(a + b) * c"],
    ["x = (f(a))", "x = g(b)", "x = (g(b))"],
    ["x = () => (a)", "x = () => { a }", "x = () => {\n  a\n}"],
    ["a-b", "a - -b", "a- -b"],
    ["a/b", "a / /c/", "a/ /c/"],
    ["for (let a = b;;);", "for (let a = (b in c);;);", "for (let a = (b in c);;);"],
    ["export default a", "export default (function () {})", "export default (function () {})"],
    ["f(a)", "({ a } = b)", "({ a } = b)"],
  ],
};

describe.each(Object.entries(EDITS))("%s", (_, cases) => {
  test.each(cases)("%j", (source, code, patched) => expect(turnedInto(source, code)).toBe(patched));
});

// prettier-ignore
test.each([
  ["has($A, $B) ⇒ $B in $A", "function f() {\n  return has(a, // why\n    b);\n}", "function f() {\n  // why\n  return b in a;\n}"],
  ["id($A) ⇒ $A", "f(id(/* one */ a), id(b /* two */))", "f(/* one */ a, /* two */ b)"],
  ["$A.f() ⇒ g($A)", "(await a).f()", "g(await a)"],
  ["pair($A, $B) ⇒ pair($B, $A)", "pair(g( 1 ), g(/* b */ 2))", "pair(g(/* b */ 2), g( 1 ))"],
  ["$A.on($B) ⇒ $B.on($A)", "g( 1 ).on(g(/* b */ 2))", "g(/* b */ 2).on(g( 1 ))"],
  ["null ⇒ undefined", "x = [f( /* a */ null), f(undefined)]", "x = [f( /* a */ undefined), f(undefined)]"],
  ["$A.b() ⇒ $A.b().c()", "a\n  .b( /* once */ )", "a\n  .b( /* once */ ).c()"],
  ["list([$$$A]) ⇒ new List($$$A)", "list([\n  0x1, // one\n  2,\n])", "new List(\n  0x1, // one\n  2,\n)"],
  ["<b title=$V /> ⇒ title($V)", "<b title='&lt;\\' />", "title(\"<\\\\\")"],
])("%s", (rule, source, patched) => expect(applied(rule, source).text).toBe(patched));

test("each of many changed elements stays in its place, also where some go", () => {
  const lines = Array.from({ length: 400 }, (_, i) => `${i % 7 === 0 ? "drop" : "old"}( 0x${i.toString(16)} );\n`);
  const code = lines
    .filter((line) => line.startsWith("old"))
    .join("")
    .replaceAll("old", "now");
  expect(turnedInto(lines.join(""), code.replaceAll(" ", ""))).toBe(code);
});

test.each([
  "rxjs/src/internal/ajax/ajax.ts",
  "@types/node/events.d.ts",
  "acorn/dist/acorn.d.ts",
  "papaparse/papaparse.js",
])("all of %s is printed, and parses back", (name) => {
  const root = tree(readFileSync(`${__dirname}/../../../node_modules/${name}`, "utf8"), name);
  expect(tree(printSource(root), name).equals(root)).toBe(true);
});

test("rare syntax is printed as it is written", () => {
  const source = [
    'import type {} from "m";',
    'import a, * as b from "m" with { type: "json" };',
    'export * as "c d" from "m";',
    'import q = require("m");',
    "export @d(1) abstract class A<const in T> extends (a, b)<T> implements I {\n  @e private static override accessor x: T;\n  abstract get y(): T;\n  static {}\n  async *#z?<U>(@f a?: T, ...b: U[]): asserts a is T {}\n  [k: string]: T;\n}",
    'declare module "m" {\n  export = a;\n}',
    "const enum E {\n  A = 1,\n}",
    "let v!: { -readonly [K in keyof T as `a${K}`]+?: [a?: T, ...b: (new () => T)[]] };",
    'type F = (A extends infer U extends B ? U : (() => void) | typeof import("m").a)[number];',
    "x = <a.b c:d='\"' {...e}>&lt;{...f}<></></a.b>;",
    "for await (const a of (b, c)) (-a) ** (1).b, new (a())(), (a ?? b) || /a/g, 1n, `\\`${a}`, (a?.b)();",
  ];
  expect(source.map((code) => printSource(tree(code, "a.tsx")))).toEqual(source);
});

describe("a root without a text is refused:", () => {
  const statement = (expression: string) => parse(`Program{body: [ExpressionStatement{expression: ${expression}}]}`);

  test.each<[string, Term, string]>([
    ["no program", parse("[1]"), "cannot-hold"],
    ["an unknown node", statement("Unheard{}"), "cannot-hold"],
    ["a name that is more", statement('Identifier{name: "a; b"}'), "cannot-hold"],
    ["a missing child", statement('BinaryExpression{operator: "+"}'), "cannot-hold"],
    ["a list that is none", statement("ArrayExpression{elements: 1}"), "cannot-hold"],
    ["a literal that is none", statement("Literal{value: f(x)}"), "cannot-hold"],
    ["a type in JavaScript", tree("a as T", "a.ts"), "cannot-hold"],
    [
      "a very deep one",
      statement("AwaitExpression{argument: ".repeat(20_000) + "Super{}" + "}".repeat(20_000)),
      "depth-limit",
    ],
  ])("%s", (_, root, code) => {
    const error = refusal(() => patchSource("a;", root, { name: "a.js" }));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining("a.js")]);
  });

  test("and so is a source that does not parse, or is no text", () => {
    expect(refusal(() => patchSource("a +", tree("a", "a.js"))).code).toBe("syntax");
    expect(refusal(() => patchSource(Buffer.from("a") as never, tree("a", "a.js"))).code).toBe("bad-argument");
  });
});
