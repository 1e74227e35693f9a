import type { Term } from "../../dag/term";
import type { Explorer } from "./graph/explorer";
import type { EdgeChange } from "./graph/live-graph";

/** What a solver works with. */
export interface Workspace {
  readonly explorer: Explorer;
  /** The positions of the arguments whose values each question gives: none, one end, or both. */
  readonly bound: readonly number[];
  /** The most edges that a path may have, or Infinity. */
  readonly within: number;
  /** Adds a fact, and gives its row. */
  add(values: readonly Term[]): number;
  remove(row: number): void;
  /** Asks for a call of the solver's `update` in the present commit. */
  wake(): void;
}

/** Gives the facts of one kind of source, in one graph, for the questions that have been asked. */
export interface Solver {
  /** `ends` has a node for each bound argument. It is a representative, which is held until the question is withdrawn. */
  ask(ends: readonly number[]): void;
  withdraw(ends: readonly number[]): void;
  /** Is told of all the edges that a commit has changed. It must leave the work for `update`. */
  hear(changes: readonly EdgeChange[]): void;
  update(): void;
  /** Releases the nodes that the solver holds. Other solvers may go on using the graph. */
  dispose(): void;
}
