import { define, isContainer, toData } from "../../dag/js/to-js";
import type { Term } from "../../dag/term";

interface WithBindings {
  readonly bindings: Readonly<Partial<Record<string, Term>>>;
}

/** By a row's bindings. A field for this on each row would make every row larger, also those whose values nobody reads. */
const known = new WeakMap<object, object>();

/** For the rows of a live query that hold lists or records: what that query has converted so far. */
const memos = new WeakMap<object, WeakMap<Term, object>>();

/**
 * An own property of each row, and not one of a class: an instance would print with that name, and not equal an object
 * literal. All rows have the same getter, so that they keep one hidden class.
 */
const VALUES: PropertyDescriptor = {
  get(this: WithBindings): object {
    if (!known.has(this.bindings)) known.set(this.bindings, valuesOf(this));
    return known.get(this.bindings)!;
  },
};

function valuesOf({ bindings }: WithBindings): object {
  const values = {};
  for (const name of Object.keys(bindings)) define(values, name, toData(bindings[name]!, memos.get(bindings)));
  return Object.freeze(values);
}

/** Has the parts of these bindings that `memo` knows keep their identity in `values`. */
export function shareValues(bindings: WithBindings["bindings"], memo: WeakMap<Term, object>): void {
  for (const name in bindings) if (isContainer(bindings[name]!)) return void memos.set(bindings, memo);
}

/** Finishes a new row, in place of `Object.freeze`: gives it `values`, which is not enumerable, and freezes it. */
export function freezeRow<R extends WithBindings>(row: R): Readonly<R> {
  return Object.freeze(Object.defineProperty(row, "values", VALUES));
}
