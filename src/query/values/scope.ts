import { symbol } from "../../dag/build";
import type { LivedagError } from "../../dag/error";
import { closest } from "../../dag/suggestion";
import type { Term } from "../../dag/term";
import type { Rational } from "../../dag/value/rational";
import type { Value } from "../../dag/value/value";
import type { Laws } from "../match/laws";
import type { IndexMethod } from "../match/lookup";
import type { Source } from "../match/source";
import type { MatchState } from "../match/state";
import { type Branch, faultAt, type FieldAccess, type Syntax } from "../syntax/syntax";

/**
 * A guard function of your own. It must be pure. Its result is read as by `Term.fromJS`; `undefined` is no value.
 * As a condition, it holds if its result is truthy.
 *
 * @example
 * new Store({ functions: { upper: (t) => /^[A-Z]/.test(t.name ?? "") } }).find("?x where upper(?x)");
 */
export type GuardFunction = (...terms: Term[]) => unknown;

/** What a guard relies on, beyond the values of its slots. `costly` is work that may be long, or may throw. */
export type Need = "inside" | "key" | "shared" | "same" | "position" | "query" | "normal" | "rules" | "user" | "costly";

/** The kind that an expression is sure to have, or "any". */
export type Type = "number" | "string" | "symbol" | "boolean" | "compound" | "any";

export const NOUNS: Readonly<Record<Type, string>> = {
  number: "a number",
  string: "a string",
  symbol: "a symbol",
  boolean: "true or false",
  compound: "a compound term",
  any: "a term",
};

/** A compiled piece of a guard. */
export interface Expression {
  readonly type: Type;
  readonly value: (state: MatchState) => Value;
  /** Whether the value is `true`; present where that is cheaper to tell than the value. */
  readonly holds?: (state: MatchState) => boolean;
  /**
   * For a number that is costly to compute: a cheap test by lower bounds. If it gives true, the number is above `limit`,
   * or with `orEqual` not below it, or there is no value. False says nothing.
   */
  readonly exceeds?: (state: MatchState, limit: Rational, orEqual: boolean) => boolean;
  /** The operator that takes the least rows by `exceeds`. It is a `TopByKey`, which only the engine can name. */
  readonly top?: object;
  /** For a comparison, what it compares. */
  readonly sides?: readonly [Expression, Expression];
}

/** A test. As a value it is the symbol `true` or `false`. */
export function condition(holds: (state: MatchState) => boolean): Expression {
  const [yes, no] = [symbol("true"), symbol("false")];
  return { type: "boolean", holds, value: (state) => (holds(state) ? yes : no) };
}

/** What guards and templates are compiled against. It also collects what they use. */
export interface Scope {
  readonly text: string;
  readonly laws: Laws;
  readonly slots: ReadonlyMap<string, number>;
  readonly isRule: boolean;
  /** Undefined while a query is only checked, and any name will do. */
  readonly functions: ReadonlyMap<string, GuardFunction> | undefined;
  readonly builtins: ReadonlyMap<string, Builtin>;
  /** By name. `overRows` compiles their calls. */
  readonly aggregates: ReadonlyMap<string, unknown>;
  /**
   * The compiler's `Environment`, whose language has the store's rules. Typed as `object`, since its module imports
   * this one.
   */
  readonly environment: object | undefined;
  /** The column that already holds this field of a slot, if one does. */
  readonly selected?: (field: FieldAccess) => number | undefined;
  /** Gives the value of a `$name`. */
  parameter(name: string, at: number): (state: MatchState) => Term | undefined;
  /**
   * Asks a question about the value of a `$name`, such as its kind. The plan then serves only values with the same
   * answer. Undefined while a query is only checked.
   */
  shapeOf<T>(name: string, at: number, question: (value: Term) => T): T | undefined;
  /** The source for a pattern in a guard. */
  probe(pattern: Syntax, use: "inside" | "here"): Source;
  /** Compiles a call that goes over rows: an inner query or an aggregate. For any other call it gives undefined. */
  overRows(call: Branch, asOrdinaryCall: () => Expression): Expression | undefined;
  /** If the query has a slot or a column of this name that cannot be used here, a hint that says why. */
  whyUnseen(name: string): string | undefined;
  readonly used: Set<number>;
  /** Each need, with the offset where it first arose. */
  readonly needs: Map<Need, number>;
}

/** How a function's arguments are compiled; each function picks what each argument is. */
export interface Arguments {
  readonly scope: Scope;
  /** The call as it is written, and its arguments. */
  readonly call: Branch;
  readonly syntax: readonly Syntax[];
  expression(index: number): Expression;
  value(index: number): Expression["value"];
  number(index: number): (state: MatchState) => Rational | undefined;
  condition(index: number): (state: MatchState) => boolean;
  /** With `lenient`, a slot of the wrong kind for its place gives no value, and not an error. */
  template(index: number, lenient?: boolean): (state: MatchState) => Term | undefined;
}

/** A guard function that comes with livedag: one that every store has, or one that a feature brings. */
export interface Builtin {
  /** How it is called. It starts with the name; a first argument that is a template is written `template`. */
  readonly usage: string;
  /** The fewest and the most arguments that it takes, if not just those of `usage`. */
  readonly arity?: readonly [least: number, most: number];
  /** Whether an argument is a pattern or a template, and so no value. */
  readonly quotes?: boolean;
  readonly need?: Need;
  /** For a test of two arguments that an index of its own can serve. It must have no `need`. */
  readonly index?: IndexMethod;
  compile(args: Arguments): Expression;
}

export function fault({ text }: Scope, { at }: Syntax, code: string, reason: string, hint?: string): LivedagError {
  return faultAt(text, at, code, reason, hint);
}

/** The number of a slot that a pattern binds. */
export function slotNumber(scope: Scope, name: string, syntax: Syntax): number {
  if (syntax.type === "slot" && syntax.optional) {
    throw fault(scope, syntax, "bad-pattern", `?${name}? stands only in a pattern.`, `its value is ?${name}`);
  }
  const slot = scope.slots.get(name);
  if (slot !== undefined) {
    scope.used.add(slot);
    return slot;
  }
  const names = [...scope.slots.keys()];
  const near = name.length > 1 ? closest(name, names) : undefined;
  const offer =
    names.length > 0
      ? `the pattern binds ${names.map((name) => "?" + name).join(", ")}`
      : "a slot gets its value from a pattern further left, or after a view's colon";
  const hint = scope.whyUnseen(name) ?? (near ? `did you mean ?${near}?` : offer);
  throw fault(scope, syntax, "unbound-slot", `Nothing binds ?${name}.`, hint);
}

/** Notes that `syntax` relies on more than the values of its slots. */
export function need(scope: Scope, what: Need, { at }: Syntax): void {
  if (!scope.needs.has(what)) scope.needs.set(what, at);
}
