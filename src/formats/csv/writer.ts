import { print } from "../../dag/printer";
import type { Writer } from "../output";
import { guarded, guardedKey } from "../spreadsheet";

/** Writes a table with the columns `key` and `term`. */
export function tableWriter(delimiter: string): Writer {
  // A spreadsheet may cut at another delimiter than ours, and what follows it must not start a cell.
  const cell = (text: string): string => (/[",;\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return {
    start: `key${delimiter}term\n`,
    root: (output, key, term) => output.write(`${cell(guardedKey(key))}${delimiter}${cell(guarded(print(term)))}\n`),
  };
}
