import { number } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { Rational } from "../../../dag/value/rational";

/**
 * A cost that is no safe integer. Unlike a `Rational` it is not reduced after each sum, and it carries a double that
 * decides nearly every comparison. A search makes millions of both.
 */
class Fraction {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
    /** Near its value, or else NaN. */
    readonly rough: number,
  ) {}
}

/** An exact number that is not negative. */
export type Cost = number | Fraction;

/**
 * What an edge has in its third column: a cost, or else the term itself, such as `-1` or `"far"`, for the error to
 * show.
 */
export type Weight = Cost | Term;

/** Each addition may put a double off by one part in 2^53, so this covers any path that fits in memory. */
const RELATIVE_ERROR = 1e-7;
/** Doubles below this have lost digits. */
const TINY = 1e-290;

export function weightOfTerm(term: Term): Weight {
  const value = Rational.of(term);
  if (!value || value.sign < 0) return term;
  if (value.isInteger && Number.isSafeInteger(value.truncated())) return value.truncated();
  const { numerator, denominator } = value;
  const divisor = Number(denominator);
  return new Fraction(numerator, denominator, Number.isFinite(divisor) ? Number(numerator) / divisor : NaN);
}

export function isCost(weight: Weight): weight is Cost {
  return typeof weight === "number" || weight instanceof Fraction;
}

/** A key for a map. The weights of equal terms have the same key. */
export function keyOfWeight(weight: Weight): number | string {
  if (typeof weight === "number") return weight;
  return isCost(weight) ? `${weight.numerator}/${weight.denominator}` : `no cost ${weight.hash}`;
}

/** A bad cost sorts first. It thus counts as the cheapest of parallel edges, and is reported instead of hidden. */
export function compareWeights(a: Weight, b: Weight): number {
  return isCost(a) && isCost(b) ? compareCosts(a, b) : +isCost(a) - +isCost(b);
}

export function plus(a: Cost, b: Cost): Cost {
  if (typeof a === "number" && typeof b === "number" && a + b <= Number.MAX_SAFE_INTEGER) return a + b;
  return sumOfFractions(fractionOf(a), fractionOf(b));
}

export function compareCosts(a: Cost, b: Cost): number {
  return typeof a === "number" && typeof b === "number" ? a - b : compareFractions(a, b);
}

export function termOfCost(cost: Cost): Term {
  return typeof cost === "number" ? number(String(cost)) : new Rational(cost.numerator, cost.denominator).toTerm();
}

function fractionOf(cost: Cost): Fraction {
  return typeof cost === "number" ? new Fraction(BigInt(cost), 1n, cost) : cost;
}

function sumOfFractions(a: Fraction, b: Fraction): Fraction {
  if (a.denominator < b.denominator) return sumOfFractions(b, a);
  const rough = a.rough + b.rough;
  if (a.denominator === b.denominator) return new Fraction(a.numerator + b.numerator, a.denominator, rough);
  // The denominators of decimals are powers of ten.
  if (a.denominator % b.denominator === 0n)
    return new Fraction(a.numerator + b.numerator * (a.denominator / b.denominator), a.denominator, rough);
  const sum = new Rational(a.numerator, a.denominator).plus(new Rational(b.numerator, b.denominator));
  return new Fraction(sum.numerator, sum.denominator, rough);
}

function compareFractions(a: Cost, b: Cost): number {
  const x = typeof a === "number" ? a : a.rough;
  const y = typeof b === "number" ? b : b.rough;
  if (Math.abs(x - y) > RELATIVE_ERROR * (x + y) + TINY) return x - y;
  const [left, right] = [fractionOf(a), fractionOf(b)];
  const difference = left.numerator * right.denominator - right.numerator * left.denominator;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}
