// Sums, integrals, derivatives and limits, as SymPy takes them.
import { call, list, number, symbol } from "../../../dag/build";
import { fold } from "../../../dag/fold";
import { LIST } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { isRule, isVariable, limitOf, ordered } from "../calculus";
import * as P from "../precedence";
import { enclosed, type Form, form, operand, type Piece } from "../printer";
import { undefinedFunction } from "./spelling";

const NAMES = new Map([
  ["Sum", "Sum"],
  ["Product", "Product"],
  ["Integrate", "Integral"],
  ["D", "Derivative"],
  ["PartialD", "Derivative"],
]);

export function calculusForm(head: string, operands: Term[]): Form | undefined {
  if (head === "apply") return primed(operands);
  const limit = head === "Limit" ? limitOf(operands) : undefined;
  if (limit) {
    const { body, variable, point, side } = limit;
    return enclosed(["Limit("], [body, variable, point], side ? `, dir="${side}")` : ")");
  }
  const name = NAMES.get(head);
  // SymPy has no place for Mathematica's options, nor for the step of a range, and would take them for something else.
  const hasStep = operands.slice(1).some(({ kind, arity }) => kind === "list" && arity > 3);
  if ((name || head === "Limit") && (hasStep || operands.some(isRule))) {
    return enclosed([undefinedFunction(head) + "("], operands, ")");
  }
  if (!name || operands.length === 0 || operands.some((term) => term.head === "keyword")) return undefined;
  const [body, ...rest] = operands;
  if (name === "Derivative") return withTuples(name, [body], rest);
  return withTuples(name, [body], ordered(name === "Integral" ? rest : rest.map(fromOne), "first"));
}

/** The variables that the sums and products in `root` count with. */
export function countersIn(root: Term): Set<string> {
  const counters = new Set<string>();
  return fold<Set<string>, Term>(root, (term) => {
    if (term.head !== "Sum" && term.head !== "Product") return counters;
    for (const range of term.childArray().slice(1)) {
      const name = range.label.kind === LIST ? range.first?.name : undefined;
      if (name !== undefined) counters.add(name);
    }
    return counters;
  });
}

/** Mathematica's `{k, n}` counts from 1. */
function fromOne(range: Term): Term {
  return range.label.kind === LIST && range.arity === 2 ? list([range.first!, number("1"), range.second!]) : range;
}

/** A call of `name`. Each list among `others` is written as a tuple. */
export function withTuples(name: string, leading: readonly Term[], others: readonly Term[], close = ")"): Form {
  const tuple = (term: Term): readonly Piece[] =>
    term.label.kind === LIST
      ? enclosed(["("], term.childArray(), term.arity === 1 ? ",)" : ")").pieces
      : [operand(term)];
  const parts = [...leading.map((term) => [operand(term)]), ...others.map(tuple)];
  return {
    precedence: P.ATOM,
    pieces: [name + "(", ...parts.flatMap((part, i) => (i > 0 ? [", ", ...part] : part)), close],
  };
}

/** `f''(x)` is a derivative. At a point that is no variable, such as `f'(0)`, the point is substituted afterwards. */
function primed(operands: Term[]): Form | undefined {
  if (operands.length !== 2) return undefined;
  let [callee, order] = [operands[0], 0];
  for (; callee.head === "prime" && callee.arity === 1; order++) callee = callee.first!;
  if (order === 0 || callee.name === undefined) return undefined;
  const point = operands[1];
  const variable = isVariable(point) ? point : symbol("xi");
  const over = order === 1 ? variable : list([variable, number(String(order))]);
  const derivative = call("D", [call(callee.name, [variable]), over]);
  return variable === point
    ? form(P.ATOM, operand(derivative))
    : enclosed(["Subs("], [derivative, variable, point], ")");
}
