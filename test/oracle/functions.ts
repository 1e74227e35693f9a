import { list, string, symbol } from "../../src/dag/build";
import type { Term } from "../../src/index";
import { nodesOf } from "./nodes";
import { fractionOf, integer } from "./numbers";
import { areEqual, compared, textOf, type Value } from "./order";

export const truth = (holds: boolean): Term => symbol(String(holds));
export const counts = (value: Value): boolean => value !== undefined && value.name !== "null";

export function globbed(glob: string, text: string): boolean {
  const literals = glob
    .split("*")
    .map((part) => part.replace(/[^\w]/g, (char) => (char < "\x7f" ? `\\${char}` : char)));
  return new RegExp(`^${literals.join(".*")}$`, "s").test(text);
}

/** Tests of terms. They are asked only if every argument has a value. */
export const TESTS: Record<string, (...terms: Term[]) => boolean> = {
  "=": areEqual,
  "==": areEqual,
  "<": (a, b) => compared(a, b) < 0,
  ">": (a, b) => compared(a, b) > 0,
  "<=": (a, b) => compared(a, b) <= 0 && isOrdered(a),
  ">=": (a, b) => compared(a, b) >= 0 && isOrdered(a),
  in: (a, all) => all.kind === "list" && all.children.some((b) => areEqual(a, b)),
  glob: (a, glob) => textOf(a) !== undefined && globbed(glob.value, textOf(a)),
  number: (a) => fractionOf(a) !== undefined,
  integer: (a) => fractionOf(a)?.[1] === 1n,
  symbol: (a) => a.kind === "symbol",
  string: (a) => a.kind === "string",
  congruent: (a, b) => a.congruent(b),
  bound: () => true,
  regex: (text, source) => textOf(text) !== undefined && new RegExp(textOf(source), "u").test(textOf(text)),
  includes: (whole, part) =>
    whole.kind === "list"
      ? TESTS.in(part, whole)
      : textOf(part) !== undefined && !!textOf(whole)?.includes(textOf(part)),
};

const isOrdered = (term: Term) => fractionOf(term) !== undefined || (term.kind !== "call" && term.kind !== "record");
const depthOf = (term: Term) => 1 + Math.max(0, ...term.children.map(depthOf));
const ofText = (term: Term, make: (text: string) => Term) =>
  textOf(term) === undefined ? undefined : make(textOf(term));

const ofTexts =
  (make: (...texts: string[]) => Value) =>
  (...terms: Term[]) =>
    terms.map(textOf).includes(undefined) ? undefined : make(...terms.map(textOf));

function extract(text: string, source: string): Value {
  const match = new RegExp(source, "u").exec(text) ?? [];
  const part = match.length > 1 ? match[1] : match[0];
  return part === undefined ? undefined : string(part);
}

function range(from: Term, to: Term): Value {
  if (!TESTS.number(from) || !TESTS.number(to)) return undefined;
  const candidates = Array.from({ length: 100 }, (_, i) => integer(i - 50));
  return list(candidates.filter((n) => compared(from, n) <= 0 && compared(n, to) < 0));
}

function get(whole: Term, key: Term): Value {
  if (whole.kind === "list") return whole.children.find((_, i) => areEqual(integer(i), key));
  return whole.fields?.get(textOf(key));
}

function iso(n: Term): Value {
  if (!TESTS.number(n)) return undefined;
  const [p, q] = fractionOf(n);
  return string(new Date(Math.floor(Number(p) / Number(q))).toISOString());
}

function slice(whole: Term, ...bounds: Term[]): Value {
  if (!bounds.every((bound) => TESTS.integer(bound))) return undefined;
  const [from, to] = bounds.map((bound) => Number(fractionOf(bound)[0]));
  if (whole.kind === "list") return list(whole.children.slice(from, to));
  return ofText(whole, (text) => string([...text].slice(from, to).join("")));
}

/** Functions of terms, arithmetic aside. They are asked only if every argument has a value. */
export const FUNCTIONS: Record<string, (...terms: Term[]) => Value> = {
  size: (a) => integer(nodesOf(undefined, a).length),
  depth: (a) => integer(depthOf(a)),
  arity: (a) => integer(a.children.length),
  head: (a) => (a.head === undefined ? undefined : symbol(a.head)),
  length: (a) => (a.kind === "list" ? integer(a.children.length) : ofText(a, (text) => integer([...text].length))),
  slice,
  lower: (a) => ofText(a, (text) => string(text.toLowerCase())),
  upper: (a) => ofText(a, (text) => string(text.toUpperCase())),
  get,
  range,
  iso,
  trim: ofTexts((text) => string(text.replace(/^\s+|\s+$/g, ""))),
  split: ofTexts((text, separator) => list((separator ? text.split(separator) : [...text]).map(string))),
  replace: ofTexts((text, old, now) => string(old ? text.split(old).join(now) : text)),
  extract: ofTexts(extract),
  // These two know only the texts that the random queries make.
  fold: ofTexts((text) => string(text.toLowerCase().replaceAll("é", "e"))),
  epoch: ofTexts((text) => (text.endsWith("Z") ? integer(Date.parse(text)) : undefined)),
  concat: (...parts) => string(parts.map((part) => textOf(part) ?? String(part)).join("")),
};
