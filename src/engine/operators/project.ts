import type { MatchState } from "../../query/match/state";
import type { MatchNode, ProjectNode } from "../../query/plan/logical";
import { asTerm } from "../../dag/value/value";
import { type Flow, load, locate, waysOf } from "../flow";
import type { Operator } from "../operator";
import { RowByRow } from "./row-by-row";
import type { Tuple } from "../tuple";

/** Each tuple, with more columns computed. */
export class Project extends RowByRow {
  private readonly placed: readonly MatchNode[];

  constructor(
    input: Operator,
    flow: Flow,
    private readonly columns: ProjectNode["columns"],
  ) {
    super(input, flow);
    this.placed = [...new Set(columns.flatMap(({ computed }) => computed.placed))];
  }

  transform(tuple: Tuple, state: MatchState): Tuple {
    const result = tuple.slice();
    load(state, result).meter.tick(1);
    for (const source of this.placed) locate(state, source, waysOf(source, tuple)[0]);
    for (const { column, computed } of this.columns) result[column] = asTerm(computed.value(state));
    return result;
  }
}
