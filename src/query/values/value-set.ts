import { Buckets } from "../../dag/buckets";
import type { Term } from "../../dag/term";
import { asList, equalValues, hashValue, type Value } from "../../dag/value/value";

/** Terms, looked up by a guard's `==`: so `3/2` finds `1.5`. */
export class ValueSet {
  private readonly terms = new Buckets<Term>();

  constructor(terms: Iterable<Term>) {
    for (const term of terms) if (!this.has(term)) this.terms.add(hashValue(term), term);
  }

  /** One term for each of its values. */
  distinct(): Term[] {
    return this.terms.items();
  }

  has(value: Value): boolean {
    return value !== undefined && this.terms.find(hashValue(value), (term) => equalValues(value, term)) !== undefined;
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
