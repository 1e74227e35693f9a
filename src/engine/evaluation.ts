import type { Term } from "../dag/term";
import type { ParameterValues } from "../query/match/state";
import type { ComputedView, FactsNode, View } from "../query/plan/logical";
import type { Relation } from "./facts/relation";
import type { Dependent, Runtime } from "./flow";
import type { Tally } from "./tally";

/**
 * Computes the facts of a view for the values that are asked for, and keeps them current. For a defined view it is a
 * `Fixpoint`. After an error it is disposed of, and not used again.
 */
export interface Evaluation {
  /** The facts. If the view `hasParameterKey`, the key is one more argument of each fact, and the last value of each demand. */
  readonly output: Relation;
  /** The steps that its present facts have taken. */
  readonly tally: Tally;
  /** Adds the demand for some values of the bound arguments. Like `release`, it takes effect in the next run. */
  demand(values: readonly Term[], parameters: ParameterValues): void;
  release(values: readonly Term[]): void;
  /** Takes in all changes, and tells `report` of each row of the output that is now shown, or no longer. */
  run(report?: (row: number, sign: 1 | -1) => void): void;
  dispose(): void;
}

// The plan only says what such a view is. How it is run takes the engine's types, so that part is declared here.
declare module "../query/plan/logical" {
  /** What a feature provides for each of its views: how to run it, and what `explain` and `whyFact` say of it. */
  interface ComputedView {
    /** `owner` is to be woken when a commit concerns the facts. */
    evaluate(bound: readonly number[], runtime: Runtime, owner: Dependent): Evaluation;
    /** A view that gives one source the same rows, perhaps for less work. An argument that nothing reads may be wrong in it. */
    forSource(node: FactsNode, isRead: (column: number) => boolean): ComputedView;
    /** How it is computed for given values of some arguments, in words. */
    method(bound: readonly number[]): string;
    /** Which facts it has, as a sentence. */
    readonly meaning: string;
    /** The edges that one of its facts follows from. */
    edgesBehind(fact: Term, runtime: Runtime): (readonly [from: Term, to: Term])[];
  }
}

/** Whether a feature computes the view, as it does for a source with `along`. Any other view is defined by rules. */
export function isComputed(view: View): view is ComputedView {
  return "along" in view;
}
