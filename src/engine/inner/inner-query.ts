import { list, symbol } from "../../dag/build";
import type { Term } from "../../dag/term";
import type { Subquery } from "../../query/plan/logical";
import { rowRecord } from "../../query/plan/row-record";
import type { Flow } from "../flow";
import { Changes, type Operator } from "../operator";
import { type Parameters, Partition } from "../parameters";
import { SortedTuples } from "../state/sorted-tuples";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { type Comparator, comparatorOf, copyColumns, sameCell, sameTuple, type Tuple } from "../tuple";

/** What an inner query gives for one set of outer values. */
export interface Answer<OuterRow = unknown> extends TupleItem {
  readonly query: InnerQuery<OuterRow>;
  readonly partition: Partition;
  /** Its rows, unless it is an `exists`. */
  readonly rows: SortedTuples<InnerRow> | undefined;
  /** For `exists`, one row, if there is any. Only when that goes is another looked for. */
  witness: Tuple | undefined;
  /** The result of `exists`, `first` or `all`. */
  value: Term | undefined;
  /** The outer rows that depend on it. It is kept current while there are any. */
  readonly dependents: OuterRow[];
  /** The same rows by the value that they compare with it, once that has been worth working out. */
  sorted: { add(row: OuterRow): void; delete(row: OuterRow): void } | undefined;
}

interface InnerRow extends TupleItem {
  /** What it stands for in `first` or `all`. It is made once, so that it keeps its identity while other rows change. */
  value?: Term;
}

/** What a commit has done to an answer. */
export interface AnswerChange {
  readonly rows: Changes;
  readonly valueBefore: Term | undefined;
}

/** The operators of an inner query. */
interface InnerPlan {
  readonly operator: Operator;
  readonly parameters: Parameters;
  readonly columns: readonly number[];
}

/** A query that runs once remembers only this many answers at a time. */
const MAX_ANSWERS = 1 << 16;
const [TRUE, FALSE] = [symbol("true"), symbol("false")];

/** An inner query, with its answers for the outer values that it has been asked with. */
export class InnerQuery<OuterRow> {
  private readonly answers: TupleMap<Answer<OuterRow>>;
  private readonly byPartition: Map<Partition, Answer<OuterRow>>;
  private readonly compare: Comparator;

  constructor(
    readonly subquery: Subquery,
    readonly plan: InnerPlan,
    private readonly flow: Flow,
  ) {
    this.answers = new TupleMap(plan.parameters.columns.filter((column) => column !== plan.parameters.column));
    flow.onReset(() => this.forgetAll());
    this.byPartition = plan.parameters.states();
    this.compare = comparatorOf(subquery.order);
  }

  /** Whether its answers are kept current. */
  get follows(): boolean {
    return follows(this.subquery, this.flow);
  }

  /** The answer for the outer values in a tuple. */
  ask(outer: Tuple): Answer<OuterRow> {
    const known = this.answers.get(outer);
    if (known) return known;
    if (!this.follows && this.answers.size >= MAX_ANSWERS) this.forgetAll();
    const { parameters, columns } = this.plan;
    const partition = new Partition(copyColumns(outer, this.flow.blank(), parameters.columns), parameters.column);
    const answer: Answer<OuterRow> = {
      query: this,
      tuple: partition.tuple,
      partition,
      rows: this.subquery.kind === "exists" ? undefined : new SortedTuples(columns, this.compare),
      witness: undefined,
      value: undefined,
      dependents: [],
      sorted: undefined,
    };
    try {
      parameters.open(partition);
      this.fill(answer);
      answer.value = this.valueOf(answer);
    } catch (error) {
      // Other watchers go on with these operators.
      parameters.close(partition);
      throw error;
    }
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

  /** Takes in a commit, and gives the answers that it has changed. */
  drain(): ReadonlyMap<Answer<OuterRow>, AnswerChange> {
    const changed = new Map<Answer<OuterRow>, AnswerChange>();
    if (!this.follows) return changed;
    this.plan.operator.drain((tuple, sign) => {
      const answer = this.byPartition.get(this.plan.parameters.partitionOf(tuple))!;
      if (!this.apply(answer, tuple, sign)) return;
      if (!changed.has(answer)) changed.set(answer, { rows: new Changes(), valueBefore: answer.value });
      changed.get(answer)!.rows.add(tuple, sign);
    });
    for (const answer of this.subquery.kind === "join" ? [] : changed.keys()) {
      if (!answer.rows && !answer.witness) this.fill(answer);
      const value = this.valueOf(answer);
      if (sameCell(value, answer.value)) changed.delete(answer);
      else answer.value = value;
    }
    return changed;
  }

  private forgetAll(): void {
    if (this.answers.size > 0) for (const answer of this.answers.items()) this.forget(answer);
  }

  private fill(answer: Answer<OuterRow>): void {
    this.plan.operator.fetch(answer.partition.request, (tuple) => (this.apply(answer, tuple, 1), !answer.rows));
  }

  /** Tells whether the tuple has made a difference. */
  private apply(answer: Answer<OuterRow>, tuple: Tuple, sign: 1 | -1): boolean {
    const { rows, witness } = answer;
    if (rows) return sign > 0 ? (rows.add({ tuple }), true) : rows.take(tuple) !== undefined;
    if (sign > 0 ? witness : !witness || !sameTuple(witness, tuple, this.plan.columns)) return false;
    answer.witness = sign > 0 ? tuple : undefined;
    return true;
  }

  private valueOf({ rows, witness }: Answer<OuterRow>): Term | undefined {
    const { kind, result } = this.subquery;
    if (!rows) return witness ? TRUE : FALSE;
    if (kind === "join") return undefined;
    const values = rows.list.map(
      (row) => (row.value ??= typeof result === "number" ? (row.tuple[result] as Term) : rowRecord(result, row.tuple)),
    );
    if (kind === "first") return values[0];
    this.flow.runtime.meter.tick(values.length);
    return list(values.filter((value) => value !== undefined));
  }
}

/** In a view that is computed once, only the facts of its own cycle change, and only a join reads those. */
export function follows({ kind }: Subquery, { mode }: Flow): boolean {
  return mode === "live" || (mode === "fixpoint" && kind === "join");
}
