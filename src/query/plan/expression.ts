import { LivedagError } from "../../dag/error";
import type { Language } from "../language";
import { slotsIn } from "../match/pattern";
import { Source } from "../match/source";
import {
  type Branch,
  innerQuery,
  partsOf,
  type SourceSyntax,
  type Syntax,
  TAKES_PATTERNS,
  TAKES_QUERY,
} from "../syntax/syntax";
import { takesTemplate } from "../syntax/warnings/query-parts";
import { asCondition, expressionOf } from "../values/guard";
import type { Expression, Scope } from "../values/scope";
import type { Compiler, Names } from "./compiler";
import { type CompiledExpression, type Computed, type Condition, isPlaced, type Subquery } from "./logical";
import { thresholdOf } from "./threshold";

/** `let` can make a short guard stand for a huge one. */
const MAX_SIZE = 100_000;

/** Compiles one condition of a guard. */
export function compileCondition(compiler: Compiler, syntax: Syntax, names: Names): Condition {
  checkSize(compiler, syntax);
  const [{ holds, sides }, expression] = compileExpression(compiler, syntax, names, (scope) => {
    const test = expressionOf(syntax, scope);
    return { holds: asCondition(test, syntax, scope), sides: test.sides };
  });
  return { ...expression, holds, threshold: sides && thresholdOf(syntax, sides, expression) };
}

/** Compiles a value. */
export function compileValue(compiler: Compiler, syntax: Syntax, names: Names): Computed {
  checkSize(compiler, syntax);
  const [{ value, exceeds, top }, expression] = compileExpression(compiler, syntax, names, (scope) =>
    expressionOf(syntax, scope),
  );
  return { ...expression, value, exceeds, top };
}

/** Runs `compile` in a new scope. Gives its result, and the columns, inner queries and needs that it has used. */
export function compileExpression<T>(
  compiler: Compiler,
  syntax: Syntax | undefined,
  names: Names,
  compile: (scope: Scope) => T,
): [T, CompiledExpression] {
  const subqueries: Subquery[] = [];
  const { parameterUses } = compiler;
  const scope: Scope = {
    text: compiler.text,
    laws: names.laws,
    slots: names.slots,
    isRule: compiler.isRule,
    functions: compiler.environment?.language.functions,
    builtins: compiler.language.builtins,
    aggregates: compiler.language.aggregates,
    environment: compiler.environment,
    used: new Set(),
    needs: new Map(),
    selected: names.selected,
    whyUnseen: (name) => whyUnseen(compiler, name),
    parameter: (name, at) => compiler.parameter(name, at),
    shapeOf: (name, at, question) => compiler.shapeOf(name, at, question),
    probe(syntax, use) {
      const known = compiler.names.length;
      const pattern = compiler.pattern(syntax, names.laws, names.slots);
      const outer = slotsIn(pattern).filter((slot) => slot < known);
      for (const slot of outer) scope.used.add(slot);
      const source = new Source({ pattern, setting: { laws: names.laws, bags: compiler.bags }, slots: outer, outer });
      if (use === "inside") compiler.insides.push(source);
      return source;
    },
    overRows(call, asOrdinaryCall) {
      const compile = TAKES_QUERY.has(call.head) ? query : isAggregate(call, compiler.language) ? aggregate : undefined;
      if (!compile || compiler.environment || call.ordinary === null) return compile?.(call);
      return eitherReading(() => compile(call), asOrdinaryCall);
    },
  };

  function query(call: Branch): Expression {
    const kind = call.head as "exists" | "first" | "all";
    const since = compiler.reads.length;
    const inner = { slots: names.slots, constants: names.slots, laws: names.laws };
    const { subquery } = compiler.compileSubquery(compiler, kind, innerQuery(call, compiler.text), inner);
    if (!names.positive?.has(call)) compiler.markBarrier(since, kind === "exists" ? "negation" : kind);
    subqueries.push(subquery);
    for (const column of subquery.parameters.columns) scope.used.add(column);
    if (!scope.needs.has("query")) scope.needs.set("query", call.at);
    return {
      type: kind === "exists" ? "boolean" : kind === "all" ? "compound" : "any",
      value: ({ context, values }) => context.ask(subquery, values),
    };
  }

  function aggregate(call: Branch): Expression {
    if (!names.aggregate) {
      const hint =
        "an aggregate stands in select, having or order by, or is a whole argument of a view, and never inside another; to test one, use having after select";
      throw compiler.fault(call.at, "bad-guard", `The aggregate ${call.head} has no rows to go over here.`, hint);
    }
    const { column, type } = names.aggregate(call);
    scope.used.add(column);
    return { type, value: ({ values }) => values[column] };
  }

  const compiled = compile(scope);
  const { used, needs } = scope;
  for (const [need, at] of needs) if (!compiler.needs.has(need)) compiler.needs.set(need, at);
  const placed = isPlaced(scope) ? [...new Set([...used].flatMap((slot) => compiler.owners.get(slot) ?? []))] : [];
  const parameterized = compiler.parameterUses > parameterUses;
  return [compiled, { syntax, used, needs, parameterized, subqueries, placed }];
}

function whyUnseen({ names, statements }: Compiler, name: string): string | undefined {
  const { sources, select, limit, offset } = statements.at(-1) ?? {};
  if (select?.columns.some((column) => column.name === name && column.value.type !== "slot"))
    return `?${name} is a column, which only later columns, having and order by can use`;
  if (!names.includes(name)) return undefined;
  const needsIt = (source: SourceSyntax): boolean =>
    [source.under, source.in].some((value) => value?.type === "slot" && value.name === name);
  if (statements.length === 1 && sources?.some(needsIt))
    return "the slots after under and in come from sources further left";
  const local = "a slot that is new in a guard's pattern is local to that pattern, and likewise in an inner query";
  if (statements.length === 0) return `after select only its columns can be used; and ${local}`;
  if (statements.length < 2 || !(select ?? limit ?? offset)) return local;
  return "with select, limit or offset, a query in parentheses sees no slot from outside; write ?x in all(…) for one that does";
}

/** Whether a call is of an aggregate. With several arguments, `min` and `max` are plain functions. */
export function isAggregate({ head, children, headIsSlot }: Branch, { aggregates }: Language): boolean {
  return !headIsSlot && aggregates.has(head) && (children.length < 2 || (head !== "min" && head !== "max"));
}

/**
 * While a query is only checked, the user's functions are unknown, and one of them may hide a built-in name. So a call
 * is accepted if it compiles either as the built-in or as an ordinary call.
 */
function eitherReading(builtin: () => Expression, ordinary: () => Expression): Expression {
  try {
    return { ...builtin(), type: "any" };
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    try {
      return ordinary();
    } catch {
      throw error;
    }
  }
}

function checkSize(compiler: Compiler, root: Syntax): void {
  const sizes = new Map<Syntax, number>();
  const size = (syntax: Syntax): number => {
    const head = syntax.type === "branch" ? syntax.head : "";
    // Patterns and templates keep what `let` shares, so only the values count.
    const hasNoValue = head === "exists" || takesTemplate(head, compiler.language);
    const values = TAKES_PATTERNS.has(head) ? 1 : hasNoValue ? 0 : Infinity;
    let sum = sizes.get(syntax);
    if (sum !== undefined) return sum;
    sum = 1;
    for (const part of partsOf(syntax).slice(0, values)) sum += size(part);
    sizes.set(syntax, sum);
    return sum;
  };
  if (size(root) <= MAX_SIZE) return;
  throw compiler.fault(
    root.at,
    "nesting-limit",
    "This guard passes the limit of 100,000 operations.",
    "each use of a let name counts; compute it once, as a column of select",
  );
}
