import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { byOhm } from "./ohm";
import { packratParser } from "../../../../src/query/syntax/peg/packrat";
import { RECIPE } from "../../../../src/query/syntax/recipe.generated";
import { RECIPE } from "../../../../src/query/syntax/recipe.generated";

const byPackrat = packratParser(RECIPE);

const shown = (node) =>
  typeof node === "number"
    ? `fails at ${node}`
    : `${node.ctorName}@${node.source.startIdx}+${node.sourceString.length}(${node.children.map(shown)})`;

/** Tells whether the text is valid. */
function agree(text, rule) {
  const tree = byOhm(text, rule);
  expect(shown(byPackrat(text, rule))).toBe(shown(tree));
  return typeof tree !== "number";
}

// The queries, rules and views in the manual's sessions and the shell's transcripts, and the forms that those lack.
const STATEMENTS = [
  ...["../../../../docs", "../../../repl/transcripts"]
    .flatMap((folder) => readdirSync(join(__dirname, folder)).map((name) => join(__dirname, folder, name)))
    .filter((file) => /\.(md|txt)$/.test(file))
    .flatMap((file) => [...readFileSync(file, "utf8").matchAll(/^> (?:find|watch|rewrite|view) (.*)/gm)])
    .map(([, text]) => text),
  'f(?a, "😀\\"", `é b`, θ𝑥) # comment 😀\n , (g(?a) limit 1) optional, ?b under ?a, ?c in [1e3, .5]',
  "{a?: ?x | b, ?k: _, ...?r} select distinct ?x, count(distinct ?k) as ?n having ?n > 1 order by ?n desc offset $n",
  'let s = js"f($A)" in s! from "a/*" strict modulo ac(+, *) => $(not ?A)',
  "hops(?a, min(?n + 1)): hops(?a, ?n) where exists(e(?a) where ?a != 1)",
];

test("on real statements, the packrat parser builds Ohm's trees", () => {
  const valid = STATEMENTS.filter((text) => agree(text, "Statement") || agree(text, "View"));
  expect(valid.length).toBeGreaterThan(0.8 * STATEMENTS.length);
});

test("on statements with random slips, it also fails where Ohm does", () => {
  const literals = Array.from(RECIPE.matchAll(/"terminal",\{\},("(?:\\.|[^"])*")/g), ([, text]) => JSON.parse(text));
  const piece = fc.constantFrom("", " ", "\u00a0", "\ud83d", "😀", "x", "1", ...literals);
  const slip = fc.tuple(fc.nat(), fc.nat(3), piece);
  const outcomes = new Set();
  const property = fc.property(fc.constantFrom(...STATEMENTS), fc.array(slip, { maxLength: 2 }), (text, slips) => {
    for (const [roll, cut, added] of slips) {
      const at = roll % (text.length + 1);
      text = text.slice(0, at) + added + text.slice(at + cut);
    }
    outcomes.add(agree(text, "Statement")).add(agree(text, "View"));
  });
  fc.assert(property, { seed: 13, numRuns: 400 });
  expect(outcomes).toEqual(new Set([true, false]));
});
