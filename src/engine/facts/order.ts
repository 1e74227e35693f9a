import { compareTerms } from "../../dag/value/value";
import type { Relation } from "./relation";

/** Rows in the order of their arguments. Each different value is compared only to rank it; a counting sort does the rest. */
export function sortedRows(rows: readonly number[], facts: Relation): Iterable<number> {
  const { terms } = facts.dictionary;
  if (rows.length < terms.length / 16) {
    const compare = (a: number, b: number, at = 0): number =>
      at === facts.arity ? 0 : compareTerms(facts.value(a, at), facts.value(b, at)) || compare(a, b, at + 1);
    return rows.toSorted((a, b) => compare(a, b));
  }
  const ids = [...terms.keys()].filter((id) => terms[id]).sort((a, b) => compareTerms(terms[a], terms[b]));
  const ranks = new Int32Array(terms.length);
  ids.forEach((id, rank) => (ranks[id] = rank));
  let from = Int32Array.from(rows);
  let to = new Int32Array(rows.length);
  for (let position = facts.arity - 1; position >= 0; position--) {
    const starts = new Int32Array(ids.length + 1);
    for (let i = 0; i < from.length; i++) starts[ranks[facts.id(from[i], position)] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    for (let i = 0; i < from.length; i++) to[starts[ranks[facts.id(from[i], position)]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
