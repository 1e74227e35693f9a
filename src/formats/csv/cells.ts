// What a cell of a table looks like: the name of a column, a formula, or neither.
import { normalName } from "../../dag/label";
import { parse } from "../../dag/reader";
import { unguarded } from "../spreadsheet";

/** The plain names of columns that say what they hold. */
export const FORMULA_NAME = /^(?:formula|term|expression|expr|equation)s?$/;
export const KEY_NAME = /^(?:key|id|name|file ?name)$/;

/** A column's name as it is compared. */
export function plainName(cell: string): string {
  return cell && normalName(cell).trim().replace(/\s+/g, " ").toLowerCase();
}

/** Text such as `Mass (kg)`, `left-hand`, `eq-12`, `n/a` and `2024-01-31`, which parses but is hardly a formula. */
const LABEL =
  /^(?:\p{L}[\p{L}\d_]+ \([^()]*\)|(?=.*[\p{L}\d]{2})[\p{L}\d_]+(?:-[\p{L}\d_]+)+|n\/a|\d+\/\d+\/\d+|\p{L}+!)$/iu;

/** `formula` for a cell that plainly holds one, `atom` for a lone name or number, `other` for what does not parse. */
export function contentOf(cell: string): "formula" | "atom" | "other" {
  const text = unguarded(cell.trim());
  if (text === "") return "other";
  // A cell this long is no name, and finding out more would double the work of reading it.
  if (text.length > 10_000) return "formula";
  try {
    return parse(text).arity === 0 || (text.length < 100 && LABEL.test(text)) ? "atom" : "formula";
  } catch {
    return "other";
  }
}
