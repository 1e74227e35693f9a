import type { MatchState } from "../../query/match/state";
import type { Subquery } from "../../query/plan/logical";
import type { Flow } from "../flow";
import type { InnerQuery } from "../inner-query";
import { Changes, type Emit, type Request, Unary, type Visit } from "../operator";
import type { RowByRow } from "./row-by-row";
import type { OuterRow, OuterRows } from "../state/outer-rows";
import { sameTuple, type Tuple } from "../tuple";

/**
 * A filter or a projection that runs inner queries: a semi join for `exists`, an anti join for `not exists`, and so on.
 * In a live query it remembers which answers each row has had, and computes a row again when one of those changes.
 */
export class Apply extends Unary {
  private readonly state: MatchState;
  /** The row that is being computed. */
  private outerRow: OuterRow | undefined;

  /**
   * `step` is the filter or the projection, and `computed` are the columns that it adds. `outerRows` is given in a live
   * query.
   */
  constructor(
    private readonly step: RowByRow,
    flow: Flow,
    private readonly queries: ReadonlyMap<Subquery, InnerQuery<OuterRow>>,
    private readonly computed: readonly number[],
    private readonly outerRows: OuterRows | undefined,
  ) {
    super(step.input);
    this.state = flow.state({
      normal: (term) => flow.runtime.normal(term),
      ask: (subquery, values) => {
        const answer = queries.get(subquery as Subquery)!.ask(values);
        outerRows?.depend(this.outerRow!, answer);
        return answer.value;
      },
    });
  }

  fetch(request: Request, visit: Visit): boolean {
    return this.input.fetch(request, (tuple) => {
      const output = this.outputOf(tuple);
      return output !== undefined && visit(output);
    });
  }

  drain(emit: Emit): void {
    const { outerRows } = this;
    const input = Changes.of(this.input);
    const answers = [...this.queries.values()].flatMap((query) => [...query.drain().keys()]);
    if (!input && answers.length === 0) return;
    const changes = new Changes();
    const note = (tuple: Tuple | undefined, sign: 1 | -1): void => tuple && changes.add(tuple, sign);
    for (const tuple of input?.removed ?? []) note(outerRows?.take(tuple)?.output, -1);
    outerRows?.dropUnused(true);
    for (const outerRow of new Set(answers.flatMap((answer) => answer.dependents))) {
      const before = outerRow.output;
      outerRows!.withdraw(outerRow);
      const after = this.compute(outerRow);
      if (before && after && sameTuple(before, after, this.computed)) continue;
      note(before, -1);
      note(after, 1);
    }
    for (const tuple of input?.added ?? []) note(this.outputOf(tuple), 1);
    outerRows?.dropUnused();
    changes.replay(emit);
  }

  private outputOf(tuple: Tuple): Tuple | undefined {
    if (!this.outerRows) return this.step.transform(tuple, this.state);
    const known = this.outerRows.get(tuple);
    return known ? known.output : this.compute(this.outerRows.add(tuple));
  }

  private compute(outerRow: OuterRow): Tuple | undefined {
    this.outerRow = outerRow;
    return (outerRow.output = this.step.transform(outerRow.tuple, this.state));
  }
}
