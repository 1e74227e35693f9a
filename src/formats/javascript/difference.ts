// Whether source that was written from a tree has come back as that tree.
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { fieldOf, isEmpty } from "./grammar/nodes";

/** Fields that follow from the others, and may lag behind after an edit, or that are no part of the code. */
const INCIDENTAL = new Set(["sourceType", "shorthand", "directive", "comments", "tokens"]);

const isIncidental = (node: Term, field: string): boolean =>
  INCIDENTAL.has(field) || (field === "expression" && /Function/.test(node.head!));

/**
 * The first node of `written` that did not come back in `read`. `read` may have fields that `written` lacks, such as
 * `async: false`, unless they hold a node or a list with elements.
 */
export function firstDifference(written: Term, read: Term): Term | undefined {
  const pending: [Term, Term | undefined, Term][] = [[written, read, written]];
  for (let next; (next = pending.pop());) {
    const [a, b, owner] = next;
    const { label } = a;
    if (b === undefined) {
      if (!isEmpty(a)) return owner;
    } else if (a.equals(b)) {
      continue;
    } else if (label.kind !== RECORD) {
      if (!label.equals(b.label) || a.arity !== b.arity) return owner;
      for (let i = a.arity - 1; i >= 0; i--) pending.push([a.child(i), b.child(i), owner]);
    } else if (b.label.kind !== RECORD || label.name !== b.label.name) {
      return a;
    } else {
      if (b.label.fields.some((field, i) => b.child(i).arity > 0 && label.indexOf(field) < 0)) return a;
      label.fields.forEach((field, i) => isIncidental(a, field) || pending.push([a.child(i), fieldOf(b, field), a]));
    }
  }
  return undefined;
}
