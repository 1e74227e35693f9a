import type { Answer } from "../inner-query";
import type { Parameters, Partition } from "../parameters";
import type { Tuple } from "../tuple";
import { TupleMap } from "./tuple-map";

/** An outer row that has asked inner queries. */
export interface Asker {
  readonly tuple: Tuple;
  /** Each answer that it has had, and its own index among that answer's askers. */
  asked: { readonly answer: Answer<Asker>; index: number }[];
  /** What has been made of it. */
  output: Tuple | undefined;
}

/** The rows that an operator has run inner queries for. It keeps each answer alive while one of them depends on it. */
export class Askers {
  private readonly partitions: Map<Partition, TupleMap<Asker>>;
  /** The answers that have lost an asker. A row that is only edited asks again at once, and should find them. */
  private abandoned: Answer<Asker>[] = [];

  constructor(
    private readonly columns: readonly number[],
    private readonly parameters: Parameters,
  ) {
    this.partitions = parameters.states((askers) => {
      for (const asker of askers.items()) this.withdraw(asker);
      this.tidy();
    });
  }

  get(tuple: Tuple): Asker | undefined {
    return this.partitions.get(this.parameters.partitionOf(tuple))?.get(tuple);
  }

  add(tuple: Tuple): Asker {
    const partition = this.parameters.partitionOf(tuple);
    if (!this.partitions.has(partition)) this.partitions.set(partition, new TupleMap(this.columns));
    return this.partitions.get(partition)!.add({ tuple, asked: [], output: undefined });
  }

  /** Forgets the row for a tuple, and gives it with what it had asked. One that nobody has fetched is not known. */
  take(tuple: Tuple): Asker | undefined {
    const asker = this.partitions.get(this.parameters.partitionOf(tuple))?.take(tuple);
    if (!asker) return undefined;
    const gone = { ...asker };
    this.withdraw(asker);
    return gone;
  }

  /** Notes that a row depends on an answer. */
  depend(asker: Asker, answer: Answer<Asker>): void {
    if (asker.asked.some((each) => each.answer === answer)) return;
    asker.asked = asker.asked.concat({ answer, index: answer.askers.push(asker) - 1 });
  }

  /** Ends all of a row's dependencies. */
  withdraw(asker: Asker): void {
    for (const { answer, index } of asker.asked) {
      const last = answer.askers.pop()!;
      if (last !== asker) {
        answer.askers[index] = last;
        last.asked.find((each) => each.answer === answer)!.index = index;
      }
      if (answer.askers.length === 0) this.abandoned.push(answer);
    }
    asker.asked = [];
  }

  /** Drops the answers that nobody depends on. With `placedOnly`, just those that a row must not find again. */
  tidy(placedOnly = false): void {
    const { abandoned } = this;
    if (abandoned.length === 0) return;
    if (!placedOnly) this.abandoned = [];
    for (const answer of abandoned)
      if (!placedOnly || answer.query.subquery.parameters.placed) answer.query.forget(answer);
  }
}
