import type { Findings, Found, Source } from "../source";
import { plainName } from "./cells";
import { type Columns, layoutOf } from "./layout";
import { RowReader } from "./row-reader";
import { type Row, rowsOf } from "./rows";

/** Reads a root from each row below the header. */
export function* readTable(source: Source, format: "csv" | "tsv", asked: Columns): Findings {
  const layout = layoutOf(source, format, asked);
  if (!layout) return;
  const names = layout.header?.cells.map(plainName) ?? [];
  // Tables that were joined end to end repeat their header.
  const isHeader = ({ cells }: Row): boolean =>
    names.length > 1 && cells.length === names.length && cells.every((cell, i) => plainName(cell) === names[i]);
  const rootOf = (row: Row, position: number): Found => {
    const reader = new RowReader(source, layout, row);
    reader.checkShape(layout.column);
    const term = reader.formula(layout.column);
    return { key: layout.keyColumn === undefined ? position : reader.key(layout.keyColumn), term, offset: row.offset };
  };
  let position = 0;
  for (const row of rowsOf(source.text, layout.start, layout.delimiter)) {
    if (row.offset === layout.header?.offset || isHeader(row)) continue;
    position++;
    yield source.attempt(row.offset, () => rootOf(row, position));
  }
}
