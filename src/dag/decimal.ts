import { LivedagError, quote } from "./error";
import { MAX_DIGITS, tooManyDigits } from "./limits";

/** The value `digits × 10^exponent`. `digits` has the sign, and no zero at either end unless it is "0". */
interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

const LITERAL = /^(-?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
// Most numbers are written in one of these two ways, which are quick to take apart.
const PLAIN_INTEGER = /^-?[1-9]\d{0,19}$/;
const PLAIN_FRACTION = /^-?(?:0|[1-9]\d*)\.\d*[1-9]$/;

/** Whether `text` is a number as the reader takes it. */
export function isDecimal(text: string): boolean {
  return LITERAL.test(text);
}

/** Whether `text` is a fraction with no exponent, and no zero that could be left out. */
export function isPlainFraction(text: string): boolean {
  return PLAIN_FRACTION.test(text);
}

/** The exact value of a number literal. */
export function decimalOf(text: string): Decimal {
  const parts = LITERAL.exec(text);
  if (!parts) throw new LivedagError("syntax", `${quote(text)} is not a number.`);
  const [, sign, whole, fraction = "", power = "0"] = parts;
  if (Math.abs(Number(power)) > MAX_DIGITS) throw tooManyDigits("This number's exponent");
  const all = whole + fraction;
  let [start, end] = [0, all.length];
  while (start < end && all[start] === "0") start++;
  while (end > start && all[end - 1] === "0") end--;
  if (start === end) return { digits: "0", exponent: 0 };
  return { digits: sign + all.slice(start, end), exponent: Number(power) + whole.length - end };
}

/** One text for all the spellings of a value. */
export function canonicalDecimal(text: string): string {
  if (PLAIN_INTEGER.test(text)) return text;
  if (isPlainFraction(text)) {
    const point = text.indexOf(".");
    let [whole, start] = [text.slice(0, point), point + 1];
    if (whole === "0" || whole === "-0") for (whole = whole.slice(0, -1); text[start] === "0";) start++;
    return `${whole}${text.slice(start)}e${point + 1 - text.length}`;
  }
  const { digits, exponent } = decimalOf(text);
  return exponent >= 0 && exponent <= 20 ? digits + "0".repeat(exponent) : `${digits}e${exponent}`;
}

/** A number's value, without an exponent or a zero that could be left out. */
export function plainDecimal(text: string): string {
  const { digits, exponent } = decimalOf(text);
  if (exponent >= 0) return digits + "0".repeat(exponent);
  const [sign, size] = digits[0] === "-" ? ["-", digits.slice(1)] : ["", digits];
  const padded = size.padStart(1 - exponent, "0");
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}
