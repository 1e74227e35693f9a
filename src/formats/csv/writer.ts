import type { Notation } from "../notations/notation";
import { writeFormula } from "../notations/write-formula";
import type { Writer } from "../output";
import { guarded, guardedKey } from "../spreadsheet";

/** Writes a table with the columns `key` and `term`. */
export function tableWriter(delimiter: string, notation: Notation): Writer {
  return {
    start: `key${delimiter}term\n`,
    root: (output, key, term) =>
      output.write(`${quotedCell(guardedKey(key))}${delimiter}${quotedCell(guarded(writeFormula(term, notation)))}\n`),
  };
}

/**
 * A cell, in quotes if it needs them. Any common delimiter needs them, since a spreadsheet may cut at another than
 * ours.
 */
export function quotedCell(text: string): string {
  return /[",;\t|\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
