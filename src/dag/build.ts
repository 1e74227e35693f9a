import { CALL, Label, labelOf, LIST, NUMBER, PLACEHOLDER, recordLabel, STRING, SYMBOL } from "./label";
import { Term } from "./term";

export const { make, leaf } = Term;

export function symbol(name: string): Term {
  return leaf(labelOf(SYMBOL, name));
}

/** A number that prints as `text`, which must be a decimal. */
export function number(text: string): Term {
  return leaf(labelOf(NUMBER, text));
}

export function string(value: string): Term {
  return leaf(labelOf(STRING, value));
}

export function call(head: string, children: Term[]): Term {
  return make(labelOf(CALL, head), children);
}

export function list(children: Term[]): Term {
  return make(labelOf(LIST, ""), children);
}

/** A record, from its field names and values in written order. A name given twice is refused. */
export function record(head: string, names: readonly string[], values: Term[]): Term {
  const label = recordLabel(head, names);
  return make(label, label.byIndex(values));
}

/** A leaf that prints as `text`, for showing what no term can hold. It is good for nothing but `print`. */
export function placeholder(text: string): Term {
  return leaf(new Label(PLACEHOLDER, text));
}
