import { type ParameterPattern, valueOfParameter } from "../query/match/pattern";
import type { MatchState, ParameterValues } from "../query/match/state";
import { EQUALS } from "../query/plan/equality";
import type { Comparison } from "../query/plan/logical";
import type { Flow } from "./flow";
import { type Bound, boundOf } from "./operator";

/** What a guard and the `$names` in a pattern say of the columns of one source, before any row is known. */
export class Constraints {
  /** The bounds that hold for all parameters; or undefined if an operand has no value, so that there is no row. */
  readonly common: readonly Bound[] | undefined;
  private readonly varying: readonly Comparison[];
  private readonly state: MatchState;
  // The parameters that `for` was asked about last, and its answer.
  private parameters: ParameterValues | undefined;
  private all: readonly Bound[] | undefined;

  constructor(
    comparisons: readonly Comparison[],
    private readonly inPattern: readonly ParameterPattern[],
    flow: Flow,
  ) {
    this.state = flow.state();
    this.varying = comparisons.filter(({ operand }) => operand.parameterized);
    this.common = this.boundsOf(comparisons.filter(({ operand }) => !operand.parameterized));
    flow.onReset(() => (this.parameters = this.all = undefined));
  }

  /** The bounds that depend on the parameters. A `$name` in the pattern gives one on its `ParameterPattern.column`. */
  own(parameters: ParameterValues): Bound[] | undefined {
    this.state.parameters = parameters;
    const bounds = this.boundsOf(this.varying);
    for (const part of this.inPattern)
      bounds?.push({
        column: part.column,
        operator: "==",
        value: valueOfParameter(part, parameters),
        equality: EQUALS,
      });
    return bounds;
  }

  /** The `common` bounds, and the `own` ones of these parameters. */
  for(parameters: ParameterValues): readonly Bound[] | undefined {
    const { common } = this;
    if (!common || this.varying.length + this.inPattern.length === 0) return common;
    if (parameters !== this.parameters) {
      const own = this.own(parameters);
      this.all = own && joinedBounds(common, own);
      this.parameters = parameters;
    }
    return this.all;
  }

  private boundsOf(comparisons: readonly Comparison[]): Bound[] | undefined {
    const bounds: Bound[] = [];
    for (let i = 0; i < comparisons.length; i++) {
      const bound = boundOf(comparisons[i], this.state);
      if (!bound) return undefined;
      bounds.push(bound);
    }
    return bounds;
  }
}

export function joinedBounds(a: readonly Bound[], b: readonly Bound[]): readonly Bound[] {
  return a.length === 0 ? b : b.length === 0 ? a : [...a, ...b];
}
