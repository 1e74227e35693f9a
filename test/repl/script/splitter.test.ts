import fc from "fast-check";
import { LACKS_PART, type LacksPart } from "../../../repl/script/continuation";
import { ScriptReader, statementsOf, statementsOfOptions } from "../../../repl/script/reader";
import { showKey, showPath } from "../../../repl/script/spelling";
import { Statement } from "../../../repl/script/statement";

const texts = (script: string) => Array.from(statementsOf("a.dag", script), ({ text }) => text);

test.each("+ - * / % ^ ** = == != < <= > >= && || × · − ÷ @ => , and or in".split(" "))(
  "a line that ends in %s goes on",
  (operator) => expect(texts(`find a ${operator} # more\nb\nc`)).toEqual([`find a ${operator} # more\nb`, "c"]),
);

test.each(["key(?x)", "?x"])("and so does one that ends in %s glob", (operand) => {
  expect(texts(`find ?x where ${operand} glob\n"a*"\nc`)).toHaveLength(2);
});

test.each([
  "find n!",
  "find sin",
  "find ?or",
  "find $in",
  "find θin",
  "find `(`",
  'find "\\"("',
  "find a # +",
  "find a))(",
  ".load (a,",
  "unrule algebra/",
  "find glob",
  "find ?glob",
  "find ?x where ?x == glob",
])("%s ends with its line", (line) => expect(texts(`${line}\nb`)).toEqual([line, "b"]));

test.each([
  ..."where and or select having order limit offset modulo strict from at by under in optional"
    .split(" ")
    .map((word) => `${word} x`),
  ..."=> x;&& x;|| x;| x;, x;set ?x.a = 1;delete ?x;where(x);strict".split(";"),
])("a line that starts with %s goes on with the statement before it", (clause) => {
  const statement = `find a # one\n\n  # two\n\t${clause}`;
  const statements = Array.from(statementsOf("a.dag", `\n${statement}\n\n# three\nget b\n# four`));
  expect(statements.map(({ line, text }) => [line, text])).toEqual([
    [2, statement],
    [8, "get b"],
  ]);
});

test.each(["set k [0]: 1", "delete k", "delete where", "orders", "at_", "byθ", "select * from t", "- 1", ".mode csv"])(
  "a line that starts with %s does not",
  (line) => expect(texts(`find a\n${line}`)).toEqual(["find a", line]),
);

test("a clause may itself go on, and follows any statement but a dot-command", () => {
  for (const script of ["find a\nwhere f(\nb) and\nc\nlimit 1", "delete a/\nwhere b", "view p(?a):\nq(?a)\nwhere b"]) {
    expect(texts(`${script}\nget a`)).toEqual([script, "get a"]);
  }
  expect(texts(".keys\nlimit 1")).toEqual([".keys", "limit 1"]);
});

test("a command's own rule sees the statement without comments and without what is nested", () => {
  const rule = jest
    .spyOn(LACKS_PART, "get")
    .mockReturnValueOnce(((skeleton) => skeleton !== 'do f() ""\n[] end') as LacksPart);
  const statement = 'do f(a; # b\n"c") "d;"# e\n[1] end';
  expect(texts(`${statement}\nget a`)).toEqual([statement, "get a"]);
  rule.mockRestore();
});

test("an -e that starts with a clause goes on with the one before it, and no other does", () => {
  const statements = statementsOfOptions(["find a", "# note", "where b", "find f(", "get c"]);
  expect(Array.from(statements, ({ file, text }) => [file, text])).toEqual([
    ["<-e 1>", "find a\n# note\nwhere b"],
    ["<-e 4>", "find f("],
    ["<-e 5>", "get c"],
  ]);
});

const SCRIPT = '# é\r\nput a: f(é,\r  "😀")\n\r\nget é';

test.each([
  ["UTF-8", Buffer.from(SCRIPT), "😀"],
  ["UTF-8 with a mark", Buffer.from("\ufeff" + SCRIPT), "😀"],
  ["UTF-16LE", Buffer.from("\ufeff" + SCRIPT, "utf16le"), "😀"],
  ["UTF-16BE", Buffer.from("\ufeff" + SCRIPT, "utf16le").swap16(), "😀"],
  ["Windows-1252", Buffer.from(SCRIPT.replace("# é", "#").replace("😀", "\x80"), "latin1"), "€"],
])("a script in %s, with any line ends, may be cut anywhere", (_, bytes, sign) => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: bytes.length - 1 }));
  const property = fc.property(cuts, (cuts) => {
    const reader = new ScriptReader("a.dag");
    const pieces = [0, ...cuts.sort((a, b) => a - b)].map((start, i) => bytes.subarray(start, cuts[i]));
    const statements = [...pieces.flatMap((piece) => [...reader.push(piece)]), ...reader.end()];
    expect(statements.map(({ line, text }) => [line, text])).toEqual([
      [2, `put a: f(é,\n  "${sign}")`],
      [5, "get é"],
    ]);
  });
  fc.assert(property, { seed: 1 });
});

test("a last byte that proves a script to be Windows-1252 is kept", () => {
  expect(Array.from(statementsOf("a.dag", Buffer.from("get café", "latin1")), ({ text }) => text)).toEqual([
    "get café",
  ]);
});

test("a key and a path read back as they are shown", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom("e", "\u0301", "é", "/", "#") }),
  );
  const property = fc.property(text, fc.array(fc.oneof(fc.nat(), text)), (key, path) => {
    const statement = new Statement("a.dag", 1, `${showKey(key)} ${showPath(path)}`);
    expect([statement.key(), statement.path(), statement.atEnd()]).toEqual([key, path, true]);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
