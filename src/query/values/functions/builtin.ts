import type { Term } from "../../../dag/term";
import type { MatchState } from "../../match/state";
import type { Syntax } from "../../syntax/syntax";
import type { Rational } from "../rational";
import { condition, type Expression, type Need, type Scope } from "../scope";
import { asTerm } from "../value";

/** How a function's arguments are compiled; each function picks what each argument is. */
export interface Arguments {
  readonly scope: Scope;
  readonly syntax: readonly Syntax[];
  expression(index: number): Expression;
  value(index: number): Expression["value"];
  number(index: number): (state: MatchState) => Rational | undefined;
  condition(index: number): (state: MatchState) => boolean;
  /** With `lenient`, a slot of the wrong kind for its place gives no value, and not an error. */
  template(index: number, lenient?: boolean): (state: MatchState) => Term | undefined;
}

/** A function that every guard knows. */
export interface Builtin {
  /** How it is called. */
  readonly usage: string;
  /** The fewest and the most arguments that it takes, if not just those of `usage`. */
  readonly arity?: readonly [least: number, most: number];
  /** Whether an argument is a pattern or a template, and so no value. */
  readonly quotes?: boolean;
  readonly need?: Need;
  compile(args: Arguments): Expression;
}

/** A condition on the term that the first argument gives. It is false if there is none. */
export function ofTerm(args: Arguments, test: (term: Term, state: MatchState) => boolean): Expression {
  const value = args.value(0);
  return condition((state) => {
    const term = asTerm(value(state));
    return term !== undefined && test(term, state);
  });
}
