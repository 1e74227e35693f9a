// Sums, products, limits, integrals and derivatives. Their terms are those of SymPy and Mathematica.
import { call, list, number, symbol } from "../../../../dag/build";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { INFIXES, isStatement } from "../marks";
import type { LatexParser } from "./parser";
import { scripts, subscript } from "./scripts";
import * as P from "../../precedence";

export const BIG_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["\\sum", "Sum"],
  ["\\prod", "Product"],
  ["\\bigcup", "Union"],
  ["\\bigcap", "Intersection"],
  ["\\lim", "Limit"],
  ["\\limsup", "MaxLimit"],
  ["\\liminf", "MinLimit"],
]);

/** The integral signs, each with the number of its variables. */
export const INTEGRALS: ReadonlyMap<string, number> = new Map([
  ["\\int", 1],
  ["\\oint", 1],
  ["\\iint", 2],
  ["\\iiint", 3],
]);

function* bounds(parser: LatexParser): Generator<Descent<Term>, [below: Term[], above: Term | undefined], Term> {
  let [below, above]: [Term[]?, Term?] = [];
  for (;;) {
    const name = parser.is("_") && parser.is("{", 1) ? parser.peek(2).run : undefined;
    if (!below && name !== undefined && name.length > 2 && parser.is("}", 2 + name.length)) {
      // A word, as in \sum_{cyc}.
      parser.position += 3 + name.length;
      below = [symbol(name)];
    } else if (!below && parser.take("_")) below = yield* subscript(parser);
    else if (!above && parser.take("^")) above = yield parser.argument();
    else if (parser.token.kind === "number" && parser.token.lostFirstDigit) throw parser.tooManyDigits();
    else return [below ?? [], above];
  }
}

/** `\sum_{k=1}^{n} k^2` is `Sum(k^2, [k, 1, n])`. The body runs to the next `+` or `-`. */
export function* bigOperation(parser: LatexParser): Descent<Term> {
  const { scope } = parser;
  const before = parser.peek(-1);
  const token = parser.next();
  const head = BIG_OPERATORS.get(token.text)!;
  // A factor may move into a sum, but a divisor may not, nor may anything move into a product.
  if (scope.bigOperator && (before.text === "/" || (scope.bigOperator === head && head !== "Sum"))) {
    throw parser.fault(
      `It is not clear whether this is inside the ${scope.bigOperator.toLowerCase()} before it.`,
      "add brackets",
      token,
    );
  }
  const [below, above] = yield* bounds(parser);
  const outer = scope.bigOperator;
  scope.bigOperator = BIG_OPERATORS.has(parser.token.text) ? undefined : head;
  const body = yield parser.expression(P.PRODUCT);
  scope.bigOperator = outer;
  const [range] = below;
  if (head.endsWith("Limit")) {
    if (below.length !== 1 || range.head !== "to" || range.arity !== 2 || above)
      throw parser.fault("This limit lacks its x \\to a.", undefined, token);
    return call(head, [body, range.first!, range.second!]);
  }
  if (!above) return call(head, [body].concat(below));
  if (below.length === 1 && range.head === "=") return call(head, [body, list([range.first!, range.second!, above])]);
  if (below.length === 1 && range.name !== undefined) return call(head, [body, list([range, above])]);
  throw parser.fault("These bounds name no variable.", "write them as in \\sum_{k=1}^{n}", token);
}

/** `\int_a^b f \, dx` is `Integrate(f, [x, a, b])`. The `dx` may also come first, or stand in a numerator. */
export function* integral(parser: LatexParser): Descent<Term> {
  const token = parser.next();
  const [below, above] = yield* bounds(parser);
  const { scope } = parser;
  const count = INTEGRALS.get(token.text)!;
  if (below.length > 1 || (above && (below.length === 0 || count > 1)))
    throw parser.fault("These bounds cannot be read.", undefined, token);
  const variables: Term[] = [];
  let body: Term;
  scope.integrals++;
  if (count === 1 && endsInDifferential(parser)) {
    parser.position += 2;
    parser.scope = { closer: "}", integrals: 1 };
    const top = parser.isDifferential() ? number("1") : yield parser.expression(P.PRODUCT);
    variables.push(yield differential(parser));
    parser.scope = scope;
    parser.expect("}");
    body = call("/", [top, yield parser.argument()]);
    scope.integrals--;
    body = yield parser.expression(P.PRODUCT, body);
  } else {
    const leads = parser.isDifferential();
    body = leads ? number("1") : yield parser.expression(P.SUM);
    while (variables.length < count) variables.push(yield differential(parser));
    scope.integrals--;
    if (leads && parser.startsFactor()) body = yield parser.expression(P.PRODUCT);
  }
  if (scope.integrals === 0 && parser.isDifferential())
    throw parser.fault("No integral is left for this differential.");
  const range = (variable: Term): Term =>
    below.length > 0 ? list([variable, below[0], ...(above ? [above] : [])]) : variable;
  const over = count > 1 && below.length > 0 ? [range(list(variables))] : variables.map(range);
  return call(token.text === "\\oint" ? "ContourIntegrate" : "Integrate", [body, ...over]);
}

/** Whether a `\frac` is next whose numerator ends in `dx`, and which is no derivative. */
function endsInDifferential(parser: LatexParser): boolean {
  if (!parser.is("\\frac") || !parser.is("{", 1)) return false;
  return parser.isDifferential(parser.peek(1).partner - parser.position - 2) && !isDerivative(parser);
}

function* differential(parser: LatexParser): Descent<Term> {
  if (!parser.isDifferential()) throw parser.unexpected("an operator, or the integral's dx");
  parser.position++;
  const term = yield variable(parser);
  if (parser.isScript()) throw parser.unexpected("a plain variable after the d");
  return term;
}

/** A letter, with its accent, subscript and primes. */
function* variable(parser: LatexParser): Descent<Term> {
  const base = yield parser.argument();
  return parser.is("_") || parser.is("'") ? yield scripts(parser, base) : base;
}

/** Whether the `\frac` in hand is `\frac{d…}{dx}`, with `d` or with `\partial`. */
export function isDerivative(parser: LatexParser): boolean {
  const braced = parser.is("{", 1);
  const { kind, text } = parser.peek(braced ? 2 : 1);
  if (text !== "\\partial" && (text !== "d" || kind !== "letter")) return false;
  const after = parser.peek(3);
  if (braced && after.kind === "mark" && (after.text === "_" || INFIXES.has(after.text))) return false;
  const below = braced ? parser.peek(1).partner + 1 - parser.position : 2;
  const variable = parser.peek(below + 2).kind;
  return (
    parser.is("{", below) && parser.peek(below + 1).text === text && (variable === "letter" || variable === "accent")
  );
}

/** `\frac{d^2 y}{dx^2}` is `D(y, [x, 2])`. With `\partial`, the head is `PartialD`. */
export function* derivative(parser: LatexParser): Descent<Term> {
  const start = parser.next();
  const braced = parser.take("{");
  const sign = parser.next().text;
  const order = braced && parser.take("^") ? yield parser.argument() : undefined;
  let body = braced && !parser.take("}") ? yield parser.within("}", parser.factors()) : undefined;
  parser.expect("{");
  const variables: Term[] = [];
  while (parser.token.text === sign) {
    parser.position++;
    let term = yield variable(parser);
    if (parser.take("^")) term = call("^", [term, yield parser.argument()]);
    variables.push(term.head === "^" ? list(term.childArray()) : term);
  }
  parser.expect("}", 'a differential or "}"');
  if (order ? !hasOrder(variables, order) : variables.length > 1 || variables[0].kind === "list")
    throw parser.fault("The orders of this derivative differ.", undefined, start);
  if (!body) {
    const bracketed = parser.is("(") || parser.is("[");
    body = yield bracketed ? parser.expression(P.NEGATION) : derivand(parser);
    if ((parser.startsFactor() && !endsDerivand(parser)) || parser.is("/") || isStatement(body)) {
      throw parser.fault("It is not clear how far the derivative reaches.", "add brackets");
    }
  }
  return call(sign === "d" ? "D" : "PartialD", [body].concat(variables));
}

/** The factors that `\frac{d}{dx}` applies to. */
function* derivand(parser: LatexParser): Descent<Term> {
  let term = yield parser.expression(P.NEGATION);
  while (parser.startsFactor() && !endsDerivand(parser)) term = yield parser.times(term);
  return term;
}

/** SymPy prints a derivative of a call without brackets, also where it multiplies a further derivative, sum or integral. */
function endsDerivand(parser: LatexParser): boolean {
  if (parser.position !== parser.afterSymPyCall) return false;
  const { text } = parser.token;
  return BIG_OPERATORS.has(text) || INTEGRALS.has(text) || (text === "\\frac" && isDerivative(parser));
}

function hasOrder(variables: Term[], order: Term): boolean {
  const orders = variables.map((term) => (term.kind === "list" ? term.second! : number("1")));
  return orders.length === 1
    ? orders[0].equals(order)
    : orders.reduce((sum, each) => sum + Number(each.label.name), 0) === Number(order.label.name);
}
