// What the marks between operands mean.
import { CALL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { ADDITIONS, MULTIPLICATIONS, RELATIONS } from "./commands";
import * as P from "../precedence";

/** An infix operator. A `negated` one is the `not` of its head. */
interface Infix {
  readonly head: string;
  readonly precedence: number;
  readonly negated?: boolean;
}

const named = (commands: ReadonlyMap<string, string>, precedence: number): [string, Infix][] =>
  [...new Set(commands.values())].map((head) => ["\\" + head, { head, precedence }]);
const spelled = (pairs: string, precedence: number, negated = false): [string, Infix][] =>
  pairs.split("  ").map((pair) => [pair.split(" ")[0], { head: pair.split(" ")[1], precedence, negated }]);

/** By mark. Of several for one head, the first is written. */
export const INFIXES: ReadonlyMap<string, Infix> = new Map([
  ...spelled("\\over /  \\choose binomial", P.LOOSEST),
  ...spelled("\\implies implies  \\iff iff", P.CHOICE),
  ...spelled("\\lor or  or or", P.OR),
  ...spelled("\\land and  and and", P.AND),
  ...spelled("= =  < <  > >  \\le <=  \\ge >=  \\ne !=  \\in element", P.COMPARISON),
  ...spelled("\\notin element  \\nmid mid  \\nless <  \\ngtr >  \\nleq <=  \\ngeq >=", P.COMPARISON, true),
  ...named(RELATIONS, P.COMPARISON),
  ...spelled(": ratio", P.RATIO),
  ...spelled("+ +  - -", P.SUM),
  ...named(ADDITIONS, P.SUM),
  ...spelled("\\cdot *  \\times *  * *  / /  \\div /  \\bmod %  @ at  \\& ampersand  \\# hash", P.PRODUCT),
  ...named(MULTIPLICATIONS, P.PRODUCT),
]);

export function isRelation(mark: string): boolean {
  return mark === "\\not" || INFIXES.get(mark)?.precedence === P.COMPARISON;
}

/** The heads of the terms that state something, and have no value to compute with. */
const STATEMENTS: ReadonlySet<string> = new Set([
  ...[...INFIXES.values()].filter(({ precedence: p }) => p >= P.CHOICE && p <= P.COMPARISON).map(({ head }) => head),
  "not",
]);

/** Whether `term` is an equation or another statement. */
export function isStatement(term: Term): boolean {
  const { kind, name } = term.label;
  return kind === CALL && STATEMENTS.has(name === "pmod" ? (term.first?.head ?? "") : name);
}
