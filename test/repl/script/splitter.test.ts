import fc from "fast-check";
import { ScriptReader, statementsOf } from "../../../repl/script/reader";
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
