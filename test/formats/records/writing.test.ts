import fc from "fast-check";
import { parse } from "../../../src/dag/text/reader";
import { Term } from "../../../src/dag/term";
import { readRoots } from "../../../src/formats/read-roots";
import { writeRoots } from "../../../src/formats/write-roots";
import { refusal } from "../../refusal";

const table = (terms: string[], keyColumn?: string, format = "csv") =>
  writeRoots(
    terms.map((text, i) => [`k${i + 1}`, parse(text)]),
    format,
    { records: true, keyColumn },
  );

test("each field has a column, in the records' own order", () => {
  expect(table(['T{z: 1, a: "x,y"}', 'T{z: -2, m: "=1", a: true}'])).toBe('z,m,a\n1,,"x,y"\n-2,\'=1,true\n');
  expect(table(["{n: 1e3}", "{n: .50}", "{n: 1.50}"], "key", "tsv")).toBe("key\tn\nk1\t1000\nk2\t0.5\nk3\t1.50\n");
  expect(table([])).toBe("");
});

test("each column that will not load back as it is gets one warning", () => {
  const terms = [
    '{id: "5", ok: true, note: "", code: "A7", text: "a\\r\\nb", e: "1e-05", f: "1"}',
    '{id: "6", f: x + 1}',
  ];
  const reasons: string[] = [];
  const onWarning = ({ reason }) => reasons.push(reason);
  writeRoots(
    terms.map((text, i) => [`k${i}`, parse(text)]),
    "csv",
    { records: true, onWarning },
  );
  expect(reasons.sort()).toEqual([
    'In the column "e", "1e-05" of the root "k0" will load back as a number.',
    'In the column "id", "5" of the root "k0" will load back as a number.',
    'In the column "note", "" of the root "k0" will load back as a missing field.',
    'In the column "ok", true of the root "k0" will load back as a string.',
    'In the column "text", "a\\r\\nb" of the root "k0" will load back as a string with line feeds for its carriage returns.',
  ]);
});

function reasonsFor(key: string, value: string) {
  const reasons: string[] = [];
  const onWarning = ({ code, reason }) => reasons.push(`${code}: ${reason}`);
  writeRoots([[key, Term.fromJS({ v: value })]], "csv", { records: true, keyColumn: "id", onWarning });
  return reasons;
}

test.each([
  ...["02134", "4E21", ".5", "1,000", "5%", "$9", "(3)"].map((text) => [text, "a number"]),
  ...["1/2", "3-4", "SEPT2"].map((text) => [text, "a date"]),
])("a spreadsheet takes the string or key %s for %s", (text, what) => {
  expect(reasonsFor("k", text)).toEqual([
    `changed-by-spreadsheet: In the column "v", "${text}" of the root "k" will be ${what} in a spreadsheet.`,
  ]);
  expect(reasonsFor(text, "x")).toEqual([expect.stringContaining('In the column "id"')]);
});

test.each(["+4930123", "1.2.3", "2024-01-05", "555-0100", "A7"])("%s is safe in a spreadsheet", (text) => {
  expect(reasonsFor("7", text)).toEqual([]);
});

test("a field that holds the key is the column of the keys", () => {
  expect(table(['{a: 1, id: "k1"}', "{a: 2}"], "id")).toBe("a,id\n1,k1\n2,k2\n");
});

test("a column of formulas reads back exactly", () => {
  const terms = ["{f: -x}", '{f: "a + b"}', "{f: [1, {a: null}]}", "{f: -1e3}", "{f: let s = g(a) in s * s}"];
  const back = [...readRoots(table(terms), { format: "csv", parse: ["f"] })];
  expect(back.map(([, term]) => String(term))).toEqual(terms.map((text) => String(parse(text))));
});

test.each([[["x + 1"]], [["A{a: 1}", "B{a: 1}"]], [["{}"]], [['{"a\\u0000": 1}']], [['{id: "other"}'], "id"]])(
  "%j cannot be a table of records",
  (terms, keyColumn = undefined) => {
    expect(refusal(() => table(terms, keyColumn)).code).toBe("cannot-hold");
  },
);

test("a cell that its notation cannot hold names its root", () => {
  const roots = Object.entries({ good: parse("{f: x + 1}"), bad: parse("{f: {a: 1}}") });
  expect(refusal(() => writeRoots(roots, "csv", { records: true, notation: "latex" })).reason).toBe(
    'The root "bad" cannot be written as latex: it holds a record, {a: 1}.',
  );
});

test("only a table takes the option", () =>
  expect(refusal(() => table([], undefined, "json")).code).toBe("bad-argument"));

test.each(["csv", "tsv"])("random records of strings and numbers come back from %s", (format) => {
  const text = fc.string({ unit: fc.constantFrom(..."ab é,;|\t\n\"'=-+#0(\0"), minLength: 1, maxLength: 6 });
  const value = fc.oneof(
    fc.integer(),
    text.filter((cell) => /\S/.test(cell) && !/^-?0$/.test(cell.trim())),
  );
  const names = fc.uniqueArray(fc.constantFrom("id", "b c", "x,y", "p;q", "-z", "é"), { minLength: 1, maxLength: 4 });
  const tables = names.chain((fields) =>
    fc.array(fc.dictionary(fc.constantFrom(...fields), value, { minKeys: 1, noNullPrototype: true }), {
      minLength: 1,
      maxLength: 6,
    }),
  );
  fc.assert(
    fc.property(tables, fc.option(fc.constant("key"), { nil: undefined, freq: 2 }), (rows, keyColumn) => {
      const roots = rows.map((row, i) => [`k${i}`, Term.fromJS(row)] as const);
      const written = writeRoots(roots, format, { records: true, keyColumn });
      const back = [...readRoots(written, { format, records: true, keyColumn })];
      expect([written, back.map(([, term]) => term.toJS())]).toEqual([
        written,
        rows.map((row, i) => (keyColumn ? { ...row, key: `k${i}` } : row)),
      ]);
    }),
    { seed: 1, numRuns: 500 },
  );
});
