import fc from "fast-check";
import { make, record } from "../src/dag/build";
import { CALL, labelOf, LIST, NUMBER, STRING, SYMBOL } from "../src/dag/label";
import { INFIX } from "../src/dag/text/operators";
import { stepTo, type Path } from "../src/dag/path";
import { copy } from "../src/dag/sharing";
import type { Term } from "../src/dag/term";
import { pin } from "../src/dag/tree";

// Generators of terms. They build without the reader, so that they can test it.

/** What generated terms are made of. A kind that is not given is left out. */
export interface Vocabulary {
  symbols: fc.Arbitrary<string>;
  numbers?: fc.Arbitrary<string>;
  strings?: fc.Arbitrary<string>;
  /** A call's head and its number of children. */
  calls: fc.Arbitrary<[string, number]>;
  lists?: boolean;
  records?: { heads: fc.Arbitrary<string>; fields: fc.Arbitrary<string> };
}

/** Any text: control characters, lone surrogates, quotes and backslashes included. */
export const oddText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(..."ab_'%\"`\\#$ ?,()-.1e\n\0\u2028\u202eθé😀", "\u0301", "\ud800", "\udc00"),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  ),
  maxLength: 4,
});

/** Names that are bare, reserved, like the printer's own, like JavaScript's, or in need of backticks. */
const oddName = fc.oneof(
  fc.constantFrom("a", "x1", "%e", "_subst", "f'", "θ", "s1", "s2", "e5", "apply", "true", "__proto__", "constructor"),
  fc.constantFrom("and", "or", "not", "let", "in", "_", "", "+", "-", "!", "%", "||", "**", "×", "1", "a b"),
  oddText,
);

/** The text of a number, in any spelling. */
const numberText = fc.oneof(
  fc.constantFrom("0", "1", "2", "-1", "-0", "1.0", "100.", ".5", "-.5", "007", "6.02e23", "1E-3", "1e+2"),
  fc.bigInt().map(String),
);

/** Few labels, so that subterms often repeat and patterns often match. */
export const SMALL: Vocabulary = {
  symbols: fc.constantFrom("a", "b"),
  calls: fc.constantFrom(["f", 2], ["g", 1], ["+", 2]),
};

/** All six kinds, from few labels. Equal terms may differ in spelling and in the order of fields. */
export const MIXED: Vocabulary = {
  symbols: fc.constantFrom("a", "b"),
  numbers: fc.constantFrom("1", "1.0", "2"),
  strings: fc.constantFrom("a"),
  calls: fc.constantFrom(["f", 2], ["f", 3], ["f", 0], ["g", 1], ["+", 2]),
  lists: true,
  records: { heads: fc.constantFrom("", "T"), fields: fc.constantFrom("x", "y", "z") },
};

/** All that is hard to print and to read. */
export const ODD: Vocabulary = {
  symbols: oddName,
  numbers: numberText,
  strings: oddText,
  calls: fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...INFIX.keys()), fc.constant(2)) },
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom("-", "not", "!"), fc.constant(1)) },
    { weight: 2, arbitrary: fc.tuple(oddName, fc.nat(3)) },
  ),
  lists: true,
  records: { heads: oddName, fields: oddName },
};

/** Makes a node, asking `next` for each child. */
type Maker = (next: () => Term) => Term;

function makers({ symbols, numbers, strings, calls, lists, records }: Vocabulary) {
  const node = (kind: number, text: string, arity = 0): Maker => {
    return (next) => make(labelOf(kind, text), Array.from({ length: arity }, next));
  };
  const leaves = [symbols.map((name) => node(SYMBOL, name))];
  if (numbers) leaves.push(numbers.map((text) => node(NUMBER, text)));
  if (strings) leaves.push(strings.map((text) => node(STRING, text)));
  const inner = [{ weight: 5, arbitrary: calls.map(([head, arity]) => node(CALL, head, arity)) }];
  if (lists) inner.push({ weight: 1, arbitrary: fc.nat(3).map((arity) => node(LIST, "", arity)) });
  if (records) {
    const fields = fc.uniqueArray(records.fields, { maxLength: 3, selector: (name) => name.normalize() });
    const maker = ([head, names]: [string, string[]]): Maker => {
      return (next) => record(head, names, names.map(next));
    };
    inner.push({ weight: 1, arbitrary: fc.tuple(records.heads, fields).map(maker) });
  }
  return { leaf: fc.oneof(...leaves), inner: fc.oneof(...inner) };
}

/**
 * Terms of up to `size` inner nodes. With `sharing`, about one edge in four leads to a node that is there already.
 *
 * @example
 * fc.assert(fc.property(terms(ODD), (term) => parse(String(term)).congruent(term)), { seed: 1 });
 */
export function terms(vocabulary = MIXED, { size = 10, sharing = true } = {}): fc.Arbitrary<Term> {
  const { leaf, inner } = makers(vocabulary);
  const dice = fc.array(fc.noBias(fc.nat(9999)), { minLength: 8, maxLength: 8 });
  const leaves = fc.array(leaf, { minLength: 3, maxLength: 6 });
  return fc.tuple(fc.array(fc.tuple(inner, dice), { maxLength: size, size: "max" }), leaves).map(([steps, leaves]) => {
    const made: Term[] = [];
    const unused: Term[] = [];
    const keep = (term: Term) => made[made.push(pin(term)) - 1];
    const newLeaf = (roll: number) => keep(leaves[roll % leaves.length](() => made[0]));
    for (const [maker, rolls] of steps) {
      let turn = 0;
      const next = () => {
        const roll = rolls[turn++ % rolls.length];
        if (sharing && roll % 4 === 3 && made.length > 0) return made[(roll >> 2) % made.length];
        return (roll % 4 !== 2 && unused.pop()) || newLeaf(roll >> 2);
      };
      unused.push(keep(maker(next)));
    }
    return copy(unused.pop() ?? newLeaf(0));
  });
}

/** The path to some node of `term`, the same for the same `rolls`. */
export function pathIn(term: Term, rolls: readonly number[]): Path {
  const path = [];
  for (const roll of rolls) {
    if (term.arity === 0) break;
    path.push(stepTo(term, roll % term.arity));
    term = term.child(roll % term.arity);
  }
  return path;
}

/** What `pathIn` takes. */
export const rolls = fc.array(fc.noBias(fc.nat(999)), { maxLength: 5 });

/** The text of `leaf` under `depth` calls of `s`. */
export const chainText = (depth: number, leaf = "z") => "s(".repeat(depth) + leaf + ")".repeat(depth);

/** The text of a DAG of `count + 1` nodes that unfolds to `2^count` leaves. */
export const doublingText = (count: number, leaf = "x") =>
  `let t0 = ${leaf}, ${Array.from({ length: count }, (_, i) => `t${i + 1} = t${i} + t${i}`).join(", ")} in t${count}`;
