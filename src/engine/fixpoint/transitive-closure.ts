import type { LinearJoin } from "../../query/plan/logical";
import type { Adjacency } from "../facts/adjacency";
import { type Relation, TOTAL } from "../facts/relation";

/**
 * Whether a rule that derives the relation which it reads only moves one argument along an edge, and keeps at most one
 * other as it is. `reach(?a, ?c): reach(?a, ?b), Edge{from: ?b, to: ?c}` is such a rule.
 */
export function isTransitive({ key, head }: LinearJoin): boolean {
  return !!key && head.length <= 2 && head.every((from, i) => (i === key.position ? from < 0 : from === i));
}

/**
 * Adds all that follows from the present facts by a transitive rule. It makes one breadth-first search for each value of
 * the argument that is kept. That needs no hash table of facts, which outgrows the processor's cache, and is where round
 * after round of joins spends its time. It does not count derivations, so no fact may be taken out later.
 */
export function closeTransitively(
  facts: Relation,
  join: LinearJoin,
  adjacency: Adjacency,
  charge: (derivations: number) => void,
): void {
  const moved = join.key!.position;
  const kept = 1 - moved;
  const values = facts.dictionary.terms.length;
  const { starts, targets } = successors(adjacency, join, values);

  // The facts with one kept value form a list, which `first` and `next` link. With one argument, there is one list.
  const first = new Int32Array(values);
  const next = new Int32Array(facts.span);
  for (let row = 1; row < next.length; row++) {
    const group = facts.arity === 2 ? facts.id(row, kept) : 1;
    next[row] = first[group];
    first[group] = row;
  }

  /** By value: the last group whose search has come to it. */
  const reachedBy = new Int32Array(values);
  const queue = new Int32Array(values);
  const ids = new Int32Array(2);
  for (let group = 1; group < values; group++) {
    let [end, derivations] = [0, 0];
    for (let row = first[group]; row !== 0; row = next[row]) reachedBy[(queue[end++] = facts.id(row, moved))] = group;
    ids[kept] = group;
    for (let at = 0; at < end; at++) {
      const [from, to] = [starts[queue[at]], starts[queue[at] + 1]];
      derivations += to - from;
      for (let edge = from; edge < to; edge++) {
        const target = targets[edge];
        if (reachedBy[target] === group) continue;
        reachedBy[target] = group;
        ids[moved] = queue[end++] = target;
        facts.add(facts.append(ids), TOTAL, 1);
      }
    }
    if (derivations > 0) charge(derivations);
  }
}

/** The edges as compressed sparse rows: the value `id` leads to the `targets` from `starts[id]` up to `starts[id + 1]`. */
function successors(
  adjacency: Adjacency,
  { key, head }: LinearJoin,
  values: number,
): { starts: Int32Array; targets: number[] } {
  const { edges } = adjacency;
  const column = ~head[key!.position];
  const starts = new Int32Array(values + 1);
  const targets: number[] = [];
  for (let id = 1; id < values; id++) {
    for (let edge = edges.dictionary.terms[id] ? adjacency.first(id) : 0; edge !== 0; edge = adjacency.next(edge, id))
      if (key!.byValue || edges.id(edge, 0) === id) targets.push(edges.id(edge, column));
    starts[id + 1] = targets.length;
  }
  return { starts, targets };
}
