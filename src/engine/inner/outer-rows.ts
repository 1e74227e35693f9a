import type { Parameters, Partition } from "../parameters";
import { TupleMap } from "../state/tuple-map";
import type { Tuple } from "../tuple";
import type { Answer } from "./inner-query";

/** A row of the outer query, for which inner queries have been run. */
export interface OuterRow {
  readonly tuple: Tuple;
  /** The answers that it depends on, each with this row's index in that answer's `dependents`. */
  answers: { readonly answer: Answer<OuterRow>; index: number }[];
  /** The tuple that `Apply` has computed from it, or undefined if a filter has dropped it. */
  output: Tuple | undefined;
}

/**
 * The rows that an operator has run inner queries for, and which answers each of them depends on. When a commit changes
 * an answer, just those rows are computed again. An answer is kept for as long as a row depends on it.
 */
export class OuterRows {
  private readonly partitions: Map<Partition, TupleMap<OuterRow>>;
  /**
   * The answers that have lost their last dependent. They are not dropped at once: an edit removes a row and adds it
   * again, and the new row can then reuse them.
   */
  private abandoned: Answer<OuterRow>[] = [];

  constructor(
    private readonly columns: readonly number[],
    private readonly parameters: Parameters,
  ) {
    this.partitions = parameters.states((outerRows) => {
      for (const outerRow of outerRows.items()) this.withdraw(outerRow);
      this.dropUnused();
    });
  }

  get(tuple: Tuple): OuterRow | undefined {
    return this.partitions.get(this.parameters.partitionOf(tuple))?.get(tuple);
  }

  add(tuple: Tuple): OuterRow {
    const partition = this.parameters.partitionOf(tuple);
    if (!this.partitions.has(partition)) this.partitions.set(partition, new TupleMap(this.columns));
    return this.partitions.get(partition)!.add({ tuple, answers: [], output: undefined });
  }

  /**
   * Removes the row for a tuple, and gives it with the answers that it had. A row that was never fetched is unknown.
   */
  take(tuple: Tuple): OuterRow | undefined {
    const outerRow = this.partitions.get(this.parameters.partitionOf(tuple))?.take(tuple);
    if (!outerRow) return undefined;
    const gone = { ...outerRow };
    this.withdraw(outerRow);
    return gone;
  }

  /** Adds a row for a tuple, and has `compute` ask its inner queries. If that fails, the row is not kept. */
  start(tuple: Tuple, compute: (outerRow: OuterRow) => void): OuterRow {
    const outerRow = this.add(tuple);
    try {
      compute(outerRow);
    } catch (error) {
      this.take(tuple);
      this.dropUnused();
      throw error;
    }
    return outerRow;
  }

  /** Notes that a row depends on an answer. */
  depend(outerRow: OuterRow, answer: Answer<OuterRow>): void {
    if (outerRow.answers.some((each) => each.answer === answer)) return;
    outerRow.answers = outerRow.answers.concat({ answer, index: answer.dependents.push(outerRow) - 1 });
    answer.sorted?.add(outerRow);
  }

  /** Ends all of a row's dependencies. */
  withdraw(outerRow: OuterRow): void {
    for (const { answer, index } of outerRow.answers) {
      answer.sorted?.delete(outerRow);
      const last = answer.dependents.pop()!;
      if (last !== outerRow) {
        answer.dependents[index] = last;
        last.answers.find((each) => each.answer === answer)!.index = index;
      }
      if (answer.dependents.length === 0) this.abandoned.push(answer);
    }
    outerRow.answers = [];
  }

  /**
   * Drops the answers that no row depends on. With `placedOnly`, it drops just those that depend on where an outer slot
   * stands: an edit may have changed what lies around that node, so the new row must not reuse them.
   */
  dropUnused(placedOnly = false): void {
    const { abandoned } = this;
    if (abandoned.length === 0) return;
    if (!placedOnly) this.abandoned = [];
    for (const answer of abandoned)
      if (!placedOnly || answer.query.subquery.parameters.placed) answer.query.forget(answer);
  }
}
