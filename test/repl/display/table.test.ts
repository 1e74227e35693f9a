import fc from "fast-check";
import { slotStyle } from "../../../repl/display/colour";
import { Table } from "../../../repl/display/table";
import { termCell } from "../../../repl/display/cells/term-cell";
import { widthOf, wrapped } from "../../../repl/display/text";
import { parse } from "../../../src/index";

test("wide and combining characters are measured as a terminal draws them", () => {
  expect(["abc", "漢字", "e\u0301", "😀"].map(widthOf)).toEqual([3, 4, 1, 2]);
});

test("no line of a table is wider than the screen", () => {
  const text = fc.string({ unit: fc.constantFrom("a", " ", "漢", "😀", "\u0301"), maxLength: 60, size: "max" });
  const cell = text.map((text) => ({ text }));
  const rows = fc.integer({ min: 1, max: 12 }).chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n })));
  const property = fc.property(rows, fc.integer({ min: 10, max: 120 }), (rows, columns) => {
    const table = new Table(rows, (_, text) => text, columns);
    for (const cells of rows) expect(widthOf(table.line(cells))).toBeLessThanOrEqual(columns);
  });
  fc.assert(property, { seed: 3 });
});

test.each([
  ["f(f, g(f))", ["f"], "f(<f>, g(<f>))"],
  ["c * a + b + (a + b)", ["a + b"], "c * a + b + (<a + b>)"],
  ["{a: a, b: 1, aa: [a]}", ["a"], "{a: <a>, b: 1, aa: [<a>]}"],
  ['{k: "x, y", "q, x": x}', ["x"], '{k: "x, y", "q, x": <x>}'],
  ["max(1, 22, 2)", ["[1, 2]"], "max(<1>, 22, <2>)"],
  ["a and a or n", ["a", "n"], "<a> and <a> or <n>"],
  ["let s = a + b in s * s", ["a"], "let s1 = a + b in s1 * s1"],
])("the parts of %s that equal %j are marked", (text, values, marked) => {
  const cell = termCell(parse(text), values.map(parse));
  const table = new Table([[cell]], (style, text) => (style ? `<${text}>` : text), 80);
  expect(table.line([cell])).toBe(marked);
});

test("slots with equal values each colour their own part", () => {
  const { spans } = termCell(parse("sin(t) + cos(t)"), [parse("t"), parse("t")]);
  expect(spans!.map(({ style }) => style)).toEqual([slotStyle(0), slotStyle(1)]);
});

test("prose breaks between words, and indented lines stay whole", () => {
  expect(wrapped("one two 漢字 unbreakable x\n  an indented line", 8)).toBe(
    "one two\n漢字\nunbreakable\nx\n  an indented line",
  );
});

test("a cell shows only the start of a huge term", () => {
  const { text } = termCell(parse(`${"s(".repeat(100_000)}z${")".repeat(100_000)}`), [parse("z")]);
  expect(text).toMatch(/^(s\(){50,200}s?…$/);
});

describe("the column of the terms", () => {
  /** The first line of a table of these terms and of their first children, 40 columns wide. */
  function firstLine(...texts: string[]) {
    const rows = texts
      .map(parse)
      .map((term) => [termCell(term, [term.children[0]]), { text: String(term.children[0]) }]);
    return new Table(rows, (_, text) => text, 40).line(rows[0]);
  }

  test("stays while it is narrow", () => {
    expect(firstLine("x^2", "y^2")).toBe("x^2  x");
  });

  test("goes if it is wide, and adds nothing to the slots", () => {
    expect(firstLine("Flight{origin: ABE}", "Flight{origin: ATL}")).toBe("ABE");
    expect(firstLine("sqrt(alpha + beta + gamma)")).toBe("alpha + beta + gamma");
  });

  test("is cut before the slots are, if it says more", () => {
    expect(firstLine("f(alpha + beta + gamma + mu, something_else)", "f(x, y)")).toBe(
      "f(alpha + be…  alpha + beta + gamma + mu",
    );
  });
});
