// Numbers as they are typed: `2\frac{1}{2}`, `0.\overline{3}`.
import { call, number } from "../../../../dag/build";
import type { Term } from "../../../../dag/term";
import { decimal } from "../../parser";
import { repeatingDecimal } from "../../repeating-decimal";
import type { LatexParser } from "./parser";

/** Reads the number in hand, with the fraction or the period that belongs to it. */
export function numeral(parser: LatexParser): Term {
  const token = parser.next();
  const { text } = token;
  const next = parser.token;
  if (next.kind === "accent" && text.includes(".") && parser.peek(parser.is("{", 1) ? 2 : 1).kind === "number") {
    return repeating(parser, text);
  }
  if (next.kind === "letter" && next.start === token.end) checkLetterAfter(parser, text);
  if (text.includes(".") || parser.is("_")) return decimal(text);
  const grouped = parser.is("{") || parser.is("\\boxed");
  const ahead = grouped ? (parser.is("{") ? 1 : 2) : 0;
  if (grouped && (parser.peek(ahead).kind === "number" || fractionAt(parser, ahead))) {
    throw parser.fault("It is not clear whether this is a part of the number before it, or a factor.");
  }
  const fraction = next.wide ? undefined : fractionAt(parser, 0);
  if (!fraction) return number(text);
  const [top, bottom, length] = fraction;
  parser.position += length;
  if (Number(top) >= Number(bottom) || parser.is("^") || parser.is("!")) {
    throw parser.fault("This may be a mixed number or a product.", "write + or \\cdot before the fraction", next);
  }
  parser.bracketed = call("+", [number(text), call("/", [number(top), number(bottom)])]);
  return parser.bracketed;
}

/** Reads the period after `digits`, such as the `\overline{3}` of `0.1\overline{3}`. */
export function repeating(parser: LatexParser, digits: string): Term {
  if (parser.token.text !== "bar") throw parser.fault("Only a bar marks a period here.", "write 0.\\overline{3}");
  parser.position++;
  const braced = parser.take("{");
  if (!/^\d+$/.test(parser.token.text)) throw parser.unexpected("the digits that repeat");
  const period = braced ? parser.next().text : parser.digit();
  if (braced) parser.expect("}", '"}"');
  const [whole, fixed] = digits.split(".");
  return repeatingDecimal("", whole, fixed, period, "0");
}

/** Refuses `1.5e-7` and `152A_{11}`, which TeX would set as products. */
function checkLetterAfter(parser: LatexParser, digits: string): void {
  const { text, end } = parser.token;
  const signed = (parser.is("-", 1) || parser.is("+", 1)) && parser.peek(1).start === end;
  const power = parser.peek(2);
  if (/^[eE]$/.test(text) && signed && power.kind === "number" && power.start === end + 1 && /^1$|\./.test(digits)) {
    throw parser.fault("In LaTeX, this e is a factor.", "write a power of ten, as in 1.5 \\cdot 10^{-7}");
  }
  if (/^[A-F]$/.test(text) && digits.length > 1 && parser.is("_", 1) && /^1[1-6]$/.test(parser.peek(3).text)) {
    throw parser.fault("This may be a digit or a factor.");
  }
}

/** The two integers of a `\frac` that many tokens ahead, and its length in tokens. */
function fractionAt(parser: LatexParser, ahead: number): [top: string, bottom: string, length: number] | undefined {
  if (!parser.is("\\frac", ahead)) return undefined;
  const parts: string[] = [];
  let at = ahead + 1;
  while (parts.length < 2) {
    const braced = parser.is("{", at) && parser.is("}", at + 2);
    const { kind, text } = parser.peek(braced ? at + 1 : at);
    if (kind !== "number" || text.includes(".") || (!braced && text.length > 2 - parts.length)) return undefined;
    parts.push(...(braced ? [text] : text));
    at += braced ? 3 : 1;
  }
  return [parts[0], parts[1], at - ahead];
}
