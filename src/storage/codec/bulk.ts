import { Memo } from "../../dag/fold";
import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";

/** Trees of fewer nodes are counted each time they occur, which is cheaper than remembering them. */
const FEW = 32;
/** Likewise for labels of fewer characters. */
const SHORT = 8;

/**
 * Roughly the bytes that `terms` take when stored: one for each node, and its label's text.
 * Counting stops once `limit` is reached, and leaves out what `skip` picks.
 */
export function bulk(terms: readonly Term[], limit = Infinity, skip?: (term: Term) => boolean): number {
  let total = 0;
  let seen: Memo<Term | Label, true> | undefined;
  const isNew = (thing: Term | Label): boolean => {
    if ((seen ??= new Memo()).get(thing)) return false;
    seen.set(thing, true);
    return true;
  };
  const pending: Term[] = [];
  const count = (term: Term): void => {
    total++;
    if (skip?.(term)) return;
    if ((term.pinned || term.weight > FEW) && !isNew(term)) return;
    const { length } = term.label.spelling;
    if (length < SHORT || isNew(term.label)) total += length;
    if (term.depth > 1) pending.push(term);
  };
  terms.forEach(count);
  for (let term; total < limit && (term = pending.pop());) {
    for (let i = 0, { arity } = term; i < arity && total < limit; i++) count(term.peek(i));
  }
  return total;
}

/** Whether `term` is a tree that costs no more to write out than to point at. */
export function isSmall(term: Term): boolean {
  if (term.pinned || term.weight >= FEW / 2) return false;
  return (term.depth === 1 ? term.label.spelling.length : bulk([term], FEW)) < FEW;
}
