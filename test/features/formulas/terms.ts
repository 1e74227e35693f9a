// Seeded random terms, and a way to ask a store for a value of each.
import { parse, type Term } from "../../../src/index";
import type { Dice } from "../../random/dice";
import { storeWith } from "../../stores";

/** A formula of at most `depth` levels below its top. */
export function formulaText(dice: Dice, depth: number, leaves = ["a", "b", "c", "x", "1", "2"]): string {
  if (depth === 0 || dice.oneIn(5)) return dice.pick(...leaves);
  const part = () => formulaText(dice, depth - 1, leaves);
  return dice.any(
    ...[..."++**-/"].map((operator) => () => `(${part()} ${operator} ${part()})`),
    () => `(-${part()})`,
    () => `f(${part()})`,
  );
}

/** A term of any kind, with odd spellings and sharing, from few enough parts that two are often alike. */
function termText(dice: Dice, depth: number): string {
  if (depth === 0 || dice.oneIn(6)) return dice.pick("x", "y", "1", "1.0", "-2", '"x"', "pi", "f()", "`_`", "at");
  const part = () => termText(dice, depth - 1);
  const fields = () => dice.shuffled(["a", "b", '"c d"']).slice(dice.below(3));
  return dice.any(
    () => `f(${dice.some(1, 3, part)})`,
    () => `(${part()} ${dice.pick("+", "+", "^", "<")} ${part()})`,
    () => `[${dice.some(0, 2, part)}]`,
    () => `${dice.pick("T", "T", "f")}{${fields().map((name) => `${name}: ${part()}`)}}`,
    () => `(let s = ${part()} in f(s, s))`,
  );
}

export const randomTerm = (dice: Dice, depth: number): Term => parse(termText(dice, depth));

/** A record's children in the order of their names, and any other node's as they stand. */
export const childrenOf = (term: Term): readonly Term[] =>
  term.fields ? [...term.fields.keys()].sort().map((name) => term.fields.get(name)) : term.children;

/** The text of a node like `term` over other children, which are in the order of `childrenOf`. */
export function nodeText(term: Term, children: string[]): string {
  if (term.kind === "call") return `\`${term.head}\`(${children})`;
  if (term.kind === "list") return `[${children}]`;
  if (!term.fields) return String(term);
  return `${term.head}{${[...term.fields.keys()].sort().map((name, i) => `${JSON.stringify(name)}: ${children[i]}`)}}`;
}

/** A term with a few of its parts replaced. */
export function mutated(dice: Dice, term: Term): Term {
  const text = (node: Term): string => (dice.oneIn(7) ? termText(dice, 1) : nodeText(node, childrenOf(node).map(text)));
  return parse(text(term));
}

/** What `value` gives with each term as `?f`. */
export function valuesOf(terms: (Term | string)[], value: string, clauses = "", params = {}): Term[] {
  const store = storeWith(...terms.map((term) => (typeof term === "string" ? parse(term) : term)));
  return store.find(`?f at root ${clauses} select ${value} as ?v`, params).map(({ bindings }) => bindings.v);
}

/** `inner` under `depth` calls of `f`. */
export const nested = (depth: number, inner: string): string => "f(".repeat(depth) + inner + ")".repeat(depth);

/** A DAG of `levels` nodes that stands for a tree with 2^levels copies of `inner`. */
export const doubled = (levels: number, inner: string, operator = "^"): string =>
  `let s0 = ${inner}, ${Array.from({ length: levels }, (_, i) => `s${i + 1} = s${i} ${operator} s${i}`)} in s${levels}`;
