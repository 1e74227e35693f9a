import { equal } from "../../dag/equality";
import { STRING, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { Rational } from "./rational";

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

/** A guard's `==`. */
export function equalValues(a: Value, b: Value): boolean {
  if (a === undefined || b === undefined) return false;
  if (!(a instanceof Rational) && !(b instanceof Rational)) {
    if (equal(a, b)) return true;
    if (a.first === undefined && b.first === undefined) return false;
  }
  return compareValues(a, b) === 0;
}

/** Below, at or above zero for two numbers, two strings or two symbols, and NaN for all else. */
export function compareValues(a: Value, b: Value): number {
  const [x, y] = [asText(a), asText(b)];
  if (x !== undefined && y !== undefined) return (a as Term).kind === (b as Term).kind ? compareText(x, y) : NaN;
  const [m, n] = [asNumber(a), asNumber(b)];
  return m && n ? m.compare(n) : NaN;
}

/** By code point, which is not the order of UTF-16 units. */
function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** A value made ready for `order by`: numbers, then strings, then symbols, then the rest. */
export type SortKey = readonly [rank: number, value: Value];

export function sortKey(value: Value): SortKey {
  const number = asNumber(value);
  if (number) return [0, number];
  return asText(value) === undefined ? [3, undefined] : [(value as Term).label.kind === STRING ? 1 : 2, value];
}

export function compareSortKeys(a: SortKey, b: SortKey): number {
  return a[0] - b[0] || compareValues(a[1], b[1]) || 0;
}
