// The first rows of a table, and what can be told from a look at them.
import { NO_DELIMITER, type Row, rowsOf } from "./rows";

const SAMPLE_ROWS = 200;

/** The first rows as each possible delimiter cuts them. A first line `sep=…` leaves only one delimiter. */
export function samplesOf(text: string): { delimiter: string; rows: Row[] }[] {
  const declared = declaredDelimiter(text);
  const delimiters = declared ? [declared.delimiter] : [NO_DELIMITER, "\t", ";", ",", "|"];
  return delimiters.map((delimiter) => ({ delimiter, rows: sampleOf(rowsOf(text, declared?.end ?? 0, delimiter)) }));
}

/** The delimiter that a first line `sep=…` declares, and the offset after that line. */
export function declaredDelimiter(text: string): { delimiter: string; end: number } | undefined {
  const found = /^\s*"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i.exec(text);
  return found ? { delimiter: found[1], end: found[0].length } : undefined;
}

/** Enough of the first rows to tell a table's layout by. */
export function sampleOf(all: Iterable<Row>): Row[] {
  const rows: Row[] = [];
  for (const row of all) {
    if (rows.push(row) === SAMPLE_ROWS || (rows.length > 20 && row.offset > 1 << 18)) break;
  }
  return rows;
}

/** The number of cells, without the empty ones at the end. */
export function extent({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

/** Whether most of a row's cells could be names of columns. A lone letter is more likely a formula. */
export function isWordy(row: Row): boolean {
  const cells = row.cells.slice(0, extent(row));
  const names = cells.filter((cell) => !/^\s*(?:#|-?[\d.]|'?[=+\-@])/.test(cell) && isBalanced(cell));
  return 2 * names.length > cells.length && (row.cells.length > 1 || cells[0].trim().length > 1);
}

function isBalanced(cell: string): boolean {
  return cell.split(/[([{]/).length === cell.split(/[)\]}]/).length;
}

/** The most frequent of the positive values; in a tie, the least. It is 1 if there is none. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) if (value > 0) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a - b)[0]?.[0] ?? 1;
}
