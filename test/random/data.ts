import type { Dice } from "./dice";

/** What a store is filled with, and what its edits write. */
export interface Data {
  /** How many keys there are to choose from. */
  keys: number;
  root(dice: Dice): string;
  /** A term to put in place of a node, or under a field with this name. */
  part(dice: Dice, field?: string): string;
  /** The fields that an edit may add to a record. */
  fields: string[];
}

/** One of five vertices. A few are spelled otherwise: `1.0` equals 1, while `4 / 2` is 2 only to a guard. */
const vertex = (dice: Dice) => (dice.oneIn(14) ? dice.pick("1.0", "4 / 2") : String(dice.below(5)));
const text = (dice: Dice) => dice.pick('"a"', '"Ab"', '"b"', "ab", '"😀a"', '"\uff5e"');

/** Mostly numbers, with ties, and one or two of every other kind. */
const mixed = (dice: Dice) =>
  dice.oneIn(3)
    ? dice.pick(
        "1.5",
        "3 / 2",
        "2.0",
        "-1",
        "1 / 3",
        "null",
        '"a"',
        "x",
        "[1]",
        "[1, 2]",
        "g(1)",
        "g(0)",
        "{y: 1, x: 2}",
      )
    : vertex(dice);

const vertices = (dice: Dice) => `[${dice.some(0, 3, () => vertex(dice))}]`;
const edge = (dice: Dice) => `edge(${vertex(dice)}, ${vertex(dice)})`;

function tree(dice: Dice, depth = 2): string {
  const part = () => (depth === 0 ? vertex(dice) : tree(dice, depth - 1));
  return dice.any(
    () => vertex(dice),
    () => `g(${part()})`,
    () => `f(${part()}, ${part()})`,
    () => `(${part()} + ${part()})`,
    () => `(let s = g(${part()}) in f(s, ${dice.pick("s", "g(s)")}))`,
  );
}

const FIELDS = { id: vertex, to: vertices, w: mixed, tag: text, body: tree };

function item(dice: Dice): string {
  const record = () => {
    const names = Object.keys(FIELDS).filter((_, i) => !dice.oneIn(i < 2 ? 12 : 3));
    return `N{${dice.shuffled(names).map((name) => `${name}: ${FIELDS[name](dice)}`)}}`;
  };
  const road = () => `road(${vertex(dice)}, ${vertex(dice)}, ${dice.pick("1", "2", "3", "0", "1.5", "5")})`;
  return dice.any(
    () => edge(dice),
    () => edge(dice),
    record,
    record,
    road,
  );
}

/** A small graph with cycles, as `edge(from, to)`, `road(from, to, length)` and `N{id, to, w, tag, body}`. */
export const GRAPH: Data = {
  keys: 12,
  root: (dice) =>
    dice.any(
      () => item(dice),
      () => item(dice),
      () => `[${dice.some(1, 4, () => item(dice))}]`,
      () => `let s = ${item(dice)} in [g(s), ${item(dice)}, s]`,
    ),
  part: (dice, field) => (field ? (FIELDS[field] ?? mixed)(dice) : dice.oneIn(5) ? item(dice) : vertex(dice)),
  fields: Object.keys(FIELDS),
};

/** A total from 0 to 39, so that there are ties, or now and then something else. */
const total = (dice: Dice) =>
  dice.oneIn(12)
    ? dice.pick("19.5", "39 / 2", "39.0", "78 / 2", "-1", "1e2", '"a"', '"b"', "x", "null", "[1]", "g(1)", "{x: 1}")
    : String(dice.below(40));

const COLUMNS = { id: (dice: Dice) => String(dice.below(150)), c: vertex, t: total };

function order(dice: Dice): string {
  const names = Object.keys(COLUMNS).filter(() => !dice.oneIn(25));
  return `R{${(dice.oneIn(6) ? dice.shuffled(names) : names).map((name) => `${name}: ${COLUMNS[name](dice)}`)}}`;
}

/** Enough records `R{id, c, t}` that the store indexes them, and a few `band(c, low, high)` to join them with. */
export const TABLE: Data = {
  keys: 150,
  root(dice) {
    if (dice.oneIn(25)) return `band(${vertex(dice)}, ${total(dice)}, ${total(dice)})`;
    if (!dice.oneIn(6)) return order(dice);
    return dice.any(
      () => `[${dice.some(1, 3, () => order(dice))}]`,
      () => `let s = ${order(dice)} in [g(s), ${order(dice)}, s]`,
      () => "[R{id: 1, c: 1, t: 39}, R{id: 1, c: 1, t: 39}, R{id: 2, c: 2, t: 0}]",
    );
  },
  // The first and the last totals are the ones that top lists hold.
  part: (dice, field) =>
    field === "t" && dice.oneIn(2) ? dice.pick("0", "39", "40", "-1") : (COLUMNS[field] ?? total)(dice),
  fields: Object.keys(COLUMNS),
};
