// What spreadsheets do to text, and how to keep them from it.
import { LivedagError, type Spot } from "../dag/error";
import { quoteKey } from "./escapes";

/** The error values of Excel, LibreOffice and Google Sheets, with Excel's in the larger European languages. */
const ERROR_VALUE =
  /#(?:NAME\?|REF!|VALUE!|DIV\/0!|N\/A|NUM!|NULL!|SPILL!|CALC!|ERROR!|NOM\?|NOME\?|NAAM\?|¿NOMBRE\?|WERT!|BEZUG!|VALEUR!|¡?VALOR!)|Err:5\d\d/y;
const ONLY_ERROR_VALUE = new RegExp(String.raw`^\s*(${ERROR_VALUE.source})\s*$`);

/** The spreadsheet's error value that starts at `offset`, if one does. */
export function errorValueAt(text: string, offset: number): string | undefined {
  ERROR_VALUE.lastIndex = offset;
  return ERROR_VALUE.exec(text)?.[0];
}

/** The error for text from `at` on that is no more than a spreadsheet's error value. */
export function ruinedCell(at: Spot): LivedagError | undefined {
  const value = ONLY_ERROR_VALUE.exec(at.text.slice(at.offset))?.[1];
  if (value === undefined) return undefined;
  return new LivedagError("ruined-cell", `A spreadsheet has replaced this text with its error ${value}.`, {
    at: { ...at, offset: at.text.indexOf(value, at.offset) },
    hint: "it computes a cell that starts with =, + or -; format the column as text and enter the cell again",
  });
}

const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
const DATE = new RegExp(
  String.raw`^(?:\d\d?-${MONTH}(?:-\d+)?|${MONTH}-\d+|\d\d?/\d\d?/(?:19|20)\d\d|(?:19|20)\d\d-[01]\d-[0-3]\d)$`,
);

/**
 * The error for a formula that is a date, which is what a spreadsheet makes of `1/2` and `3-4`,
 * or that has an error value in it, which would pass for a comment.
 */
export function ruinedFormula(text: string): LivedagError | undefined {
  const comment = /^[^"`#]*(#[^\s!?]*[!?]?)/.exec(text)?.[1];
  if (!DATE.test(text)) return ruinedCell({ file: "", text: comment ?? text, offset: 0 });
  return new LivedagError("ruined-cell", `A spreadsheet has turned this formula into the date ${text}.`, {
    hint: "format the column as text and enter the cell again; if it is meant so, put spaces around its operators",
  });
}

/** A number in any spelling that a spreadsheet takes: `007`, `12E3`, `.5`, `1,000`, `5%`, `$9`, `(3)`. */
const NUMERAL = /^\(?[$€£¥]?(?:\d+(?:,\d+)*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s?[%€]?\)?$/;
/** What passes for a day or a month, though it is no whole date: `1/2`, `3-4`, and names of genes such as `SEPT2`. */
const PART_OF_DATE = new RegExp(
  String.raw`^(?:(?:0?[1-9]|[12]\d|3[01])[-/](?:0?[1-9]|[12]\d|3[01])|(?:${MONTH}|March|April|Sept)-?\d\d?)$`,
  "i",
);

/** What a spreadsheet makes of a cell that was meant as text, if it does not keep it. */
export function spreadsheetReading(text: string): "a number" | "a date" | undefined {
  return NUMERAL.test(text) ? "a number" : PART_OF_DATE.test(text) ? "a date" : undefined;
}

/** What a spreadsheet would compute, with any apostrophes that guard it already. */
const ACTIVE = /^'*[=+\-@]/;

/** `text` with the apostrophe in front that makes a spreadsheet take it as text, if it needs one. */
export function guarded(text: string): string {
  return ACTIVE.test(text) ? `'${text}` : text;
}

export function unguarded(cell: string): string {
  return cell[0] === "'" && ACTIVE.test(cell) ? cell.slice(1) : cell;
}

/**
 * A key as a cell, `guarded` if need be. If reading would trim or normalize the key, refuse it, or take it for the
 * header, it is written as an apostrophe and a JSON string, as in `'" a "`.
 */
export function guardedKey(key: string): string {
  const literal = quoteKey(key);
  const odd =
    key !== key.trim() || /^(?:'"|#|Err:|key$|$)/i.test(key) || literal.replace(/\\(["\\])/g, "$1") !== `"${key}"`;
  return odd ? `'${literal}` : guarded(key);
}

export function unguardedKey(cell: string): string {
  if (!cell.startsWith(`'"`)) return unguarded(cell);
  try {
    return JSON.parse(cell.slice(1));
  } catch {
    return cell;
  }
}
