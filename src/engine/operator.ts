import type { Term } from "../dag/term";
import { asTerm } from "../dag/value/value";
import type { Lookup } from "../query/match/lookup";
import type { MatchState } from "../query/match/state";
import { BY_VALUE } from "../query/plan/equality";
import { type Comparison, type Equality, PARAMETERS, type SortKey } from "../query/plan/logical";
import type { Cell, Tuple } from "./tuple";

/** Takes one tuple. It gives true to stop. */
export type Visit = (tuple: Tuple) => boolean;

/** Takes one change: a tuple that has come (1) or gone (-1). */
export type Emit = (tuple: Tuple, sign: 1 | -1) => void;

/**
 * One step of a running query. `find` only fetches from it. A live query fetches its first answer, and calls `drain`
 * after each commit that concerns it.
 *
 * An operator need not report changes to rows that nobody has fetched. So a consumer that keeps rows must have fetched
 * them at some time, with a request that covers them.
 */
export interface Operator {
  /** Visits its present rows, in no set order unless the request has one. It tells whether `visit` has stopped it. */
  fetch(request: Request, visit: Visit): boolean;
  /**
   * Takes in the changes of its inputs since the last call, and emits its own: first all that have gone, then all that
   * have come. A tuple may be among both. After a commit, this is called before any `fetch`.
   */
  drain(emit: Emit): void;
  /** About how many rows `fetch` would read. Like `sorts`, it must be quick, and must build and change nothing. */
  estimate(request: Request): number;
  /** How many leading keys of the request's order it can follow cheaply in `fetch`. The caller sorts by the others. */
  sorts(request: Request): number;
}

export interface Request {
  /**
   * Rows that fail one of these are not wanted. They are only a hint, so the consumer must still check each row. But a
   * bound that names a partition is always met.
   */
  readonly bounds: readonly Bound[];
  /** For `fetch`, only the keys that `sorts` has accepted. */
  readonly order?: Ordering;
}

/** A constraint on one column, such as `== 7` or `< 3`. For `in`, the value is a list. */
export interface Bound {
  readonly column: number;
  readonly operator: Comparison["operator"];
  readonly value: NonNullable<Cell>;
  /** How `==` compares. Without one, the two values must be identical. */
  readonly equality: Equality | undefined;
  readonly lookup?: Lookup;
}

export interface Ordering {
  readonly keys: readonly SortKey[];
  /** About how many rows will be read. */
  readonly wanted: number;
  /** Whether a later request may go on from where this one stops. An operator that cannot do that cheaply does not sort. */
  readonly resumable: boolean;
  /** Rows that the keys put before this one are not wanted. */
  readonly from: Tuple | undefined;
}

export const EVERYTHING: Request = { bounds: [] };

/** The request without the bound that names a set of parameters. */
export function withoutSet(request: Request): Request {
  const { bounds } = request;
  for (let i = 0; i < bounds.length; i++)
    if (bounds[i].column === PARAMETERS) return { ...request, bounds: bounds.toSpliced(i, 1) };
  return request;
}

/** The bound that a comparison gives for the values in `state`; or undefined if its operand has none, so that no row passes. */
export function boundOf({ column, operator, operand, lookup }: Comparison, state: MatchState): Bound | undefined {
  const value: Term | undefined = asTerm(operand.value(state));
  return value && { column, operator, value, equality: BY_VALUE, lookup };
}

/** Changes that are held back, so that they can be read more than once, or be put in order. */
export class Changes {
  readonly removed: Tuple[] = [];
  readonly added: Tuple[] = [];

  /** The changes of an operator, or undefined if it has none. */
  static of(operator: Pick<Operator, "drain">): Changes | undefined {
    let changes: Changes | undefined;
    operator.drain((tuple, sign) => (changes ??= new Changes()).add(tuple, sign));
    return changes;
  }

  add(tuple: Tuple, sign: 1 | -1): void {
    (sign > 0 ? this.added : this.removed).push(tuple);
  }

  replay(emit: Emit): void {
    for (const tuple of this.removed) emit(tuple, -1);
    for (const tuple of this.added) emit(tuple, 1);
  }
}

/** An operator whose rows follow those of one input, so that the input's estimates and order are its own. */
export abstract class Unary implements Operator {
  constructor(readonly input: Operator) {}

  abstract fetch(request: Request, visit: Visit): boolean;
  abstract drain(emit: Emit): void;

  estimate(request: Request): number {
    return this.input.estimate(request);
  }

  sorts(request: Request): number {
    return this.input.sorts(request);
  }
}
