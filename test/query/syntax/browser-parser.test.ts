// A browser gets only the matcher of Ohm, through modules that are not its public API. Node gets all of Ohm.
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";
import { parserOf } from "../../../src/query/syntax/libraries";
import { RECIPE } from "../../../src/query/syntax/recipe.generated";
import { Dice } from "../../random/dice";

const entry = join(__dirname, "../../../dist/browser/query/syntax/libraries.browser.mjs");
const [{ text: script }] = buildSync({
  entryPoints: [entry],
  bundle: true,
  globalName: "made",
  write: false,
}).outputFiles;
const inBrowser = compileFunction(`${script}; return made.parserOf;`)()(RECIPE);
const inNode = parserOf(RECIPE);

const described = (node) =>
  typeof node === "number"
    ? node
    : [
        node.ctorName,
        node.source.startIdx,
        node.sourceString,
        node.isIteration(),
        node.numChildren,
        node.children.map(described),
      ];

const TEXTS = [
  'with v(?a): f(?a); w(1): g; ?c @ Card{id: $id, "a b"?: ?t, ...$f} at root from "k*" set ?c.n = -2!, ?t = 1 delete',
  "  ?a? * `x y` <=> let u = [1.5e3, ...?r] in u ^ $(?a) # why\n where not ?a in $l or θ != .5 modulo ac(+, *) algebra strict;",
  'reach($a, ?b) along (e(?x, ?y) select ?x, ?y) within 3, js"f($A)" under ?b optional order by ?b desc limit 2 offset 1',
  'f(?x) | 𝑥(_), ?y in ?x select distinct count(distinct ?y) as ?n, exists(g(?y) where ?y glob "a\\"") having ?n > 1 put "k": 1',
  "leg(?a, min(?d)): road(?a, ?d)",
  "f(?x, ...?r) by ?x, ...?r limit 3",
];

test("both give the same trees, and fail at the same offsets", () => {
  const dice = Dice.seeded(1);
  let trees = 0;
  for (let i = 0; i < 150; i++) {
    const whole = TEXTS[i % TEXTS.length];
    const at = dice.below(whole.length);
    const text =
      i < TEXTS.length ? whole : whole.slice(0, at) + dice.pick("", " ", "(", "?") + whole.slice(at + dice.below(9));
    for (const rule of ["Whole", "View", "Count"]) {
      const expected = described(inNode(text, rule));
      expect(JSON.stringify(described(inBrowser(text, rule)))).toBe(JSON.stringify(expected));
      if (typeof expected !== "number") trees++;
    }
  }
  expect(trees).toBeGreaterThan(30);
});
