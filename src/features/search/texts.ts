// A piece holds no white space. So searching several texts is the same as searching one that has them on lines of their own.
import type { Term } from "../../dag/term";
import { asList, asText, isSymbol, type Value } from "../../dag/value/value";

/** The text of a string or a symbol. But `null` stands for a text that is missing, and typing `n` should not find it. */
export function textOf(value: Value): string | undefined {
  return isSymbol(value, "null") ? undefined : asText(value);
}

/** The texts among the elements of a list. Any other value has none. */
export function textOfElements(value: Value): string {
  const list = asList(value);
  let lines = "";
  for (let i = 0; list && i < list.arity; i++) lines = joinLines(lines, textOf(list.child(i)));
  return lines;
}

/** What is searched in a text, or in a list of texts. */
export function searchedIn(value: Value): string {
  return textOf(value) ?? textOfElements(value);
}

export function searchedInAll(values: readonly Term[]): string {
  return values.reduce((lines, value) => joinLines(lines, searchedIn(value)), "");
}

export function joinLines(lines: string, text: string | undefined): string {
  return lines && text ? `${lines}\n${text}` : (text ?? "") || lines;
}
