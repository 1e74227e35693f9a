import { list } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { CALL, LIST } from "../../dag/label";
import { asList, asTerm } from "../../dag/value/value";
import { MatchState, NO_CONTEXT } from "../match/state";
import { Meter } from "../meter";
import { afterDots, type FieldAccess, type Syntax } from "../syntax/syntax";
import { conjuncts } from "../values/guard";
import type { Compiler, Names } from "./compiler";
import { compileCondition, compileValue } from "./expression";
import { type Comparison, type Computed, type Condition, isCheap } from "./logical";

type Operator = Comparison["operator"];

type Implication = [left: Syntax, operator: Operator, right: Syntax];

/** A condition of the form `left operator right`. `column` is set if `left` is a slot, or a field with a column. */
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
function implied(syntax: Syntax, isRuledOut: (option: Syntax) => boolean): Implication[] {
  if (syntax.type === "test") {
    const [element, list] = syntax.children;
    return syntax.operator === "in"
      ? [
          [element, "in", list],
          [list, "has", element],
        ]
      : [];
  }
  if (sidesOf(syntax, "and")) return conjuncts(syntax).flatMap((part) => implied(part, isRuledOut));
  if (sidesOf(syntax, "or")) return impliedByAlternatives(syntax, isRuledOut);
  const sides = sidesOf(syntax);
  const operators = syntax.type === "branch" && OPERATORS.get(syntax.head);
  if (!sides || !operators) return [];
  // Lists compare by their first elements first, which is how a page goes on from its last row.
  const firsts = sides.map((side) => listed(side)[0]);
  const byFirst = operators[0] !== "==" && firsts.every((first) => first && !afterDots(first));
  const [a, b] = byFirst ? firsts : sides;
  const [forward, backward] = operators.map((operator) => (byFirst ? (`${operator[0]}=` as Operator) : operator));
  return [
    [a, forward, b],
    [b, backward, a],
  ];
}

/** Whether a value is a slot, or a field of one. */
function readsSlot(value: Syntax): boolean {
  return (value.type === "field" ? value.record : value).type === "slot";
}

/** `?x == 1 or ?x == 2` says that `?x` is in `[1, 2]`. And `$x == null or ?x == $x` says `?x == $x` if `$x` is not null. */
function impliedByAlternatives(syntax: Syntax, isRuledOut: (option: Syntax) => boolean): Implication[] {
  const parts = new Set([syntax]);
  for (const part of parts) for (const side of sidesOf(part, "or") ?? []) parts.add(side);
  const options = [...parts].filter((part) => !sidesOf(part, "or") && !isRuledOut(part));
  if (options.length === 1) return implied(options[0], isRuledOut);
  const pairs: [Syntax, Syntax][] = [];
  for (const option of options) {
    const equation = implied(option, isRuledOut).find(([left, operator]) => readsSlot(left) && operator === "==");
    if (!equation || !/^(leaf|parameter|field)$/.test(equation[2].type) || readsSlot(equation[2])) return [];
    pairs.push([equation[0], equation[2]]);
  }
  const slots = new Set(pairs.map(([slot]) => JSON.stringify(slot, ["name", "record", "path"])));
  const children = pairs.map(([, value]) => value);
  const all: Syntax = { type: "branch", at: syntax.at, kind: LIST, head: "", headIsSlot: false, children, fields: [] };
  return slots.size === 1 ? [[pairs[0][0], "in", all]] : [];
}

/** The comparisons that a condition implies, which an index or a hash join can use. `columnOf` gives a field's column. */
export function relationshipsOf(
  compiler: Compiler,
  condition: Condition,
  names: Names,
  columnOf: (field: FieldAccess) => number | undefined,
): Relationship[] {
  if (!condition.syntax || !compiler.environment || !isCheap(condition)) return [];
  return implied(condition.syntax, (option) => isRuledOut(compiler, option, names)).flatMap(
    ([left, operator, right]): Relationship[] => {
      const column =
        left.type === "slot" ? names.slots.get(left.name) : left.type === "field" ? columnOf(left) : undefined;
      if (column === undefined && (operator !== "==" || condition.used.size < 2)) return [];
      const [a, b] = [left, right].map((side) => compileValue(compiler, side, names));
      if (operator === "has" && b.used.size > 0) return [];
      if (operator !== "in" || listed(right).every(({ type }) => type === "leaf")) {
        return [{ left: a, column, operator, right: b }];
      }
      // A list with a part that has no value has none itself, while `in` still tries its other parts.
      const parts = listed(right).map((part) => {
        const { value } = compileValue(compiler, afterDots(part) ?? part, names);
        return (state: MatchState) =>
          (afterDots(part) ? asList(value(state))?.childArray() : asTerm(value(state))) ?? [];
      });
      const value: Computed["value"] = (state) => list(parts.flatMap((part) => part(state)));
      return [{ left: a, column, operator, right: { ...b, value } }];
    },
  );
}

/** Whether a test reads nothing but `$names`, and fails for those in hand. The plan is specialized to the answer. */
function isRuledOut(compiler: Compiler, test: Syntax, names: Names): boolean {
  const { parameters } = compiler.environment!;
  // The guard has been compiled already, so all that it reads has its value.
  const { used, holds } = compileCondition(compiler, test, names);
  if (!parameters || used.size > 0) return false;
  const state = new MatchState(0, NO_CONTEXT, new Meter(), 0);
  return parameters.assume((values) => {
    state.parameters = values;
    try {
      return !holds(state);
    } catch (error) {
      // A limit that the test passes is met when a row is tested, if ever.
      if (error instanceof LivedagError) return false;
      throw error;
    }
  });
}

/** What some relationships say of single columns in terms of `$names`. */
export function parameterComparisons(relationships: readonly Relationship[]): Comparison[] {
  return relationships.flatMap(({ column, operator, right: operand }) =>
    column !== undefined && operand.parameterized && operand.used.size === 0 ? [{ column, operator, operand }] : [],
  );
}
