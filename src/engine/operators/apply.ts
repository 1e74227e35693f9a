import type { Term } from "../../dag/term";
import { isAtomic, rankOf } from "../../dag/value/value";
import { type MatchState, NO_CONTEXT } from "../../query/match/state";
import type { Subquery, Threshold } from "../../query/plan/logical";
import { FEW_DEPENDENTS } from "../costs";
import { type Flow, load } from "../flow";
import type { Answer, AnswerChange, InnerQuery } from "../inner/inner-query";
import type { OuterRow, OuterRows } from "../inner/outer-rows";
import { SortedDependents } from "../inner/sorted-dependents";
import { Changes, type Emit, type Request, Unary, type Visit } from "../operator";
import { copyColumns, sameCell, type Tuple } from "../tuple";
import type { RowByRow } from "./row-by-row";

/**
 * A filter or a projection that runs inner queries: a semi join for `exists`, an anti join for `not exists`, and so on.
 * In a live query it remembers which answers each row has had, and computes a row again when one of those changes.
 */
export class Apply extends Unary {
  private readonly state: MatchState;
  /** The row that is being computed. */
  private outerRow: OuterRow | undefined;
  /** For the two sides of a threshold, which are computed apart from any row's test. */
  private readonly aside: MatchState;
  private answerAside: Term | undefined;

  /**
   * `step` is the filter or the projection, and `computed` are the columns that it adds. `outerRows` is given in a live
   * query.
   */
  constructor(
    private readonly step: RowByRow,
    private readonly flow: Flow,
    private readonly queries: ReadonlyMap<Subquery, InnerQuery<OuterRow>>,
    private readonly computed: readonly number[],
    private readonly outerRows: OuterRows | undefined,
    private readonly thresholds: readonly Threshold[],
  ) {
    super(step.input);
    this.aside = flow.state({ ...NO_CONTEXT, ask: () => this.answerAside });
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
    const answers = [...this.queries.values()].flatMap((query) => [...query.drain()]);
    if (!input && answers.length === 0) return;
    const changes = new Changes();
    const note = (tuple: Tuple | undefined, sign: 1 | -1): void => tuple && changes.add(tuple, sign);
    for (const tuple of input?.removed ?? []) note(outerRows?.take(tuple)?.output, -1);
    outerRows?.dropUnused(true);
    for (const outerRow of new Set(answers.flatMap(([answer, change]) => this.concerned(answer, change)))) {
      const before = outerRow.output;
      outerRows!.withdraw(outerRow);
      const after = this.compute(outerRow);
      if (before && after && this.keepUnchanged(before, after)) continue;
      note(before, -1);
      note(after, 1);
    }
    for (const tuple of input?.added ?? []) note(this.outputOf(tuple), 1);
    outerRows?.dropUnused();
    changes.replay(emit);
  }

  /** The rows for which a changed answer may give another result. */
  private concerned(answer: Answer<OuterRow>, { valueBefore }: AnswerChange): readonly OuterRow[] {
    const { dependents, value } = answer;
    const threshold = this.thresholds.find(({ subquery }) => subquery === answer.query.subquery);
    if (!threshold || dependents.length <= FEW_DEPENDENTS) return dependents;
    const [before, after] = [valueBefore, value].map((each) => {
      this.answerAside = each;
      return threshold.limit(this.aside);
    });
    if (!isAtomic(before) || rankOf(before) !== rankOf(after)) return dependents;
    if (!answer.sorted) {
      answer.sorted = new SortedDependents(({ tuple }) => threshold.subject(load(this.aside, tuple)));
      this.flow.runtime.meter.tick(dependents.length);
      for (const outerRow of dependents) answer.sorted.add(outerRow);
    }
    const sorted = answer.sorted as SortedDependents;
    if (!threshold.isEquation) return sorted.between(before, after);
    return [...sorted.between(before, before), ...sorted.between(after, after)];
  }

  /** Gives the columns that have not changed their old terms, which keeps their identity. Tells whether that is all of them. */
  private keepUnchanged(before: Tuple, after: Tuple): boolean {
    const unchanged = this.computed.filter((column) => sameCell(before[column], after[column]));
    copyColumns(before, after, unchanged);
    return unchanged.length === this.computed.length;
  }

  private outputOf(tuple: Tuple): Tuple | undefined {
    if (!this.outerRows) return this.step.transform(tuple, this.state);
    return (this.outerRows.get(tuple) ?? this.outerRows.start(tuple, (outerRow) => this.compute(outerRow))).output;
  }

  private compute(outerRow: OuterRow): Tuple | undefined {
    this.outerRow = outerRow;
    return (outerRow.output = this.step.transform(outerRow.tuple, this.state));
  }
}
