import { complaint, fault, load, termsOf } from "../files";

const columns = ["from", "to"];

function read(text: string, name = "e.txt", fields = columns) {
  const warnings: string[] = [];
  const terms = termsOf(name, text, { columns: fields, onWarning: ({ code }) => warnings.push(code) });
  return { rows: terms.map((term) => Object.values(term.toJS() as object)), warnings };
}

test.each([
  ["runs of spaces and tabs", "  4   x\n5\t6 \n"],
  ["commas", "4, x\r\n5,6\r\n"],
  ["semicolons that are declared", "sep=;\n4;x\n5;6"],
  ["comments", "# Nodes: 3, Edges: 2\n4 x\n\n  # a b c\n5 6\n"],
  ["a quote in a comment", '# a,"b\n4,x\n# c",d\n5,6\n'],
])("a table with %s", (_, text) => {
  expect(read(text)).toEqual({
    rows: [
      [4, "x"],
      [5, 6],
    ],
    warnings: [],
  });
});

test("a space splits only where no other delimiter does, and not inside quotes", () => {
  expect(read("New York,7\nLe Havre,8").rows).toEqual([
    ["New York", 7],
    ["Le Havre", 8],
  ]);
  expect(read("New York\t7").rows).toEqual([["New York", 7]]);
  expect(read('"a, ""b""" 7').rows).toEqual([['a, "b"', 7]]);
  expect(read("a f(x,y) 7", "e.txt", ["a", "b", "c"]).rows).toEqual([["a", "f(x,y)", 7]]);
  expect(read("New York, NY", "e.txt", ["city"]).rows).toEqual([["New York, NY"]]);
  expect(read("1 2,5\n3 4,5")).toEqual({
    rows: [
      [1, "2,5"],
      [3, "4,5"],
    ],
    warnings: ["number-as-string"],
  });
});

test("what may be no record gets a warning", () => {
  expect(read("from,to\n1,2")).toEqual({ rows: [[1, 2]], warnings: ["dropped-row"] });
  expect(read("Source Target\n1 2").warnings).toEqual(["guessed-header"]);
  expect(read("1 2\n3\n").warnings).toEqual(["short-row"]);
});

test("errors point into the row", () => {
  expect(complaint("e.txt", "1 2\n3   4 5\n", { columns })).toMatch(/^e\.txt:2:6: This row has 3 cells/);
  expect(fault("e.txt", "Le Havre,1,2", { columns }).hint).toMatch(/must name every column/);
  expect(fault("e.txt", "```\n1 2\n```", { columns }).hint).toMatch(/code fence/);
  expect(complaint("e.txt", '1 2\n3 "a b\n', { columns })).toMatch(/^e\.txt:2:3: .* not closed/);
  expect(complaint("e.txt", "a    x+*y", { columns, parse: ["to"] })).toMatch(/^e\.txt:1:8: /);
});

test("the other options for records apply", () => {
  const options = { columns, head: "E", keyColumn: "from", parse: ["to"] };
  expect(load("g.edges", "a x^2", options)).toEqual(['a: E{from: "a", to: x^2}']);
  expect(read("[{}]", "a.json").warnings).toContain("ignored-option");
});

test.each([[[]], [["a", "a"]], [["a", ""]], ["a,b"]])("the columns %j are refused", (columns) => {
  expect(fault("e.txt", "1 2", { columns: columns as string[] }).code).toBe("bad-argument");
});
