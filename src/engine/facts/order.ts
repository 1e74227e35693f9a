import { compareTerms } from "../../dag/value/value";
import type { Relation } from "./relation";

/** Rows in the order of their arguments. Each different value is compared only to rank it; a counting sort does the rest. */
export function sortedRows(rows: readonly number[], facts: Relation): ArrayLike<number> {
  const { terms } = facts.dictionary;
  if (rows.length < terms.length / 16) {
    const compare = (a: number, b: number, at = 0): number =>
      at === facts.arity ? 0 : compareTerms(facts.value(a, at), facts.value(b, at)) || compare(a, b, at + 1);
    return rows.toSorted(compare);
  }
  const ids: number[] = [];
  terms.forEach((term, id) => term && ids.push(id));
  const ranks = new Int32Array(terms.length);
  ids.sort((a, b) => compareTerms(terms[a], terms[b])).forEach((id, rank) => (ranks[id] = rank));
  let sorted: Int32Array = new Int32Array(rows);
  for (let position = facts.arity - 1; position >= 0; position--) [sorted] = groupRows(sorted, facts, position, ranks);
  return sorted;
}

/**
 * A stable counting sort of rows by one argument's id, or by what `ranks` has for that id. The rows for the number `n` then
 * lie from `starts[n]` up to `starts[n + 1]`.
 */
export function groupRows(
  rows: Int32Array,
  facts: Relation,
  position: number,
  ranks?: Int32Array,
): [sorted: Int32Array, starts: Int32Array] {
  const keys = new Int32Array(rows.length);
  const sorted = new Int32Array(rows.length);
  const starts = new Int32Array(facts.dictionary.terms.length + 1);
  for (let i = 0; i < rows.length; i++) {
    const id = facts.id(rows[i], position);
    starts[(keys[i] = ranks ? ranks[id] : id)]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  for (let i = rows.length - 1; i >= 0; i--) sorted[--starts[keys[i]]] = rows[i];
  return [sorted, starts];
}
