import { locate, readRoots, Store } from "../../../src/index";
import { refusal } from "../../refusal";

function places(source: string | Uint8Array, query: string, name = "a.ts") {
  const store = new Store();
  store.putAll(readRoots(source, { name }));
  return store.find(query).map(({ path }) => locate(source, path, { name }));
}

const texts = (source: string, query: string, name?: string) => places(source, query, name).map(({ text }) => text);

describe.each(["a.js", "a.ts"])("in %s", (name) => {
  test.each(["\n", "\r\n", "\r", "\r\r\n"])("offsets are those of the given text, with %j", (lineBreak) => {
    const call = `f(1,${lineBreak}2)`;
    const source = `\ufeff// 😀${lineBreak}x = \`a${lineBreak}b\`;${lineBreak}\t"😀"; ${call};`;
    const start = source.indexOf(call);
    expect(places(source, "CallExpression{}", name)).toEqual([{ line: 4, column: 8, start, end: start + call.length }]);
  });

  test("a byte-order mark is no column", () => {
    expect(places("\ufefff()", "CallExpression{}", name)).toEqual([{ line: 1, column: 1, start: 1, end: 4 }]);
  });

  test("bytes are decoded as readRoots does", () => {
    const [place] = places(Buffer.from("\ufeff'é'; f('ü')", "utf16le"), "CallExpression{}", name);
    expect([place.column, place.text]).toEqual([6, "f('ü')"]);
  });

  test("lists, leaves, templates and the program have a text", () => {
    const source = "// one\nf(a + b, `x${c}y`); // two\n";
    expect(texts(source, "[BinaryExpression{}, _]", name)).toEqual(["a + b, `x${c}y`"]);
    expect(texts(source, '"+"', name)).toEqual(["a + b"]);
    expect(texts(source, "TemplateElement{}", name)).toEqual(["x", "y"]);
    expect(texts(source, "Program{}", name)).toEqual([source]);
  });
});

test("paths pass over the line breaks in JSX", () => {
  const source = "<ul>\n  <li />\n  some text\n  <b />\n</ul>";
  expect(texts(source, "JSXElement{children: []}", "a.js")).toEqual(["<li />", "<b />"]);
  expect(texts(source, "JSXText{}", "a.tsx")).toEqual(["some text"]);
});

test("sources may take turns", () => {
  const lines = ["a", "\nb", "a", "\n\nc", "\nb"].map((source) => locate(source, ["body", 0]).line);
  expect(lines).toEqual([1, 2, 1, 3, 2]);
});

test("a path to nowhere and bad source are refused", () => {
  for (const path of [["body", 1], ["body", "length"], ["toString"], [0], "body"]) {
    expect(refusal(() => locate("a", path as never)).code).toBe("bad-path");
  }
  expect(refusal(() => locate("a +", [], { name: "a.ts" })).code).toBe("syntax");
  expect(refusal(() => locate(undefined as never, [])).code).toBe("bad-argument");
});
