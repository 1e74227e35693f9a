// Letters and named operators, and whether what follows them is an argument or a factor.
import { call, symbol } from "../../../../dag/build";
import type { LivedagError } from "../../../../dag/error";
import { NUMBER } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { LATEX_NAMES } from "../../names";
import type { Reading } from "../../parser";
import { FUNCTIONS } from "../commands";
import type { LatexToken } from "../lexer/token";
import type { Items, LatexParser } from "./parser";
import { scripts, subscript, subscripted } from "./scripts";
import * as P from "../../precedence";

const FUNCTION_LETTER = /^(?:[fgh]|Gamma)$/;
const TRIGONOMETRIC = /^(?:sin|cos|tan|cot|sec|csc)h?$/;
const LOGARITHM = /^(?:ln|log|lg)$/;
/** What ends a bare argument, beside operators and functions. */
const AFTER_ARGUMENT = /^\\(?:sum|prod|lim|i*int|dots)$/;

/** Reads a letter or a name, with its arguments if it has any. */
export function named(parser: LatexParser): Reading {
  const { token } = parser;
  if (token.run !== undefined) {
    const operator = operatorIn(parser, token.run);
    if (operator) return operator;
  }
  parser.position++;
  if (token.text === "Delta" && parser.token.kind === "letter" && parser.startsFactor()) return increment(parser);
  const truth = token.kind === "word" && /^(?:True|False)$/.test(token.text);
  const term = symbol(truth ? token.text.toLowerCase() : token.text);
  const callable =
    token.kind === "letter" ? FUNCTION_LETTER.test(token.text) : token.kind === "word" && !token.startsWithSpace;
  return parser.isScript() || parser.is("(") || parser.is("[") || parser.is("{")
    ? applied(parser, term, callable)
    : term;
}

/** `\Delta x` is one quantity, and no product. */
function* increment(parser: LatexParser): Descent<Term> {
  if (/^[A-Z]{3}$/.test(parser.token.run ?? "")) throw parser.fault("This may be a triangle.", "write \\triangle");
  const variable = symbol(parser.next().text);
  const quantity = parser.is("_") ? yield subscripted(parser, variable) : variable;
  return call("Delta", [FUNCTION_LETTER.test(variable.name!) ? yield applied(parser, quantity, true) : quantity]);
}

/** Letters that touch are a product, unless they spell a function whose backslash was left out, or a word. */
function operatorIn(parser: LatexParser, run: string): Reading | undefined {
  const after = parser.peek(run.length);
  const takesSeveral = run.length > 2 && !/[fgh]$/.test(run) && after.text === "(" && after.holdsArguments;
  if (
    takesSeveral ||
    ((FUNCTIONS.has(run) || LATEX_NAMES.isFunction(run)) && (run.length > 2 || run === "ln") && after.text === "(")
  ) {
    parser.position += run.length;
    return operation(parser, run);
  }
  if (/^mgh?$/.test(run) && after.text === "(") {
    throw parser.fault("These brackets may hold an argument or a factor.", "to multiply, write \\cdot", after);
  }
  const alphabetical = [...run].every((letter, i) => i === 0 || run[i - 1].toLowerCase() <= letter);
  const word =
    /^[A-Z]?[a-z]+$/.test(run) && run.length > 3 && /[aeiou]/i.test(run) && !alphabetical && !/^(?:d.)+$/.test(run);
  if (word || /[sS]in|[cC]os|[tT]an|[lL]og|[eE]xp|^(?:ln|max|min|gcd|lcm|mod|and|for|the|abs(?=$))$/.test(run)) {
    throw parser.fault(
      `TeX sets ${run.slice(0, 40)} as a product of letters.`,
      "write \\sin for a function, and \\mathit{name} for a name",
    );
  }
  return undefined;
}

/** Reads an accent or a font, with the operand that it is on. */
export function* accented(parser: LatexParser): Descent<Term> {
  const head = parser.next().text;
  const operand = yield parser.argument();
  return call(head, [operand]);
}

/** Whether brackets after `\hat{f}` or `\mathcal{O}` hold arguments. */
export function isCallable({ head, first }: Term): boolean {
  return head === "mathcal" || head === "mathbb" || head === "mathscr" || FUNCTION_LETTER.test(first?.name ?? "");
}

/** Whether `term` is `f \circ g`, `f + g` or the like, which brackets after it give arguments. */
export function combinesFunctions({ head, arity, first, second }: Term): boolean {
  return head === "circ" || (arity === 2 && /^[-+*/]$/.test(head!) && first!.name === "f" && second!.name === "g");
}

/** Reads the scripts after `base`, and then brackets if they hold arguments and not a factor. */
export function* applied(parser: LatexParser, base: Term, callable: boolean): Descent<Term> {
  let callee = yield scripts(parser, base);
  const { token } = parser;
  if (token.wide || parser.startsModulus()) return callee;
  const inner = parser.peek(1);
  if (
    parser.is("[") &&
    callee.name !== undefined &&
    parser.is("]", 2) &&
    /^(?:letter|number)$/.test(inner.kind) &&
    !callable
  ) {
    return call("index", [callee].concat(yield* bracketed(parser)));
  }
  if (isSymPyCall(parser)) return yield symPyCall(parser, base, callee);
  const opener = parser.is("{") && holdsBrackets(parser) ? inner : token;
  if (opener.kind !== "mark" || (opener.text !== "(" && (opener.text !== "[" || base.head !== "mathbb"))) return callee;
  const raised = callee.head === "^" && callee !== base;
  if (!callable && callee.head !== "prime" && (raised || !opener.holdsArguments)) return callee;
  if (raised && base.name === "Gamma" && /^\d+$/.test(callee.second!.label.name)) {
    return call("^", [callOf(callee.first!, yield* bracketed(parser)), callee.second!]);
  }
  if (raised && String(callee.second!.label.name) === "-1") {
    callee = call("inverse", [callee.first!]);
  } else if (raised && base.name !== "f" && callee.second!.kind !== "list" && !parser.is(")", 2)) {
    throw parser.fault("These brackets may hold an argument or a factor.", "to multiply, write \\cdot");
  }
  return callOf(callee, yield* bracketed(parser));
}

function callOf(callee: Term, operands: Term[]): Term {
  return callee.name === undefined ? call("apply", [callee].concat(operands)) : call(callee.name, operands);
}

/** Whether arguments in SymPy's style are next. Equation editors put such braces around a power's base, too. */
function isSymPyCall(parser: LatexParser): boolean {
  const { opensCall, partner } = parser.token;
  if (!opensCall || !holdsBrackets(parser)) return false;
  const after = partner + 1 - parser.position;
  return !parser.is("^", after) && !parser.is("_", after);
}

/** `y{\left(t \right)}` is a call whatever its letter, and `y^{2}{\left(t \right)}` is the square of that. */
function* symPyCall(parser: LatexParser, base: Term, callee: Term): Descent<Term> {
  const operands = yield* bracketed(parser);
  parser.afterSymPyCall = parser.position;
  if (callee === base || callee.head !== "^" || callee.second!.kind === "list") return callOf(callee, operands);
  const [name, exponent] = callee.childArray();
  return exponent.label.name === "-1"
    ? callOf(call("inverse", [name]), operands)
    : call("^", [callOf(name, operands), exponent]);
}

/** Whether the group in hand is just one pair of round brackets, as in SymPy's `f{\left(x \right)}`. */
function holdsBrackets(parser: LatexParser): boolean {
  return parser.is("(", 1) && parser.peek(1).partner === parser.token.partner - 1;
}

const CLOSER: Record<string, string> = { "(": ")", "[": "]", "\\{": "\\}", "{": "}" };

/** Reads the arguments in the brackets in hand. */
function* bracketed(parser: LatexParser): Items {
  const wrapped = parser.is("{") && holdsBrackets(parser) && parser.take("{");
  const closer = CLOSER[parser.next().text];
  const items = closer === ")" && parser.is(closer) ? [] : yield* parser.items(closer);
  parser.expect(closer, `an operator, "," or "${closer}"`);
  if (wrapped) parser.expect("}");
  return items;
}

/** Reads what follows the named operator `name`: its scripts, and its arguments, with or without brackets. */
export function* operation(parser: LatexParser, name: string): Descent<Term> {
  const start = parser.peek(-1);
  if (name === "arg" && parser.token.kind === "function" && /^m(?:in|ax)$/.test(parser.token.text)) {
    name += parser.next().text;
  }
  let head = LATEX_NAMES.headOf(name, 1) ?? LATEX_NAMES.headOf(name, 2) ?? name;
  let [below, above, primes]: [Term[]?, Term?, number?] = [];
  for (;;) {
    if (!below && parser.take("_")) below = yield* subscript(parser);
    else if (!above && parser.take("^")) above = yield parser.argument();
    else if (parser.take("'")) primes = (primes ?? 0) + 1;
    else break;
  }
  if (
    parser.token.lostFirstDigit &&
    parser.token.kind === "number" &&
    (parser.token.text[0] === "0" || below?.[0].label.name === "1")
  ) {
    throw parser.tooManyDigits();
  }
  const operands = yield* argumentsOf(parser, head);
  if (above?.label.kind === NUMBER && above.label.name === "-1") {
    if (!TRIGONOMETRIC.test(head) || below)
      throw parser.fault("This may be an inverse or a reciprocal.", undefined, start);
    [head, above] = [(head.length > 3 ? "ar" : "arc") + head, undefined];
  }
  let term: Term;
  if (head === "log" && below?.length === 1 && operands.length === 1 && !primes) {
    term = call(head, [operands[0], below[0]]);
  } else if (head === "arctan" && below?.[0].label.name === "2" && operands.length === 2 && !primes) {
    term = call("arctan2", operands);
  } else if (below || primes) {
    let callee = below ? call("index", [symbol(head)].concat(below)) : symbol(head);
    for (let i = primes ?? 0; i > 0; i--) callee = call("prime", [callee]);
    term = call("apply", [callee].concat(operands));
  } else {
    term = call(head, operands);
  }
  return above ? call("^", [term, above]) : term;
}

function* argumentsOf(parser: LatexParser, head: string): Items {
  const { token } = parser;
  if (token.kind !== "mark" || !Object.hasOwn(CLOSER, token.text)) return [yield bareArgument(parser, head)];
  const invisible = token.text === "{" && !holdsBrackets(parser);
  const operands = yield* bracketed(parser);
  if (token.opensCall) parser.afterSymPyCall = parser.position;
  const [first] = operands;
  const letterNext =
    parser.token.kind === "letter" && parser.startsFactor() && !parser.is("^", 1) && !parser.is("(", 1);
  if (parser.is("^") && (invisible || parser.is("\\circ", 1) || parser.is("\\circ", 2))) throw unclear(parser);
  // \log(x + 1)^2 mostly means the logarithm of a square, and \sin(n + 1)x the sine of a product.
  if (parser.is("^") && LOGARITHM.test(head) && first?.arity > 0 && token.text !== "{") throw unclear(parser);
  if (
    letterNext &&
    TRIGONOMETRIC.test(head) &&
    (first?.second ?? first)?.label.kind === NUMBER &&
    (invisible || /^[-+]$/.test(first.head ?? ""))
  ) {
    throw unclear(parser);
  }
  return operands;
}

/** An argument without brackets runs to the next operator or function: `\sin 2x \cos y`. */
function* bareArgument(parser: LatexParser, head: string): Descent<Term> {
  const first = parser.token;
  if (!parser.startsFactor() && !parser.is("-") && !parser.is("|")) throw parser.unexpected(`the argument of ${head}`);
  let term = yield parser.expression(P.NEGATION);
  if (first.kind === "function" || term.head === "abs" || term.head === "norm") return term;
  for (let last = term, constant = true; parser.startsFactor(); last = term.second!) {
    const { token } = parser;
    constant &&= isConstant(last);
    if (last.head === "degree" || endsArgument(parser, token, constant, head)) break;
    if (parser.isDifferential()) {
      // In \cos t \, dt the argument has ended. In \cos k d x it may go on.
      if (parser.peek(1).text === last.name) break;
      throw unclear(parser);
    }
    // After \sin x, a bracket or a fraction is mostly a factor of its own. After \sin 2 it is not.
    if (token.text === "\\sqrt" && last.label.kind !== NUMBER) throw unclear(parser);
    const heavy = token.kind === "mark" && token.text !== "\\sqrt" && token.text !== "\\angle";
    if ((heavy || (token.text === "e" && parser.is("^", 1))) && !(constant && TRIGONOMETRIC.test(head)))
      throw unclear(parser);
    term = yield parser.times(term);
  }
  // By the rule, \sin \pi/3 would be (\sin \pi)/3, which nobody means.
  if (parser.is("/") && parser.peek(-1).text === "pi") throw unclear(parser);
  return term;
}

function endsArgument(parser: LatexParser, { kind, text, run }: LatexToken, constant: boolean, head: string): boolean {
  if (kind === "mark") return AFTER_ARGUMENT.test(text) || (text === "\\sqrt" && !constant);
  if (kind === "letter") return (FUNCTION_LETTER.test(text) && parser.is("(", 1)) || LATEX_NAMES.isFunction(run ?? "");
  if (kind === "accent") return /^(?:vec|hat|mathbf)$/.test(text) && (TRIGONOMETRIC.test(head) || LOGARITHM.test(head));
  return kind !== "number" && kind !== "name";
}

function isConstant(term: Term): boolean {
  const isNumber = (part: Term | undefined): boolean => part?.label.kind === NUMBER || part?.name === "pi";
  return isNumber(term) || (term.head === "/" && isNumber(term.first) && isNumber(term.second));
}

function unclear(parser: LatexParser): LivedagError {
  return parser.fault(
    "It is not clear whether this is a part of the function's argument.",
    "write \\cdot, or more brackets",
  );
}
