import { closure, UP } from "../../dag/graph/flood";
import type { TermVertex } from "../../dag/graph/term-vertex";
import type { Link, Vertex } from "../../dag/graph/vertex";
import { indexOfStep, type Path, type Step, stepTo } from "../../dag/path";
import type { Term } from "../../dag/term";

/** The links that one DAG method has set. */
export type Edit = readonly Link[];

/**
 * The deepest path that covers `edits`, and leads to a node both in `before` and in the edited `root`, which must be
 * up to date as a term. As with `set`, a shared node's first path stands for all of them.
 */
export function coveringPath(before: Term, root: TermVertex, edits: readonly Edit[]): Path {
  const path: Step[] = [];
  let after = root.source!;
  for (const index of coveringIndexes(root, edits)) {
    if (index >= after.arity) break;
    const step = stepTo(after, index);
    const former = indexOfStep(before, step);
    if (former < 0) break;
    path.push(step);
    [before, after] = [before.child(former), after.child(index)];
  }
  return path;
}

/**
 * The common prefix of the paths to the edits. An edit of a shared node has several places, of which the first in
 * pre-order counts.
 */
function coveringIndexes(root: TermVertex, edits: readonly Edit[]): number[] {
  const places = placesOf(edits, root);
  const ahead = closure(places.keys(), UP);
  const met = new Set<Edit>();
  const open = [root];
  const positions = [-1];
  let first: number[] | undefined;
  let common = 0;
  let unchanged = 0;
  while (open.length > 0 && met.size < edits.length) {
    const level = open.length - 1;
    const { children, node } = open[level];
    unchanged = Math.min(unchanged, level);
    if (++positions[level] === children.length) {
      open.pop();
      positions.pop();
      continue;
    }
    const index = node.tag.indexAt(positions[level]);
    for (const edit of places.get(open[level])?.get(index) ?? []) {
      if (met.has(edit)) continue;
      met.add(edit);
      if (first === undefined) {
        first = open.map((vertex, i) => vertex.node.tag.indexAt(positions[i]));
        unchanged = first.length;
      }
      common = unchanged;
    }
    const child = children[index];
    if (child && ahead.delete(child)) {
      open.push(child as TermVertex);
      positions.push(-1);
    }
  }
  return first?.slice(0, common) ?? [];
}

/** For each parent that is still in the DAG of `root`, and each of its indexes, the edits made there. */
function placesOf(edits: readonly Edit[], root: Vertex): Map<Vertex, Map<number, Edit[]>> {
  const places = new Map<Vertex, Map<number, Edit[]>>();
  for (const edit of edits) {
    for (const { parent, index } of edit) {
      if (parent.component !== root.component) continue;
      if (!places.has(parent)) places.set(parent, new Map());
      const byIndex = places.get(parent)!;
      if (!byIndex.has(index)) byIndex.set(index, []);
      byIndex.get(index)!.push(edit);
    }
  }
  return places;
}
