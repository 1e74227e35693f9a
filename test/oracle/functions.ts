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
  includes: (whole, part) =>
    whole.kind === "list"
      ? TESTS.in(part, whole)
      : textOf(part) !== undefined && !!textOf(whole)?.includes(textOf(part)),
};

const isOrdered = (term: Term) => fractionOf(term) !== undefined || (term.kind !== "call" && term.kind !== "record");
const depthOf = (term: Term) => 1 + Math.max(0, ...term.children.map(depthOf));
const ofText = (term: Term, make: (text: string) => Term) =>
  textOf(term) === undefined ? undefined : make(textOf(term));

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
  concat: (...parts) => string(parts.map((part) => textOf(part) ?? String(part)).join("")),
};
