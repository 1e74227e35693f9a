import type { LinearJoin } from "../../query/plan/logical";
import type { Adjacency } from "../facts/adjacency";
import { groupRows } from "../facts/order";
import type { Relation } from "../facts/relation";

/**
 * Whether a rule that derives the relation which it reads only moves one argument along an edge, and keeps at most one
 * other as it is. `reach(?a, ?c): reach(?a, ?b), Edge{from: ?b, to: ?c}` is such a rule.
 */
export function isTransitive({ key, head }: LinearJoin): boolean {
  return key?.byValue === false && head.length <= 2 && head.every((from, i) => from === (i === key.position ? ~1 : i));
}

/**
 * Adds all that follows by a transitive rule from the facts from the row `from` on. `moved` is the argument that it moves.
 * It makes one breadth-first search for each value of the other one. That needs no hash table of facts, which outgrows the
 * processor's cache, and is where round after round of joins spends its time. It does not count derivations, so no fact
 * may be taken out later.
 */
export function closeTransitively(
  facts: Relation,
  from: number,
  moved: number,
  adjacency: Adjacency,
  charge: (derivations: number) => void,
): void {
  const kept = 1 - moved;
  const values = facts.dictionary.terms.length;
  const [targets, starts] = adjacency.compressed();
  const all = new Int32Array(facts.rows());
  // Facts with one argument are all in one group.
  const [rows, groups] = facts.arity === 2 ? groupRows(all, facts, kept) : [all, Int32Array.of(0, 0, all.length)];

  /** By value: the last group whose search has come to it. */
  const reachedBy = new Int32Array(values);
  const queue = new Int32Array(values);
  const ids = new Int32Array(2);
  for (let group = 1; group < groups.length - 1; group++) {
    let known = 0;
    for (let i = groups[group]; i < groups[group + 1]; i++) {
      const id = facts.id(rows[i], moved);
      reachedBy[id] = group;
      if (rows[i] >= from) queue[known++] = id;
    }
    const end = search(starts, targets, queue, known, reachedBy, group);
    let derivations = 0;
    ids[kept] = group;
    for (let at = 0; at < end; at++) {
      const id = (ids[moved] = queue[at]);
      derivations += starts[id + 1] - starts[id];
      if (at >= known) facts.append(ids);
    }
    charge(derivations);
  }
}

/**
 * Adds to `queue` all that its values up to `end` lead to, unless it has the `mark`, and gives the new end. Nearly all
 * the time goes here in a dense graph, and a small function is compiled soonest.
 */
function search(
  starts: Int32Array,
  targets: Int32Array,
  queue: Int32Array,
  end: number,
  marks: Int32Array,
  mark: number,
): number {
  for (let at = 0; at < end; at++) {
    for (let edge = starts[queue[at]], last = starts[queue[at] + 1]; edge < last; edge++) {
      const target = targets[edge];
      if (marks[target] !== mark) marks[(queue[end++] = target)] = mark;
    }
  }
  return end;
}
