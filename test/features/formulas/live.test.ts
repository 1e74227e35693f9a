// The law of live queries, for the functions of formulas and of rules, with several sets of parameters at once.
import { parse, Store } from "../../../src/index";
import { checkOperators } from "../../engine/contract";
import { Dice } from "../../random/dice";
import { recorded, showRow } from "../../stores";
import { numbered } from "../../work/cost";
import { formulaText } from "./terms";

checkOperators();

const DEFINITIONS = [
  "rule twice: -(-?a) => ?a",
  "rule unit: ?a * 1 => ?a",
  "rule swap: ?a * ?b <=> ?b * ?a",
  "near(?f, distance(?f, $q)): E(_, ?f) where distance(?f, $q) <= $n",
];

test.each([
  "E(_, ?f) order by distance(?f, $q) limit $n",
  "E(?g, ?f) select ?g, key(?f) as ?k, distance(?f, term(a * x)) as ?d, diff(?f, $q) as ?x order by ?d, ?g desc limit 2 offset $n",
  "E(0, ?a) select ?a, all(E(1, ?b) order by distance(?a, ?b) limit $n) as ?neighbours",
  "near(?f, ?d)",
  "E(?g, ?f) select ?g, generalize(shape(?f, {depth: $n})) as ?p",
  "E(_, ?f) modulo algebra select shape(?f, {numbers: true}) as ?s, count() as ?rows",
  "E(?g, ?f) where eval(?f, {a: ?g, x: $n}) > 1",
  "E(_, ?f) select normal(?f * $q) as ?n, length(steps(?f)) as ?steps, simplest(1 * ?f, 10 * $n) as ?s",
])("%s", (query) => {
  const [dice, store] = [Dice.seeded(1), new Store()];
  store.define(...DEFINITIONS);
  const formula = () => formulaText(dice, 2, ["a", "x", "1"]);
  const sets = numbered(3, (i) => ({ q: parse(formula()), n: i + 1 }));
  const answers = sets.map((params) => recorded(store.live(query, params)));
  const edit = (deletes: boolean, key = `k${dice.below(40)}`) =>
    deletes ? store.delete(key) : store.put(key, `E(${dice.below(3)}, ${formula()})`);
  for (let step = 0; step < 80; step++) {
    // Large commits fill a top at one go, or empty it.
    const [edits, deletes] = [dice.pick(1, 1, 1, 3, 40), dice.oneIn(3)];
    if (dice.oneIn(8)) store.undo();
    else store.transact(() => numbered(edits, () => edit(deletes)));
    const unbounded = query.replace(/distance\(\?\w, (?:term\(.*?\)|.)*?\)/, "$& + 0");
    sets.forEach((params, i) =>
      expect(answers[i].at(-1).map(showRow)).toEqual(store.find(unbounded, params).map(showRow)),
    );
  }
  expect(answers[2].length).toBeGreaterThan(8);
});
