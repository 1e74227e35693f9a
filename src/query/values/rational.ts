import { call, number } from "../../dag/build";
import { decimalOf } from "../../dag/decimal";
import { CALL, NUMBER } from "../../dag/label";
import { MAX_DIGITS, tooManyDigits } from "../../dag/limits";
import type { Term } from "../../dag/term";

let tooLarge: bigint | undefined;
const abs = (n: bigint): bigint => (n < 0n ? -n : n);

/** An exact number. The denominator is positive; the fraction need not be reduced. */
export class Rational {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint = 1n,
  ) {}

  /** The value of a number, or of a quotient of two integers. */
  static of(term: Term): Rational | undefined {
    const { kind, name, canonical } = term.label;
    if (kind === NUMBER) {
      if (!canonical.includes("e")) return new Rational(BigInt(canonical));
      const { digits, exponent } = decimalOf(name);
      const scale = 10n ** BigInt(Math.abs(exponent));
      return exponent < 0 ? new Rational(BigInt(digits), scale) : new Rational(BigInt(digits) * scale);
    }
    if (kind !== CALL || name !== "/" || term.arity !== 2) return undefined;
    if (term.first!.label.kind !== NUMBER || term.second!.label.kind !== NUMBER) return undefined;
    const [p, q] = [Rational.of(term.first!)!, Rational.of(term.second!)!];
    if (p.denominator !== 1n || q.denominator !== 1n || q.numerator === 0n) return undefined;
    return new Rational(q.numerator < 0n ? -p.numerator : p.numerator, abs(q.numerator));
  }

  get isInteger(): boolean {
    return this.numerator % this.denominator === 0n;
  }

  compare(other: Rational): number {
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  /** A decimal where one is exact, and otherwise a reduced quotient. */
  toTerm(): Term {
    const { numerator, denominator } = reduced(this.numerator, this.denominator)!;
    let [rest, twos, fives] = [denominator, 0, 0];
    for (; rest % 2n === 0n; rest /= 2n) twos++;
    for (; rest % 5n === 0n; rest /= 5n) fives++;
    if (rest !== 1n) return call("/", [number(String(numerator)), number(String(denominator))]);
    const places = Math.max(twos, fives);
    if (places === 0) return number(String(numerator));
    const digits = String((abs(numerator) * 10n ** BigInt(places)) / denominator).padStart(places + 1, "0");
    return number(`${numerator < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`);
  }
}

function reduced(numerator: bigint, denominator: bigint): Rational | undefined {
  if (denominator === 0n) return undefined;
  tooLarge ??= 10n ** BigInt(MAX_DIGITS);
  if (denominator !== 1n) {
    // Euclid's algorithm takes quadratic time, and is not worth starting on what cannot come within the limit.
    if (abs(denominator) > tooLarge && abs(denominator) > tooLarge * tooLarge) throw tooManyDigits("A computed number");
    let [divisor, rest] = [abs(numerator), abs(denominator)];
    while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
    if (denominator < 0n) divisor = -divisor;
    numerator /= divisor;
    denominator /= divisor;
  }
  if (abs(numerator) >= tooLarge || denominator >= tooLarge) throw tooManyDigits("A computed number");
  return new Rational(numerator, denominator);
}

function power(base: Rational, exponent: Rational): Rational | undefined {
  if (!exponent.isInteger) return undefined;
  const { numerator, denominator } = reduced(base.numerator, base.denominator)!;
  const whole = exponent.numerator / exponent.denominator;
  const largest = abs(numerator) > denominator ? abs(numerator) : denominator;
  // Of 0, 1 and -1 only the exponent's parity matters.
  const times = largest === 1n && whole !== 0n ? 2n + (abs(whole) % 2n) : abs(whole);
  if (times * BigInt(largest.toString(2).length - 1) > 4 * MAX_DIGITS) throw tooManyDigits("A computed number");
  return whole < 0n
    ? reduced(denominator ** times, numerator ** times)
    : reduced(numerator ** times, denominator ** times);
}

/** The remainder has the sign of the divisor. */
function remainder(a: Rational, b: Rational): Rational | undefined {
  const [dividend, divisor] = [a.numerator * b.denominator, b.numerator * a.denominator];
  return divisor === 0n
    ? undefined
    : reduced(((dividend % divisor) + divisor) % divisor, a.denominator * b.denominator);
}

type Operation = (a: Rational, b: Rational) => Rational | undefined;

/** The arithmetic of guards. Undefined stands for no value, as of `1/0` or `2^(1/2)`. */
export const ARITHMETIC: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["+", (a, b) => reduced(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator)],
  ["-", (a, b) => reduced(a.numerator * b.denominator - b.numerator * a.denominator, a.denominator * b.denominator)],
  ["*", (a, b) => reduced(a.numerator * b.numerator, a.denominator * b.denominator)],
  ["/", (a, b) => reduced(a.numerator * b.denominator, a.denominator * b.numerator)],
  ["%", remainder],
  ["^", power],
]);
