import { unicodeEscape } from "../escapes";
import { papaParse } from "../libraries";

/** A row that is not blank. */
export interface Row {
  readonly offset: number;
  /** The cells, with the spaces around them. A row whose quotes are wrong has none. */
  readonly cells: readonly string[];
  /** The offset of the quote that is wrong, if one is. */
  readonly badQuote?: number;
  /** The offset of each cell's text. It is set only if runs of spaces separate the cells. */
  readonly starts?: readonly number[];
}

/** The delimiter of a table that has one column. Where the text holds this character, it is a part of a cell. */
export const NO_DELIMITER = "\0";

const [LEAST_WINDOW, MOST_WINDOW] = [1 << 8, 1 << 16];

/**
 * The rows of `text` from `start`, which is the start of a line. Papa Parse is given a window of the text at a time, so
 * that rows come lazily, and reading can start again after a wrong quote.
 */
export function* rowsOf(text: string, start: number, delimiter: string): Generator<Row> {
  for (let size = LEAST_WINDOW; start < text.length;) {
    const end = text.indexOf("\n", start + size) + 1 || text.length;
    const rows = rowsIn(text.slice(start, end), start, delimiter);
    const last = rows.at(-1)!;
    if (last.badQuote === undefined) {
      start = end;
      size = Math.min(2 * size, MOST_WINDOW);
    } else if (last.cutOff && end < text.length) {
      size = last.offset === start ? 2 * (end - start) : size;
      start = rows.pop()!.offset;
    } else {
      // Papa Parse would take all up to the next fitting quote for one cell, and so hide the rows between.
      start = text.indexOf("\n", last.badQuote) + 1 || text.length;
      size = LEAST_WINDOW;
    }
    yield* rows.filter((row) => row.badQuote !== undefined || row.cells.some((cell) => /\S/.test(cell)));
  }
}

/** The rows of a window that lies at `start`, up to the first with a wrong quote. */
function rowsIn(window: string, start: number, delimiter: string): (Row & { cutOff?: boolean })[] {
  const rows: (Row & { cutOff?: boolean })[] = [];
  // The line feed in front keeps Papa Parse from dropping a byte-order mark, which would shift the offsets.
  const before = start - 1;
  let offset = before;
  // A source has no carriage return left, so one can stand in for each U+0000 while the rows are cut.
  const masked = delimiter === NO_DELIMITER && window.includes(NO_DELIMITER);
  const text = masked ? window.replaceAll(NO_DELIMITER, "\r") : window;
  papaParse().parse<string[]>(`\n${withQuotesFirst(text, delimiter)}\n`, {
    delimiter,
    newline: "\n",
    step({ data, errors: [error], meta }, parser) {
      if (error) {
        rows.push({ offset, cells: [], badQuote: before + error.index! - 1, cutOff: error.code === "MissingQuotes" });
        return parser.abort();
      }
      rows.push({ offset, cells: masked ? data.map((cell) => cell.replaceAll("\r", NO_DELIMITER)) : data });
      offset = before + meta.cursor;
    },
  });
  return rows;
}

/**
 * People type `a, "b, c"`, but Papa Parse sees a quote only at the start of a cell. So the spaces are moved inside the
 * quotes. That shifts no other offset, and cells are trimmed later.
 */
function withQuotesFirst(window: string, delimiter: string): string {
  if (!window.includes(' "')) return window;
  const edge = `[\\n${unicodeEscape(delimiter)}]`;
  const quotedCell = new RegExp(`(?<=^|${edge})( *)"([^"]*(?:""[^"]*)*(?:"(?= *(?:${edge}|$))|$))`, "g");
  return window.replace(quotedCell, '"$1$2');
}

/** A row's cells without the spaces around them. Spaces inside quotes stay, unless they are all that the cell holds. */
export function trimmedCells(text: string, row: Row, delimiter: string): readonly string[] {
  if (row.starts) return row.cells;
  const trimmed = row.cells.map((cell) => cell.trim());
  if (trimmed.every((cell, i) => cell.length === row.cells[i].length)) return trimmed;
  let offset = row.offset;
  return row.cells.map((cell, i) => {
    const before = spacesBeforeQuote(text, offset, cell);
    offset = text.indexOf(delimiter, offset + cell.length + (before < 0 ? 0 : cell.split('"').length)) + 1;
    return before < 0 || trimmed[i] === "" ? trimmed[i] : cell.slice(before);
  });
}

/** The number of spaces before the opening quote of the cell at `offset`, or -1 if it has no quotes. */
function spacesBeforeQuote(text: string, offset: number, cell: string): number {
  return (/^ *"/.exec(text.slice(offset, offset + cell.length + 1))?.[0].length ?? 0) - 1;
}

/** The offset in `text` of the character at `index` in a row's cell. */
export function offsetIn(text: string, row: Row, delimiter: string, column: number, index = 0): number {
  if (row.starts) return row.starts[Math.min(column, row.starts.length - 1)] + index;
  let offset = row.offset;
  for (const [i, cell] of row.cells.entries()) {
    const quoted = spacesBeforeQuote(text, offset, cell) >= 0;
    const passed = i === column ? cell.slice(0, index) : cell;
    offset += passed.length + (quoted ? passed.split('"').length : 0);
    if (i === column || i === row.cells.length - 1) break;
    offset = text.indexOf(delimiter, offset) + 1;
  }
  return offset;
}
