// A table whose columns are named by the caller, as lists of edges and measurements are published: no header, comment
// lines that start with #, and cells that may be split by runs of spaces.
import { plainName } from "../csv/cells";
import { NO_DELIMITER, type Row, rowsOf } from "../csv/rows";
import { commonest, declaredDelimiter, extent, sampleOf } from "../csv/sample";
import type { Source } from "../source";
import { isNumberCell } from "./numbers";
import type { RecordTable } from "./table-layout";

/** Stands for any run of spaces and tabs. */
const SPACES = " ";
const COMMENT = /[ \t]*#/y;
const NUMERAL = /^-?\d+(?:[.,]\d+)?$/;
const SPACED_CELL = /"((?:[^"]|"")*)"(?!\S)|\S+/g;

/** The table of `source`, whose columns are `fields`. */
export function headerlessTable(source: Source, fields: readonly string[]): RecordTable {
  const width = fields.length;
  const declared = declaredDelimiter(source.text);
  const rowsBy = (delimiter: string): Generator<Row> => recordRows(source, declared?.end ?? 0, delimiter);
  const candidates = declared ? [declared.delimiter] : width === 1 ? [NO_DELIMITER] : ["\t", ";", ",", "|", SPACES];
  const { delimiter, sample } = candidates
    .map((delimiter) => ({ delimiter, sample: sampleOf(rowsBy(delimiter)) }))
    .reduce((best, next) => (scoreOf(next, width) > scoreOf(best, width) ? next : best));
  warnOfHeader(source, sample, fields);
  const usualLength = commonest(sample.map(({ cells }) => cells.length));
  function* rows(): Generator<Row> {
    for (const row of rowsBy(delimiter)) {
      if (row.badQuote === undefined && row.cells.length < width) warnOfShortRow(source, row, width);
      yield row;
    }
  }
  const ifTooWide = "--columns must name every column";
  return {
    delimiter,
    width,
    usualLength,
    ifTooWide,
    fields,
    names: fields,
    start: sample[0]?.offset ?? 0,
    rows: rows(),
  };
}

/**
 * How well a delimiter fits: mostly the number of rows that it cuts into enough cells. A row with too many counts too,
 * or `Ada Lovelace,1815,London` would be cut at its space when two columns are named, and the mistake would not show.
 */
function scoreOf({ delimiter, sample }: { delimiter: string; sample: readonly Row[] }, width: number): number {
  const count = (test: (row: Row) => boolean): number => sample.filter(test).length;
  const fitting = count((row) => extent(row) === width);
  const tieBreak = (fitting + count((row) => extent(row) > 1)) / (5 * sample.length + 1);
  if (delimiter !== SPACES) return count((row) => extent(row) >= width) + tieBreak;
  // Spaces lose a tie, but not for `1 2,5`, whose comma is a decimal one.
  const isNumeric = sample.every(({ cells }) => cells.length > 1 && cells.every((cell) => NUMERAL.test(cell)));
  return fitting + (isNumeric ? 0.5 : tieBreak / 4);
}

function isComment(text: string, offset: number): boolean {
  COMMENT.lastIndex = offset;
  return COMMENT.test(text);
}

/** The rows from `start` on, without the comments. */
function* recordRows(source: Source, start: number, delimiter: string): Generator<Row> {
  if (delimiter === SPACES) return yield* spacedRows(source);
  for (let rows = rowsOf(source.text, start, delimiter), next; !(next = rows.next()).done;) {
    const { offset, badQuote, cells } = next.value;
    if (!isComment(source.text, offset)) yield next.value;
    // A quote in a comment opens no cell, so the lines that it has swallowed are read again.
    else if (badQuote !== undefined || cells.some((cell) => cell.includes("\n")))
      rows = rowsOf(source.text, source.endOfLine(offset) + 1, delimiter);
  }
}

function* spacedRows(source: Source): Generator<Row> {
  for (const offset of source.filledLines()) {
    if (isComment(source.text, offset)) continue;
    const found = [...source.text.slice(offset, source.endOfLine(offset)).matchAll(SPACED_CELL)];
    const unclosed = found.find(([cell, quoted]) => cell[0] === '"' && quoted === undefined);
    if (unclosed) yield { offset, cells: [], badQuote: offset + unclosed.index };
    else {
      const cells = found.map(([cell, quoted]) => quoted?.replaceAll('""', '"') ?? cell);
      yield { offset, cells, starts: found.map(({ index, 1: quoted }) => offset + index + (quoted ? 1 : 0)) };
    }
  }
}

function warnOfShortRow(source: Source, { offset, cells }: Row, width: number): void {
  const reason = `This row has ${cells.length} of ${width} cells, so its record lacks the last fields.`;
  source.warn(offset, "short-row", reason, "if it is no record, start its line with #");
}

/**
 * Warns if the first row looks like a header, since it is read as a record. The reader skips one that equals `fields`.
 */
function warnOfHeader(source: Source, [first, ...others]: readonly Row[], fields: readonly string[]): void {
  if (others.length === 0) return;
  const cells = first.cells.map((cell) => cell.trim());
  if (cells.every((cell, i) => cell === fields[i]) || cells.some(isNumberCell)) return;
  const isName = (cell: string, i: number): boolean =>
    plainName(cell) === plainName(fields[i] ?? "") || others.every((row) => isNumberCell(row.cells[i]?.trim() ?? ""));
  if (!cells.some((cell, i) => cell !== "" && isName(cell, i))) return;
  const hint = "if it is a header, start its line with #, or load the file with --records in place of --columns";
  source.warn(first.offset, "guessed-header", "This row looks like a header, but is read as a record.", hint);
}
