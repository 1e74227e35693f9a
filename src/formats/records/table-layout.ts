// How a table of records is laid out, told from its first rows. Unlike csv/layout.ts, this cannot look for formulas, so
// it goes mostly by the number of cells in each row.
import { quote } from "../../dag/error";
import { normalName } from "../../dag/label";
import { plainName } from "../csv/cells";
import type { TableShape } from "../csv/row-reader";
import { NO_DELIMITER, type Row, rowsOf } from "../csv/rows";
import { commonest, extent, isWordy, samplesOf } from "../csv/sample";
import type { Source } from "../source";
import { unguarded } from "../spreadsheet";
import { warnOfHeader } from "./header-doubts";

/** A table of records, ready to be read once. */
export interface RecordTable extends TableShape {
  /** The offset of the header, or without one of the first row. */
  readonly start: number;
  /** The columns' names as a header spells them. */
  readonly names: readonly string[];
  /** The rows below the header. */
  readonly rows: Iterable<Row>;
  /** The field of each column. */
  readonly fields: readonly string[];
}

/** The table of `source`, unless it has no rows. `wanted` are the columns that the options name. */
export function tableWithHeader(source: Source, format: string, wanted: readonly string[]): RecordTable | undefined {
  const names = wanted.filter((name) => !/^\d+$/.test(name)).map(plainName);
  const readings = samplesOf(source.text).flatMap(({ delimiter, rows }) => {
    if (rows.length === 0) return [];
    const titles = countTitles(rows, names, source.text);
    const bonus = (hasAll(rows[titles], names) ? 1 : 0) + (format === "tsv" && delimiter === "\t" ? 0.2 : 0);
    return { delimiter, rows, titles, score: scoreOf(rows, titles, delimiter, source.text) + bonus };
  });
  if (readings.length === 0) return undefined;
  const { delimiter, rows, titles } = readings.reduce((best, next) => (next.score > best.score ? next : best));
  const header = rows[titles];
  if (header.badQuote !== undefined) {
    throw source.fault(header.badQuote, "The name of a column that this quote opens is not closed properly.");
  }
  if (titles > 0) {
    const what =
      titles === 1 ? "This row is taken for a title" : `The ${titles} rows from here on are taken for titles`;
    source.warn(rows[0].offset, "dropped-row", `${what} above the header, and left out.`);
  }
  // A row that has the columns which the options name is the header beyond doubt.
  if (source.warnings.wanted && !hasAll(header, names)) warnOfHeader(source, header, rows.slice(titles + 1));
  const usualLength = commonest(rows.slice(titles + 1).map(({ cells }) => cells.length));
  const body = rowsOf(source.text, header.offset, delimiter);
  body.next();
  return {
    delimiter,
    start: header.offset,
    names: header.cells.map((cell) => cell.trim()),
    rows: body,
    fields: fieldsOf(source, header),
    width: header.cells.length,
    usualLength,
  };
}

function hasAll({ cells }: Row, names: readonly string[]): boolean {
  return names.length > 0 && names.every((name) => cells.some((cell) => plainName(cell) === name));
}

/** Whether the row at `index` is a comment, or has a blank line below it. */
function isSetApart(rows: readonly Row[], index: number, text: string): boolean {
  const { offset, cells } = rows[index];
  return cells[0]?.startsWith("#") || /\n[\s,;|]*\n/.test(text.slice(offset, rows[index + 1].offset));
}

/** How many rows stand above the header. A title is one cell, or a narrower row that is set apart. */
function countTitles(rows: readonly Row[], names: readonly string[], text: string): number {
  const named = rows.findIndex((row) => hasAll(row, names));
  if (named >= 0) return named;
  const width = Math.max(commonest(rows.map(extent)), extent(rows.at(-1)!));
  const isTitle = (row: Row, i: number): boolean => {
    if (row.badQuote !== undefined || i + 1 === rows.length) return false;
    if (extent(row) < width) return extent(row) === 1 || isSetApart(rows, i, text);
    // Above a table of one column, only a phrase with a blank line below it is a title.
    return i === 0 && row.cells.length === 1 && /^[^#]\S* \S/.test(row.cells[0]) && isSetApart(rows, i, text);
  };
  const first = rows.findIndex((row, i) => !isTitle(row, i));
  return isWordy(rows[first]) || rows[first].cells[0]?.startsWith("#") ? first : 0;
}

/**
 * How well a delimiter fits: mostly the share of the rows that are as long as the header. `NO_DELIMITER` scores 0.5.
 */
function scoreOf(rows: readonly Row[], titles: number, delimiter: string, text: string): number {
  if (delimiter === NO_DELIMITER) return 0.5;
  const { cells } = rows[titles];
  if (cells.length < 2) return 0;
  const plainTitles = rows.slice(0, titles).filter((_, i) => isSetApart(rows, i, text)).length;
  const share =
    rows.slice(titles).filter((row) => row.cells.length === cells.length).length / (rows.length - plainTitles);
  // Of two that fit equally, the one wins that cuts no quoted name apart, and then the one that gives more columns.
  const tieBreak = (cells.some((cell) => cell.includes('"')) ? 0 : 0.001) + Math.min(cells.length, 99) / 1e5;
  // A first row that is cut up is a header of several columns, however ragged the rows below it are.
  return (titles === 0 ? 0.5 + share / 2 : share - 0.002) + tieBreak;
}

/** A column without a name is called by its number, and the second of one name gets `_2`. */
function fieldsOf(source: Source, header: Row): string[] {
  const written = header.cells.map((cell) => normalName(unguarded(cell.trim())));
  const [taken, used] = [new Set(written), new Set<string>()];
  const suffixes = new Map<string, number>();
  return written.map((name, i) => {
    if (name !== "" && !used.has(name)) return (used.add(name), name);
    const stem = name || String(i + 1);
    let [field, suffix] = [stem, suffixes.get(stem) ?? 1];
    while (taken.has(field)) field = `${stem}_${++suffix}`;
    suffixes.set(stem, suffix);
    taken.add(field);
    const reason = `Several columns are called ${quote(name)}, so column ${i + 1} is the field ${quote(field)}.`;
    if (name !== "") source.warn(header.offset, "name-collision", reason);
    return field;
  });
}
