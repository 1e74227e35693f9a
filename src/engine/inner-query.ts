import { list, symbol } from "../dag/build";
import type { Term } from "../dag/term";
import type { Subquery } from "../query/plan/logical";
import { rowRecord } from "../query/plan/row-record";
import type { Flow } from "./flow";
import { Changes, type Operator } from "./operator";
import type { Parameters, Partition } from "./parameters";
import { SortedTuples } from "./state/sorted-tuples";
import { type TupleItem, TupleMap } from "./state/tuple-map";
import { type Comparator, comparatorOf, sameCell, type Tuple, weightOf } from "./tuple";

/** What an inner query gives for one set of outer values. */
export interface Answer<OuterRow = unknown> extends TupleItem {
  readonly query: InnerQuery<OuterRow>;
  readonly partition: Partition;
  /** Its rows. `exists` only counts them. */
  readonly rows: SortedTuples<TupleItem> | undefined;
  count: number;
  /** The result of `exists`, `first` or `all`. */
  value: Term | undefined;
  /** The outer rows that depend on it. It is kept current while there are any. */
  readonly dependents: OuterRow[];
}

/** The operators of an inner query. */
interface InnerPlan {
  readonly operator: Operator;
  readonly parameters: Parameters;
  readonly columns: readonly number[];
  /** The columns that hold `Copies`. */
  readonly copies: readonly number[];
}

/** A query that runs once remembers only this many answers at a time. */
const MAX_ANSWERS = 1 << 16;
const [TRUE, FALSE] = [symbol("true"), symbol("false")];

/** An inner query, with its answers for the outer values that it has been asked with. */
export class InnerQuery<OuterRow> {
  /** Whether its answers are kept current. */
  readonly follows: boolean;
  private answers: TupleMap<Answer<OuterRow>>;
  private readonly byPartition: Map<Partition, Answer<OuterRow>>;
  private readonly compare: Comparator;

  constructor(
    readonly subquery: Subquery,
    readonly plan: InnerPlan,
    flow: Flow,
  ) {
    // In a view that is computed once, only the facts of its own cycle change, and only a join reads those.
    this.follows = flow.runtime.live || (flow.incremental && subquery.kind === "join");
    this.answers = new TupleMap([...subquery.parameters.columns]);
    this.byPartition = plan.parameters.states();
    this.compare = comparatorOf(subquery.order);
  }

  /** The answer for the outer values in a tuple. */
  ask(outer: Tuple): Answer<OuterRow> {
    const known = this.answers.get(outer);
    if (known) return known;
    if (!this.follows && this.answers.size >= MAX_ANSWERS)
      for (const answer of this.answers.items()) this.forget(answer);
    const { operator, parameters, columns } = this.plan;
    const partition = parameters.open(outer);
    const rows = this.subquery.kind === "exists" ? undefined : new SortedTuples(columns, this.compare);
    const answer: Answer<OuterRow> = {
      query: this,
      tuple: partition.tuple,
      partition,
      rows,
      count: 0,
      value: undefined,
      dependents: [],
    };
    const oneIsEnough = !rows && !this.follows;
    operator.fetch(partition.request, (tuple) => (this.apply(answer, tuple, 1), oneIsEnough));
    answer.value = this.valueOf(answer);
    this.byPartition.set(partition, answer);
    return this.answers.add(answer);
  }

  valueFor(outer: Tuple): Term | undefined {
    return this.ask(outer).value;
  }

  /** Drops an answer, unless an outer row depends on it. */
  forget(answer: Answer<OuterRow>): void {
    if (answer.dependents.length > 0 || !this.byPartition.has(answer.partition)) return;
    this.answers.delete(answer);
    this.plan.parameters.close(answer.partition);
  }

  /** Takes in a commit, and gives the answers that it has changed, each with the changes of its rows. */
  drain(): ReadonlyMap<Answer<OuterRow>, Changes> {
    const changed = new Map<Answer<OuterRow>, Changes>();
    if (!this.follows) return changed;
    this.plan.operator.drain((tuple, sign) => {
      const answer = this.byPartition.get(this.plan.parameters.partitionOf(tuple))!;
      if (!this.apply(answer, tuple, sign)) return;
      if (!changed.has(answer)) changed.set(answer, new Changes());
      changed.get(answer)!.add(tuple, sign);
    });
    for (const answer of this.subquery.kind === "join" ? [] : changed.keys()) {
      const value = this.valueOf(answer);
      if (sameCell(value, answer.value)) changed.delete(answer);
      else answer.value = value;
    }
    return changed;
  }

  private apply(answer: Answer<OuterRow>, tuple: Tuple, sign: 1 | -1): boolean {
    if (sign > 0) answer.rows?.add({ tuple });
    else if (answer.rows && !answer.rows.take(tuple)) return false;
    answer.count += sign * weightOf(tuple, this.plan.copies);
    return true;
  }

  private valueOf({ rows, count }: Answer<OuterRow>): Term | undefined {
    const { kind, result } = this.subquery;
    if (kind === "exists" || kind === "join") return count > 0 ? TRUE : FALSE;
    const values = rows!.list.map(({ tuple }) =>
      typeof result === "number" ? (tuple[result] as Term | undefined) : rowRecord(result, tuple),
    );
    return kind === "first" ? values[0] : list(values.filter((value) => value !== undefined));
  }
}
