// The work on graphs: the whole closure, what one vertex reaches, and edges that go and come back.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { random } from "./random";

export type Pair = [from: string, to: string];

export interface Graph {
  name: string;
  edges: Pair[];
  /** The vertices to start from. */
  starts: string[];
  /** The edges to delete and put back, one after the other. */
  cuts: Pair[];
}

/** How long some work took, and its answers as text. */
export interface Timing {
  ms: number;
  answers: string[];
}

/** What one system has measured. It leaves out the work that it is not compared on. */
export interface Timings {
  /** To count the pairs of the closure. */
  count?: Timing;
  /** To get them all as JavaScript values. */
  rows?: Timing;
  /** The mean for one of `starts`. */
  reach?: Timing;
  /** The mean for one of `cuts`, with the closure's size after the delete and after the insert. */
  cuts?: Timing;
  /** Why there is nothing to report. */
  absent?: string;
}

/** A short text that is the same for the same pairs in any order. */
export const digestOf = (pairs: Pair[]): string =>
  createHash("sha256").update(pairs.map(String).sort().join("\n")).digest("hex");

/** A hierarchy in which a few vertices have two parents. */
function taxonomy(): Pair[] {
  const { below } = random(4);
  return Array.from({ length: 30_000 }, (_, i) => i + 1).flatMap((child) => {
    const parents = new Set([below(child), ...(below(50) === 0 ? [below(child)] : [])]);
    return [...parents].map((parent): Pair => [`v${child}`, `v${parent}`]);
  });
}

/** A network that is dense with cycles: routes in both directions, most of them to a few hubs. */
export function routes(): Pair[] {
  const { below } = random(5);
  const edges = new Map<string, Pair>();
  while (edges.size < 3000) {
    const pair: Pair = [`v${below(200)}`, `v${below(1 + below(60))}`];
    if (pair[0] !== pair[1]) for (const edge of [pair, pair.toReversed() as Pair]) edges.set(String(edge), edge);
  }
  return [...edges.values()];
}

/** The first two columns of a table without quotes, below its header. */
function edgesIn(file: string): Pair[] {
  const lines = readFileSync(file, "utf8").trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(",", 2) as Pair);
}

/** Two generated graphs, or those in `hypernyms.csv` and `flights.csv` of a folder. */
export function graphs(folder: string | undefined): Graph[] {
  const named = folder
    ? ["hypernyms.csv", "flights.csv"].map((name) => ({ name, edges: edgesIn(join(folder, name)) }))
    : [
        { name: "a taxonomy", edges: taxonomy() },
        { name: "a network of routes", edges: routes() },
      ];
  return named.map(({ name, edges }) => {
    const { pick } = random(6);
    const some = (length: number): Pair[] => Array.from({ length }, () => pick(edges));
    return { name, edges, starts: some(200).map(([from]) => from), cuts: some(5) };
  });
}
