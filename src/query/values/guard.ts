import { list, record } from "../../dag/build";
import { fromJS } from "../../dag/js-value";
import { CALL, LIST, STRING, SYMBOL } from "../../dag/label";
import { showName } from "../../dag/printer";
import { closest } from "../../dag/suggestion";
import { Term } from "../../dag/term";
import type { MatchState } from "../match/state";
import { BUILTINS, condition } from "./functions";
import { globTest } from "../../dag/glob";
import { ARITHMETIC, Rational } from "./rational";
import { type Expression, fault, type Need, type Scope, slotNumber, type Type } from "./scope";
import { type Branch, ordinaryCall, type Syntax } from "../syntax/syntax";
import { templateOf } from "./template";
import { asNumber, asTerm, asText, compareValues, equalValues, type Value } from "./value";

const COMPARISONS = new Map<string, (a: Value, b: Value) => boolean>([
  ["=", equalValues],
  ["==", equalValues],
  ["!=", (a, b) => !equalValues(a, b)],
  ["<", (a, b) => compareValues(a, b) < 0],
  ["<=", (a, b) => compareValues(a, b) <= 0],
  [">", (a, b) => compareValues(a, b) > 0],
  [">=", (a, b) => compareValues(a, b) >= 0],
]);

const USE_MATCHES = "in a guard, operators and calls compute; to test a term's shape, write matches(?u, pattern)";
const NOUNS: Record<Type, string> = {
  number: "a number",
  string: "a string",
  symbol: "a symbol",
  boolean: "true or false",
  compound: "a compound term",
  any: "a term",
};

/** Whether `syntax` is a call of `head`, with `arity` arguments. */
export function isCall(syntax: Syntax, head: string, arity: number): syntax is Branch {
  if (syntax.type !== "branch" || syntax.kind !== CALL) return false;
  return !syntax.headIsSlot && syntax.head === head && syntax.children.length === arity;
}

/** The conditions that `and` joins. */
export function conjuncts(guard: Syntax | undefined): Syntax[] {
  if (!guard) return [];
  return isCall(guard, "and", 2) ? [...new Set(guard.children.flatMap(conjuncts))] : [guard];
}

/** Compiles a guard. */
export function conditionOf(syntax: Syntax, scope: Scope): (state: MatchState) => boolean {
  const { type, value, holds } = expressionOf(syntax, scope);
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
  return (state) => isTrue(value(state));
}

function isTrue(value: Value): boolean {
  return value instanceof Term && value.label.kind === SYMBOL && value.label.name === "true";
}

function constant(term: Term | undefined): Expression {
  if (!term) return { type: "any", value: () => undefined };
  const { kind, name } = term.label;
  if (kind === SYMBOL) return { type: name === "true" || name === "false" ? "boolean" : "symbol", value: () => term };
  return { type: kind === STRING ? "string" : Rational.of(term) ? "number" : "compound", value: () => term };
}

/** Compiles what a guard computes. */
export function expressionOf(syntax: Syntax, scope: Scope): Expression {
  switch (syntax.type) {
    case "leaf":
      return constant(syntax.term);
    case "parameter":
      return constant(scope.parameter(syntax.name, syntax.at));
    case "slot": {
      const slot = slotNumber(scope, syntax.name, syntax);
      return { type: "any", value: (state) => state.values[slot] };
    }
    case "computed":
      return expressionOf(syntax.value, scope);
    case "test":
      return syntax.operator === "in" ? membership(syntax.children, scope) : globbing(syntax.children, scope);
    case "branch":
      if (syntax.headIsSlot || syntax.forms || syntax.fields.includes(undefined)) break;
      return syntax.kind === CALL ? application(syntax, scope) : collection(syntax, scope);
  }
  const hint =
    syntax.type === "sequence" && syntax.name ? `the list is ?${syntax.name}, without the dots` : USE_MATCHES;
  throw fault(scope, syntax, "bad-guard", "This is a pattern, and a guard needs a value here.", hint);
}

/** The values of `parts` as terms, unless one has none. */
function termsOf(parts: readonly Syntax[], scope: Scope): (state: MatchState) => Term[] | undefined {
  const values = parts.map((part) => expressionOf(part, scope).value);
  return (state) => {
    const terms = values.map((value) => asTerm(value(state)));
    return terms.every((term) => term !== undefined) ? terms : undefined;
  };
}

function collection({ kind, head, fields, children }: Branch, scope: Scope): Expression {
  const termsIn = termsOf(children, scope);
  return {
    type: "compound",
    value: (state) => {
      const terms = termsIn(state);
      return terms && (kind === LIST ? list(terms) : record(head, fields as string[], terms));
    },
  };
}

function need(scope: Scope, what: Need, { at }: Syntax): void {
  if (!scope.needs.has(what)) scope.needs.set(what, at);
}

function application(syntax: Branch, scope: Scope): Expression {
  const { head, children } = syntax;
  if (children.length === 2 && COMPARISONS.has(head)) return comparison(syntax, scope);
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
  const builtin = scope.functions?.has(head) ? undefined : BUILTINS.get(head);
  if (!builtin) return userCall(syntax, scope);
  if (children.length !== builtin.usage.split(",").length) {
    if (!scope.functions) return userCall(syntax, scope);
    throw fault(scope, syntax, "bad-guard", `${head} has the wrong number of arguments.`, `write ${builtin.usage}`);
  }
  if (head === "normal" && !scope.isRule)
    throw fault(scope, syntax, "bad-guard", "normal has a meaning only in a rule.");
  if (builtin.need) need(scope, builtin.need, syntax);
  return builtin.compile({
    scope,
    syntax: children,
    value: (index) => expressionOf(children[index], scope).value,
    template: (index) => templateOf(children[index], scope).build,
  });
}

function userCall(syntax: Branch, scope: Scope): Expression {
  const { head } = syntax;
  const run = scope.functions?.get(head);
  if (scope.functions && !run) {
    const near = closest(head, [...scope.functions.keys(), ...BUILTINS.keys()]);
    const hint = near ? `did you mean ${near}?` : USE_MATCHES;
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
      return result === undefined || Number.isNaN(result) ? undefined : fromJS(result);
    },
    holds: (state) => {
      const result = resultOf(state);
      if (result instanceof Promise)
        throw fault(scope, syntax, "bad-guard", `The function ${showName(head)} must not be asynchronous.`);
      return result instanceof Term ? isTrue(result) : Boolean(result);
    },
  };
}

/** An operand of arithmetic, or the content of `$(…)`. */
export function numberOf(syntax: Syntax, scope: Scope): (state: MatchState) => Rational | undefined {
  const { type, value } = expressionOf(syntax, scope);
  if (type !== "any" && type !== "number") {
    throw fault(
      scope,
      syntax,
      "bad-guard",
      `This is ${NOUNS[type]}, so arithmetic on it never has a value.`,
      USE_MATCHES,
    );
  }
  if (syntax.type !== "leaf") return (state) => asNumber(value(state));
  const number = Rational.of(syntax.term);
  return () => number;
}

function arithmetic(syntax: Branch, scope: Scope): Expression {
  const operate = ARITHMETIC.get(syntax.head)!;
  const operands = syntax.children.map((child) => numberOf(child, scope));
  const [left, right] = operands.length === 2 ? operands : [() => new Rational(0n), operands[0]];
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

/** Refuses to compare what is computed with what is sure to be of another kind. */
function checkComparable(scope: Scope, [left, a]: [Syntax, Type], [right, b]: [Syntax, Type]): void {
  const kinds = [a, b].map((type) => (type === "boolean" ? "symbol" : type));
  if (kinds.includes("any") || kinds[0] === kinds[1] || (left.type !== "branch" && right.type !== "branch")) return;
  const uses = (name: string): boolean => isCall(left, name, 1) || isCall(right, name, 1);
  const hint = uses("head")
    ? "a head is a symbol, as in head(?x) == sin or head(?x) == `+`"
    : uses("key")
      ? 'a key is a string, as in key(?x) == "a"'
      : undefined;
  throw fault(
    scope,
    right,
    "bad-guard",
    `This compares ${NOUNS[a]} with ${NOUNS[b]}, and those are never alike.`,
    hint,
  );
}

function comparison({ head, children: [left, right] }: Branch, scope: Scope): Expression {
  const compare = COMPARISONS.get(head)!;
  const [a, b] = [expressionOf(left, scope), expressionOf(right, scope)];
  checkComparable(scope, [left, a.type], [right, b.type]);
  return condition((state) => compare(a.value(state), b.value(state)));
}

function membership([left, right]: readonly Syntax[], scope: Scope): Expression {
  const needle = expressionOf(left, scope);
  if (right.type === "branch" && right.kind === LIST) {
    const options = right.children.map((child) => expressionOf(child, scope));
    options.forEach(({ type }, i) => checkComparable(scope, [left, needle.type], [right.children[i], type]));
    return condition((state) => {
      const value = needle.value(state);
      return options.some((option) => equalValues(value, option.value(state)));
    });
  }
  const options = expressionOf(right, scope);
  const given = right.type === "parameter" ? scope.parameter(right.name, right.at) : undefined;
  if ((options.type !== "any" && options.type !== "compound") || (given && given.label.kind !== LIST)) {
    throw fault(scope, right, "bad-guard", "in takes a list.", "write ?x in [a, b]");
  }
  return condition((state) => {
    const [value, terms] = [needle.value(state), asTerm(options.value(state))];
    return terms?.label.kind === LIST && terms.childArray().some((term) => equalValues(value, term));
  });
}

function globbing([left, right]: readonly Syntax[], scope: Scope): Expression {
  const [subject, glob] = [expressionOf(left, scope), expressionOf(right, scope)];
  if ((glob.type !== "any" && glob.type !== "string") || subject.type === "number" || subject.type === "compound") {
    throw fault(scope, right, "bad-guard", "glob tests a string or a symbol against a string.", 'write ?x glob "a*"');
  }
  let last = { text: "", test: globTest("") };
  return condition((state) => {
    const [text, pattern] = [asText(subject.value(state)), asText(glob.value(state))];
    if (text === undefined || pattern === undefined) return false;
    if (pattern !== last.text) last = { text: pattern, test: globTest(pattern) };
    return last.test(text);
  });
}
