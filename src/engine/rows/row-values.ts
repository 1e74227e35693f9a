import type { Term } from "../../dag/term";
import { define, toData } from "../../dag/js/to-js";

interface WithBindings {
  readonly bindings: Readonly<Partial<Record<string, Term>>>;
}

/** By a row's bindings. A field for this on each row would make every row larger, also those whose values nobody reads. */
const known = new WeakMap<object, object>();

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
  for (const name of Object.keys(bindings)) define(values, name, toData(bindings[name]!));
  return Object.freeze(values);
}

/** Finishes a new row, in place of `Object.freeze`: gives it `values`, which is not enumerable, and freezes it. */
export function freezeRow<R extends WithBindings>(row: R): Readonly<R> {
  return Object.freeze(Object.defineProperty(row, "values", VALUES));
}
