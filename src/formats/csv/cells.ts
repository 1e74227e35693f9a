// What a cell of a table looks like: the name of a column, a formula, or neither.
import { normalName } from "../../dag/label";
import type { Notation } from "../notations/notation";
import { readerOf } from "../notations/read-formula";
import { unguarded } from "../spreadsheet";

/** The names, as `plainName` gives them, by which a column says that it holds formulas, or keys. */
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
export function contentOf(cell: string, notation: Notation): "formula" | "atom" | "other" {
  const text = unguarded(cell.trim());
  if (text === "") return "other";
  // A cell this long is no name, and parsing it here would double the work of reading it.
  if (text.length > 10_000) return "formula";
  // Where a product needs no sign, plain words parse too.
  if ((notation === "latex" || notation === "mathematica") && /^\p{L}[\p{L}\d_ ']*$/u.test(text)) return "atom";
  try {
    return readerOf(notation)({ file: "", text, offset: 0 }).arity === 0 || (text.length < 100 && LABEL.test(text))
      ? "atom"
      : "formula";
  } catch {
    return "other";
  }
}
