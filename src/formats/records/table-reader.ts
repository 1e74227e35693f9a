import { number, record, string } from "../../dag/build";
import type { Term } from "../../dag/term";
import { ColumnFinder } from "../csv/columns";
import { RowReader } from "../csv/row-reader";
import { type Row, trimmedCells } from "../csv/rows";
import type { Findings, Found, Source } from "../source";
import { unguarded } from "../spreadsheet";
import { headerlessTable } from "./headerless-table";
import { isNumberCell, NumberDoubts } from "./numbers";
import type { RecordRequest } from "./options";
import { tableWithHeader } from "./table-layout";

const TOTAL = /^(?:(?:grand )?totale?s?|sum|summe|gesamt|totaal):?$/i;

/** Reads each row but the header as a record of its columns. */
export function* readTableRecords(source: Source, format: string, request: RecordRequest): Findings {
  const { parse, head, keyColumn: keyName } = request;
  if (source.text.startsWith("```")) throw source.fault(0, "This is no row of a table.");
  const table = request.columns
    ? headerlessTable(source, request.columns)
    : tableWithHeader(source, format, keyName === undefined ? parse : [...parse, keyName]);
  if (!table) return;
  const { fields, names: written, delimiter } = table;
  const columns = new ColumnFinder(source, table.start, fields);
  const keyColumn = keyName === undefined ? undefined : columns.named(keyName);
  const parsed = new Set(parse.map((name) => columns.named(name)));
  const doubts = source.warnings.wanted ? new NumberDoubts(source, fields, delimiter) : undefined;

  function valueOf(text: string, column: number, reader: RowReader): Term {
    if (parsed.has(column)) return reader.formula(column);
    const trimmed = text.trim();
    if (isNumberCell(trimmed)) {
      doubts?.seeNumber(column, trimmed, () => reader.offsetOf(column, 0));
      return number(trimmed);
    }
    doubts?.seeString(column, text, () => reader.offsetOf(column, 0));
    return string(unguarded(text));
  }

  function rootOf(row: Row, position: number): Found {
    const reader = new RowReader(source, table!, row);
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
  const repeatsHeader = ({ cells }: Row): boolean =>
    written.length > 1 && cells.length === written.length && cells.every((cell, i) => cell.trim() === written[i]);
  let position = 0;
  let last: Row | undefined;
  for (const row of table.rows) {
    if (repeatsHeader(row)) source.warn(row.offset, "dropped-row", "This row repeats the header, and is left out.");
    else yield source.attempt(row.offset, () => rootOf((last = row), ++position));
  }
  doubts?.finish();
  if (last && position > 2 && TOTAL.test(last.cells.find((cell) => /\S/.test(cell))?.trim() ?? "")) {
    const hint = "if it adds up the rows above it, remove it, or a sum will count them twice";
    source.warn(last.offset, "total-row", "The last row looks like a total, and is read as a record.", hint);
  }
}
