import { type Label, NUMBER } from "../../dag/label";
import type { Term } from "../../dag/term";
import { TERMS } from "./nodes";
import { factorsOf } from "./products";
import { summandsOf } from "./sums";
import { chainHeadOf, isReciprocal, PLUS, TIMES } from "./written";

// Under `algebra`, two sums or products are the same if they have the same operands.

/** A sum or a product as one node over its operands. A product of just a number or `1 / b` is that operand. */
export function asFlatChain(term: Term): { label: Label; operands: Term[] } | undefined {
  const head = chainHeadOf(term.label, term.arity);
  if (head !== "*") return head && { label: PLUS, operands: summandsOf(term, TERMS).operands.slice() };
  const operands = factorsOf(term, TERMS);
  const [only] = operands;
  const isOperand = operands.length === 1 && (only.label.kind === NUMBER || isReciprocal(only, TERMS));
  return isOperand ? { label: only.label, operands: only.childArray() } : { label: TIMES, operands };
}

/** Whether two terms with different labels could be the same: `a - b` and `-b + a`, or `-(2)` and `-2`. */
export function mayBeRewritten(a: Term, b: Term): boolean {
  const first = chainHeadOf(a.label, a.arity);
  const second = chainHeadOf(b.label, b.arity);
  if (a.label.kind === NUMBER) return second === "*" && b.arity === 1;
  if (b.label.kind === NUMBER) return first === "*" && a.arity === 1;
  return first !== undefined && first === second;
}
