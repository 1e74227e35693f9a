import type { ReadOptions } from "../../../src/formats/read-roots";
import { complaint, fault, load, skippingBad, termsOf } from "../files";

const records = { records: true };
const terms = (name: string, text: string, options: ReadOptions = records) => termsOf(name, text, options).map(String);

function warningsOf(name: string, text: string, options: ReadOptions = records) {
  const codes: string[] = [];
  load(name, text, { ...options, onWarning: ({ code }) => codes.push(code) });
  return codes;
}

describe("a table", () => {
  test.each([
    ...["0", "-3", "0.50", "36028797018963969", "2e-07", "-6.02E+23", "47E-03", "1.0E10"].map((cell) => [cell, cell]),
    ...["007", "+1", "1e5", "4E21", "01e-3", "1e+99999", ".5", "5.", "1/2", "2024-01-05", "true", "#N/A", "'tis"].map(
      (cell) => [cell, `"${cell}"`],
    ),
    ['"5"', "5"],
    ["  x y ", '"x y"'],
    [' " x ""y"" "', '" x \\"y\\" "'],
    ["'=1+1", '"=1+1"'],
    ["'-3", '"-3"'],
  ])("the cell %s is %s", (cell, value) => {
    expect(terms("t.csv", `k,v,w\n" a",${cell}, b\n`)).toEqual([`{k: " a", v: ${value}, w: "b"}`]);
  });

  test("an empty or missing cell is left out", () => {
    expect(load("t.csv", 'a,b,c\n1,,3\n,," "\n,2\n', records)).toEqual(["t/1: {a: 1, c: 3}", "t/2: {b: 2}"]);
  });

  test.each([
    ["a;b\nx,y;2\n"],
    ["a\tb\nx,y\t2\n"],
    ["a|b\nx,y|2\n"],
    ["sep=;\na;b\nx,y;2\n"],
    ['a , b\n\n"x,y" , 2\n,\n'],
  ])("%j is read quietly", (text) => {
    expect([terms("t.csv", text), warningsOf("t.csv", text)]).toEqual([['{a: "x,y", b: 2}'], []]);
  });

  test.each([
    ["Edges\nfrom,to\n1,2\n"],
    ["Edges,\n,\nfrom,to\n1,2\n"],
    ["# a graph\n# of one edge\nfrom\tto\n1\t2\n"],
    ["from,to\n1,2\nfrom,to\n"],
  ])("in %j a row is left out, with a warning", (text) => {
    expect([terms("t.csv", text), warningsOf("t.csv", text)]).toEqual([["{from: 1, to: 2}"], ["dropped-row"]]);
  });

  test("one column stays one, though its cells hold commas", () => {
    expect(terms("t.csv", "name\nAda\nSmith, John\nBob\n")[1]).toBe('{name: "Smith, John"}');
    expect(terms("t.csv", "f\ng(a, b)\nh(a, b)\n", { parse: ["f"] })).toEqual(["{f: g(a, b)}", "{f: h(a, b)}"]);
    expect(terms("t.csv", "f\ng(a, b)\nh(a, b)\n")[0]).toBe('{f: "g(a, b)"}');
  });

  test("every column gets a field of its own", () => {
    const text = ",x,x,x_2\n0,1,2,3\n";
    expect([terms("t.csv", text), warningsOf("t.csv", text)]).toEqual([
      ['{"1": 0, x: 1, x_3: 2, x_2: 3}'],
      ["name-collision"],
    ]);
  });

  test("numbers that stay strings, and a header of numbers, get a warning", () => {
    expect(warningsOf("t.csv", "a;b\n1,5;.5\n2,5;007\n")).toEqual(["number-as-string", "number-as-string"]);
    expect(warningsOf("t.csv", "1,2\n2,3\n")).toEqual(["guessed-header"]);
  });

  test.each([
    "item;n\na;2.500\nb;14.000\n",
    "item,n\na,950\nb,-2.500\n",
    "item\tn\tprice\na\t2.500\t0,75\n",
    "item,n\na,2.500\nb,2.500.000\n",
  ])("in %j a point may group thousands", (text) => {
    expect(warningsOf("t.csv", text)).toContain("guessed-decimal");
  });

  test.each(["a;2.500\nb;0.125", "a;2.500\nb;3.5", "a;2.500\nb;1234.567", "a;2.500\nb;1200", "a,2.500\nb,80.000"])(
    "in %j it cannot, or nothing says that it does",
    (rows) => expect(warningsOf("t.csv", `item${rows[1]}n\n${rows}\n`)).toEqual([]),
  );

  test.each([
    "core,util\nweb,core\n",
    "Ada,36\nBob,41\n",
    "Ada,1815\nBob,1901\n",
    "n1,n2\nn3,n4\n",
    "rent,2024-01-05\nfood,2024-02-11\n",
    "Ada,ada@example.org\nBob,b.b@example.com\n",
    "x,1e-05\ny,2\n",
    "time,speed\ns,m/s\n0,1.5\n1,2.5\n",
    "# roads\n1\t2\n2\t3\n",
    "#roads\n1,2\n2,3\n",
    "% roads\n1 2\n2 3\n",
    "# made on Monday, by hand\nfrom,to\na,b\n",
    "// roads, by hand\na,b\nc,d\n",
    "# a graph\n# Source\tTarget\n1\t2\n",
  ])("the header of %j may be none", (text) => {
    expect(warningsOf("t.csv", text)).toContain("guessed-header");
  });

  test.each([
    "country,2019,2020\nDE,83,84\n",
    "country,2020\nDE,83\n",
    "name,1,2,3\nx,7,8,9\n",
    ",a,b\na,1,0.5\nb,0.5,1\n",
    "x1,x2\n1,2\n",
    "#,name\n1,Ada\n",
    "#id,name\n1,Ada\n",
    "# of rooms,city\n3,Rome\n",
    "% change,city\n3,Rome\n",
    "column,width\nwidth,4\n",
  ])("the header of %j is one", (text) => expect(warningsOf("t.csv", text)).toEqual([]));

  test("a header that the options name is not doubted", () => {
    expect(warningsOf("t.csv", "name,type\ntype,text\n", { records: true, keyColumn: "name" })).toEqual([]);
  });

  test("an exponent that may be a code gets a warning only in a column of numbers", () => {
    expect(warningsOf("t.csv", "code,n\n4E21,5\nAB12,1e5\n")).toEqual(["number-as-string"]);
  });

  test.each(["$9.50", "1.200.000", "1,2E+03", "9,50 €", "12%", "−3", "(3)", "1,200.25", "1.200,25", "#DIV/0!"])(
    "%s stays a string, with a warning",
    (cell) => {
      expect(warningsOf("t.tsv", `a\tb\n1\t${cell}\n`)).toEqual(["number-as-string"]);
    },
  );

  test("a mark for a missing value gets a warning only in a column of numbers", () => {
    expect(warningsOf("t.csv", "country,area\nNA,n/a\nDE,357\nFR,NaN\n")).toEqual(["number-as-string"]);
  });

  test("a last row that looks like a total is kept, with a warning", () => {
    const table = "item,cost\na,1\nb,2\nTotal,3\n";
    expect(warningsOf("t.csv", table)).toEqual(["total-row"]);
    expect(load("t.csv", table, records)).toHaveLength(3);
    expect(warningsOf("t.csv", "function,arity\nsum,1\nmin,2\nmax,2\n")).toEqual([]);
  });

  test("codes and dates are strings without one", () => {
    expect(warningsOf("t.csv", "a,b,c,d,e\n007,+4930123,1.2.3,2024-01-05,192.168.100.1\n")).toEqual([]);
  });

  test("Markdown's code fence is no record", () => {
    expect(fault("t.csv", "```csv\na,b\n1,2\n```", records).hint).toBe("remove Markdown's code fence");
  });

  test("parse, head and keyColumn find their columns whatever the case, or by number", () => {
    const options = { parse: ["LHS", "3"], head: "Law", keyColumn: "name" };
    expect(load("t.csv", 'Name,lhs,rhs\n007,"f(a, b)",-x\nopen,U,\n', options)).toEqual([
      '007: Law{Name: "007", lhs: f(a, b), rhs: -x}',
      'open: Law{Name: "open", lhs: U}',
    ]);
    expect(fault("t.csv", "name,law\na,b\n", { parse: ["lwa"] }).hint).toBe(
      'did you mean "law"? The columns are "name", "law"',
    );
  });

  test("bad rows are named by their place, and the others keep their numbers", () => {
    expect(skippingBad("t.csv", 'k,f\na,x\nb,sin(x\nc,1,2\nd,#REF!\ne,"y"z\nf,y\n', { parse: ["f"] })).toEqual({
      good: ['t/1: {k: "a", f: x}', 't/6: {k: "f", f: y}'],
      bad: ["3:8", "4:4", "5:3", "6:3"],
    });
    expect(complaint("t.csv", "a,b\n1,2,3\n4,5,6\n", records)).toMatch(/^t\.csv:2:4: This row has 3 cells/);
  });

  test("a table without formulas points to --records", () => {
    expect(fault("t.csv", "from,to\na,b\n").hint).toContain("--records");
  });
});

describe("JSON", () => {
  test.each([
    ['{"f": "a + b", "g": "c"}', "f", '{f: a + b, g: "c"}'],
    ['{"f": ["a", ["b"], 1, null, "", {"f": "c"}]}', "f", '{f: [a, [b], 1, null, "", {f: "c"}]}'],
    ['{"a": [{"b": "x"}, {}, "y"], "b": "z"}', "a.b", '{a: [{b: x}, {}, "y"], b: "z"}'],
    ['{"a.b": {"c": "x"}}', "a.b.c", '{"a.b": {c: x}}'],
    ['{"f": null}', "f", "{f: null}"],
  ])("%s with %s parsed", (text, field, term) => expect(terms("a.jsonl", text, { parse: [field] })).toEqual([term]));

  test("lists may nest deeply", () => {
    const [root] = termsOf("a.jsonl", `{"f": ${"[".repeat(50_000)}"x"${"]".repeat(50_000)}}`, { parse: ["f"] });
    expect(String(root)).toContain("[x]");
  });

  test("a head goes on the roots that are records, whose fields keep their order", () => {
    const text = '[{"z": 1, "a": {"b": 2}}, 3]';
    expect(terms("a.json", text, { head: "T" })).toEqual(["T{z: 1, a: {b: 2}}", "3"]);
    expect(warningsOf("a.json", text, { head: "T" })).toEqual(["not-a-record"]);
  });

  test("a key is a string or a number", () => {
    const text = ['"a"', "7", "null", '""', '"a"'].map((id) => `{"m": {"id": ${id}}}\n`).join("") + "{}";
    expect(skippingBad("a.jsonl", text, { records: true, keyColumn: "m.id" })).toEqual({
      good: ['a: {m: {id: "a"}}', "7: {m: {id: 7}}"],
      bad: ["3:1", "4:1", "5:1", "6:1"],
    });
  });

  test("an error or a warning points into the string", () => {
    const options = { parse: ["f"] };
    expect(complaint("a.json", '[\n{"g": "\\"a\\" b",\n "f": "\\"a\\" b"}]', options)).toMatch(/^a\.json:3:14: /);
    expect(complaint("a.json", '[{"f": "\\u0061 b"}]', options)).toMatch(/^a\.json:1:2: In the field "f": /);
    expect(warningsOf("a.json", '[{"f": "4!=24"}]', options)).toEqual(["ambiguous-factorial"]);
  });

  test("a field that no record has is an error, which lists the fields", () => {
    expect(fault("a.jsonl", '{"id": 1}\n{"best": {"eq": "x"}}', { parse: ["eq"] })).toMatchObject({
      code: "bad-column",
      hint: 'did you mean "best.eq"? The fields are "id", "best", "best.eq"',
    });
    expect(load("a.json", "[]", { parse: ["eq"] })).toEqual([]);
  });
});

test.each<[string, string, ReadOptions]>([
  ["a.json", '[{"f": "x"}]', { column: "f" }],
  ["a.json", '[{"f": "x"}]', { keyColumn: "f" }],
  ["a.csv", "f\nx\n", { records: true, column: "f" }],
  ["a.txt", "x", { head: "T" }],
  ["a.smt2", "(x)", { parse: ["f"] }],
])("%s with %j ignores an option of %j, and says so", (name, text, options) => {
  expect(warningsOf(name, text, options)).toEqual(["ignored-option"]);
});

test.each([{ parse: "f" }, { parse: [1] }, { head: "" }, { head: 1 }])("the options %j are refused", (options) => {
  expect(fault("a.csv", "f\nx", options as ReadOptions).code).toBe("bad-argument");
});
