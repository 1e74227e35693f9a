import type { Vertex } from "./vertex";

/** The vertices that one step leads to. */
type Direction = (vertex: Vertex) => Iterable<Vertex | null | undefined>;
/** A search that pauses after each edge, and ends with the vertices that it has reached. */
type Flood = Generator<void, Set<Vertex>>;

export const UP: Direction = (vertex) => vertex.parents();
/** Down to the children that are unfolded. */
export const DOWN: Direction = (vertex) => vertex.children;

/** Spreads from `start` to the vertices that `admit` lets in, asking once for each edge. It ends early at `goal`. */
export function* flood(start: Vertex, direction: Direction, admit?: (vertex: Vertex) => boolean, goal?: Vertex): Flood {
  const reached = new Set<Vertex>().add(start);
  // A Set's iterator also visits the entries that are added on the way.
  for (const vertex of reached) {
    for (const next of direction(vertex)) {
      if (next && (admit === undefined || admit(next))) {
        reached.add(next);
        if (next === goal) return reached;
      }
      yield;
    }
  }
  return reached;
}

/** Runs two searches in step until one ends, so that the pair costs what the smaller one does. */
export function race(first: Flood, second: Flood): { firstWon: boolean; reached: Set<Vertex> } {
  for (let firstWon = true; ; firstWon = !firstWon) {
    const step = (firstWon ? first : second).next();
    if (step.done) return { firstWon, reached: step.value };
  }
}

/** `starts`, and all the vertices that they lead to in this direction. */
export function closure(starts: Iterable<Vertex>, direction: Direction): Set<Vertex> {
  const reached = new Set(starts);
  for (const vertex of reached) for (const next of direction(vertex)) if (next) reached.add(next);
  return reached;
}
