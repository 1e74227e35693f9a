import type { MatchState } from "../../query/match/state";
import type { Condition, MatchNode } from "../../query/plan/logical";
import { type Flow, load, locate, waysOf } from "../flow";
import type { Operator } from "../operator";
import { RowByRow } from "./row-by-row";
import { Detail, type Tuple } from "../tuple";

/** The tuples for which all conditions hold. */
export class Filter extends RowByRow {
  /** The sources for whose slots a condition needs the place, as `inside(?x, …)` and `key(?x)` do. */
  private readonly placed: readonly MatchNode[];

  constructor(
    input: Operator,
    flow: Flow,
    private readonly conditions: readonly Condition[],
  ) {
    super(input, flow);
    this.placed = [...new Set(conditions.flatMap(({ placed }) => placed))].sort((a, b) => a.place - b.place);
  }

  transform(tuple: Tuple, state: MatchState): Tuple | undefined {
    return this.admit(tuple, load(state, tuple), 0);
  }

  /**
   * A pattern can bind the same values in several ways, each with its slots at other nodes, and a condition such as
   * `inside` may hold for only some of them. This tries each combination of ways, for the sources in `placed` from the
   * index `from` on. The tuple passes if one combination does, and then keeps just that one.
   */
  private admit(tuple: Tuple, state: MatchState, from: number): Tuple | undefined {
    if (from === this.placed.length) {
      state.meter.tick(1);
      for (const { holds } of this.conditions) if (!holds(state)) return undefined;
      return tuple;
    }
    const source = this.placed[from];
    const ways = waysOf(source, tuple);
    for (const way of ways) {
      state.step(1);
      locate(state, source, way);
      const admitted = this.admit(tuple, state, from + 1);
      if (!admitted) continue;
      if (ways.length === 1) return admitted;
      return admitted.with(source.detail, new Detail({ ...(tuple[source.detail] as Detail).match, ways: [[...way]] }));
    }
    return undefined;
  }
}
