// How a table is laid out, told from its first rows: the delimiter, the header, and the column of the formulas.
import type { Source } from "../source";
import { contentOf, FORMULA_NAME, plainName } from "./cells";
import { ColumnFinder } from "./columns";
import type { TableShape } from "./row-reader";
import { NO_DELIMITER, type Row } from "./rows";
import { commonest, extent, isWordy, samplesOf } from "./sample";

/** The columns that were asked for, by name or by number from 1. */
export interface Columns {
  readonly column?: string;
  readonly keyColumn?: string;
}

interface Layout extends TableShape {
  /** The offset of the header, or without one of the first row. */
  readonly start: number;
  readonly header: Row | undefined;
  /** The index of the column of the formulas. */
  readonly column: number;
  readonly keyColumn: number | undefined;
}

/** Works out a table's layout. Undefined if it has no rows. */
export function layoutOf(source: Source, format: "csv" | "tsv", asked: Columns): Layout | undefined {
  const wanted = asked.column === undefined ? undefined : plainName(String(asked.column));
  const samples = samplesOf(source.text).map(({ delimiter, rows }) => {
    return { delimiter, rows, score: scoreOf(rows, delimiter, wanted, format, source) };
  });
  const { delimiter, rows } = samples.reduce((best, next) => (next.score > best.score ? next : best));
  if (rows.length === 0) return undefined;

  const header = headerOf(rows, wanted, source);
  const body = rows.filter((row) => row.offset > (header?.offset ?? -1));
  const usualLength = commonest(body.map((row) => row.cells.length));
  const names = header?.cells ?? new Array<string>(usualLength).fill("");
  const start = (header ?? rows[0]).offset;
  const aligned = body.filter(
    ({ cells }) => cells.length <= Math.max(usualLength, names.length) && !cells.slice(names.length).join("").trim(),
  );
  const columns = new ColumnFinder(source, start, names);
  // This is the header that `writeRoots` gives a table.
  const exported = names.map(plainName).filter(Boolean).join() === "key,term";
  const [name, keyName] = [
    asked.column ?? (exported ? "term" : undefined),
    asked.keyColumn ?? (exported ? "key" : undefined),
  ];
  const keyColumn = keyName === undefined ? undefined : columns.named(String(keyName));
  const column = name === undefined ? columns.formulaColumn(aligned, keyColumn) : columns.named(String(name));
  if (header) warnOfHeader(source, rows, header, column, name !== undefined);
  return { delimiter, start, header, width: names.length, usualLength, column, keyColumn };
}

/** The header and the rows above it give no roots, so this warns if one of them looks like data. */
function warnOfHeader(source: Source, rows: readonly Row[], header: Row, column: number, named: boolean): void {
  const content = ({ cells }: Row): string => contentOf(cells[column] ?? "", source.notation);
  const index = rows.indexOf(header);
  const above = rows.slice(0, index).find((row) => extent(row) >= extent(header) && content(row) === "formula");
  if (above) source.warn(above.offset, "dropped-row", "This row stands above the header, and is left out.");
  const guessed = !named && extent(header) === 1 && !hasName(header, undefined) && content(header) === "atom";
  if (guessed && rows.slice(index + 1).some((row) => content(row) === "atom" && /\p{L}/u.test(row.cells[column]))) {
    const hint =
      "if it is the header, name it with --column; if it is a formula, put a line that says formula above it";
    source.warn(header.offset, "guessed-header", "This row is taken for the header, and gives no root.", hint);
  }
}

/**
 * How well a delimiter fits: the share of the rows that it cuts into several cells, or for `NO_DELIMITER` that parse
 * whole. There is a bonus if a cell then has the name of the formulas' column.
 */
function scoreOf(
  rows: readonly Row[],
  delimiter: string,
  wanted: string | undefined,
  format: string,
  { notation }: Source,
): number {
  const whole = delimiter === NO_DELIMITER;
  const fitting = rows.filter(({ cells }) =>
    whole ? cells.length === 1 && contentOf(cells[0], notation) !== "other" : cells.length > 1,
  );
  const share = fitting.length / Math.max(1, rows.length);
  const named = share >= 0.3 && fitting.some((row) => hasName(row, wanted));
  const bonus = !named ? 0 : wanted !== undefined ? 1 : whole && fitting[0] === rows[0] ? 0.5 : 0.01;
  return share * (format === "tsv" && delimiter === "\t" ? 2 : 1) + bonus;
}

function hasName({ cells }: Row, wanted: string | undefined): boolean {
  return cells.some((cell) => (wanted === undefined ? FORMULA_NAME.test(plainName(cell)) : plainName(cell) === wanted));
}

/** The header stands above the first formula, and is wider than a title. A table that starts with a formula has none. */
function headerOf(rows: readonly Row[], wanted: string | undefined, { text, notation }: Source): Row | undefined {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => contentOf(cell, notation) === "formula"));
  const above = first < 0 ? rows : rows.slice(0, first);
  const upTo = first < 0 ? rows : rows.slice(0, first + 1);
  const asked = /^\D/.test(wanted ?? "") ? rows.filter((row) => hasName(row, wanted)) : [];
  const candidates =
    asked.length > 0 ? asked : [...upTo.filter((row) => hasName(row, undefined)), ...above.filter(isWordy)];
  const usual = commonest(rows.slice(Math.max(0, first)).map(extent));
  const width = (row: Row): number => Math.min(extent(row), usual);
  // Of two that are equally wide the first wins, unless it reads as a sentence, or is a phrase above a blank line.
  const isTitle = (row: Row, below: Row): boolean =>
    !hasName(row, wanted) &&
    (row.cells.length > 1
      ? row.cells[1].startsWith(" ") && /^\S/.test(below.cells[1] ?? "")
      : /\S \S/.test(row.cells[0]) && /\n\s*\n/.test(text.slice(row.offset, below.offset)));
  const beats = (row: Row, best: Row): boolean =>
    width(row) > width(best) || (width(row) === width(best) && isTitle(best, row));
  return candidates.reduce<Row | undefined>((best, row) => (!best || beats(row, best) ? row : best), undefined);
}
