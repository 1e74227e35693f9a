// Which part of the reader takes which operand.
import { call, string, symbol } from "../../../../dag/build";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import type { Reading } from "../../parser";
import * as P from "../../precedence";
import { angled, barred, braced, fenced, FENCES, grouped, parenthesized } from "./brackets";
import { BIG_OPERATORS, bigOperation, derivative, integral, INTEGRALS, isDerivative } from "./calculus";
import { environment } from "./environments";
import { accented, named, operation } from "./functions";
import { numeral, repeating } from "./numbers";
import type { LatexParser } from "./parser";
import { scripts } from "./scripts";

type Read = (parser: LatexParser) => Reading;

const each = (marks: Iterable<string>, read: Read): [string, Read][] => [...marks].map((mark) => [mark, read]);

const BY_MARK = new Map<string, Read>([
  ...each(["(", "["], parenthesized),
  ...each(FENCES.keys(), fenced),
  ...each(BIG_OPERATORS.keys(), bigOperation),
  ...each(INTEGRALS.keys(), integral),
  ...each(["\\angle", "\\triangle"], figure),
  ...each(["\\underbrace", "\\overbrace"], annotated),
  ["{", grouped],
  ["\\{", braced],
  ["\\langle", angled],
  ["\\lnone", barred],
  ["\\frac", (parser) => (isDerivative(parser) ? derivative(parser) : ofTwo(parser, "/"))],
  ["\\binom", (parser) => ofTwo(parser, "binomial")],
  ["\\sqrt", root],
  ["\\root", root],
  ["\\boxed", boxed],
  ["\\dots", (parser) => (parser.position++, symbol("dots"))],
  ["\\$", (parser) => (parser.position++, parser.prefixed("dollars", P.NEGATION))],
]);

/** Reads an operand without the scripts after it. */
export function primary(parser: LatexParser): Reading {
  const { kind, text } = parser.token;
  if (kind === "letter" || kind === "name" || kind === "word") return named(parser);
  if (kind === "number") return numeral(parser);
  if (kind === "function") return operation(parser, parser.next().text);
  if (kind === "accent") return accented(parser);
  if (kind === "begin") return environment(parser);
  if (kind === "text" || kind === "prose") return words(parser);
  if (parser.peek(1).kind === "accent" && parser.take(".")) return repeating(parser, "0.");
  const read = kind === "mark" ? BY_MARK.get(text) : undefined;
  if (!read) throw parser.unexpected("a term");
  return read(parser);
}

function words(parser: LatexParser): Term {
  const { kind, text } = parser.next();
  if (kind === "prose" && parser.startsFactor())
    throw parser.fault("These words are no part of a formula.", undefined, parser.peek(-1));
  return string(text);
}

function* ofTwo(parser: LatexParser, head: string): Descent<Term> {
  parser.position++;
  return call(head, [yield parser.argument(), yield parser.argument()]);
}

/** `\sqrt{x}`, `\sqrt[n]{x}`, and plain TeX's `\root n \of x`. */
function* root(parser: LatexParser): Descent<Term> {
  const closer = parser.next().text === "\\root" ? "\\of" : parser.take("[") ? "]" : undefined;
  const degree = closer && (yield parser.within(closer, parser.expression(P.LOOSEST)));
  const radicand = yield parser.argument();
  return degree ? call("root", [radicand, degree]) : call("sqrt", [radicand]);
}

/** A box is layout, but it shows where a group ends. */
function* boxed(parser: LatexParser): Descent<Term> {
  parser.position++;
  const term = yield parser.take("{") ? parser.within("}", parser.statement()) : parser.argument();
  return (parser.bracketed = term);
}

/** `\angle ABC` is `angle(A, B, C)`. */
function* figure(parser: LatexParser): Descent<Term> {
  const head = parser.next().text.slice(1);
  const grouped = parser.take("{");
  const points: Term[] = [];
  const isPoint = (): boolean =>
    parser.token.kind === "letter" && /^[A-Z]$/.test(parser.token.text) && !parser.token.wide;
  while (points.length < 3 && (isPoint() || (points.length === 0 && head === "angle"))) {
    let point = parser.token.kind === "number" ? numeral(parser) : yield parser.argument();
    if (parser.is("_") || parser.is("'")) point = yield scripts(parser, point);
    points.push(point);
  }
  if (points.length === 2 || (head === "triangle" && points.length < 3) || parser.token.kind === "letter") {
    throw parser.unexpected(`the points of the ${head}`);
  }
  if (grouped) parser.expect("}");
  return call(head, points);
}

/** `\underbrace{a}_{n}` is `underbrace(a, n)`. */
function* annotated(parser: LatexParser): Descent<Term> {
  const head = parser.next().text.slice(1);
  const term = yield parser.argument();
  return parser.take(head === "underbrace" ? "_" : "^") ? call(head, [term, yield parser.argument()]) : term;
}
