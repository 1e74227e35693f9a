// Small tests of a term's shape, by which the parts of the writer choose a form.
import { CALL, LIST } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import { LETTERS } from "../commands";
import * as P from "../../precedence";

/**
 * The precedence of a form such as `\sum x`. It binds more tightly than `+`, but a factor after it would join its body.
 */
export const OPEN_ENDED = P.SUM + 0.5;

export function isCall(term: Term, head: string, arity: number): boolean {
  return term.label.kind === CALL && term.head === head && term.arity === arity;
}

export function isList(term: Term, length: number): boolean {
  return term.label.kind === LIST && term.arity === length;
}

/** Whether `name` is set as one letter, as `x` and `alpha` are. */
export function isLetter(name: string): boolean {
  return /^[A-Za-z]$/.test(name) || LETTERS.has(name);
}

/** Whether `term` is a letter, with or without a plain subscript. */
export function isLetterSymbol({ name }: Term): boolean {
  return name !== undefined && isLetter(name.replace(/_[A-Za-z\d]+$/, ""));
}
