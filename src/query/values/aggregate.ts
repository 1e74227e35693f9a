import type { Term } from "../../dag/term";
import type { Value } from "../../dag/value/value";
import type { Type } from "./scope";
import type { Limits } from "./step-budget";

/** The state of one aggregate in one group. */
export interface Accumulator {
  /** Takes in `times` rows with this value; a negative number takes them out again. */
  add(value: Term, times: number): void;
  /** It must depend on the values alone, and not on the order in which they came and went. */
  result(): Value;
}

/**
 * A function over the rows of a group. The engine leaves out the rows whose argument is `null` or has no value, and after
 * `distinct` passes each different value on once.
 */
export interface Aggregate {
  readonly name: string;
  /** The kind of its result. */
  readonly type: Type;
  /** Set if a value that comes again cannot change the result, so that `distinct` needs no work. */
  readonly ignoresRepeats?: boolean;
  /** Set if it is called as `name(value, by)`. Each row then gives it the record `{by, value}`, less what has no value. */
  readonly takesBy?: boolean;
  /** The state for a new group. Unless it is `incremental`, no row is ever taken out. */
  accumulator(incremental: boolean, limits: Limits): Accumulator;
}
