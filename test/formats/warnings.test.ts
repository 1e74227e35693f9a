import type { LivedagError } from "../../src/dag/error";
import type { ReadOptions } from "../../src/formats/read-roots";
import { load } from "./files";

/** A file's warnings. Its roots must be the same as when nobody listens. */
function warningsOf(name: string, input: string | Uint8Array, options: ReadOptions = {}) {
  const warnings: LivedagError[] = [];
  const roots = load(name, input, { ...options, onWarning: (warning) => warnings.push(warning) });
  expect(roots).toEqual(load(name, input, options));
  return warnings;
}

const mathjson = { format: "mathjson" };
const laws = "name,latex,unit\nenergy,\\frac{1}{2} m v^2,kg*m^2/s^2\nspeed,\\frac{d}{t},m/s\n";

test.each<[string, string | Uint8Array, string, ReadOptions?]>([
  ["a.txt", "", "no-roots"],
  ["a.txt", "# only a note\n", "no-roots"],
  ["a.csv", "formula\n", "no-roots"],
  ["a.json", "[]", "no-roots"],
  ["a.smt2", "; nothing", "no-roots"],
  ["a.txt", Buffer.from("x\nK\xe4se", "latin1"), "guessed-encoding 2:2"],
  ["a.txt", "x\nk: 4!=24", "ambiguous-factorial 2:5"],
  ["a.txt", "n!=n*(n-1)!", "ambiguous-factorial 1:2"],
  ["a.txt", "(a+b)!= 6", "ambiguous-factorial 1:6"],
  ["a.dag", "put k: 3!+4!=30", "ambiguous-factorial 1:12"],
  ["a.csv", 'id,formula\n1,"5!=120"', "ambiguous-factorial 2:5"],
  ["a.txt", "{due: 2026-12-25}", "unquoted-date 1:7"],
  ["a.txt", "f(5/1/2026)", "unquoted-date 1:3"],
  ["a.txt", "max(1,000)", "split-number 1:5"],
  ["a.txt", "x\n#REF!*x^2", "taken-for-comment 2:1"],
  ["a.txt", "x #N/A + 1", "taken-for-comment 1:3"],
  ["a.csv", "formula\nx + a#1 + b", "taken-for-comment 2:6"],
  ["a.txt", "3:4", "taken-for-key 1:1"],
  ["a.csv", laws, "guessed-column 1:1"],
  ["a.csv", laws.replace("latex", "law"), "guessed-column 1:1"],
  ["a.csv", "alpha\nx + 1\nbeta\n", "guessed-header 1:1"],
  ["a.csv", "1,a + b\nid,law\n2,c + d\n", "dropped-row 1:1", { column: "law" }],
  ["a.json", '["Add", "Pi", "pi"]', "name-collision 1:1", mathjson],
  ["a.jsonl", '["sin", 1]\n["Sin", 1]\n["Sin", 2]', "name-collision 2:1", mathjson],
  ["a.json", '["f", "x"]', "guessed-roots 1:1", mathjson],
  ["a.json", '{"num": "1", "sym": "x"}', "dropped-field 1:1", mathjson],
  ["a.js", "#!/usr/bin/env node\nrun();", "dropped-hashbang 1:1"],
  ["a.smt2", "(push)\n(assert (let ((u (! p :named n))) true))", "dropped-name 2:1"],
  ["a.smt2", "(assert (let ((u (! p :named n))) (let ((v (not u))) q)))", "dropped-name 1:1"],
  ["a.smt2", "(assert (let ((u p) (u q)) u))", "name-collision 1:1"],
  ["a.smt2", "(assert (let ((s (g y))) (forall ((y Int)) (p s y))))", "renamed-variable 1:1"],
])("%s with %j warns: %s", (name, input, expected, options = {}) => {
  const shown = ({ code, at, message }: LivedagError) => (at ? `${code} ${/:(\d+:\d+):/.exec(message)![1]}` : code);
  expect(warningsOf(name, input, options).map(shown)).toEqual([expected]);
});

test.each<[string, string, ReadOptions?]>([
  ["a.txt", '4! = 24\nx != 24\nx!=0\nx^2!=4\nx1!=2\n"4!=24"\nn! != 1 # or 4!=24'],
  ["a.txt", '2026 - 1 - 5\n"2026-01-05"\n10-2-3\nx2026-01-05\nf(1,0)\nf(1, 000)\n3: 4'],
  ["a.txt", '# a note!\n#TODO\nx # REF!\nf(x)# note\n"#REF!" + `a#1`'],
  ["a.csv", laws, { column: "unit" }],
  ["a.csv", laws.replace("unit", "formula")],
  ["a.csv", "My laws\nname,law,note\nohm,R * I,from 1827\nforce,m * a,second law\n"],
  ["a.csv", "Formel\nx + 1\n2\n"],
  ["a.json", '["Add", "Pi", "x", ["Negate", 1], ["Subtract", "Pi", {"num": "1", "latex": "1"}]]', mathjson],
  ["a.js", "run(); // #!"],
  ["a.smt2", "(assert (let ((u (! p :named n)) (v q)) u))\n(assert (let* ((u p) (u (not u))) u))"],
])("%s with %j is quiet", (name, input, options = {}) => {
  expect(warningsOf(name, input, options)).toEqual([]);
});

test("a file gets five warnings of a kind, and a count of the rest", () => {
  const warnings = warningsOf("a.txt", "4!=24\n".repeat(1000) + "2026-01-05");
  expect(warnings.map(({ at }) => at?.line)).toEqual([1, 2, 3, 4, 5, 1001, undefined]);
  expect(warnings[6].message).toBe('The file "a.txt" has 995 more warnings of the kind ambiguous-factorial.');
});

test("a file of bad roots is not said to have none", () => {
  expect(warningsOf("a.txt", "2x", { onBad() {} })).toEqual([]);
});
