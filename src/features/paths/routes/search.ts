import type { Cost } from "../graph/cost";
import type { Goal } from "./path-tree";

/** What a search is run with, and where its paths go. */
export interface SearchContext extends Goal {
  /** Adds the fact for a path, and gives its row. `nodes` is called only if something reads them. */
  add(from: number, to: number, cost: Cost, nodes: () => number[]): number;
  remove(row: number): void;
  /** Asks for a call of the search's `run` in the present commit. */
  wake(search: Search): void;
}

/** Finds the paths from one node, to one node, or between two. */
export interface Search {
  /** Brings its facts up to date. The first call finds them. */
  run(): void;
  /** The rows of its facts. */
  rows(): Iterable<number>;
  dispose(): void;
}
