import { list } from "../../dag/build";
import { CALL, LIST } from "../../dag/label";
import type { Syntax } from "../syntax/syntax";
import { asTerm } from "../values/value";
import type { Compiler, Names } from "./compiler";
import { compileValue } from "./expression";
import { type Comparison, type Computed, type Condition, isCheap } from "./logical";

type Operator = Comparison["operator"];

/** A condition of the form `left operator right`. `column` is set if `left` is a plain slot. */
export interface Relationship {
  readonly left: Computed;
  readonly column: number | undefined;
  readonly operator: Operator;
  readonly right: Computed;
}

/** Each operator, and what it becomes when its sides change places. */
const OPERATORS = new Map<string, readonly [Operator, Operator]>([
  ["=", ["==", "=="]],
  ["==", ["==", "=="]],
  ["<", ["<", ">"]],
  ["<=", ["<=", ">="]],
  [">", [">", "<"]],
  [">=", [">=", "<="]],
]);

const listed = (syntax: Syntax): readonly Syntax[] =>
  syntax.type === "branch" && syntax.kind === LIST ? syntax.children : [];

function sidesOf(syntax: Syntax, head?: string): readonly Syntax[] | undefined {
  if (syntax.type !== "branch" || syntax.kind !== CALL || syntax.headIsSlot) return undefined;
  return syntax.children.length === 2 && (head ?? syntax.head) === syntax.head ? syntax.children : undefined;
}

/** What must be true if `syntax` is, as comparisons. Each comes once for each of its sides. */
function implied(syntax: Syntax): [Syntax, Operator, Syntax][] {
  if (syntax.type === "test") return syntax.operator === "in" ? [[syntax.children[0], "in", syntax.children[1]]] : [];
  if (sidesOf(syntax, "or")) return impliedByAlternatives(syntax);
  const sides = sidesOf(syntax);
  const operators = syntax.type === "branch" && OPERATORS.get(syntax.head);
  if (!sides || !operators) return [];
  // Lists compare by their first elements first, which is how a page goes on from its last row.
  const firsts = sides.map((side) => listed(side)[0]);
  const byFirst = operators[0] !== "==" && firsts.every(Boolean);
  const [a, b] = byFirst ? firsts : sides;
  const [forward, backward] = operators.map((operator) => (byFirst ? (`${operator[0]}=` as Operator) : operator));
  return [
    [a, forward, b],
    [b, backward, a],
  ];
}

/** `?x == 1 or ?x == 2` says that `?x` is in `[1, 2]`. */
function impliedByAlternatives(syntax: Syntax): [Syntax, Operator, Syntax][] {
  const options = new Set([syntax]);
  const pairs: [Syntax, Syntax][] = [];
  for (const option of options) {
    const sides = sidesOf(option, "or");
    const [equation] = sides
      ? []
      : implied(option).filter(([{ type }, operator]) => type === "slot" && operator === "==");
    if (sides) for (const side of sides) options.add(side);
    else if (equation && /^(leaf|parameter)$/.test(equation[2].type)) pairs.push([equation[0], equation[2]]);
    else return [];
  }
  const slots = new Set(pairs.map(([slot]) => slot.type === "slot" && slot.name));
  const children = pairs.map(([, value]) => value);
  const all: Syntax = { type: "branch", at: syntax.at, kind: LIST, head: "", headIsSlot: false, children, fields: [] };
  return slots.size === 1 ? [[pairs[0][0], "in", all]] : [];
}

/** The comparisons that a condition implies, which an index or a hash join can use. */
export function relationshipsOf(compiler: Compiler, condition: Condition, names: Names): Relationship[] {
  if (!condition.syntax || !compiler.environment || !isCheap(condition)) return [];
  return implied(condition.syntax).flatMap(([left, operator, right]): Relationship[] => {
    const column = left.type === "slot" ? names.slots.get(left.name) : undefined;
    if (column === undefined && (operator !== "==" || condition.used.size < 2)) return [];
    const [a, b] = [left, right].map((side) => compileValue(compiler, side, names));
    if (operator !== "in" || listed(right).every(({ type }) => type === "leaf")) {
      return [{ left: a, column, operator, right: b }];
    }
    // A list with a part that has no value has none itself, while `in` still tries its other parts.
    const parts = listed(right).map((part) => compileValue(compiler, part, names));
    const value: Computed["value"] = (state) => list(parts.flatMap((part) => asTerm(part.value(state)) ?? []));
    return [{ left: a, column, operator, right: { ...b, value } }];
  });
}
