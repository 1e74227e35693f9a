import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import Papa from "papaparse";
import { linesOf, livedag } from "../in-process";
import { decimalText } from "../../../repl/export/decimal";
import { jsonValue } from "../../../repl/export/json-value";
import { latexCell } from "../../../repl/export/latex-cell";
import { parse } from "../../../src/index";
import { each } from "../call";
import { read, scratch, write } from "../scratch";

const ROOT = 'put k: [r(-x * y, "=a|b", -1 / 8), r(T{l: [1., true]}, " ")]';
const QUERY = "r(?f, ?key, ...?rest), ?n in ?rest optional select ?f, ?key, ?n";

test.each([
  ["csv", ["f,key,n", "'-x * y,'=a|b,-0.125", '"T{l: [1., true]}"," ",']],
  ["tsv", ["f\tkey\tn", "'-x * y\t'=a|b\t-0.125", '"T{l: [1., true]}"\t" "\t']],
  ["jsonl", ['{"f":"-x * y","key":"=a|b","n":-0.125}', '{"f":{"l":[1,true]},"key":" "}']],
  ["json", ["[", '{"f":"-x * y","key":"=a|b","n":-0.125},', '{"f":{"l":[1,true]},"key":" "}', "]"]],
  [
    "md",
    [
      "| f | key | n |",
      "| --- | --- | ---: |",
      "| ~-x * y~ | =a\\|b | -0.125 |",
      "| ~T{l: [1., true]}~ | &#32; |  |",
    ].map((line) => line.replaceAll("~", "\x60")),
  ],
  [
    "tex",
    [
      "\\begin{tabular}{llr}",
      "f & key & n \\\\",
      "\\hline",
      "$-x y$ & =a\\textbar{}b & $-0.125$ \\\\",
      "T\\{l: [1., true]\\} &   &  \\\\",
      "\\end{tabular}",
    ],
  ],
])("as %s", async (format, lines) => {
  expect(await linesOf([], ROOT + '\nexport "-" as ' + format + ":\n" + QUERY)).toEqual(lines);
});

test("the root's key gives way to a slot of its name, and a row is never an empty line", async () => {
  const exported = (query: string) => linesOf(each('put k: f("")', 'export "-" as csv: ' + query));
  expect(await exported("f(?key)")).toEqual(["root_key,key", "k,"]);
  expect(await exported("f(?s) select ?s")).toEqual(["s", '""']);
});

test("a large file is whole, also when it is packed", async () => {
  write({ "a.txt": Array.from({ length: 150 }, (_, i) => "f(" + i + ', "' + "é,".repeat(20) + '")').join("\n") });
  await linesOf([
    "--load",
    "a.txt",
    ...each(...["b.csv", "b.csv.gz"].map((file) => 'export "' + file + '": f(?a, ?s), f(?b, _)')),
  ]);
  const { data } = Papa.parse(read("b.csv").trimEnd());
  expect([data.length, data.at(-1)]).toEqual([22_501, ["a/150", "149", "é,".repeat(20), "149"]]);
  expect(String(gunzipSync(readFileSync(scratch("b.csv.gz")))) === read("b.csv")).toBe(true);
});

test("a value that fails halfway leaves the old file, and no other", async () => {
  write({ "old.json": "[]" });
  const doublings = Array.from({ length: 60 }, (_, i) => "s" + (i + 1) + " = [s" + i + ", s" + i + "]");
  const done = await livedag(
    each("put a: 1", "put b: let s0 = [], " + doublings + " in s60", 'export "old.json": ?x at root'),
  );
  expect(done).toMatchObject({ status: 1, stderr: expect.stringContaining("100 million") });
  expect([readdirSync(scratch()), read("old.json")]).toEqual([["old.json"], "[]"]);
});

test.each([
  ["export a.csv: f", "double quotes"],
  ['export "a.csv": find f', "without find"],
  ['export "a.xlsx": f', "does not tell the format"],
  ['export "a" as cvs: f', "did you mean csv?"],
  ['export "a" AS csv: f', "lower case: as"],
  ['export "no/a.csv": _', "no such file or folder"],
])("%s is refused", async (statement, message) => {
  expect(await livedag(each(statement))).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test.each([
  ["-.50", "-0.50"],
  ["007.e3", "7e3"],
  ["2 / 3", "0.66666666666666667"],
  ["1 / 1024", "0.0009765625"],
  ["1.5 / -.5", "-3"],
  ["0 / -7", "0"],
  ["100000000000000000000 / 3", "33333333333333333333.3"],
  ["1e-400 / 4", "2.5e-401"],
  ["1 / 0", undefined],
  ["x / 2", undefined],
])("%s as a decimal is %s", (text, expected) => {
  expect(decimalText(parse(text))).toBe(expected);
});

test("a quotient reads back as the double that division gives, to its last place", () => {
  const close = (a: number, b: number) =>
    Math.abs(Number(decimalText(parse(a + " / " + b))) - a / b) <= Math.abs(a / b) * 2 ** -52;
  fc.assert(fc.property(fc.integer(), fc.integer({ min: 1 }), close), { seed: 1, numRuns: 500 });
});

test("JSON has no limit on depth", () => {
  const text = "[".repeat(50_000) + "]".repeat(50_000);
  expect(jsonValue(parse(text), "livedag") === text).toBe(true);
});

test("a string in LaTeX makes no ligature, and no option of the row above", () => {
  expect(latexCell(parse('"[a] -- <b>"'))).toBe("{}[a] -{}- \\textless{}b\\textgreater{}");
});
