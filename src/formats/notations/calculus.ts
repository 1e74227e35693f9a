// A limit, a derivative or a range has a different term in each notation that it can be read from. These functions
// understand all those shapes, so that any writer can write any of them.
import { call, list, symbol } from "../../dag/build";
import { fold } from "../../dag/fold";
import { LIST, NUMBER } from "../../dag/label";
import type { Term } from "../../dag/term";

/** From above, from below, or from both sides, as SymPy spells it. */
type Side = "+" | "-" | "+-";

interface Limit {
  readonly body: Term;
  readonly variable: Term;
  readonly point: Term;
  /** None where the term does not say. */
  readonly side?: Side;
}

/** The values of Mathematica's option `Direction`. A number is the direction of travel, so -1 comes from above. */
const DIRECTIONS = new Map<string, Side>([
  ["FromAbove", "+"],
  ["-1", "+"],
  ["FromBelow", "-"],
  ["1", "-"],
  ["TwoSided", "+-"],
  ["Reals", "+-"],
]);

/** Whether `term` is Mathematica's `a -> b`. */
export const isRule = (term: Term): boolean => term.kind === "call" && term.head === "Rule" && term.arity === 2;

/** Whether `term` is a symbol, and none of the well-known constants. */
export const isVariable = ({ name }: Term): boolean =>
  name !== undefined && !/^(?:pi|E|I|infinity|Degree|EulerGamma|GoldenRatio|Catalan)$/.test(name);

const sideIn = ({ value }: Term): Side | undefined =>
  value === "+" || value === "-" || value === "+-" ? value : undefined;

/** The parts of a `Limit(…)`. Undefined if its operands have an unknown shape, or further options. */
export function limitOf(operands: readonly Term[]): Limit | undefined {
  const [body, variable, point, direction] = operands;
  if (operands.length < 2) return undefined;
  if (isRule(variable)) {
    // Mathematica: Limit[f, x -> 0, Direction -> "FromAbove"]
    const option = operands.length === 3 && isRule(point) && point.first!.name === "Direction";
    const side = option ? DIRECTIONS.get(point.second!.label.name) : undefined;
    return side || !point ? { body, variable: variable.first!, point: variable.second!, side } : undefined;
  }
  if (operands.length === 3) {
    // LaTeX: \lim_{x \to 0^+} f. In -1^+ the sign stands outside the superscript.
    const negated = point.head === "-" && point.arity === 1;
    const marked = negated ? point.first! : point;
    const side = marked.head === "superscript" && marked.arity === 2 ? sideIn(marked.second!) : undefined;
    return { body, variable, point: !side ? point : negated ? call("-", [marked.first!]) : marked.first!, side };
  }
  if (operands.length !== 4) return undefined;
  // SymPy: Limit(f, x, 0, "+") and Limit(f, x, 0, dir="+")
  const named = direction.head === "keyword" && direction.arity === 2 && direction.first!.name === "dir";
  const side = sideIn(named ? direction.second! : direction);
  return side && { body, variable, point, side };
}

/** A derivative's variables, with SymPy's `x, 2` joined to `[x, 2]`. */
export function withOrdersJoined(variables: readonly Term[]): Term[] {
  const joined: Term[] = [];
  for (const term of variables) {
    const last = joined.at(-1);
    if (term.label.kind === NUMBER && last && last.label.kind !== LIST) joined[joined.length - 1] = list([last, term]);
    else joined.push(term);
  }
  return joined;
}

/** The variables of `D(f)`, which SymPy takes to be the only one that `f` has. */
export function impliedVariables(body: Term): Term[] {
  const variables = [...symbolsIn([body])].map((name) => symbol(name)).filter(isVariable);
  return variables.length === 1 ? variables : [];
}

/**
 * The ranges of a multiple sum or integral, with the innermost `first` or `last`. SymPy has it first and Mathematica
 * last, and a term does not tell which of them it came from. But the order matters only where one range's bounds use
 * another's variable, and that makes it the inner one.
 */
export function ordered(ranges: readonly Term[], innermost: "first" | "last"): readonly Term[] {
  if (ranges.length < 2) return ranges;
  const reversed = ranges.toReversed();
  const [asGiven, otherWay] = innermost === "first" ? [ranges, reversed] : [reversed, ranges];
  return usesInnerVariable(asGiven) && !usesInnerVariable(otherWay) ? reversed : ranges;
}

/** Whether a range's bounds use the variable of a range before it. */
function usesInnerVariable(ranges: readonly Term[]): boolean {
  const inner = new Set<string | undefined>();
  return ranges.some((range) => {
    const [variable, ...bounds] = range.label.kind === LIST ? range.childArray() : [range];
    const uses = [...symbolsIn(bounds)].some((name) => name !== variable.name && inner.has(name));
    inner.add(variable?.name);
    return uses;
  });
}

function symbolsIn(terms: readonly Term[]): Set<string> {
  const names = new Set<string>();
  for (const term of terms) fold<Set<string>, Term>(term, ({ name }) => (name === undefined ? names : names.add(name)));
  return names;
}
