import { LivedagError } from "../../dag/error";
import { fold } from "../../dag/fold";
import { normalName } from "../../dag/label";
import { parse } from "../../dag/reader";
import type { Term } from "../../dag/term";
import { warnOfFormula } from "../formula-warnings";
import { DECIMAL_POINT, type Findings, type Found, type Source } from "../source";
import { ruinedCell, ruinedFormula, unguarded, unguardedKey } from "../spreadsheet";
import { plainName } from "./cells";
import { type Columns, type Layout, layoutOf } from "./layout";
import { offsetIn, type Row, rowsOf } from "./rows";

/** Reads a root from each row below the header. */
export function* readTable(source: Source, format: "csv" | "tsv", asked: Columns): Findings {
  const layout = layoutOf(source, format, asked);
  if (!layout) return;
  const names = layout.header?.cells.map(plainName) ?? [];
  // Tables that were joined end to end repeat their header.
  const isHeader = ({ cells }: Row): boolean =>
    names.length > 1 && cells.length === names.length && cells.every((cell, i) => plainName(cell) === names[i]);
  let position = 0;
  for (const row of rowsOf(source.text, layout.start, layout.delimiter)) {
    if (row.offset === layout.header?.offset || isHeader(row)) continue;
    position++;
    yield source.attempt(row.offset, () => new RowReader(source, layout, row).root(position));
  }
}

const UNARY = /^(?:sqrt|exp|ln|abs|(?:a|arc)?(?:sin|cos)h?|tanh?)$/i;

class RowReader {
  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly row: Row,
  ) {}

  root(position: number): Found {
    const { layout, row } = this;
    if (row.badQuote !== undefined) {
      const hint = 'a quoted cell ends at its quote, and a quote inside it is written ""';
      throw this.source.fault(row.badQuote, "The cell that this quote opens is not closed properly.", hint);
    }
    this.checkWidth();
    const term = this.term();
    const key =
      layout.keyColumn === undefined ? position : unguardedKey(normalName(this.cell(layout.keyColumn, "key")));
    return { key, term, offset: row.offset };
  }

  private fault(column: number, index: number, reason: string, hint?: string, code?: string): LivedagError {
    return this.source.fault(this.offsetOf(column, index), reason, hint, code);
  }

  private offsetOf(column: number, index: number): number {
    return offsetIn(this.source.text, this.row, this.layout.delimiter, column, index);
  }

  /** A delimiter in a cell without quotes cuts it in two, and the first half may well be a formula. */
  private checkWidth(): void {
    const { cells } = this.row;
    const { width, usualLength, column, delimiter } = this.layout;
    if (cells.length <= width) return;
    const spare = cells.slice(width).every((cell) => cell.trim() === "");
    if (spare && (cells.length <= usualLength || column === width - 1)) return;
    const decimal = delimiter === "," && /\d$/.test(cells[column]) && /^\d/.test(cells[column + 1]);
    const quoting = `a cell that holds ${delimiter === "\t" ? "a tab" : `"${delimiter}"`} must stand in double quotes`;
    const reason = `This row has ${cells.length} cells, but the table has ${width} column${width > 1 ? "s" : ""}.`;
    throw this.fault(column, cells[column].length, reason, decimal ? `${DECIMAL_POINT}, and ${quoting}` : quoting);
  }

  /** The trimmed text of a cell that must not be empty or ruined. */
  private cell(column: number, what: string): string {
    const cell = this.row.cells[column] ?? "";
    const text = cell.trim();
    if (text === "") throw this.fault(column, cell.length, `This row has no ${what}.`, undefined, "empty-cell");
    const ruined = what === "formula" ? ruinedFormula(text) : ruinedCell({ file: "", text, offset: 0 });
    if (ruined) throw this.fault(column, cell.indexOf(text), ruined.reason, ruined.hint, ruined.code);
    return text;
  }

  private term(): Term {
    const { column } = this.layout;
    const text = unguarded(this.cell(column, "formula"));
    const start = this.row.cells[column].lastIndexOf(text);
    const comma = /(?<![\w.])(\d+),\d/.exec(text);
    let term: Term;
    try {
      term = parse(text);
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      const index = error.at?.offset ?? 0;
      const decimal = index > 0 && /^\d,\d/.test(text.slice(index - 1, index + 2));
      const hint = decimal
        ? DECIMAL_POINT
        : text[0] === "="
          ? "leave out the = of a spreadsheet's formula"
          : error.hint;
      throw this.fault(column, start + index, error.reason, hint, error.code);
    }
    // `sqrt(0,5)` parses, as a call with two operands.
    const split = (node: Term, below: boolean[]): boolean =>
      below.includes(true) || (node.arity > 1 && UNARY.test(node.head ?? ""));
    if (comma && fold(term, split)) {
      const reason = "This comma gives a function of one operand two.";
      throw this.fault(column, start + comma.index + comma[1].length, reason, DECIMAL_POINT);
    }
    warnOfFormula(this.source.warnings, text, (index) => this.source.spot(this.offsetOf(column, start + index)));
    return term;
  }
}
