import type { Answer } from "../inner-query";
import type { Parameters, Partition } from "../parameters";
import type { Tuple } from "../tuple";
import { TupleMap } from "./tuple-map";

/** An outer row that has asked inner queries. */
export interface OuterRow {
  readonly tuple: Tuple;
  /** Each answer that it has had, and its own index among that answer's outerRows. */
  answers: { readonly answer: Answer<OuterRow>; index: number }[];
  /** What has been made of it. */
  output: Tuple | undefined;
}

/** The rows that an operator has run inner queries for. It keeps each answer alive while one of them depends on it. */
export class OuterRows {
  private readonly partitions: Map<Partition, TupleMap<OuterRow>>;
  /** The answers that have lost an outerRow. A row that is only edited asks again at once, and should find them. */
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

  /** Forgets the row for a tuple, and gives it with what it had asked. One that nobody has fetched is not known. */
  take(tuple: Tuple): OuterRow | undefined {
    const outerRow = this.partitions.get(this.parameters.partitionOf(tuple))?.take(tuple);
    if (!outerRow) return undefined;
    const gone = { ...outerRow };
    this.withdraw(outerRow);
    return gone;
  }

  /** Notes that a row depends on an answer. */
  depend(outerRow: OuterRow, answer: Answer<OuterRow>): void {
    if (outerRow.answers.some((each) => each.answer === answer)) return;
    outerRow.answers = outerRow.answers.concat({ answer, index: answer.dependents.push(outerRow) - 1 });
  }

  /** Ends all of a row's dependencies. */
  withdraw(outerRow: OuterRow): void {
    for (const { answer, index } of outerRow.answers) {
      const last = answer.dependents.pop()!;
      if (last !== outerRow) {
        answer.dependents[index] = last;
        last.answers.find((each) => each.answer === answer)!.index = index;
      }
      if (answer.dependents.length === 0) this.abandoned.push(answer);
    }
    outerRow.answers = [];
  }

  /** Drops the answers that nobody depends on. With `placedOnly`, just those that a row must not find again. */
  dropUnused(placedOnly = false): void {
    const { abandoned } = this;
    if (abandoned.length === 0) return;
    if (!placedOnly) this.abandoned = [];
    for (const answer of abandoned)
      if (!placedOnly || answer.query.subquery.parameters.placed) answer.query.forget(answer);
  }
}
