import { equal } from "../equality";
import { mix } from "../hash";
import { CALL, LIST, NUMBER, STRING, SYMBOL } from "../label";
import type { Term } from "../term";
import { print } from "../text/printer";
import { Rational } from "./rational";
import { plainSpelling } from "./spelling";

/** What a guard computes. Undefined is no value. */
export type Value = Term | Rational | undefined;

export function asNumber(value: Value): Rational | undefined {
  return value === undefined || value instanceof Rational ? value : Rational.of(value);
}

export function asTerm(value: Value): Term | undefined {
  return value instanceof Rational ? value.toTerm() : value;
}

/** The text of a string or a symbol. */
export function asText(value: Value): string | undefined {
  if (value === undefined || value instanceof Rational) return undefined;
  return value.label.kind === STRING || value.label.kind === SYMBOL ? value.label.name : undefined;
}

function hasKind(value: Value, kind: number): boolean {
  return value !== undefined && !(value instanceof Rational) && value.label.kind === kind;
}

export function asList(value: Value): Term | undefined {
  return hasKind(value, LIST) ? (value as Term) : undefined;
}

/** Whether `value` is the symbol with this name, such as `true` or `null`. */
export function isSymbol(value: Value, name: string): boolean {
  return hasKind(value, SYMBOL) && (value as Term).label.name === name;
}

/** A guard's `==`: numbers by value, and other terms as by `equals`. */
export function equalValues(a: Value, b: Value): boolean {
  if (a === undefined || b === undefined) return false;
  if (!(a instanceof Rational) && !(b instanceof Rational)) {
    if (equal(a, b)) return true;
    if (a.first === undefined && b.first === undefined) return false;
  }
  return compareNumbers(a, b) === 0;
}

/**
 * A hash that is the same for values that are `equalValues`, such as `14/2` and `7`. For all but a quotient it is the
 * term's hash.
 */
export function hashValue(value: Term | Rational): number {
  return value instanceof Rational || value.label.kind !== CALL ? value.hash : (Rational.of(value) ?? value).hash;
}

/** One `hashValue` for several values in a row. An index by it serves both a join and a guard's `==`. */
export function hashOfValues(values: readonly Term[]): number {
  let hash = 0;
  for (let i = 0; i < values.length; i++) hash = mix(hash, hashValue(values[i]));
  return hash;
}

/**
 * A guard's `<`: below, at or above zero for two numbers, two strings, two symbols or two lists, and NaN for all else.
 * Of two lists, the first elements that differ decide.
 */
export function compareValues(a: Value, b: Value): number {
  const x = asText(a);
  if (x !== undefined) {
    const y = asText(b);
    return y !== undefined && (a as Term).label.kind === (b as Term).label.kind ? compareText(x, y) : NaN;
  }
  return asList(a) && asList(b) ? compareLists(a as Term, b as Term, compareValues) : compareNumbers(a, b);
}

const isNumeral = (value: Value): value is Term => hasKind(value, NUMBER);

function compareNumbers(a: Value, b: Value): number {
  if (isNumeral(a) && isNumeral(b)) {
    // Rounding to a double keeps the order, so only numbers that round alike need a closer look.
    if (a.label.equals(b.label)) return 0;
    const x = Number(a.label.name);
    const y = Number(b.label.name);
    if (x !== y) return x < y ? -1 : 1;
  }
  const m = asNumber(a);
  const n = m && asNumber(b);
  return m && n ? m.compare(n) : NaN;
}

/** By code point, which is not the order of UTF-16 units. */
export function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** Element by element, and then by length. `compare` is asked about all pairs but those of two lists. */
function compareLists(a: Term, b: Term, compare: (a: Term, b: Term) => number): number {
  const open = [{ a, b, done: 0 }];
  /** The pairs of inner lists that have been entered. With sharing, one pair may be reached in very many ways. */
  let entered: Map<Term, Set<Term>> | undefined;
  for (let top; (top = open.at(-1));) {
    if (top.done === top.a.arity || top.done === top.b.arity) {
      if (top.a.arity !== top.b.arity) return top.a.arity - top.b.arity;
      open.pop();
      continue;
    }
    const x = top.a.child(top.done);
    const y = top.b.child(top.done++);
    if (x === y) continue;
    if (x.label.kind !== LIST || y.label.kind !== LIST) {
      const difference = equal(x, y) ? 0 : compare(x, y);
      if (difference !== 0) return difference;
      continue;
    }
    const partners = (entered ??= new Map<Term, Set<Term>>()).get(x) ?? new Set<Term>();
    if (!partners.has(y)) open.push({ a: x, b: y, done: 0 });
    entered.set(x, partners.add(y));
  }
  return 0;
}

const [NUMBERS, STRINGS, SYMBOLS, LISTS, THE_REST] = [0, 1, 2, 3, 4];

/** Where a value's kind stands in `order by`, from 0: numbers, strings, symbols, lists, and then the rest. */
export function rankOf(value: Value): number {
  if (value === undefined) return THE_REST;
  if (value instanceof Rational) return NUMBERS;
  const { kind } = value.label;
  if (kind === NUMBER || (kind === CALL && Rational.of(value))) return NUMBERS;
  return kind === STRING ? STRINGS : kind === SYMBOL ? SYMBOLS : kind === LIST ? LISTS : THE_REST;
}

/** Whether a value is a number, a string or a symbol. Within each of these kinds, `<` and `order by` agree. */
export function isAtomic(value: Value): boolean {
  return rankOf(value) < LISTS;
}

/** The order of `order by`. Calls, records and missing values all tie with each other. */
export function compareOrder(a: Value, b: Value): number {
  if (isNumeral(a) && isNumeral(b)) return compareNumbers(a, b);
  const rank = rankOf(a);
  const difference = rank - rankOf(b);
  if (difference !== 0 || rank === THE_REST) return difference;
  if (rank === NUMBERS) return compareNumbers(a, b);
  if (rank === LISTS) return compareLists(a as Term, b as Term, compareOrder);
  return compareText((a as Term).label.name, (b as Term).label.name);
}

/** Reduces a quotient, or makes it a decimal. Terms that a guard's `==` finds equal then are `equal` too. */
export function byValue(term: Term): Term {
  return (term.label.kind === CALL && Rational.of(term)?.toTerm()) || term;
}

/**
 * The order of `order by`, and where that ties, of the texts in plain spelling. No value comes last.
 * It is a total order: two terms tie only if they are equal.
 */
export function compareTerms(a: Term | undefined, b: Term | undefined): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
  return (
    compareOrder(a, b) ||
    (equal(a, b) ? 0 : compareText(openingOf(a), openingOf(b)) || compareByText(plainSpelling(a), plainSpelling(b)))
  );
}

/** Texts are printed only as far as it takes to tell them apart, since one may be far larger than its DAG. */
const FIRST_WIDTH = 96;
const WIDTHS = [1024, 65_536];

/** The start of each term's text. A sort compares each term many times, and printing would be most of its work. */
const openings = new WeakMap<Term, string>();

function openingOf(term: Term): string {
  let opening = openings.get(term);
  if (opening === undefined) openings.set(term, (opening = startOfText(plainSpelling(term), FIRST_WIDTH)));
  return opening;
}

/** The first `width` characters. A few more are printed, since `print` ends a shortened text with "…". */
export function startOfText(term: Term, width: number): string {
  return print(term, width + 3).slice(0, width);
}

/** For terms that are not equal. Where the texts agree for longer than all `WIDTHS`, the first differing node decides. */
function compareByText(a: Term, b: Term): number {
  for (const width of WIDTHS) {
    const [x, y] = [startOfText(a, width), startOfText(b, width)];
    if (x !== y) return compareText(x, y);
  }
  while (a.label.equals(b.label) && a.arity === b.arity) {
    let i = 0;
    while (equal(a.child(i), b.child(i))) i++;
    [a, b] = [a.child(i), b.child(i)];
  }
  return a.label.kind - b.label.kind || compareText(a.label.canonical, b.label.canonical) || a.arity - b.arity;
}
