import { call, number } from "../../dag/build";
import { MAX_DIGITS, tooManyDigits } from "../../dag/limits";
import type { Term } from "../../dag/term";

/** The quotient, in lowest terms, for `whole.fixed` followed by `period` for ever, times ten to the `power`. */
export function repeatingDecimal(sign: string, whole: string, fixed: string, period: string, power: string): Term {
  const digits = whole.length + fixed.length + period.length;
  if (digits + Math.abs(Number(power)) > MAX_DIGITS) throw tooManyDigits("This repeating decimal");
  const shift = BigInt(power) - BigInt(fixed.length);
  const top = (BigInt(whole + fixed + period) - BigInt(whole + fixed)) * 10n ** (shift > 0 ? shift : 0n);
  const bottom = BigInt("9".repeat(period.length)) * 10n ** (shift < 0 ? -shift : 0n);
  let [divisor, rest] = [top, bottom];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  const numerator = number(sign + top / divisor);
  return bottom === divisor ? numerator : call("/", [numerator, number(String(bottom / divisor))]);
}
