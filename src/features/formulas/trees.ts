// These functions see terms as trees. A DAG may stand for a huge tree, and a tree may be too deep for the stack.
import { make } from "../../dag/build";
import { fold } from "../../dag/fold";
import { RECORD, recordLabel } from "../../dag/label";
import { unfoldedSize } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { plainSpelling } from "../../dag/value/spelling";

/**
 * A tree smaller than this is walked by recursion, once for each of its copies. That is far quicker than caching
 * results.
 */
const SMALL = 128;

export function isSmall({ weight }: Term): boolean {
  return weight > 0 && weight < SMALL;
}

/** The nodes of a term as a tree. The count stops at about a billion for each part without sharing. */
export function treeSize(term: Term): number {
  return term.pinned ? unfoldedSize(term) : term.weight;
}

/**
 * Like `fold`, but it visits a record's fields by name, and is quick for small trees. A large subterm is visited once,
 * however many copies it has.
 */
export function foldTree<V extends NonNullable<unknown>>(root: Term, combine: (term: Term, children: V[]) => V): V {
  if (isSmall(root)) return foldSmall(root, combine);
  return fold(plainSpelling(root), combine, (term) => (isSmall(term) ? foldSmall(term, combine) : undefined));
}

function foldSmall<V>(term: Term, combine: (term: Term, children: V[]) => V): V {
  const { first, second, all } = term;
  if (first === undefined) return combine(term, []);
  if (second === undefined) return combine(term, [foldSmall(first, combine)]);
  if (all === undefined) return combine(term, [foldSmall(first, combine), foldSmall(second, combine)]);
  return combine(
    term,
    all.map((child) => foldSmall(child, combine)),
  );
}

/**
 * A node with the label of `term` and these children. The label is in plain spelling: `2.0` is `2`, and fields go by
 * name.
 */
export function plainNode(term: Term, children: Term[]): Term {
  const { label } = term;
  if (children.length === 0) return plainSpelling(term);
  return make(label.order ? recordLabel(label.name, label.fields) : label, children);
}

/** Whether two nodes are records with one head, whatever their fields. */
export function areLikeRecords({ label: a }: Term, { label: b }: Term): boolean {
  return a.kind === RECORD && b.kind === RECORD && a.name === b.name;
}

/** Whether the children of two nodes pair off by their indexes. */
export function areAlike(a: Term, b: Term): boolean {
  return a.arity === b.arity && a.label.equals(b.label);
}
