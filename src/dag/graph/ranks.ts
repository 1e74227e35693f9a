import { DOWN, flood, race, UP } from "./flood";
import type { Vertex } from "./vertex";

// Cycle detection by a topological order that is kept up as edges are added. A child's rank is never less than its
// parent's, so a path between two vertices stays between their ranks. A search that finds no path gives the vertices
// that it has visited a rank outside that range, so the next search there need not visit them.

/** Whether a path leads down from `from` to `to`, which is in the same DAG. */
export function reaches(from: Vertex, to: Vertex): boolean {
  return from === to || !separate(to, from, 1);
}

/** Readies the ranks for an edge from `parent` to `child`, which must close no cycle. */
export function rankEdge(parent: Vertex, child: Vertex): void {
  separate(parent, child, 0);
}

/**
 * Makes the rank of `upper` at least `gap` less than that of `lower`. It lowers the ranks above `upper`, or raises those
 * below `lower`, whichever are fewer. Gives false if a path leads down from `lower` to `upper`.
 */
function separate(upper: Vertex, lower: Vertex, gap: number): boolean {
  const ceiling = lower.rank - gap;
  const floor = upper.rank + gap;
  if (upper.rank <= ceiling) return true;
  const { firstWon, reached } = race(
    flood(upper, UP, (vertex) => vertex.rank > ceiling, lower),
    flood(lower, DOWN, (vertex) => vertex.rank < floor, upper),
  );
  if (reached.has(firstWon ? lower : upper)) return false;
  for (const vertex of reached) vertex.rank = firstWon ? ceiling : floor;
  return true;
}
