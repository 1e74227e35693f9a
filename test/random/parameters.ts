import type { Question } from "../oracle/oracle";
import type { Dice } from "./dice";

const IDS = [0, 1, 2, 3, 0, 1, 2, 3, 1.5];

/** The text with some of its small numbers replaced by `$a` and `$b`. */
function withNames(dice: Dice, text: string): string {
  // What a cycle adds up, and what ends it, must stay as it is.
  if (text.includes(";"))
    return text
      .split(";")
      .map((part) => withNames(dice, part))
      .join(";");
  if (/\bm(in|ax)\(/.test(text.split(":")[0])) return text;
  return text.replace(/(?<![\w.?$"*]|limit |offset |within )[0-3](?![\w."*])/g, (digit) =>
    dice.oneIn(2) ? dice.pick("$a", "$b") : digit,
  );
}

/**
 * One text with many sets of parameters, some of them equal. Its views may read `$names` too. The oracle takes long, so
 * it checks the first two, and the others are held to `find`.
 */
export function withManyParameters(dice: Dice, question: Question, vary: (dice: Dice) => object): Question[] {
  const query = withNames(dice, question.query);
  const views = question.views?.map((view) => (dice.oneIn(2) ? withNames(dice, view) : view));
  return dice.some(2, 14, (i) => ({
    query,
    views,
    params: { ...question.params, ...vary(dice), a: dice.pick(...IDS), b: dice.pick(...IDS) },
    unchecked: i >= 2,
  }));
}

/** Other values for the `$names` of `QueryWriter`. */
export function graphParameters(dice: Dice): object {
  const ids = dice.some(0, 3, () => dice.pick(...IDS));
  const p = dice.pick({ id: dice.pick(...IDS) }, { id: dice.pick(...IDS), w: dice.pick(...IDS) }, { w: 1 }, {});
  return {
    id: dice.pick(...IDS),
    ids,
    p,
    f: dice.pick({}, { w: dice.pick(...IDS) }, p),
    key: dice.pick("k1*", "*", "k2", "*3"),
    count: dice.below(4),
  };
}
