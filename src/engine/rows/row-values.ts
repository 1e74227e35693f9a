import { define, toData } from "../../dag/js/to-js";
import type { Term } from "../../dag/term";

interface WithBindings {
  readonly bindings: Readonly<Partial<Record<string, Term>>>;
}

/** The JavaScript values that one live query has made of lists and records. Those that stay keep their identity. */
export type Conversions = WeakMap<Term, object>;

/** Its constructor gives back the object that it is passed, so a subclass puts its private fields on that object. */
class Passing {
  constructor(object: object) {
    return object;
  }
}

/**
 * Where a row keeps its `values`. A private field can be written although the row is frozen, shows in no comparison or
 * printout, and is far quicker than a `WeakMap`. It makes a row half as large again, so it is added only when needed.
 */
class ValuesSlot extends Passing {
  /** The values; or until they are first read, what they are to be made with. */
  #values: object;

  constructor(row: object, content: object) {
    super(row);
    this.#values = content;
  }

  static read(row: WithBindings): object {
    if (!(#values in row)) return slotless?.get(row) ?? keep(row, valuesOf(row, undefined));
    const kept = row.#values;
    return kept instanceof WeakMap ? (row.#values = valuesOf(row, kept)) : kept;
  }
}

/** The values of rows, in an engine that adds no private field to a frozen object. */
let slotless: WeakMap<object, object> | undefined;

function keep(row: object, values: object): object {
  try {
    if (!slotless) new ValuesSlot(row, values);
  } catch {
    slotless = new WeakMap();
  }
  slotless?.set(row, values);
  return values;
}

function valuesOf({ bindings }: WithBindings, conversions: Conversions | undefined): object {
  const values = {};
  for (const name of Object.keys(bindings)) define(values, name, toData(bindings[name]!, conversions));
  return Object.freeze(values);
}

/**
 * An own property of each row, and not one of a class: an instance would print with that name, and not equal an object
 * literal. All rows have the same getter, so that they keep one hidden class.
 */
const VALUES: PropertyDescriptor = {
  get(this: WithBindings): object {
    return ValuesSlot.read(this);
  },
};

/** Finishes a new row, in place of `Object.freeze`: gives it `values`, which is not enumerable, and freezes it. */
export function freezeRow<R extends WithBindings>(row: R, conversions?: Conversions): Readonly<R> {
  if (conversions) new ValuesSlot(row, conversions);
  return Object.freeze(Object.defineProperty(row, "values", VALUES));
}
