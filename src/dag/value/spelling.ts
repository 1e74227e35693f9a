import { make, number } from "../build";
import { decimalOf } from "../decimal";
import { fold } from "../fold";
import { type Label, NUMBER, recordLabel } from "../label";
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

/** The usual case, which recursion tells in a fraction of the time that `fold` takes. */
function isSmallAndPlain(term: Term): boolean {
  const { label, arity } = term;
  if (isLarge(term) || label.order) return false;
  for (let i = 0; i < arity; i++) if (!isSmallAndPlain(term.child(i))) return false;
  return label.kind !== NUMBER || PLAIN_DECIMAL.test(label.name);
}

function respelled(term: Term, children: Term[]): Term {
  const { label } = term;
  if (label.kind === NUMBER && !PLAIN_DECIMAL.test(label.name)) return number(plainDecimal(label));
  if (label.order) return make(recordLabel(label.name, label.fields), children);
  return term.pinned || children.some((child, i) => child !== term.child(i)) ? make(label, children) : term;
}

function plainDecimal({ name }: Label): string {
  const { digits, exponent } = decimalOf(name);
  if (exponent >= 0) return digits + "0".repeat(exponent);
  const sign = digits[0] === "-" ? "-" : "";
  const padded = digits.slice(sign.length).padStart(1 - exponent, "0");
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}
