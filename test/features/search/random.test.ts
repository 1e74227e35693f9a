import { checkOperators } from "../../engine/contract";
import type { Question } from "../../oracle/oracle";
import type { Data } from "../../random/data";
import type { Dice } from "../../random/dice";
import { search } from "../../random/trial";

checkOperators();

const WORDS = [
  ..."Éclair eclat clair Maß mass l'île don’t DONT ile 错误 误会 メモ ข้อมูล 한글 c++ c 3.14 314 🙂 𠀀𠀁 a_b null".split(
    " ",
  ),
  "pneumonoultramicroscopicsilicovolcanoconiosis",
  "pneumonoultramicroscopicsilicovolcanic",
];

const phrase = (dice: Dice) => dice.some(1, 3, () => dice.pick(...WORDS) + dice.pick(" ", " ", "", "/")).join("");
const text = (dice: Dice) =>
  dice.oneIn(8) ? dice.pick("null", "7", "eclat", '""', '["mass"]') : JSON.stringify(phrase(dice));
const FIELDS = {
  id: (dice: Dice) => String(dice.below(6)),
  title: text,
  tags: (dice: Dice) => `[${dice.some(0, 2, () => text(dice))}]`,
  by: (dice: Dice) => `{name: ${text(dice)}}`,
};

function doc(dice: Dice): string {
  const names = Object.keys(FIELDS).filter(() => !dice.oneIn(8));
  return `D{${names.map((name) => `${name}: ${FIELDS[name](dice)}`)}}`;
}

/** Enough records that their words are indexed, and a few saved searches to join them with. */
const DOCS: Data = {
  keys: 60,
  root(dice) {
    if (dice.oneIn(20)) return `saved(${dice.below(6)}, ${text(dice)})`;
    if (!dice.oneIn(6)) return doc(dice);
    return dice.pick(`[${doc(dice)}, ${doc(dice)}]`, `let s = ${doc(dice)} in [g(s), s]`);
  },
  part: (dice, field) => (FIELDS[field] ?? text)(dice),
  fields: Object.keys(FIELDS),
};

function typed(dice: Dice): string | null {
  if (dice.oneIn(10)) return dice.pick("", " ' ", null);
  const piece = () => [...phrase(dice)].slice(dice.pick(0, 0, 0, 1), dice.pick(1, 2, 4, 40)).join("");
  return dice.some(1, 2, piece).join(" ");
}

function queryOf(dice: Dice): string {
  const record = dice.pick(
    "?d @ D{id: ?i, title: ?t}",
    "?d @ D{id: ?i, title?: ?t}",
    "?d @ D{id: ?i, title: ?t} at root",
    '?d @ {id: ?i, title: ?t} from "k1*"',
    "?d @ D{id: ?i, tags: [..., ?t, ...]}",
    "?d @ D{id: ?i, ?k: ?t}",
    "?d @ D{id: ?i, by: {name: ?t}} | saved(?i, ?t)",
  );
  const subject = () =>
    dice.pick("?t", "?t", "?d.title", "?d.tags", "[?t, ?d.by.name]", "[?t, ...?d.tags]", "upper(?t)");
  const call = (words = "$q") => `search(${subject()}, ${words})`;
  const test = dice.any(
    call,
    call,
    () => call('"ecl"'),
    () => `${call()} ${dice.pick("or", "and")} ${call(dice.pick("$q", "$r"))}`,
    () => `$q == null or ${call()}`,
    () => `${call()} and ?i ${dice.pick("==", ">")} $n`,
    () => `not ${call()}`,
  );
  return dice.any(
    () => `${record} where ${test}`,
    () => `${record} where ${test} order by ${dice.pick("?i", "?t desc")} limit 3`,
    () => `${record} where ${test} select ?i, count()`,
    () => `${record}, saved(?i, _)${dice.pick("", " optional")} where ${test}`,
    () => `saved(_, ?w), ${record} where ${call("?w")}`,
    () => `saved(?i, ?w), ${record} where search([?w, ?t], $q)`,
    () => `saved(_, ?w) where exists(${record} where ${call(dice.pick("?w", "$q"))})`,
    () => `with hit(?i, ?t): ${record} where ${test}; hit(?i, ?t)${dice.maybe(2, () => ", D{id: ?i} at root")}`,
    () => `with doc(?d, ?i, ?t): ${record}; doc(?d, ?i, ?t) where ${test}`,
    () => `?d @ D{id: ?i}, ?t in ?d.tags where ${test}`,
  );
}

test("searches agree with the oracle, and many watchers of one text keep the law of live queries", () => {
  const questions = (dice: Dice): Question[] => {
    const query = queryOf(dice);
    const params = () => ({ q: typed(dice), r: typed(dice), n: dice.below(6) });
    return dice.some(1, 4, (i) => ({ query, params: params(), unchecked: i >= 2 }));
  };
  expect(search({ data: DOCS, questions, steps: 8, runs: 5 })).toBeGreaterThan(50);
});
