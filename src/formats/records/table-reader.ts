import { number, record, string } from "../../dag/build";
import { quote } from "../../dag/error";
import type { Term } from "../../dag/term";
import { ColumnFinder } from "../csv/columns";
import { RowReader } from "../csv/row-reader";
import { type Row, rowsOf, trimmedCells } from "../csv/rows";
import { DECIMAL_POINT, type Findings, type Found, type Source } from "../source";
import { errorValueAt, unguarded } from "../spreadsheet";
import type { RecordRequest } from "./options";
import { recordLayoutOf } from "./table-layout";

/** A number whose text says nothing else. `007` may be a code, `+1` a phone number and `1e5` a name. */
export const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
/** What is most likely meant as a number too, with what to do about it. Codes such as `007` and `1.2.3` are not. */
const OTHER_NUMBERS: readonly [pattern: RegExp, hint: string][] = [
  [/^(?:-?\.\d+|-?\d(?:\.\d+)?[eE][+-]\d+|−\d+(?:\.\d+)?)$/, "name the column with --parse to read such numbers"],
  [
    /^-?(?:\d+,\d+|\d{1,3}(?:[.\u00a0\u202f]\d{3})+,\d+|\d{1,3}(?:[,\u00a0\u202f]\d{3})+(?:\.\d+)?)$/,
    `${DECIMAL_POINT}, and has no other separators`,
  ],
  [
    /^(?:-?[$€£¥] ?\d[\d,.]*|-?\d[\d,.]*\s?[$€£¥%]|\(\d[\d,.]*\)|\d[\d,.]*-|[０-９][０-９．]*)$/,
    "save the column as plain numbers, such as -9.5",
  ],
];

/** What programs and people put where a number is missing. */
const NO_NUMBER = /^(?:nan|n\/?a|null|none|-?inf|-)$/i;
const TOTAL = /^(?:(?:grand )?totale?s?|sum|summe|gesamt|totaal):?$/i;

/** What to do about a cell that stays a string, if it was probably meant as a number. */
function numberHint(text: string): string | undefined {
  if (text.length > 40 || /^[a-z]/i.test(text)) return undefined;
  if (errorValueAt(text, 0) === text) return "it is a spreadsheet's error value";
  return OTHER_NUMBERS.find(([pattern]) => pattern.test(text))?.[1];
}

/** Reads each row below the header as a record of its columns. */
export function* readTableRecords(source: Source, format: string, request: RecordRequest): Findings {
  const { parse, head, keyColumn: keyName } = request;
  const layout = recordLayoutOf(source, format, keyName === undefined ? parse : [...parse, keyName]);
  if (!layout) return;
  const { header, fields, delimiter } = layout;
  const columns = new ColumnFinder(source, header.offset, fields);
  const keyColumn = keyName === undefined ? undefined : columns.named(keyName);
  const parsed = new Set(parse.map((name) => columns.named(name)));
  /** The columns that have had their one warning of a number that stays a string. */
  const warned = new Set<number>();
  /** The columns that hold a number, and each column's first cell such as `n/a`, which matters only beside numbers. */
  const [numeric, gaps] = [new Set<number>(), new Map<number, [offset: number, text: string]>()];

  function valueOf(text: string, column: number, reader: RowReader): Term {
    if (parsed.has(column)) return reader.formula(column);
    if (PLAIN_DECIMAL.test(text.trim())) {
      numeric.add(column);
      return number(text.trim());
    }
    if (source.warnings.wanted && !gaps.has(column) && NO_NUMBER.test(text)) {
      gaps.set(column, [reader.offsetOf(column, 0), text]);
    }
    const hint = source.warnings.wanted && !warned.has(column) && numberHint(text);
    if (hint) {
      warned.add(column);
      const reason = `In the column ${quote(fields[column])}, ${text} is no plain decimal, and is read as a string.`;
      source.warn(reader.offsetOf(column, 0), "number-as-string", reason, hint);
    }
    return string(unguarded(text));
  }

  function rootOf(row: Row, position: number): Found {
    const reader = new RowReader(source, layout!, row);
    reader.checkShape();
    const [names, values]: [string[], Term[]] = [[], []];
    trimmedCells(source.text, row, delimiter).forEach((text, column) => {
      if (text === "") return;
      names.push(fields[column]);
      values.push(valueOf(text, column, reader));
    });
    const key = keyColumn === undefined ? position : reader.key(keyColumn);
    return { key, term: record(head, names, values), offset: row.offset };
  }

  // Tables that were joined end to end repeat their header.
  const written = header.cells.map((cell) => cell.trim());
  const repeatsHeader = ({ cells }: Row): boolean =>
    written.length > 1 && cells.length === written.length && cells.every((cell, i) => cell.trim() === written[i]);
  let position = 0;
  let last: Row | undefined;
  for (const row of rowsOf(source.text, header.offset, delimiter)) {
    if (row.offset === header.offset) continue;
    if (repeatsHeader(row)) source.warn(row.offset, "dropped-row", "This row repeats the header, and is left out.");
    else yield source.attempt(row.offset, () => rootOf((last = row), ++position));
  }
  for (const [column, [offset, text]] of gaps) {
    const reason = `The column ${quote(fields[column])} holds numbers, but ${text} is read as a string.`;
    if (numeric.has(column)) source.warn(offset, "number-as-string", reason, "leave a missing value's cell empty");
  }
  if (last && position > 2 && TOTAL.test(last.cells.find((cell) => /\S/.test(cell))?.trim() ?? "")) {
    const hint = "if it adds up the rows above it, remove it, or a sum will count them twice";
    source.warn(last.offset, "total-row", "The last row looks like a total, and is read as a record.", hint);
  }
}
