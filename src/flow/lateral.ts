import type { Flow } from "./flow";
import type { Answer, InnerQuery } from "./inner-query";
import { Changes, type Emit, type Operator, type Request, Unary, type Visit } from "./operator";
import type { Asker, Askers } from "./state/askers";
import { copyColumns, type Tuple } from "./tuple";

/** Each tuple, with each row that an inner query gives for it. With `optional` it is a left join: a tuple without any stays. */
export class Lateral extends Unary {
  /** `columns` are those that the inner query adds. */
  constructor(
    input: Operator,
    private readonly flow: Flow,
    private readonly query: InnerQuery<Asker>,
    private readonly columns: readonly number[],
    private readonly optional: boolean,
    private readonly askers: Askers | undefined,
  ) {
    super(input);
  }

  fetch(request: Request, visit: Visit): boolean {
    return this.input.fetch(request, (tuple) => this.expand(tuple, this.answerFor(tuple), visit));
  }

  push(emit: Emit): void {
    const [askers, input, changes] = [this.askers!, Changes.of(this.input), new Changes()];
    const noting =
      (sign: 1 | -1): Visit =>
      (tuple) => (changes.add(tuple, sign), false);
    // The answers still are as they were, which is what the rows that have gone were joined with.
    for (const tuple of input?.removed ?? []) {
      const asker = askers.take(tuple);
      if (asker) this.expand(asker.tuple, asker.asked[0].answer, noting(-1));
    }
    for (const [answer, rows] of this.query.push()) {
      const [had, has] = [answer.count - rows.added.length + rows.removed.length > 0, answer.count > 0];
      for (const { tuple } of answer.askers) {
        rows.replay((row, sign) => changes.add(this.combine(tuple, row), sign));
        if (this.optional && had !== has) changes.add(tuple, has ? -1 : 1);
      }
    }
    askers.tidy(true);
    for (const tuple of input?.added ?? []) this.expand(tuple, this.answerFor(tuple), noting(1));
    askers.tidy();
    changes.replay(emit);
  }

  private answerFor(tuple: Tuple): Answer<Asker> {
    const { askers } = this;
    const answer = this.query.ask(tuple);
    if (askers && !askers.get(tuple)) askers.depend(askers.add(tuple), answer);
    return answer;
  }

  private expand(tuple: Tuple, { rows, count }: Answer<Asker>, visit: Visit): boolean {
    return count === 0
      ? this.optional && visit(tuple)
      : rows!.list.some((row) => visit(this.combine(tuple, row.tuple)));
  }

  private combine(tuple: Tuple, row: Tuple): Tuple {
    this.flow.runtime.meter.tick(1);
    return copyColumns(row, tuple.slice(), this.columns);
  }
}
