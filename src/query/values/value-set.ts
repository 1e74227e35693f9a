import { equal } from "../../dag/equality";
import type { Term } from "../../dag/term";
import { asList, asNumber, equalValues, type Value } from "./value";

/** Terms, looked up by a guard's `==`: so `3/2` finds `1.5`. */
export class ValueSet {
  private readonly numbers = new Set<number | string>();
  private readonly others = new Map<number, Term[]>();

  constructor(terms: Iterable<Term>) {
    for (const term of terms) {
      const number = asNumber(term);
      if (number) this.numbers.add(number.key);
      else if (!this.has(term)) this.others.set(term.hash, [...(this.others.get(term.hash) ?? []), term]);
    }
  }

  has(value: Value): boolean {
    const number = asNumber(value);
    if (number) return this.numbers.has(number.key);
    const term = value as Term | undefined;
    return term !== undefined && (this.others.get(term.hash)?.some((other) => equal(term, other)) ?? false);
  }
}

/** Shorter lists are searched from end to end. */
const LONG = 16;
/** The long lists that have been searched: null after the first time, since a set pays only if there is a second. */
const sets = new WeakMap<Term, ValueSet | null>();

/** Whether `list` is a list with an element that is `== value`. */
export function hasElement(list: Value, value: Value): boolean {
  const terms = asList(list);
  if (terms === undefined || value === undefined) return false;
  if (terms.arity >= LONG) {
    if (sets.get(terms) === null) sets.set(terms, new ValueSet(terms.all!));
    const set = sets.get(terms);
    if (set) return set.has(value);
    sets.set(terms, null);
  }
  for (let i = 0; i < terms.arity; i++) if (equalValues(value, terms.child(i))) return true;
  return false;
}
