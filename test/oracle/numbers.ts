import { call, number } from "../../src/dag/build";
import type { Term } from "../../src/index";
import { isCall, remembered } from "./nodes";

/** In lowest terms, with a positive denominator. */
type Fraction = readonly [numerator: bigint, denominator: bigint];

const abs = (n: bigint) => (n < 0n ? -n : n);
const gcd = (a: bigint, b: bigint) => (b === 0n ? abs(a) : gcd(b, a % b));

function fraction(p: bigint, q: bigint): Fraction | undefined {
  if (q === 0n) return undefined;
  const divisor = q < 0n ? -gcd(p, q) : gcd(p, q);
  return [p / divisor, q / divisor];
}

/** The value of a number, or of a quotient of two integers. */
export const fractionOf = (term: Term | undefined): Fraction | undefined => term && valueOfTerm(term);

const valueOfTerm = remembered((term: Term): Fraction | undefined => {
  if (term.kind === "number") {
    const [, sign, whole, decimals = "", exponent = "0"] = /^(-?)(\d*)(?:\.(\d*))?(?:e(.*))?$/i.exec(String(term));
    const [digits, shift] = [BigInt(sign + whole + decimals), BigInt(Number(exponent) - decimals.length)];
    return shift < 0n ? fraction(digits, 10n ** -shift) : [digits * 10n ** shift, 1n];
  }
  if (!isCall(term, "/") || term.children.length !== 2) return undefined;
  const [p, q] = term.children.map((child) => (child.kind === "number" ? fractionOf(child) : undefined));
  return p?.[1] === 1n && q?.[1] === 1n ? fraction(p[0], q[0]) : undefined;
});

/** A decimal if one is exact, and else `p / q`. */
export function termOf([p, q]: Fraction): Term {
  for (let places = 0; 2n ** BigInt(places) <= q; places++) {
    const scaled = abs(p) * 10n ** BigInt(places);
    if (scaled % q !== 0n) continue;
    const digits = String(scaled / q).padStart(places + 1, "0");
    const point = digits.length - places;
    return number(`${p < 0n ? "-" : ""}${digits.slice(0, point)}${places > 0 ? "." : ""}${digits.slice(point)}`);
  }
  return call("/", [number(String(p)), number(String(q))]);
}

export const integer = (n: number): Term => number(String(n));
export const compareFractions = ([a, b]: Fraction, [c, d]: Fraction) => Math.sign(Number(a * d - c * b));

const floor = ([p, q]: Fraction) => (p - (((p % q) + q) % q)) / q;
const power = ([p, q]: Fraction, n: bigint) => (n < 0n ? fraction(q ** -n, p ** -n) : fraction(p ** n, q ** n));

function round([p, q]: Fraction, [digits, divisor]: Fraction = [0n, 1n]) {
  if (divisor !== 1n) return undefined;
  const [up, down] = power([10n, 1n], digits);
  const units = floor([2n * abs(p) * up + q * down, 2n * q * down]);
  return fraction((p < 0n ? -units : units) * down, up);
}

export const ARITHMETIC: Record<string, (...operands: Fraction[]) => Fraction | undefined> = {
  "+": ([a, b], [c, d]) => fraction(a * d + c * b, b * d),
  "-": ([a, b], other) => (other ? fraction(a * other[1] - other[0] * b, b * other[1]) : [-a, b]),
  "*": ([a, b], [c, d]) => fraction(a * c, b * d),
  "/": ([a, b], [c, d]) => fraction(a * d, b * c),
  "%": ([a, b], [c, d]) => (c === 0n ? undefined : fraction(a * d - c * b * floor(fraction(a * d, b * c)), b * d)),
  "^": (base, [n, divisor]) => (divisor === 1n ? power(base, n) : undefined),
  abs: ([p, q]) => [abs(p), q],
  floor: (x) => [floor(x), 1n],
  ceil: ([p, q]) => [-floor([-p, q]), 1n],
  round,
  min: (...all) => all.toSorted(compareFractions)[0],
  max: (...all) => all.toSorted(compareFractions).at(-1),
};

/** The result of an operation in `ARITHMETIC`. It has no value unless all the operands are numbers. */
export function compute(operation: string, ...operands: (Term | undefined)[]): Term | undefined {
  const fractions = operands.map(fractionOf);
  const result = fractions.includes(undefined) ? undefined : ARITHMETIC[operation](...fractions);
  return result && termOf(result);
}
