// The aggregates `median`, `variance` and `stddev`. Like `sum`, they have no value if one of the values is no number.
import { Term } from "../../dag/term";
import { Rational } from "../../dag/value/rational";
import { asNumber, type Value } from "../../dag/value/value";
import type { Accumulator, Aggregate } from "../../query/values/aggregate";
import { SortedList } from "../../table/sorted-list";

export const STATISTICS: readonly Aggregate[] = [
  { name: "median", type: "number", accumulator: () => new Median() },
  { name: "variance", type: "number", accumulator: () => new Variance((variance) => variance) },
  { name: "stddev", type: "number", accumulator: () => new Variance(nearestRoot) },
];

const [ZERO, TWO] = [new Rational(0), new Rational(2)];

abstract class OfNumbers implements Accumulator {
  /** How many rows have a number. */
  protected count = 0;
  private others = 0;

  add(value: Term, rows: number): void {
    const number = asNumber(value);
    if (!number) return void (this.others += rows);
    this.count += rows;
    this.take(number, rows);
  }

  result(): Value {
    return this.others > 0 || this.count === 0 ? undefined : this.compute();
  }

  protected abstract take(number: Rational, rows: number): void;
  protected abstract compute(): Value;
}

/**
 * It keeps each different number once, with how many rows have it. The middle is found by walking from where it last
 * was, which is at most one step for each row that has come or gone since.
 */
class Median extends OfNumbers {
  private readonly entries = new SortedList<{ readonly number: Rational; rows: number }>((a, b) =>
    a.number.compare(b.number),
  );
  /** The last middle, which may have gone since, and the number of rows below it. */
  private pivot = ZERO;
  private below = 0;

  protected take(number: Rational, rows: number): void {
    const { entries } = this;
    if (number.compare(this.pivot) < 0) this.below += rows;
    const entry = entries.at(this.indexOf(number));
    if (entry?.number.compare(number) !== 0) entries.add({ number, rows });
    else if ((entry.rows += rows) === 0) entries.delete(entry);
  }

  protected compute(): Value {
    const [lower, upper] = [Math.floor((this.count - 1) / 2), Math.floor(this.count / 2)];
    return this.numberAt(lower).plus(this.numberAt(upper)).over(TWO);
  }

  private indexOf(number: Rational): number {
    return this.entries.indexWhere((entry) => entry.number.compare(number) >= 0);
  }

  /** The number of the row that has `rank` rows before it. */
  private numberAt(rank: number): Rational {
    const { entries } = this;
    let index = this.indexOf(this.pivot);
    while (index > 0 && this.below > rank) this.below -= entries.at(--index)!.rows;
    while (index < entries.size - 1 && this.below + entries.at(index)!.rows <= rank)
      this.below += entries.at(index++)!.rows;
    return (this.pivot = entries.at(Math.min(index, entries.size - 1))!.number);
  }
}

/** The variance of a sample. The sums are exact, so the textbook's formula loses no digits, and a row can be taken out again. */
class Variance extends OfNumbers {
  private sum = ZERO;
  private squares = ZERO;

  constructor(private readonly finish: (variance: Rational) => Value) {
    super();
  }

  protected take(number: Rational, rows: number): void {
    const all = number.times(new Rational(rows));
    this.sum = this.sum.plus(all);
    this.squares = this.squares.plus(all.times(number));
  }

  protected compute(): Value {
    const { sum, squares, count } = this;
    const n = new Rational(count);
    const variance = n
      .times(squares)
      .minus(sum.times(sum))
      .over(n.times(new Rational(count - 1)));
    return variance && this.finish(variance);
  }
}

const bitsOf = (n: bigint): number => n.toString(2).length;

/** The greatest integer whose square is not above `n`, by Newton's method. `n` is positive. */
function integerRoot(n: bigint): bigint {
  for (let root = 1n << BigInt((bitsOf(n) + 1) >> 1); ;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** The double that is nearest to a square root, unless that is too large. `Math.sqrt` of a rounded quotient may miss it. */
function nearestRoot({ numerator, denominator, sign }: Rational): Value {
  if (sign === 0) return ZERO;
  // The root is scaled to about 64 bits. If it is not exact, its last bit is set, so that it is no tie when it is rounded.
  const shift = 64 - ((bitsOf(numerator) - bitsOf(denominator)) >> 1);
  const [top, bottom] =
    shift >= 0 ? [numerator << BigInt(2 * shift), denominator] : [numerator, denominator << BigInt(-2 * shift)];
  const root = integerRoot(top / bottom);
  const nearest = Number(root * root * bottom === top ? root : root | 1n) * 2 ** -64 * 2 ** (64 - shift);
  return Number.isFinite(nearest) ? Term.fromJS(nearest) : undefined;
}
