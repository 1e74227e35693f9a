import { call, number } from "../build";
import { decimalOf } from "../decimal";
import { CALL, NUMBER } from "../label";
import { MAX_DIGITS, tooManyDigits } from "../limits";
import type { Term } from "../term";

/** The least number with too many digits. It is made on first use. */
let tooLarge: bigint | undefined;
const abs = (n: bigint): bigint => (n < 0n ? -n : n);
const { isSafeInteger } = Number;
/** A double holds every integer with this many digits. */
const SAFE_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * An exact number. The denominator is positive; the fraction need not be reduced.
 *
 * Nearly all numbers are small, and a BigInt is slow to make. So a fraction of safe integers is kept in two doubles,
 * and an operation turns to BigInts only if its result does not fit. Adding 0 to a double turns -0 into 0.
 */
export class Rational {
  /** The numerator and the denominator if both are safe integers, and else NaN. */
  private readonly top: number;
  private readonly bottom: number;
  private readonly large: readonly [numerator: bigint, denominator: bigint] | undefined;

  /** Both are integers. */
  constructor(numerator: bigint | number, denominator: bigint | number = 1) {
    const top = Number(numerator);
    const bottom = Number(denominator);
    const fits = isSafeInteger(top) && isSafeInteger(bottom);
    this.top = fits ? top : NaN;
    this.bottom = fits ? bottom : NaN;
    this.large = fits ? undefined : [BigInt(numerator), BigInt(denominator)];
  }

  /** The value of a number, or of a quotient of two integers. */
  static of(term: Term): Rational | undefined {
    const { kind, name, canonical } = term.label;
    if (kind === NUMBER) {
      const e = canonical.indexOf("e");
      if (e < 0) return new Rational(canonical.length <= SAFE_DIGITS ? Number(canonical) : BigInt(canonical));
      const places = -Number(canonical.slice(e + 1));
      if (e <= SAFE_DIGITS && places > 0 && places <= SAFE_DIGITS) {
        return new Rational(Number(canonical.slice(0, e)), POWERS_OF_TEN[places]);
      }
      const { digits, exponent } = decimalOf(name);
      const scale = 10n ** BigInt(Math.abs(exponent));
      return exponent < 0 ? new Rational(BigInt(digits), scale) : new Rational(BigInt(digits) * scale);
    }
    if (kind !== CALL || name !== "/" || term.arity !== 2) return undefined;
    if (term.first!.label.kind !== NUMBER || term.second!.label.kind !== NUMBER) return undefined;
    const [p, q] = [Rational.of(term.first!)!, Rational.of(term.second!)!];
    if (!p.isInteger || !q.isInteger || q.sign === 0) return undefined;
    if (!p.large && !q.large) return new Rational(q.sign * p.top, Math.abs(q.top));
    return new Rational(q.sign < 0 ? -p.numerator : p.numerator, abs(q.numerator));
  }

  get numerator(): bigint {
    return this.large ? this.large[0] : BigInt(this.top);
  }

  get denominator(): bigint {
    return this.large ? this.large[1] : BigInt(this.bottom);
  }

  get isInteger(): boolean {
    return this.large ? this.large[0] % this.large[1] === 0n : this.bottom === 1 || this.top % this.bottom === 0;
  }

  /** -1, 0 or 1. */
  get sign(): number {
    return Math.sign(this.large ? Number(this.large[0]) : this.top) + 0;
  }

  /** Negative if this number is less than `other`, 0 if they are equal, and else positive. */
  compare(other: Rational): number {
    if (this.bottom === other.bottom) return this.top - other.top;
    const left = this.top * other.bottom;
    const right = other.top * this.bottom;
    if (isSafeInteger(left) && isSafeInteger(right)) return left - right;
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  plus(other: Rational): Rational {
    const alike = this.bottom === other.bottom;
    const left = alike ? this.top : this.top * other.bottom;
    const right = alike ? other.top : other.top * this.bottom;
    const bottom = alike ? this.bottom : this.bottom * other.bottom;
    return (
      (isSafeInteger(left) && isSafeInteger(right) ? small(left + right, bottom) : undefined) ??
      reduced(
        this.numerator * other.denominator + other.numerator * this.denominator,
        this.denominator * other.denominator,
      )!
    );
  }

  negated(): Rational {
    return this.large ? new Rational(-this.large[0], this.large[1]) : new Rational(0 - this.top, this.bottom);
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  times(other: Rational): Rational {
    return (
      small(this.top * other.top, this.bottom * other.bottom) ??
      reduced(this.numerator * other.numerator, this.denominator * other.denominator)!
    );
  }

  /** Undefined if `other` is 0. */
  over(other: Rational): Rational | undefined {
    if (other.sign === 0) return undefined;
    return (
      small(other.sign * this.top * other.bottom, this.bottom * Math.abs(other.top)) ??
      reduced(this.numerator * other.denominator, this.denominator * other.numerator)
    );
  }

  /** The remainder, which has the sign of `other`. Undefined if that is 0. */
  modulo(other: Rational): Rational | undefined {
    if (other.sign === 0) return undefined;
    if (this.bottom === 1 && other.bottom === 1) {
      const rest = this.top % other.top;
      return new Rational(rest * other.top < 0 ? rest + other.top : rest + 0);
    }
    const [dividend, divisor] = [this.numerator * other.denominator, other.numerator * this.denominator];
    return reduced(((dividend % divisor) + divisor) % divisor, this.denominator * other.denominator);
  }

  /** Undefined unless `exponent` is an integer, and for a negative power of 0. */
  power(exponent: Rational): Rational | undefined {
    if (!exponent.isInteger) return undefined;
    const { numerator, denominator } = reduced(this.numerator, this.denominator)!;
    const whole = exponent.numerator / exponent.denominator;
    const largest = abs(numerator) > denominator ? abs(numerator) : denominator;
    // Of 0, 1 and -1 only the exponent's parity matters.
    const times = largest === 1n && whole !== 0n ? 2n + (abs(whole) % 2n) : abs(whole);
    if (times * BigInt(largest.toString(2).length - 1) > 4 * MAX_DIGITS) throw tooManyDigits("A computed number");
    return whole < 0n
      ? reduced(denominator ** times, numerator ** times)
      : reduced(numerator ** times, denominator ** times);
  }

  /** The greatest integer that is not above this number. */
  floor(): Rational {
    if (!this.large) {
      const rest = this.top % this.bottom;
      return new Rational((this.top - rest) / this.bottom - (rest < 0 ? 1 : 0));
    }
    const [numerator, denominator] = this.large;
    return new Rational(numerator / denominator - (numerator % denominator < 0n ? 1n : 0n));
  }

  /** The least integer that is not below this number. */
  ceil(): Rational {
    return this.negated().floor().negated();
  }

  /** Its whole part as a double, which is exact if that is a safe integer. */
  truncated(): number {
    return this.large ? Number(this.large[0] / this.large[1]) : (this.top - (this.top % this.bottom)) / this.bottom;
  }

  /** A decimal where one is exact, and otherwise a reduced quotient. */
  toTerm(): Term {
    if (this.bottom === 1) return number(String(this.top));
    const { numerator, denominator } = reduced(this.numerator, this.denominator)!;
    return termFor(numerator, denominator);
  }

  /** The hash of `toTerm()`, also past the limit of digits. */
  get hash(): number {
    if (this.bottom === 1) return this.toTerm().hash;
    const divisor = gcd(this.numerator, this.denominator);
    return termFor(this.numerator / divisor, this.denominator / divisor).hash;
  }
}

/** The term for a reduced fraction. */
function termFor(numerator: bigint, denominator: bigint): Term {
  let [rest, twos, fives] = [denominator, 0, 0];
  for (; rest % 2n === 0n; rest /= 2n) twos++;
  for (; rest % 5n === 0n; rest /= 5n) fives++;
  if (rest !== 1n) return call("/", [number(String(numerator)), number(String(denominator))]);
  const places = Math.max(twos, fives);
  if (places === 0) return number(String(numerator));
  const digits = String((abs(numerator) * 10n ** BigInt(places)) / denominator).padStart(places + 1, "0");
  return number(`${numerator < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`);
}

/** The reduced fraction, or undefined if `top` or `bottom` is no safe integer. `bottom` is positive. */
function small(top: number, bottom: number): Rational | undefined {
  if (!isSafeInteger(top) || !isSafeInteger(bottom)) return undefined;
  let divisor = bottom;
  for (let rest = bottom === 1 ? 0 : Math.abs(top); rest !== 0;) {
    const next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return new Rational(top / divisor + 0, bottom / divisor);
}

function gcd(a: bigint, b: bigint): bigint {
  let [divisor, rest] = [abs(a), abs(b)];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return divisor;
}

function reduced(numerator: bigint, denominator: bigint): Rational | undefined {
  if (denominator === 0n) return undefined;
  tooLarge ??= 10n ** BigInt(MAX_DIGITS);
  if (denominator !== 1n) {
    // Euclid's algorithm takes quadratic time, and is not worth starting on what cannot come within the limit.
    if (abs(denominator) > tooLarge && abs(denominator) > tooLarge * tooLarge) throw tooManyDigits("A computed number");
    const divisor = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    numerator /= divisor;
    denominator /= divisor;
  }
  if (abs(numerator) >= tooLarge || denominator >= tooLarge) throw tooManyDigits("A computed number");
  return new Rational(numerator, denominator);
}

type Operation = (a: Rational, b: Rational) => Rational | undefined;

/** The arithmetic of guards. Undefined stands for no value, as of `1/0` or `2^(1/2)`. */
export const ARITHMETIC: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["+", (a, b) => a.plus(b)],
  ["-", (a, b) => a.minus(b)],
  ["*", (a, b) => a.times(b)],
  ["/", (a, b) => a.over(b)],
  ["%", (a, b) => a.modulo(b)],
  ["^", (a, b) => a.power(b)],
]);
