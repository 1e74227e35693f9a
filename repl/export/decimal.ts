// Numbers as other programs read them.
import type { Term } from "../../src/index";

/** The digits of a quotient that does not end. They tell any two doubles apart. */
const SIGNIFICANT = 17;
/** A number that would need more zeros than this gets an exponent. */
const MOST_ZEROS = 30;

/** `digits` times ten to the `exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

/** A number with all its digits, or a quotient of two as a decimal, in JSON's syntax. Any other term gives nothing. */
export function decimalText(term: Term): string | undefined {
  if (term.kind === "number") return asJsonNumber(String(term));
  if (term.kind !== "call" || term.head !== "/") return undefined;
  const { children } = term;
  if (children.length !== 2 || children.some(({ kind }) => kind !== "number")) return undefined;
  const [dividend, divisor] = children.map(decimalOf);
  const isDefined = divisor.digits !== 0n && Number.isSafeInteger(dividend.exponent - divisor.exponent);
  return isDefined ? written(quotient(dividend, divisor)) : undefined;
}

/** JSON wants a digit on each side of a point, and no zero in front. */
function asJsonNumber(text: string): string {
  const [, sign, whole, fraction, exponent] = /^(-?)0*(\d*)\.?(\d*)(.*)$/.exec(text)!;
  return `${sign}${whole || "0"}${fraction && `.${fraction}`}${exponent}`;
}

function decimalOf(number: Term): Decimal {
  const [mantissa, exponent = "0"] = String(number).split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

/** Exact if its decimals end, and else rounded, with all of its whole part. */
function quotient(dividend: Decimal, divisor: Decimal): Decimal {
  const [a, b] = [magnitude(dividend.digits), magnitude(divisor.digits)];
  const scaled = (places: number): bigint => a * 10n ** BigInt(places);
  // Decimals that end do so within as many places as the divisor has bits.
  let places = b.toString(2).length;
  if (scaled(places) % b !== 0n) {
    places = Math.max(1, SIGNIFICANT + String(b).length - String(a).length);
    if (places > 1 && String(scaled(places) / b).length > SIGNIFICANT) places--;
  }
  const rounded = (2n * scaled(places) + b) / (2n * b);
  const isNegative = dividend.digits < 0n !== divisor.digits < 0n;
  return { digits: isNegative ? -rounded : rounded, exponent: dividend.exponent - divisor.exponent - places };
}

function written(decimal: Decimal): string {
  if (decimal.digits === 0n) return "0";
  const sign = decimal.digits < 0n ? "-" : "";
  const all = String(magnitude(decimal.digits));
  let { length } = all;
  while (all[length - 1] === "0") length--;
  const digits = all.slice(0, length);
  /** How many digits stand before the point. */
  const point = all.length + decimal.exponent;
  if (point - length > MOST_ZEROS || -point > MOST_ZEROS)
    return `${sign}${digits[0]}${length > 1 ? "." : ""}${digits.slice(1)}e${point > 0 ? "+" : ""}${point - 1}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return sign + (point >= length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`);
}
