import { make, number } from "../build";
import { plainDecimal } from "../decimal";
import { fold } from "../fold";
import { NUMBER, recordLabel } from "../label";
import type { Term } from "../term";

const PLAIN_DECIMAL = /^(?!-0$)-?(0|[1-9]\d*)(\.\d*[1-9])?$/;
/** Trees smaller than this are spelled again rather than remembered. */
const SMALL = 64;

/** For large terms, so that spelling every node of a root costs the root's size, and not its square. */
const known = new WeakMap<Term, Term>();
const isLarge = (term: Term): boolean => term.pinned || term.weight >= SMALL;

/**
 * The one spelling of all the terms that equal `term`: numbers as arithmetic writes them (`1.0` is `1`, and `1e3` is
 * `1000`), fields sorted, and no sharing. It is `term` itself if that is spelled so already.
 * A shared node becomes copies that are one object, so the time is linear in the DAG.
 */
export function plainSpelling(term: Term): Term {
  if (term.first === undefined) return respelled(term, []);
  if (isSmallAndPlain(term)) return term;
  const combine = (node: Term, children: Term[]): Term => {
    const plain = respelled(node, children);
    if (isLarge(node)) known.set(node, plain);
    return plain;
  };
  return fold(term, combine, (node) => (isLarge(node) ? known.get(node) : isSmallAndPlain(node) ? node : undefined));
}

/** Whether a small term is spelled plainly already, as most are. Recursion finds that out far sooner than `fold`. */
function isSmallAndPlain(term: Term): boolean {
  const { label, arity } = term;
  if (isLarge(term) || label.order) return false;
  for (let i = 0; i < arity; i++) if (!isSmallAndPlain(term.child(i))) return false;
  return label.kind !== NUMBER || PLAIN_DECIMAL.test(label.name);
}

function respelled(term: Term, children: Term[]): Term {
  const { label } = term;
  if (label.kind === NUMBER && !PLAIN_DECIMAL.test(label.name)) return number(plainDecimal(label.name));
  if (label.order) return make(recordLabel(label.name, label.fields), children);
  return term.pinned || children.some((child, i) => child !== term.child(i)) ? make(label, children) : term;
}
