// Whether a stored term is an edge of a graph, and which of its parts are the ends. No store says so, so this guesses.
import type { ReadonlyStore, Term } from "livedag";
import { spelledField, spelledHead } from "../rows/questions";

export interface EdgeShape {
  /** The pattern of such edges, with these patterns for the ends. */
  pattern(from: string, to: string): string;
  /** The ends of a term that has this shape, and its cost if it has one. */
  partsOf(term: Term): { from: Term; to: Term; cost?: Term } | undefined;
}

/** What people call the two ends of an edge. */
const USUAL_NAMES = ["from to", "source target", "src dst", "src dest", "origin destination", "parent child"];
/** How many records, and how many of their fields, are compared to find two that hold the same values. */
const [SAMPLE, MOST_FIELDS] = [300, 10];

const isLeaf = ({ kind }: Term): boolean => kind === "symbol" || kind === "string" || kind === "number";

/** The shape of `term` as an edge. `fact` is what a view or a path source has made of it, if any has. */
export function edgeShapeOf(store: ReadonlyStore, term: Term, fact?: Term): EdgeShape | undefined {
  const named = (fact?.children ?? []).flatMap((child) => (child.kind === "list" ? child.children : [child]));
  const inFact = (value: Term): boolean => named.some((each) => each.equals(value));
  if (term.kind === "call") {
    const isEdge = term.arity >= 2 && term.children.every(isLeaf) && term.children.slice(0, 2).every(inFact);
    return isEdge ? callShape(term) : undefined;
  }
  if (!term.fields) return undefined;
  const { fields } = term;
  const names = [...fields.keys()].filter((name) => isLeaf(fields.get(name)!)).slice(0, MOST_FIELDS);
  const pairs = names.flatMap((a) => names.filter((b) => b !== a).map((b) => [a, b] as const));
  const usual = pairs.find((pair) => USUAL_NAMES.includes(pair.join(" ").toLowerCase()));
  if (usual) return recordShape(term.head!, ...usual);

  const sample = store.find(`${spelledHead(term.head!)}{}`, {}, { limit: SAMPLE }).map((row) => row.term.fields!);
  const values = new Map(
    names.map((name) => [
      name,
      new Set(
        sample
          .flatMap((each) => each.get(name) ?? [])
          .filter(isLeaf)
          .map(String),
      ),
    ]),
  );
  const position = (name: string): number => named.findIndex((each) => each.equals(fields.get(name)!));
  const overlap = ([a, b]: readonly [string, string]): number => {
    // Two columns of numbers often share values by chance, so for those the fact must name both.
    const confirmed = position(a) >= 0 && position(a) < position(b);
    if (!confirmed && (fields.get(a)!.kind === "number" || names.indexOf(a) > names.indexOf(b))) return 0;
    const common = [...values.get(a)!].filter((value) => values.get(b)!.has(value) && !IS_CONSTANT.test(value)).length;
    return confirmed && common > 0 ? common + SAMPLE : common;
  };
  const [best] = pairs.filter((pair) => overlap(pair) > 0).sort((one, other) => overlap(other) - overlap(one));
  return best && recordShape(term.head!, ...best);
}

const IS_CONSTANT = /^"?(?:true|false|null|yes|no|)"?$/i;

function recordShape(head: string, start: string, end: string): EdgeShape {
  return {
    pattern: (from, to) => `${spelledHead(head)}{${spelledField(start)}: ${from}, ${spelledField(end)}: ${to}}`,
    partsOf(term) {
      const [from, to] = [term.fields?.get(start), term.fields?.get(end)];
      if (!from || !to || (head !== "" && term.head !== head)) return undefined;
      const numbers = [...term.fields!].filter(
        ([name, { kind }]) => kind === "number" && ![start, end, "id"].includes(name),
      );
      return { from, to, cost: numbers.length === 1 ? numbers[0][1] : undefined };
    },
  };
}

function callShape({ head, arity }: Term): EdgeShape {
  return {
    pattern: (from, to) => `${spelledHead(head!)}(${from}, ${to}${", _".repeat(arity - 2)}) from "*"`,
    partsOf(term) {
      const [from, to, cost] = term.children;
      return term.kind === "call" && term.head === head && term.arity === arity ? { from, to, cost } : undefined;
    },
  };
}
