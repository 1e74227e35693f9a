import { list } from "../../dag/build";
import { equal } from "../../dag/equality";
import { LivedagError } from "../../dag/error";
import { LIST } from "../../dag/label";
import { asList, asTerm } from "../../dag/value/value";
import type { Language } from "../language";
import type { IndexMethod, Lookup } from "../match/lookup";
import { MatchState, NO_CONTEXT } from "../match/state";
import { Meter } from "../meter";
import { afterDots, asCall, conjuncts, type FieldAccess, type Syntax } from "../syntax/syntax";
import type { Compiler, Names } from "./compiler";
import { compileCondition, compileValue } from "./expression";
import { type Comparison, type Computed, type Condition, isCheap, readingColumns } from "./logical";

type Operator = Comparison["operator"];

/** A call of a function that has an index of its own. */
interface IndexedCall {
  readonly method: IndexMethod;
  readonly subjects: readonly Syntax[];
}

type Implication = [left: Syntax, operator: Operator, right: Syntax, call?: IndexedCall];

/** What must be known of the query to tell what a condition implies. */
interface Context {
  readonly builtins: Language["builtins"];
  isRuledOut(option: Syntax): boolean;
}

/** A condition of the form `left operator right`. `column` is set if `left` is a slot, or a field with a column. */
export interface Relationship {
  readonly left: Computed;
  readonly column: number | undefined;
  readonly operator: Operator;
  readonly right: Computed;
  readonly lookup?: Lookup;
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

const writtenElements = (syntax: Syntax): readonly Syntax[] =>
  syntax.type === "branch" && syntax.kind === LIST ? syntax.children : [];

/** The arguments of a call that has two, and has `head` if that is given. */
function sidesOf(syntax: Syntax, head?: string): readonly Syntax[] | undefined {
  const call = asCall(syntax);
  return call?.children.length === 2 && (head ?? call.head) === call.head ? call.children : undefined;
}

/** The comparisons that must hold if `syntax` does. Each comes both ways round: `?a < ?b` also gives `?b > ?a`. */
function implied(syntax: Syntax, context: Context): Implication[] {
  if (syntax.type === "test") {
    const [element, list] = syntax.children;
    return syntax.operator === "in"
      ? [
          [element, "in", list],
          [list, "has", element],
        ]
      : [];
  }
  if (sidesOf(syntax, "and")) return conjuncts(syntax).flatMap((part) => implied(part, context));
  if (sidesOf(syntax, "or")) return impliedByAlternatives(syntax, context);
  const sides = sidesOf(syntax);
  const method = syntax.type === "branch" && context.builtins.get(syntax.head)?.index;
  if (sides && method) return [[sides[0], "lookup", sides[1], { method, subjects: method.subjectsOf(sides[0]) }]];
  const operators = syntax.type === "branch" && OPERATORS.get(syntax.head);
  if (!sides || !operators) return [];
  // `[?a, ?b] > [$a, $b]` implies `?a >= $a`. Keyset pagination is written this way.
  const firsts = sides.map((side) => writtenElements(side)[0]);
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

/** A text that identifies a slot, a `$name` or a field, wherever in the query it is written. */
function nameOf(value: Syntax): string {
  return JSON.stringify(value, ["type", "name", "record", "path"]);
}

function isSameValue(a: Syntax, b: Syntax): boolean {
  if (a.type === "leaf") return b.type === "leaf" && equal(a.term, b.term);
  return /^(slot|parameter|field)$/.test(a.type) && nameOf(a) === nameOf(b);
}

/** For `f(?a, $q) or f(?b, $q)`: one lookup of `$q`, in an index over both `?a` and `?b`. */
function commonLookup(options: readonly (readonly Implication[])[]): Implication | undefined {
  const first = options[0]?.find(([, operator]) => operator === "lookup");
  if (!first) return undefined;
  const [left, operator, right, call] = first;
  const { method } = call!;
  const calls = options.map(
    (option) => option.find(([, , operand, other]) => other?.method === method && isSameValue(operand, right))?.[3],
  );
  if (!calls.every((each) => each !== undefined)) return undefined;
  return [left, operator, right, { method, subjects: calls.flatMap(({ subjects }) => subjects) }];
}

/** `?x == 1 or ?x == 2` says that `?x` is in `[1, 2]`. And `$x == null or ?x == $x` says `?x == $x` if `$x` is not null. */
function impliedByAlternatives(syntax: Syntax, context: Context): Implication[] {
  const parts = new Set([syntax]);
  for (const part of parts) for (const side of sidesOf(part, "or") ?? []) parts.add(side);
  const options = [...parts].filter((part) => !sidesOf(part, "or") && !context.isRuledOut(part));
  if (options.length === 1) return implied(options[0], context);
  const implications = options.map((option) => implied(option, context));
  const lookup = commonLookup(implications);
  if (lookup) return [lookup];
  const pairs: [Syntax, Syntax][] = [];
  for (const ofOption of implications) {
    const equation = ofOption.find(([left, operator]) => readsSlot(left) && operator === "==");
    if (!equation || !/^(leaf|parameter|field)$/.test(equation[2].type) || readsSlot(equation[2])) return [];
    pairs.push([equation[0], equation[2]]);
  }
  const slots = new Set(pairs.map(([slot]) => nameOf(slot)));
  const children = pairs.map(([, value]) => value);
  const all: Syntax = { type: "branch", at: syntax.at, kind: LIST, head: "", headIsSlot: false, children, fields: [] };
  return slots.size === 1 ? [[pairs[0][0], "in", all]] : [];
}

/** The comparisons that a condition implies, which an index or a hash join can use. */
export function relationshipsOf(
  compiler: Compiler,
  condition: Condition,
  names: Names,
  columnOfField: (field: FieldAccess) => number | undefined,
): Relationship[] {
  if (!condition.syntax || !compiler.environment || !isCheap(condition)) return [];
  const columnOf = (value: Syntax): number | undefined =>
    value.type === "slot" ? names.slots.get(value.name) : value.type === "field" ? columnOfField(value) : undefined;
  // A condition that calls a user's function is not cheap, and has been refused above. So every call here is built in.
  const context: Context = {
    builtins: compiler.language.builtins,
    isRuledOut: (option) => isRuledOut(compiler, option, names),
  };
  return implied(condition.syntax, context).flatMap(([left, operator, right, call]): Relationship[] => {
    if (call) return lookupOf(call, compileValue(compiler, right, names), columnOf);
    const column = columnOf(left);
    if (column === undefined && (operator !== "==" || condition.used.size < 2)) return [];
    const [a, b] = [left, right].map((side) => compileValue(compiler, side, names));
    if (operator === "has" && b.used.size > 0) return [];
    if (operator !== "in" || writtenElements(right).every(({ type }) => type === "leaf")) {
      return [{ left: a, column, operator, right: b }];
    }
    // `[?a, ?b]` has no value if `?b` has none, but `?x in [?a, ?b]` still tries `?a`. So the index is given a list of
    // the parts that have values.
    const parts = writtenElements(right).map((part) => {
      const { value } = compileValue(compiler, afterDots(part) ?? part, names);
      return (state: MatchState) => (afterDots(part) ? asList(value(state))?.childArray() : asTerm(value(state))) ?? [];
    });
    const value: Computed["value"] = (state) => list(parts.flatMap((part) => part(state)));
    return [{ left: a, column, operator, right: { ...b, value } }];
  });
}

/** The lookup for a call of an indexed function, or none unless each of its subjects is a column. */
function lookupOf(
  { method, subjects }: IndexedCall,
  right: Computed,
  columnOf: (value: Syntax) => number | undefined,
): Relationship[] {
  const columns = [...new Set(subjects.map(columnOf))];
  if (columns.length === 0 || !columns.every((column) => column !== undefined)) return [];
  const [column] = columns;
  const left: Computed = { ...readingColumns(columns), value: ({ values }) => values[column] };
  return [{ left, column, operator: "lookup", right, lookup: { method, columns } }];
}

/** Whether a test reads nothing but `$names`, and fails for those in hand. The plan is specialized to the answer. */
function isRuledOut(compiler: Compiler, test: Syntax, names: Names): boolean {
  const { parameters } = compiler.environment!;
  // The whole guard has been compiled already, so `parameters` has read every `$name` in this test.
  const { used, holds } = compileCondition(compiler, test, names);
  if (!parameters || used.size > 0) return false;
  const state = new MatchState(0, NO_CONTEXT, new Meter(), 0);
  return parameters.assume((values) => {
    state.parameters = values;
    try {
      return !holds(state);
    } catch (error) {
      // If the test throws, as at the limit of digits, the error must wait until a row is really tested.
      if (error instanceof LivedagError) return false;
      throw error;
    }
  });
}

/** The relationships that compare a column with a value made of `$names` alone, such as `?n > $least`. */
export function parameterComparisons(relationships: readonly Relationship[]): Comparison[] {
  return relationships.flatMap(({ column, operator, right: operand, lookup }) =>
    column !== undefined && operand.parameterized && operand.used.size === 0
      ? [{ column, operator, operand, lookup }]
      : [],
  );
}
