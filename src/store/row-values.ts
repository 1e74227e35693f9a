import type { Term } from "../dag/term";
import { define, toData } from "../dag/js/to-js";

interface WithBindings {
  readonly bindings: Readonly<Partial<Record<string, Term>>>;
}

/**
 * The base of `ValuesCache`. Since its constructor returns its argument, a subclass puts its private fields on that
 * object.
 */
class ReturnsItsArgument {
  constructor(object: object) {
    return object;
  }
}

/**
 * Remembers a row's values in a private field, which can be set on a frozen object and which nothing else can see.
 * A row thus stays a plain object: an instance of a class would print with that name, and not equal an object literal.
 */
class ValuesCache extends ReturnsItsArgument {
  #values: object | undefined;

  static values(row: WithBindings): object {
    // A proxy of a row, as some UI libraries make, lacks the field.
    return #values in row ? (row.#values ??= valuesOf(row)) : valuesOf(row);
  }
}

/** One getter for all rows, so that they keep one hidden class. A closure for each row is several times slower. */
const VALUES: PropertyDescriptor = {
  get(this: WithBindings): object {
    return ValuesCache.values(this);
  },
};

function valuesOf({ bindings }: WithBindings): object {
  const values = {};
  for (const name of Object.keys(bindings)) define(values, name, toData(bindings[name]!));
  return Object.freeze(values);
}

/** Finishes a new row, in place of `Object.freeze`: gives it `values`, which is not enumerable, and freezes it. */
export function freezeRow<R extends WithBindings>(row: R): Readonly<R> {
  new ValuesCache(row);
  return Object.freeze(Object.defineProperty(row, "values", VALUES));
}
