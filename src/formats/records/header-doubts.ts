// Whether the row that is taken for a table's header may be a comment, or the first record.
import { quote } from "../../dag/error";
import type { Row } from "../csv/rows";
import type { Source } from "../source";
import { isNumberCell } from "./numbers";

/** The start of a comment. `#`, `#id`, `# of items` and `% change` are names of columns. */
const COMMENT = /^(?:#\s+(?!of\s)\S|#[#!]|\/\/|\/\*|--\s|%%)/;
/** In a row of one cell, this is enough to suggest a comment. */
const COMMENT_MARK = /^[#%]./;
const YEAR = /^(?:1[89]|20)\d\d$/;

/** Warns if `header` does not look like one, beside the first rows of the `body`. */
export function warnOfHeader(source: Source, header: Row, body: readonly Row[]): void {
  const names = header.cells.map((cell) => cell.trim());
  if (COMMENT.test(names[0]) || (names.length === 1 && COMMENT_MARK.test(names[0]))) {
    const hint = "if it is a comment, put a line with the names of the columns in its place";
    return source.warn(
      header.offset,
      "guessed-header",
      "This row looks like a comment, but is taken for the header.",
      hint,
    );
  }
  // Tables that were joined end to end repeat their header.
  const rows = body
    .map(({ cells }) => cells.map((cell) => cell.trim()))
    .filter((cells) => cells.some((cell, i) => cell !== names[i]));
  if (continuesHeader(rows) && body[0].cells.some((cell, i) => cell.trim() !== names[i])) {
    const reason = "This row has words above columns of numbers, but is read as a record.";
    return source.warn(body[0].offset, "guessed-header", reason, "if it belongs to the header, join the two rows");
  }
  const sign = signOfData(names, rows);
  if (sign === undefined) return;
  const hint = "if it is a record, put a line with the names of the columns above it";
  source.warn(
    header.offset,
    "guessed-header",
    `This row is taken for the header, and gives no root, though ${sign}.`,
    hint,
  );
}

/** Whether the first of `rows` looks like a second line of the header, such as one of units. */
function continuesHeader([first, ...rest]: readonly string[][]): boolean {
  if (rest.length < 2 || first.some(isNumberCell)) return false;
  return first.filter((cell, i) => cell !== "" && rest.every((cells) => isNumberCell(cells[i] ?? ""))).length > 1;
}

/** Why the row of `names` may be a record like the `rows`, if it may. */
function signOfData(names: readonly string[], rows: readonly string[][]): string | undefined {
  if (names.some((name) => /\d/.test(name)) && !names.some((name) => /\p{L}/u.test(name))) return "it holds no name";
  const columns = names.map((_, i) => rows.map((cells) => cells[i]).filter(Boolean));
  const holdsNumbers = (cells: string[]): boolean => cells.length > 0 && cells.every(isNumberCell);
  // A word above numbers is their name, whatever the other columns show.
  if (names.some((name, i) => /\p{L}/u.test(name) && !isNumberCell(name) && holdsNumbers(columns[i]))) return undefined;
  const alike = names.find((name, i) => resembles(name, columns[i]) && !isNumbered(names, i));
  if (alike !== undefined) return `${quote(alike.slice(0, 60))} looks like the cells below it`;
  const values = new Set(columns.flat());
  const repeated = names.find((name) => values.has(name) && !isNumberCell(name));
  return repeated && `${quote(repeated.slice(0, 60))} is also a value below it`;
}

/** Whether `name` is a number, a date, a code or an address, as most of the `cells` are. */
function resembles(name: string, cells: readonly string[]): boolean {
  if (!/\d|.@.|:\/\//.test(name)) return false;
  // A year is a common name for a column of amounts.
  const shape = YEAR.test(name) ? (cell: string): string => String(YEAR.test(cell)) : shapeOf;
  return 2 * cells.filter((cell) => shape(cell) === shape(name)).length > cells.length;
}

/** A text with each run of letters and each run of digits cut down to one, so that `AB-12` and `C-345` are alike. */
function shapeOf(text: string): string {
  if (isNumberCell(text)) return "0";
  return /@|:\/\//.exec(text)?.[0] ?? text.replace(/\p{L}+/gu, "a").replace(/\d+/g, "0");
}

/** Whether the column at `index` is one of several that are called 1, 2, 3 and so on. */
function isNumbered(names: readonly string[], index: number): boolean {
  const at = (i: number): number => (/^\d+$/.test(names[i] ?? "") ? Number(names[i]) : NaN);
  return at(index - 1) + 1 === at(index) || at(index) + 1 === at(index + 1);
}
