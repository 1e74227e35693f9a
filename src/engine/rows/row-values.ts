import { define, toData } from "../../dag/js/to-js";
import type { Term } from "../../dag/term";

type Bindings = Readonly<Partial<Record<string, Term>>>;

/** The JavaScript values that one live query has made of lists and records. Those that stay keep their identity. */
export type Conversions = WeakMap<Term, object>;

/** Its constructor gives back a plain object, so a subclass puts its private fields on that object. */
class Plain {
  constructor() {
    return {};
  }
}

/**
 * An empty plain object for a row's `bindings`, which also keeps that row's `values`. A private field can be written
 * although the object is frozen, shows in no comparison or printout, and is far quicker than a `WeakMap`.
 */
export class BindingsWithValues extends Plain {
  /** Until they are first read, what they are to be made with. */
  #values: object | undefined;

  constructor(conversions: Conversions | undefined) {
    super();
    this.#values = conversions;
  }

  static valuesOf(bindings: Bindings): object {
    // A proxy does not have the field.
    if (!(#values in bindings)) return viewedValues(bindings);
    const kept = bindings.#values;
    return kept && !(kept instanceof WeakMap) ? kept : (bindings.#values = convert(bindings, kept));
  }
}

const viewed = new WeakMap<object, object>();

function viewedValues(view: Bindings): object {
  if (!viewed.has(view)) viewed.set(view, convert(view, undefined));
  return viewed.get(view)!;
}

function convert(bindings: Bindings, conversions: Conversions | undefined): object {
  const values = {};
  for (const name of Object.keys(bindings)) define(values, name, toData(bindings[name]!, conversions));
  return Object.freeze(values);
}

/**
 * An own property of each row, and not one of a class: an instance would print with that name, and not equal an object
 * literal. All rows have the same getter, so that they keep one hidden class.
 */
const VALUES: PropertyDescriptor = {
  get(this: { bindings: Bindings }): object {
    return BindingsWithValues.valuesOf(this.bindings);
  },
};

/** Finishes a new row, in place of `Object.freeze`: gives it `values`, which is not enumerable, and freezes it. */
export function freezeRow<R extends { readonly bindings: Bindings }>(row: R): Readonly<R> {
  return Object.freeze(Object.defineProperty(row, "values", VALUES));
}
