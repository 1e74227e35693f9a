import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { parse as acornParse } from "acorn";
import { parse } from "../../../src/dag/text/reader";
import { refusal } from "../../refusal";
import { complaint, fault, load, save, termsOf } from "../files";

const program = (source: string, name = "a.js") => termsOf(name, source)[0];
const expression = (source: string) => String(program(`(${source})`).fields!.get("body")!.children[0].children[0]);
/** The program of `source` after an edit to its term's text. */
const edited = (source: string, from: string, to: string) => parse(String(program(source)).replace(from, to));

describe("reading", () => {
  test("a program is keyed by its file's name, and has no positions", () => {
    expect(load("src/app.js", "#!/bin/sh\n0x10 // note")).toEqual([
      'app.js: Program{body: [ExpressionStatement{expression: Literal{value: 16}}], sourceType: "script"}',
    ]);
    expect(load("in/src/app.js", "", { stem: "src/app" })[0]).toMatch(/^src\/app\.js: /);
  });

  test.each([
    ["/a/g", 'Literal{value: null, regex: {pattern: "a", flags: "g"}}'],
    ["10n", 'Literal{value: null, bigint: "10"}'],
    ["1e999", "Literal{value: 1e999}"],
    ["[, 'a']", 'ArrayExpression{elements: [null, Literal{value: "a"}]}'],
    ["`\\x41`", 'TemplateLiteral{expressions: [], quasis: [TemplateElement{value: {cooked: "A"}, tail: true}]}'],
  ])("%s", (source, term) => expect(expression(source)).toBe(term));

  test("raw text stays only where a tag can tell it from the plain spelling", () => {
    expect(expression("t`\\x41`")).toContain('raw: "\\\\x41"');
    expect(expression("t`A${`\\x41`}`")).not.toContain("raw");
  });

  test("a shorthand property shares nothing", () => {
    expect(expression("{ a }")).not.toContain("let ");
  });

  test("a .js file is a script or a module, and the others are what they say", () => {
    expect(["with (a) return", "export {}"].map((source) => program(source).fields!.get("sourceType")!.value)).toEqual([
      "script",
      "module",
    ]);
    expect(complaint("a.cjs", "export {}")).toMatch(/^a\.cjs:1:1: /);
    expect(complaint("a.mjs", "with (a);")).toMatch(/^a\.mjs:1:1: /);
    expect(complaint("a.js", 'import "a";\nlet b = ;')).toBe("a.js:2:9: Unexpected token.");
  });

  test.each([
    ["a.mjs", 'import a from "a" assert { type: "json" }; export * from "b" assert { type: "json" }'],
    ["a.js", 'export { default } from "a" assert { type: "json" }'],
    ["a.js", 'import assert from "assert"\nassert(1)'],
  ])("in %s, %s is read as with attributes", (name, source) => {
    expect(String(program(source, name))).toBe(String(program(source.replaceAll("assert {", "with {"), name)));
  });

  test.each([
    "new.target",
    "() => new.target",
    "f() = 1",
    "f()++",
    "f() += 1",
    "for (f() in a);",
    "[f()] = a",
    "({ a: f() } = b)",
    "f() ||= 1",
    "(f()) => 1",
    "a?.() = 1",
    "new f() = 1",
  ])("%s loads if Node compiles it", (source) => {
    const succeeds = (work: () => unknown) => {
      try {
        return Boolean(work());
      } catch {
        return false;
      }
    };
    expect(succeeds(() => program(source, "a.cjs"))).toBe(succeeds(() => compileFunction(source)));
  });

  test.each(['import source a from "a"', 'import defer * as a from "a"', 'import.source("a")'])(
    "%s loads",
    (source) => {
      expect(String(program(source))).toMatch(/phase: "(source|defer)"/);
    },
  );

  test("a chain of operators may have any length, and groups as acorn has it", () => {
    expect(program(Array(30_000).fill("a").join(" + ")).depth).toBeGreaterThan(30_000);
    const source = "a ** b ** c * d + e * (f - g - h) ** i - j < k == l || m && n && o || (p ?? q ?? r) in s";
    expect(String(program(source))).toBe(String(termsOf("a.js", source, { parseJavaScript: acornParse })[0]));
  });

  test("what the parser cannot nest is refused by name", () => {
    expect(fault("a.js", "[".repeat(100_000) + "]".repeat(100_000)).code).toBe("depth-limit");
  });

  test("a parser's JSON gives the same term as the source", () => {
    const source = "const { start, end: raw } = t`\\n${/a/}` + 1e999 + 100000000000000000000;";
    const json = JSON.stringify(acornParse(source, { ecmaVersion: "latest", locations: true, ranges: true }));
    expect(load("a.json", json, { format: "estree" })).toEqual([`a.json: ${program(source)}`]);
    expect(load("a", `[${json}]`, { format: "estree" })).toEqual([`a/1: ${program(source)}`]);
    expect(complaint("a.json", '{"a": 1}', { format: "estree" })).toContain("no ESTree node");
  });

  test("a parser may be passed in", () => {
    expect(load("a.js", "", { parseJavaScript: () => ({ type: "Mine", start: 0 }) })).toEqual(["a.js: Mine{}"]);
  });
});

describe("writing", () => {
  test.each([
    "(a?.b).c; a?.b.c; (a?.b)(); new (a?.b)()",
    '"use strict"; ("not a directive")',
    '("use strict")',
    "f = () => ({ a } = b); g = () => ({}).x",
    'import("a", { with: { type: "json" } }); new (import("a"))()',
    'import { "a b" as c } from "m" with { "x y": "z" }; export { c as "d e" }; export * as "f g" from "m"',
    "export default (function f() {})",
    "String.raw`\\n\\u{` + `\\`\\${\\r${1}$\\ud800`",
    "1e999 + 1e21 + 100000000000000000000 + 10n + /[/]/u + (1).x",
    "class A extends (b, c) { static #p = 1; static { for (var i = ('a' in b); ; ); } }",
  ])("%s comes back", (source) => {
    const term = program(source);
    expect(String(program(save("js", term)))).toBe(String(term));
    expect(String(termsOf("a.json", save("estree", term), { format: "estree" })[0])).toBe(String(term));
  });

  test("so does a real library", () => {
    const term = program(readFileSync(require.resolve("papaparse"), "utf8"));
    expect(program(save("js", term)).congruent(term)).toBe(true);
  });

  test("the JSON has the raw text that ESTree requires of a template", () => {
    expect(save("estree", program("`a\\\\`"))).toContain('"value":{"raw":"a\\\\\\\\","cooked":"a\\\\"}');
  });

  test("a renamed shorthand property is spelled out", () => {
    const term = edited("x = { a }", 'value: Identifier{name: "a"}', 'value: Identifier{name: "b"}');
    expect(save("js", term)).toContain("a: b");
  });

  test.each([
    ["a name that is code", edited("f(a)", '"a"', '"a); g(b"')],
    ["a name that is no code", edited("f(a)", '"a"', '"a b"')],
    ["an unknown node", edited("f(a)", "Identifier", "Thing")],
    ["a negative literal", edited("f(1)", "1", "-1")],
    ["a formula", parse("a + b")],
  ])("%s is refused", (_, term) => expect(refusal(() => save("js", term)).code).toBe("cannot-hold"));

  test("a source file holds one program", () => {
    expect(refusal(() => save("js", program("a"), program("b"))).reason).toMatch(/"k2".*one program/);
  });
});
