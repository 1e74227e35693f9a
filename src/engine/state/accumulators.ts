import { Buckets } from "../../dag/buckets";
import { list } from "../../dag/build";
import { equal } from "../../dag/equality";
import { partAt } from "../../dag/path";
import type { Term } from "../../dag/term";
import { Rational } from "../../dag/value/rational";
import { plainSpelling } from "../../dag/value/spelling";
import { asNumber, compareOrder, compareTerms, isSymbol, type Value } from "../../dag/value/value";
import type { AggregateCall } from "../../query/plan/logical";
import type { Accumulator, Aggregate } from "../../query/values/aggregate";
import type { Limits } from "../../query/values/step-budget";
import { SortedList } from "../../table/sorted-list";
import type { Comparator, Tuple } from "../tuple";
import { SortedTuples } from "./sorted-tuples";
import { STATISTICS } from "./statistics";

/** An accumulator that may also look at the rows that its values come from. */
export interface RowAccumulator extends Pick<Accumulator, "result"> {
  add(value: Term, times: number, tuple: Tuple): void;
}

/** What the accumulators of one operator must know of its input. */
export interface InputShape {
  /** Whether rows may be taken out. */
  readonly incremental: boolean;
  readonly columns: readonly number[];
  readonly compare: Comparator;
}

export const COUNT: Aggregate = { name: "count", type: "number", accumulator: () => new Count() };

type Order = (a: Term, b: Term) => number;

const [BY, VALUE] = [["by"], ["value"]];

/** The value that comes first in an order. Only one that may have to give values back keeps them all. */
function firstOf(order: Order, incremental: boolean): Accumulator {
  return incremental ? new Distinct(new Sorted(order, (values) => values.at(0))) : new First(order);
}

const extreme = (name: string, order: Order): Aggregate => ({
  name,
  type: "any",
  ignoresRepeats: true,
  accumulator: (incremental) => firstOf(order, incremental),
});

/** `sign` is that of a comparison of a worse `by` with a better one. */
function extremeBy(name: string, sign: number): Aggregate {
  const compare: Order = (a, b) =>
    sign * compareOrder(partAt(a, BY), partAt(b, BY)) || compareTerms(partAt(a, VALUE), partAt(b, VALUE));
  return {
    name,
    type: "any",
    takesBy: true,
    accumulator(incremental) {
      const pairs = firstOf(compare, incremental);
      return {
        add(pair, rows) {
          const by = partAt(pair, BY);
          if (by && !isSymbol(by, "null")) pairs.add(pair, rows);
        },
        result() {
          const pair = pairs.result() as Term | undefined;
          return pair && partAt(pair, VALUE);
        },
      };
    },
  };
}

/** The aggregates that every store has. */
export const AGGREGATES: readonly Aggregate[] = [
  COUNT,
  { name: "sum", type: "number", accumulator: () => new Sum(false) },
  { name: "avg", type: "number", accumulator: () => new Sum(true) },
  extreme("min", compareTerms),
  extreme("max", (a, b) => compareTerms(b, a)),
  extremeBy("argmin", 1),
  extremeBy("argmax", -1),
  ...STATISTICS,
  {
    name: "list",
    type: "compound",
    accumulator: () => new Sorted(compareTerms, (values) => list(values.map((value) => value))),
  },
];

/** Whether a call is `list` without `distinct`, the one aggregate that needs each row, and their order. */
export function keepsRows({ aggregate, distinct }: AggregateCall): boolean {
  return aggregate.name === "list" && !distinct;
}

export function accumulatorOf(call: AggregateCall, shape: InputShape, limits: Limits): RowAccumulator {
  if (keepsRows(call)) return new InRowOrder(shape);
  const accumulator = call.aggregate.accumulator(shape.incremental, limits);
  return call.distinct && !call.aggregate.ignoresRepeats ? new Distinct(accumulator) : accumulator;
}

const whole = (n: number): Rational => new Rational(n);

class Count implements Accumulator {
  private count = 0;

  add(_: Term, rows: number): void {
    this.count += rows;
  }

  result(): Value {
    return whole(this.count);
  }
}

class Sum implements Accumulator {
  private total = whole(0);
  private numbers = 0;
  private others = 0;

  constructor(private readonly mean: boolean) {}

  add(value: Term, rows: number): void {
    const number = asNumber(value);
    if (!number) return void (this.others += rows);
    this.numbers += rows;
    this.total = this.total.plus(rows === 1 ? number : number.times(whole(rows)));
  }

  result(): Value {
    if (this.others > 0) return undefined;
    return this.mean ? this.total.over(whole(this.numbers)) : this.total;
  }
}

/** The first in an order, of values that never leave. */
class First implements Accumulator {
  private best: Term | undefined;

  constructor(private readonly order: Order) {}

  add(value: Term): void {
    const plain = plainSpelling(value);
    if (!this.best || this.order(plain, this.best) < 0) this.best = plain;
  }

  result(): Value {
    return this.best;
  }
}

/** Passes each different value on once, in plain spelling, and always as the same object. */
class Distinct implements Accumulator {
  private readonly values = new Buckets<{ readonly value: Term; rows: number }>();

  constructor(private readonly inner: Accumulator) {}

  add(value: Term, rows: number): void {
    const { values, inner } = this;
    const known = values.find(value.hash, (each) => equal(each.value, value));
    if (!known) return inner.add(values.add(value.hash, { value: plainSpelling(value), rows }).value, 1);
    if ((known.rows += rows) > 0) return;
    values.delete(value.hash, known);
    inner.add(known.value, -1);
  }

  result(): Value {
    return this.inner.result();
  }
}

/** Some different values in an order, and what `pick` makes of them. */
class Sorted implements Accumulator {
  private readonly values: SortedList<Term>;

  constructor(
    order: Order,
    private readonly pick: (values: SortedList<Term>) => Value,
  ) {
    this.values = new SortedList(order);
  }

  add(value: Term, rows: number): void {
    if (rows > 0) this.values.add(value);
    else this.values.delete(value);
  }

  result(): Value {
    return this.pick(this.values);
  }
}

/** `list`, whose values come in the order of their rows. */
class InRowOrder implements RowAccumulator {
  private readonly rows: SortedTuples<{ readonly tuple: Tuple; readonly value: Term }>;

  constructor({ columns, compare }: InputShape) {
    this.rows = new SortedTuples(columns, compare);
  }

  add(value: Term, rows: number, tuple: Tuple): void {
    if (rows > 0) this.rows.add({ tuple, value: plainSpelling(value) });
    else this.rows.take(tuple);
  }

  result(): Value {
    return list(this.rows.list.map(({ value }) => value));
  }
}
