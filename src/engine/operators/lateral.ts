import type { Flow } from "../flow";
import type { Answer, InnerQuery } from "../inner/inner-query";
import type { OuterRow, OuterRows } from "../inner/outer-rows";
import { Changes, type Emit, type Operator, type Request, Unary, type Visit } from "../operator";
import { copyColumns, type Tuple } from "../tuple";

/** Each tuple, with each row that an inner query gives for it. With `optional` it is a left join: a tuple without any stays. */
export class Lateral extends Unary {
  /** `columns` are those that the inner query adds. */
  constructor(
    input: Operator,
    private readonly flow: Flow,
    private readonly query: InnerQuery<OuterRow>,
    private readonly columns: readonly number[],
    private readonly optional: boolean,
    private readonly outerRows: OuterRows | undefined,
  ) {
    super(input);
  }

  fetch(request: Request, visit: Visit): boolean {
    return this.input.fetch(request, (tuple) => this.expand(tuple, this.answerFor(tuple), visit));
  }

  drain(emit: Emit): void {
    const outerRows = this.outerRows!;
    const input = Changes.of(this.input);
    const changes = new Changes();
    const noting =
      (sign: 1 | -1): Visit =>
      (tuple) => (changes.add(tuple, sign), false);
    // The answers still are as they were, which is what the rows that have gone were joined with.
    for (const tuple of input?.removed ?? []) {
      const outerRow = outerRows.take(tuple);
      if (outerRow) this.expand(outerRow.tuple, outerRow.answers[0].answer, noting(-1));
    }
    for (const [answer, { rows }] of this.query.drain()) {
      const { size } = answer.rows!.list;
      const had = size - rows.added.length + rows.removed.length > 0;
      const has = size > 0;
      for (const { tuple } of answer.dependents) {
        rows.replay((row, sign) => changes.add(this.combine(tuple, row), sign));
        if (this.optional && had !== has) changes.add(tuple, has ? -1 : 1);
      }
    }
    outerRows.dropUnused(true);
    for (const tuple of input?.added ?? []) this.expand(tuple, this.answerFor(tuple), noting(1));
    outerRows.dropUnused();
    changes.replay(emit);
  }

  private answerFor(tuple: Tuple): Answer<OuterRow> {
    const { outerRows } = this;
    const answer = this.query.ask(tuple);
    if (outerRows && !outerRows.get(tuple)) outerRows.depend(outerRows.add(tuple), answer);
    return answer;
  }

  private expand(tuple: Tuple, { rows }: Answer<OuterRow>, visit: Visit): boolean {
    return rows!.list.size === 0
      ? this.optional && visit(tuple)
      : rows!.list.some((row) => visit(this.combine(tuple, row.tuple)));
  }

  private combine(tuple: Tuple, row: Tuple): Tuple {
    this.flow.runtime.meter.tick(1);
    return copyColumns(row, tuple.slice(), this.columns);
  }
}
