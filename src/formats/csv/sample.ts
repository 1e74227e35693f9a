// The first rows of a table, and what can be told from a look at them.
import { NO_DELIMITER, type Row, rowsOf } from "./rows";

const SAMPLE_ROWS = 200;

/** The first rows as each delimiter cuts them, or as the one does that a first line `sep=…` declares. */
export function samplesOf(text: string): { delimiter: string; rows: Row[] }[] {
  const declared = /^\s*"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i.exec(text);
  const delimiters = declared ? [declared[1]] : [NO_DELIMITER, "\t", ";", ",", "|"];
  return delimiters.map((delimiter) => ({ delimiter, rows: sample(text, declared?.[0].length ?? 0, delimiter) }));
}

function sample(text: string, start: number, delimiter: string): Row[] {
  const rows: Row[] = [];
  for (const row of rowsOf(text, start, delimiter)) {
    if (rows.push(row) === SAMPLE_ROWS || (rows.length > 20 && row.offset > 1 << 18)) break;
  }
  return rows;
}

/** The cells up to the last that is filled. */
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

/** Of several, the least. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) if (value > 0) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a - b)[0]?.[0] ?? 1;
}
