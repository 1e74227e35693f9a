// Brackets of all kinds. Where one has several common meanings, its head names the bracket and not a meaning.
import { call, list } from "../../../../dag/build";
import { NUMBER } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { INFIXES, isStatement } from "../marks";
import { SEPARATOR } from "./bra-kets";
import { cases } from "./environments";
import type { LatexParser } from "./parser";
import * as P from "../../precedence";

/** For each opener that makes a call of one operand: its closer, and the head. */
export const FENCES: ReadonlyMap<string, readonly [closer: string, head: string]> = new Map([
  ["|", ["|", "abs"]],
  ["\\lvert", ["\\rvert", "abs"]],
  ["\\|", ["\\|", "norm"]],
  ["\\lVert", ["\\rVert", "norm"]],
  ["\\lfloor", ["\\rfloor", "floor"]],
  ["\\lceil", ["\\rceil", "ceil"]],
]);

export function* fenced(parser: LatexParser): Descent<Term> {
  const opener = parser.next();
  const [closer, head] = FENCES.get(opener.text)!;
  const doubled = opener.text === "|" && parser.is("|");
  const inner = yield parser.within(closer, parser.expression(P.LOOSEST));
  if (isStatement(inner)) throw parser.fault("These bars hold a statement.", "for divisibility, write \\mid", opener);
  if (head === "abs" && inner.head === "Matrix") return call("det", [inner]);
  return doubled && inner.head === "abs" && parser.is("|", -2) ? call("norm", [inner.first!]) : call(head, [inner]);
}

/** Round and square brackets: a group, a tuple or an interval. */
export function* parenthesized(parser: LatexParser): Descent<Term> {
  const opener = parser.next().text;
  const { position } = parser;
  if (parser.take(opener === "(" ? ")" : "]")) return list([]);
  const items: Term[] = [];
  let comma: boolean;
  do items.push(yield parser.within(")", parser.expression(P.LOOSEST), false));
  while ((comma = parser.take(",")) && !parser.is(")"));
  const [own, other] = opener === "(" ? [")", "]"] : ["]", ")"];
  if (items.length === 2 && !comma && parser.take(other))
    return call(opener === "(" ? "open_closed" : "closed_open", items);
  parser.expect(own, `an operator, "," or "${own}"`);
  if (opener === "[" && items.length === 1 && hasLimits(parser)) return yield evaluated(parser, items[0]);
  if (opener === "[" && (items.length === 2 || (items.length === 1 && needsNoGroup(parser, position)))) {
    return call("brackets", items);
  }
  return items.length > 1 || comma ? list(items) : (parser.bracketed = items[0]);
}

/** Whether both a subscript and a superscript are next. */
function hasLimits(parser: LatexParser): boolean {
  if (!parser.is("_") && !parser.is("^")) return false;
  const length = parser.is("{", 1) ? parser.peek(1).partner - parser.position : 1;
  return parser.is(parser.is("_") ? "^" : "_", length + 1);
}

/** Reads the limits of `[F]_a^b` or `\left. F \right|_a^b`. The upper one may be missing. */
function* evaluated(parser: LatexParser, term: Term): Descent<Term> {
  let upper = parser.take("^") ? yield parser.argument() : undefined;
  parser.expect("_", "a lower limit");
  const lower = yield parser.argument();
  if (!upper && parser.take("^")) upper = yield parser.argument();
  return call("evaluated", upper ? [term, lower, upper] : [term, lower]);
}

/** `\left. F \right|`, with its limits. */
export function* barred(parser: LatexParser): Descent<Term> {
  parser.position++;
  return yield evaluated(parser, yield parser.within("\\rvert", parser.expression(P.LOOSEST)));
}

/** Square brackets around `x`, `ABC` or `\triangle ABC` group nothing, so they mean something: a floor, or an area. */
function needsNoGroup({ tokens, position }: LatexParser, start: number): boolean {
  const first = tokens[start];
  const length = position - 1 - start;
  return (
    first.text === "\\triangle" ||
    (first.kind === "letter" && length === (/^[A-Z]+$/.exec(first.run ?? "")?.[0].length ?? 1))
  );
}

/** Angle brackets, or the matrix element `\langle p | H | q \rangle`. */
export function* angled(parser: LatexParser): Descent<Term> {
  parser.position++;
  const parts: Term[][] = [];
  do parts.push(yield* parser.items("\\rangle"));
  while (parser.take(SEPARATOR));
  parser.expect("\\rangle");
  if (parts.length === 1) return call("angle_brackets", parts[0]);
  return call(
    "braket",
    parts.map((items) => (items.length > 1 ? list(items) : items[0])),
  );
}

/** `\{ … \}`: a set, or the brace in front of several cases. */
export function* braced(parser: LatexParser): Descent<Term> {
  const { partner } = parser.next();
  if (parser.token.kind === "begin" && parser.tokens[partner]?.text === "\\rnone") {
    const term = yield parser.token.text === "array" || parser.token.text === "matrix"
      ? cases(parser)
      : parser.expression(P.ATOM);
    parser.expect("\\rnone", '"\\right."');
    return term;
  }
  if (parser.take("\\}")) return call("set", []);
  const items = yield* parser.items("\\}");
  const builder = parser.take(":") || parser.take("\\mid");
  const conditions = builder ? yield* parser.items("") : [];
  parser.expect("\\}");
  if (builder) return call("set_of", [items.length > 1 ? list(items) : items[0]].concat(conditions));
  return call(items.length === 1 && items[0].label.kind !== NUMBER ? "braces" : "set", items);
}

/** TeX's own braces, which do not show. */
export function* grouped(parser: LatexParser): Descent<Term> {
  const before = parser.peek(-1);
  const opener = parser.next();
  const term = yield parser.within("}", parser.statement());
  if (term.arity === 2 && INFIXES.get(term.head!)?.precedence === P.SUM && term !== parser.bracketed) {
    // As it is printed, {a+b}c is a + bc.
    const binds = ({ kind, text }: typeof before): boolean =>
      kind === "mark" && INFIXES.get(text)?.precedence === P.PRODUCT;
    const after = parser.isScript() || binds(parser.token) || (parser.startsFactor() && parser.token.kind !== "word");
    if (
      after ||
      binds(before) ||
      /^(?:letter|number)$/.test(before.kind) ||
      before.text === "-" ||
      before.text === ")"
    ) {
      throw parser.fault("These braces do not show, so the sum is printed without brackets.", "write ( )", opener);
    }
  }
  return term;
}
