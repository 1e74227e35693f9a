import { CALL, NUMBER, STRING, SYMBOL } from "../../dag/label";
import { Term } from "../../dag/term";
import { showName } from "../../dag/text/printer";
import { ARITHMETIC, Rational } from "../../dag/value/rational";
import { asNumber, asTerm, isSymbol } from "../../dag/value/value";
import { FEATURE_OF_FUNCTION, leftOut } from "../left-out";
import type { MatchState } from "../match/state";
import { afterDots, type Branch, ordinaryCall, querySpot, type Syntax } from "../syntax/syntax";
import { collection } from "./collection";
import { comparison, COMPARISONS, globbing, membership } from "./comparison";
import { fieldValue } from "./field";
import { isCheckedByCompile, suggestFunction, takes } from "./functions/table";
import { condition, type Expression, fault, need, NOUNS, type Scope, slotNumber, type Type } from "./scope";
import { compileTemplate, type Template } from "./template";

export const USE_MATCHES =
  "in a guard, operators and calls compute; to test a term's shape, write matches(?u, pattern)";
const ZERO = new Rational(0);

/** Compiles a guard. */
function conditionOf(syntax: Syntax, scope: Scope): (state: MatchState) => boolean {
  return asCondition(expressionOf(syntax, scope), syntax, scope);
}

/** A compiled value as a test. */
export function asCondition(
  { type, value, holds }: Expression,
  syntax: Syntax,
  scope: Scope,
): (state: MatchState) => boolean {
  if (holds) return holds;
  if (type !== "any" && type !== "boolean") {
    throw fault(
      scope,
      syntax,
      "bad-guard",
      `This is ${NOUNS[type]}, so it can never hold.`,
      "compare it with something",
    );
  }
  return (state) => isSymbol(value(state), "true");
}

function typeOf(term: Term): Type {
  const { kind, name } = term.label;
  if (kind === SYMBOL) return name === "true" || name === "false" ? "boolean" : "symbol";
  return kind === STRING ? "string" : kind === NUMBER || Rational.of(term) ? "number" : "compound";
}

function constant(term: Term | undefined): Expression {
  return { type: term ? typeOf(term) : "any", value: () => term };
}

/** Compiles what a guard computes. */
export function expressionOf(syntax: Syntax, scope: Scope): Expression {
  switch (syntax.type) {
    case "leaf":
      return constant(syntax.term);
    case "parameter":
      return {
        type: scope.shapeOf(syntax.name, syntax.at, typeOf) ?? "any",
        value: scope.parameter(syntax.name, syntax.at),
      };
    case "slot": {
      const slot = slotNumber(scope, syntax.name, syntax);
      return { type: "any", value: (state) => state.values[slot] };
    }
    case "field":
      return { type: "any", value: fieldValue(syntax, scope) };
    case "computed":
      return expressionOf(syntax.value, scope);
    case "test":
      return (syntax.operator === "in" ? membership : globbing)(syntax.children, scope, (part) =>
        expressionOf(part, scope),
      );
    case "branch":
      if (syntax.headIsSlot || syntax.forms?.includes("slot")) break;
      return syntax.kind === CALL
        ? application(syntax, scope)
        : collection(syntax, scope, (part) => expressionOf(part, scope));
  }
  throw fault(
    scope,
    syntax,
    "bad-guard",
    "This is a pattern, and a guard needs a value here.",
    insteadOfPattern(syntax),
  );
}

function insteadOfPattern(syntax: Syntax): string {
  if (syntax.type === "either") return "| joins patterns; for conditions write or, and for values ?x in [a, b]";
  if (syntax.type === "any") return "_ binds nothing; write a slot such as ?x, here and in a pattern";
  if (afterDots(syntax))
    return "the dots stand only in a list or a record, as in [...?l, 1]; inside term(…), also in a call";
  return syntax.type === "branch" ? `${USE_MATCHES}; to build one, term(template)` : USE_MATCHES;
}

/** Compiles the right side of a rule. */
export function templateOf(syntax: Syntax, scope: Scope): Template {
  return compileTemplate(syntax, scope, numberOf, false);
}

/** The values of `parts` as terms, unless one has none. */
function termsOf(parts: readonly Syntax[], scope: Scope): (state: MatchState) => Term[] | undefined {
  const values = parts.map((part) => expressionOf(part, scope).value);
  return (state) => {
    const terms = values.map((value) => asTerm(value(state)));
    return terms.every((term) => term !== undefined) ? terms : undefined;
  };
}

function application(syntax: Branch, scope: Scope): Expression {
  const { head, children } = syntax;
  if (children.length === 2 && COMPARISONS.has(head))
    return comparison(syntax, scope, (part) => expressionOf(part, scope));
  if (ARITHMETIC.has(head) && (children.length === 2 || (head === "-" && children.length === 1))) {
    return arithmetic(syntax, scope);
  }
  if (head === "and" || head === "or" || (head === "not" && children.length === 1)) {
    const parts = children.map((child) => conditionOf(child, scope));
    if (head === "not") return condition((state) => !parts[0](state));
    if (head === "or") return condition((state) => parts.some((part) => part(state)));
    return condition((state) => parts.every((part) => part(state)));
  }
  // A user's function comes first, so that a new built-in one can never break a program.
  if (scope.functions?.has(head)) return userCall(syntax, scope);
  const overRows = scope.overRows(syntax, () => userCall(syntax, scope));
  if (overRows) return overRows;
  const builtin = scope.builtins.get(head);
  if (!builtin) return FEATURE_OF_FUNCTION.has(head) ? leftOutCall(syntax, scope) : userCall(syntax, scope);
  if (!scope.functions && !isCheckedByCompile(head, children.length)) {
    return builtin.quotes && takes(builtin, children.length) ? constant(undefined) : userCall(syntax, scope);
  }
  if (!takes(builtin, children.length)) {
    throw fault(scope, syntax, "bad-guard", `${head} has the wrong number of arguments.`, `write ${builtin.usage}`);
  }
  if (builtin.need) need(scope, builtin.need, syntax);
  return builtin.compile({
    scope,
    call: syntax,
    syntax: children,
    value: (index) => expressionOf(children[index], scope).value,
    expression: (index) => expressionOf(children[index], scope),
    number: (index) => numberOf(children[index], scope),
    condition: (index) => conditionOf(children[index], scope),
    template: (index, lenient = false) => compileTemplate(children[index], scope, numberOf, lenient).build,
  });
}

/**
 * A call of a function whose feature is not in this language. It is an error in a store, but passes while only checked.
 */
function leftOutCall({ head, at }: Branch, { functions, text }: Scope): Expression {
  if (!functions) return constant(undefined);
  throw leftOut(`${head}(…)`, FEATURE_OF_FUNCTION.get(head)!, querySpot(text, at));
}

function userCall(syntax: Branch, scope: Scope): Expression {
  const { head } = syntax;
  const run = scope.functions?.get(head);
  if (scope.functions && !run) {
    const isPattern = syntax.children.some(
      (arg) => arg.type === "any" || (arg.type === "slot" && !scope.slots.has(arg.name)),
    );
    const call = `${showName(head)}(…)`;
    const hint =
      (isPattern ? undefined : suggestFunction(head, scope)) ??
      `${USE_MATCHES}; exists(${call}) looks for such a node or a view's fact, and term(${call}) builds the term`;
    throw fault(scope, syntax, "unknown-function", `There is no function ${showName(head)}.`, hint);
  }
  need(scope, "user", syntax);
  const termsIn = termsOf((run ? ordinaryCall(syntax, scope.text) : syntax).children, scope);
  const resultOf = (state: MatchState): unknown => {
    const terms = termsIn(state);
    return terms && run!(...terms);
  };
  return {
    type: "any",
    value: (state) => {
      const result = resultOf(state);
      return result === undefined || Number.isNaN(result) ? undefined : Term.fromJS(result);
    },
    holds: (state) => {
      const result = resultOf(state);
      if (result instanceof Promise)
        throw fault(
          scope,
          syntax,
          "bad-guard",
          `The function ${showName(head)} must not be asynchronous.`,
          "fetch what it needs first, and store that or pass it as a $name",
        );
      return result instanceof Term ? isSymbol(result, "true") : Boolean(result);
    },
  };
}

/** An operand of arithmetic, or the content of `$(…)`. */
function numberOf(syntax: Syntax, scope: Scope): (state: MatchState) => Rational | undefined {
  const { type, value } = expressionOf(syntax, scope);
  if (type !== "any" && type !== "number") {
    throw fault(
      scope,
      syntax,
      "bad-guard",
      `This is ${NOUNS[type]}, so arithmetic on it never has a value.`,
      type === "string" ? "concat(a, b) joins texts, and a number is written without quotes" : USE_MATCHES,
    );
  }
  if (syntax.type !== "leaf") return (state) => asNumber(value(state));
  const number = Rational.of(syntax.term);
  return () => number;
}

function arithmetic(syntax: Branch, scope: Scope): Expression {
  const operate = ARITHMETIC.get(syntax.head)!;
  const operands = syntax.children.map((child) => numberOf(child, scope));
  const [left, right] = operands.length === 2 ? operands : [() => ZERO, operands[0]];
  if (syntax.head === "^") need(scope, "costly", syntax);
  return {
    type: "number",
    value: (state) => {
      const a = left(state);
      const b = a && right(state);
      return a && b && operate(a, b);
    },
  };
}
