import { call, list, record } from "../../src/dag/build";
import type { Term } from "../../src/index";
import { compareFractions, fractionOf, termOf } from "./numbers";

/** A term, or no value. */
export type Value = Term | undefined;

/** The first difference between two sequences. A prefix comes first. */
export function lexically<T>(a: readonly T[], b: readonly T[], compare: (x: T, y: T, i: number) => number): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const difference = compare(a[i], b[i], i);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

const byCodePoints = (a: string, b: string) => lexically([...a], [...b], (x, y) => x.codePointAt(0) - y.codePointAt(0));

/** The characters of a string or a symbol. */
export const textOf = (value: Value) => value?.value ?? value?.name;

const REST = 4;
const rankOf = (value: Value) => (fractionOf(value) ? 0 : ({ string: 1, symbol: 2, list: 3 }[value?.kind] ?? REST));

/** The order of `order by`: numbers, strings, symbols, lists, and then the rest, which all tie. */
export function inOrder(a: Value, b: Value): number {
  const rank = rankOf(a);
  if (rank !== rankOf(b) || rank === REST) return rank - rankOf(b);
  if (rank === 0) return compareFractions(fractionOf(a), fractionOf(b));
  return a.kind === "list" ? lexically(a.children, b.children, inOrder) : byCodePoints(textOf(a), textOf(b));
}

/** The order of distinct rows, groups and facts: by each column in turn, and by its text where that ties. */
export function byColumns(a: readonly Value[], b: readonly Value[]): number {
  const byText = (x: Value, y: Value) => (x && y ? byCodePoints(String(x), String(y)) : Number(!x) - Number(!y));
  return lexically(a, b, (x, y) => inOrder(x, y) || byText(x, y));
}

/** A guard's `==`: numbers by value, and all else as by `equals`. */
export const areEqual = (a: Term, b: Term) => (rankOf(a) === 0 ? inOrder(a, b) === 0 : a.equals(b));

/** A guard's `<`. It is NaN for two values of which neither is less, greater or the same. */
export function compared(a: Value, b: Value): number {
  if (!a || !b || rankOf(a) !== rankOf(b)) return NaN;
  if (rankOf(a) === REST) return a.equals(b) ? 0 : NaN;
  return a.kind === "list" ? lexically(a.children, b.children, compared) : inOrder(a, b);
}

/** The value in plain spelling, as a tree. */
export function plain(value: Value): Value {
  if (value?.kind === "number") return termOf(fractionOf(value));
  if (value?.kind === "list") return list(value.children.map(plain));
  if (value?.kind === "call") return call(value.head, value.children.map(plain));
  if (value?.kind !== "record") return value;
  const names = [...value.fields.keys()].sort();
  const values = names.map((name) => plain(value.fields.get(name)));
  return record(value.head, names, values);
}

/** The same text for sequences of values that `equals` cannot tell apart. */
export const identityOf = (values: readonly Value[]) => JSON.stringify(values.map(plain));
