import { LivedagError } from "../../dag/error";
import { CALL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { asTerm } from "../../dag/value/value";
import type { MatchState } from "../../query/match/state";
import { partsOf, type Syntax, usesIn } from "../../query/syntax/syntax";
import { USE_MATCHES } from "../../query/values/guard";
import { type Arguments, type Expression, fault, NOUNS, type Scope } from "../../query/values/scope";

type TermArgument = (state: MatchState) => Term | undefined;

/**
 * Compiles an argument as a term. One that is written out, such as `term(x + 1)` or `{x: 0.5}`, is built once. All rows
 * then get the same object, by which a cache can know it.
 */
export function termArgument(args: Arguments, index: number): TermArgument {
  const value = valueOf(args, index);
  if (!isWrittenOut(args.syntax[index], args.scope)) return (state) => asTerm(value(state));
  let term: Term | undefined;
  return (state) => (term ??= asTerm(value(state)));
}

/**
 * Compiles an argument. `shape(sqrt(x))` fails, since `sqrt` is no guard function; this adds the hint to write
 * `term(…)`.
 */
function valueOf(args: Arguments, index: number): Expression["value"] {
  try {
    return args.value(index);
  } catch (error) {
    if (!(error instanceof LivedagError) || !error.hint?.startsWith(USE_MATCHES)) throw error;
    const hint = `${args.call.head} takes values, so write a formula inside term(…), as in term(sqrt(x) + 1)`;
    throw new LivedagError(error.code, error.reason, { at: error.at, hint });
  }
}

/** Compiles an argument that must be a record. `example` shows one. */
export function recordArgument(args: Arguments, index: number, example: string): TermArgument {
  const { type } = args.expression(index);
  if (type === "any" || type === "compound") return termArgument(args, index);
  const reason = `This is ${NOUNS[type]}, and ${args.call.head} needs a record here.`;
  throw fault(args.scope, args.syntax[index], "bad-guard", reason, `write ${example}`);
}

/** Whether a value is made of nothing but literals, lists, records, signs, quotients and `term(…)`. */
function isWrittenOut(syntax: Syntax, scope: Scope): boolean {
  if (syntax.type !== "branch") return syntax.type === "leaf";
  if (syntax.kind !== CALL || syntax.head === "-" || syntax.head === "/")
    return isLiteral(syntax) && partsOf(syntax).every((part) => isWrittenOut(part, scope));
  return syntax.head === "term" && !scope.functions?.has("term") && [...usesIn(syntax).keys()].every(isLiteral);
}

/** Whether a node, its children aside, takes nothing from a row. */
function isLiteral(syntax: Syntax): boolean {
  return syntax.type === "leaf" || (syntax.type === "branch" && !syntax.headIsSlot && !syntax.forms?.includes("slot"));
}

/** Whether an argument names a slot, so that it may differ from row to row. */
export function readsRow(syntax: Syntax): boolean {
  return [...usesIn(syntax).keys()].some(({ type }) => type === "slot");
}
