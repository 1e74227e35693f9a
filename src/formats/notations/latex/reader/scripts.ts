// What follows an operand and belongs to it: subscripts, superscripts, primes, `!` and `\%`.
import { call, list, string, symbol } from "../../../../dag/build";
import { NUMBER } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { isVector } from "../vectors";
import type { Items, LatexParser } from "./parser";

/** Superscripts that are no exponent. Those without a head of their own give `superscript(x, "*")`. */
const RAISED_MARKS = new Map([
  ["\\circ", "degree"],
  ["\\top", "transpose"],
  ["\\dagger", "dagger"],
  ["\\perp", "⊥"],
  ["*", "*"],
  ["\\ast", "*"],
  ["\\star", "*"],
  ["+", "+"],
  ["-", "-"],
]);

/** Reads all that follows `base`. */
export function* postfixes(parser: LatexParser, base: Term): Descent<Term> {
  for (let term = base; ;) {
    term = yield scripts(parser, term);
    if (parser.take("\\%")) term = call("percent", [term]);
    else if (parser.take("°")) term = call("degree", [term]);
    else if (parser.is("!")) term = factorial(parser, term);
    else return term;
  }
}

function factorial(parser: LatexParser, term: Term): Term {
  const { token } = parser;
  const apart = token.start > parser.peek(-1).end;
  if (apart && parser.is("=", 1) && parser.peek(1).start === token.end) {
    throw parser.fault("In LaTeX, != is a factorial and an equals sign.", "write \\ne");
  }
  parser.position++;
  if (!parser.take("!")) return call("!", [term]);
  if (parser.is("!")) throw parser.unexpected("at most two !");
  return call("factorial2", [term]);
}

/**
 * Reads a subscript, primes and a superscript, written in any order. The subscript binds first and the superscript
 * last.
 */
export function* scripts(parser: LatexParser, base: Term): Descent<Term> {
  let [term, primes, lowered] = [base, 0, false];
  let raise: ((term: Term) => Term) | undefined;
  for (;;) {
    if (parser.take("'")) {
      primes++;
    } else if (parser.is("_")) {
      if (lowered) throw parser.fault("This is a second subscript.", "use braces, as in x_{i_1}");
      lowered = true;
      term = yield subscripted(parser, term);
    } else if (parser.is("^")) {
      if (raise) throw parser.fault("This is a second superscript.", "use braces, as in x^{y^z}");
      parser.position++;
      const count = takePrimes(parser);
      primes += count;
      if (count === 0) raise = yield* superscript(parser);
    } else {
      break;
    }
  }
  for (; primes > 0; primes--) term = call("prime", [term]);
  return raise ? raise(term) : term;
}

/** Takes `\prime` or `{\prime\prime}`. */
function takePrimes(parser: LatexParser): number {
  if (parser.take("\\prime")) return 1;
  let count = 0;
  while (parser.is("{") && parser.is("\\prime", count + 1)) count++;
  if (count === 0 || !parser.is("}", count + 1)) return 0;
  parser.position += count + 2;
  return count;
}

function* superscript(parser: LatexParser): Generator<Descent<Term>, (base: Term) => Term, Term> {
  const braced = parser.is("{") && parser.is("}", 2);
  const token = parser.peek(braced ? 1 : 0);
  const meaning = token.kind === "mark" ? RAISED_MARKS.get(token.text) : undefined;
  if (meaning) {
    parser.position += braced ? 3 : 1;
    if (!braced && /[-+]/.test(meaning) && parser.startsFactor()) {
      throw parser.fault("TeX raises only the sign here.", "put the exponent in braces, as in x^{-1}", token);
    }
    return (base) => (meaning.length > 1 ? call(meaning, [base]) : call("superscript", [base, string(meaning)]));
  }
  if (
    token.kind === "prose" ||
    (parser.is("{") && /^(?:th|st|nd|rd)$/.test(parser.peek(1).run ?? "") && parser.peek(-2).kind === "number")
  ) {
    throw parser.fault("An ordinal is no power.");
  }
  if (parser.is("{") && parser.peek(1).text === "mu" && parser.peek(2).text === "nu" && parser.is("}", 3)) {
    throw parser.fault("This may be an exponent or an index.", "for a power, write \\cdot", token);
  }
  // The brackets in f^{(n)} say that it is no power.
  const counts = parser.is("{") && parser.is("(", 1) && parser.is(")", 3) && parser.is("}", 4);
  const exponent = yield parser.argument();
  return (base) => {
    if (token.text === "T" && isVector(base)) return call("transpose", [base]);
    if (!counts || base.name === undefined || base.name === "e") return call("^", [base, exponent]);
    if (/^[fghy]$/.test(base.name)) return call("^", [base, list([exponent])]);
    throw parser.fault("This may be an exponent or an index.", "for a power, leave the brackets out", token);
  };
}

/** Reads the `_` in hand. A plain subscript is a part of a symbol's name. On a number, a subscript is its base. */
export function* subscripted(parser: LatexParser, base: Term): Descent<Term> {
  // In brackets it is no name: (x)_n is mostly Pochhammer's symbol.
  const bracketed = parser.is(")", -1) || (parser.is("}", -1) && parser.is(")", -2));
  parser.position++;
  const name = base.name === undefined || (bracketed && base === parser.bracketed) ? undefined : plainSubscript(parser);
  if (name !== undefined) return symbol(`${base.name}_${name}`);
  const indexes = yield* subscript(parser);
  return base.label.kind === NUMBER
    ? call("radix", [string(base.label.name), ...indexes])
    : call("index", [base].concat(indexes));
}

/** Reads what follows a `_`, which may be several terms. */
export function* subscript(parser: LatexParser): Items {
  if (!parser.take("{")) return [yield parser.argument()];
  const items = yield* parser.items("}");
  parser.expect("}");
  return items;
}

const NAME_PARTS = new Set(["letter", "name", "word", "function", "number"]);

/** Takes a subscript of only letters and digits. */
function plainSubscript(parser: LatexParser): string | undefined {
  const { kind, run } = parser.token;
  if (kind === "number") return parser.digit();
  if (run !== undefined && /^(?:...|i[jk]|jk|mn)/.test(run)) {
    throw parser.fault("TeX lowers only one letter here.", "put the subscript in braces, as in x_{ij}");
  }
  if (NAME_PARTS.has(kind)) return parser.next().text;
  if (!parser.is("{")) return undefined;
  let [name, count] = ["", 1];
  for (let part; NAME_PARTS.has((part = parser.peek(count)).kind) && !part.text.includes("."); count++)
    name += part.text;
  if (count === 1 || !parser.is("}", count)) return undefined;
  parser.position += count + 1;
  return name;
}
