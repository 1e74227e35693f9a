import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { mayNestDeeply } from "../../../src/formats/javascript/parsers/nesting";
import { refusal } from "../../refusal";
import { complaint, fault, save, termsOf } from "../files";

const program = (source: string, name = "a.ts") => termsOf(name, source)[0];
const statement = (source: string, name?: string) => String(program(source, name).children[0].children[0]);

describe("code without types prints alike from any file", () => {
  const sample = `import d, { a as b, "c d" as c } from "m" with { type: "json" }; import * as all from "n";
    export { b, c as e }; export * as q from "o"; export function f() { "value"; ""; new.target }
    export default class A extends B { static #n = 0x10n; x; get y() { return super.y; } static { #n in f; } }
    export const { u, v: [w = 1e999, , ...z], ...rest } = { u, [k]: (1 + 2) * 3, async *m() { yield* await p }, ...d };
    out: for (let i = 0; i < 1; i++) try { if (a?.b?.[0]?.(/x/ig) ?? new C) continue out; else throw (1, null); } catch { }
    switch (typeof d) { case '\\ud800': break; default: (async (x) => ({ x }))(function () {}, import.meta, import("p")); }
    for await (a of b); for (a in b) debugger; do --a; while (a ? t\`\\u{ \${b}\` : \`\\x41\`); ({ a, b = 1, ...r } = this);`;

  test.each(["a.ts", "a.tsx", "a.mts", "a.cts", "a.jsx"])("%s", (name) => {
    expect(String(program(sample, name))).toBe(String(program(sample, "a.js")));
  });

  test("short or long, though the parser hands these over in different ways", () => {
    const source = "x = ['\\ud800😀', 1e999, 10n, /a/ig, `\\r${a}`]";
    for (const text of [source, source.padEnd(5000)]) expect(String(program(text))).toBe(String(program(text, "a.js")));
  });

  test.each(["papaparse", "astring"])("and so does %s", (library) => {
    const source = readFileSync(require.resolve(library), "utf8");
    expect(String(program(source, "a.jsx"))).toBe(String(program(source, "a.js")));
  });

  test.each(["f()", "return", "new.target", "await x", "#!/bin/sh\nf()", ""])(
    "and %j is the same kind of program",
    (source) => {
      expect(String(program(source))).toBe(String(program(source, "a.js")));
    },
  );
});

test("types and modifiers are fields only where they are written", () => {
  expect(statement("let n: (T[])")).toContain(
    'Identifier{name: "n", typeAnnotation: TSTypeAnnotation{typeAnnotation: TSArrayType{elementType: TSTypeReference{typeName: Identifier{name: "T"}}}}}',
  );
  expect(statement("class A { private readonly x }")).toContain(
    'value: null, readonly: true, accessibility: "private"}',
  );
  expect(statement('import type {} from "m"')).toContain('importKind: "type"');
});

test("a declaration file needs no bodies", () => {
  expect(statement("export const n: number;", "a.d.ts")).toContain("init: null");
  expect(fault("a.ts", "export const n: number;").code).toBe("syntax");
});

describe("JSX", () => {
  test("is read in a .js file too, as are decorators", () => {
    const source = 'import "m";\nx = <a.b c="d" {...e}>f {g}</a.b>;\n@sealed class A {}';
    expect(String(program(source, "a.js"))).toBe(String(program(source, "a.tsx")));
  });

  test("has neither line breaks nor comments among its children", () => {
    const spread = "<p>\n  one\n  two <b /> {x}\n  {/* note */}\n</p>";
    expect(statement(spread, "a.jsx")).toBe(statement("<p>one two <b /> {x}</p>", "a.jsx"));
  });

  test.each([
    "a &amp; b &lt;&gt; &quot;&apos; &copy;&nbsp;&hearts;",
    "&#65;&#x41;&#x1F600;&#010;",
    "&amp;lt; &check; &constructor; &amp &; &#; &#xZ; & b",
    "&#32;a&#32;",
  ])("has the entities in %s decoded as a compiler does", (text) => {
    const source = `<p title="${text}">\n  ${text}\n</p>`;
    const { code } = transformSync(source, { loader: "jsx", jsxFactory: "Array.of" });
    const [, { title }, child] = runInNewContext(code);
    const { openingElement, children } = program(source, "a.jsx").toJS().body[0].expression;
    expect([openingElement.attributes[0].value.value, children[0].value]).toEqual([title, child]);
  });

  test("keeps entities in strings of code, and one beyond Unicode", () => {
    expect(statement('<p a={"&amp;"}>&#x110000;</p>', "a.jsx")).toMatch(/"&amp;".*"&#x110000;"/);
  });

  test("in a .js file does not hide a later fault", () => {
    expect(complaint("a.js", "x = <p />;\nconst = 1;")).toMatch(/^a\.js:2:7: /);
  });
});

test("a fault has its line and column", () => {
  expect(complaint("a.ts", "// é😀\r\nlet é = ;")).toBe("a.ts:2:9: Unexpected token.");
  expect(fault("a.js", "let n: number").hint).toContain(".ts");
});

describe("source that would overflow the native parser's stack", () => {
  const times = (open: string, close = "") => open.repeat(50_000) + "a" + close.repeat(50_000);

  test("is refused, and the process lives on", () => {
    expect(fault("a.ts", times("[", "]")).code).toBe("depth-limit");
  });

  test.each([
    ["!"],
    ["if (a) b; else "],
    ["if (a) "],
    ["a => "],
    ["new "],
    ["<a>x, ", "</a>"],
    ["A<B, ", ">"],
    ["`${", "}`"],
  ])("is suspected, as in %s", (open, close = "") => expect(mayNestDeeply(times(open, close), 1500)).toBe(true));

  test("is told from ordinary code, and from a long string", () => {
    expect(mayNestDeeply(readFileSync(require.resolve("astring"), "utf8"), 1500)).toBe(false);
    expect(program(`f("${"(".repeat(5000)}")`).head).toBe("Program");
  });
});

test("types and JSX are never dropped on the way out", () => {
  expect(save("ts", program("f(1)"))).toBe("f(1);\n");
  for (const source of ["let n: T", "f(<p />)", "class A { private x }", 'import type { T } from "m"']) {
    expect(refusal(() => save("js", program(source, "a.tsx"))).code).toBe("cannot-hold");
    expect(program(save("tsx", program(source, "a.tsx")), "a.tsx").equals(program(source, "a.tsx"))).toBe(true);
  }
});
