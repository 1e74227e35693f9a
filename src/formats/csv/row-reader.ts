import { LivedagError } from "../../dag/error";
import { fold } from "../../dag/fold";
import { normalName } from "../../dag/label";
import type { Term } from "../../dag/term";
import { warnOfFormula } from "../notations/formula-warnings";
import { readFormula } from "../notations/read-formula";
import { DECIMAL_POINT, type Source } from "../source";
import { ruinedCell, ruinedFormula, unguarded, unguardedKey } from "../spreadsheet";
import { offsetIn, type Row } from "./rows";

const UNARY = /^(?:sqrt|exp|ln|abs|(?:a|arc)?(?:sin|cos)h?|tanh?)$/i;
const DELIMITER_NAMES: Readonly<Record<string, string>> = { "\t": "a tab", " ": "a space" };

/** What the rows of a table have in common. */
export interface TableShape {
  readonly delimiter: string;
  /** The number of columns. */
  readonly width: number;
  /** How many cells most rows have. Empty cells at the ends of rows can make this more than `width`. */
  readonly usualLength: number;
  /** A further hint for a row that has too many cells. */
  readonly ifTooWide?: string;
}

/** Reads the formulas and the key of one row. Its errors point into the cell. */
export class RowReader {
  constructor(
    private readonly source: Source,
    private readonly layout: TableShape,
    private readonly row: Row,
  ) {}

  /**
   * Refuses a row whose quotes are wrong, or that has too many cells. `column` has the formulas, unless all are read.
   */
  checkShape(column?: number): void {
    const { badQuote } = this.row;
    if (badQuote === undefined) return this.checkWidth(column);
    const hint = 'a quoted cell ends at its quote, and a quote inside it is written ""';
    throw this.source.fault(badQuote, "The cell that this quote opens is not closed properly.", hint);
  }

  key(column: number): string {
    return unguardedKey(normalName(this.cell(column, "key")));
  }

  private fault(column: number, index: number, reason: string, hint?: string, code?: string): LivedagError {
    return this.source.fault(this.offsetOf(column, index), reason, hint, code);
  }

  /** The offset in the file of the character at `index` in a cell. */
  offsetOf(column: number, index: number): number {
    return offsetIn(this.source.text, this.row, this.layout.delimiter, column, index);
  }

  /** Refuses extra cells. An unquoted `f(a) + 1,5` is cut in two, and its first half would load as a wrong formula. */
  private checkWidth(formulas: number | undefined): void {
    const { cells } = this.row;
    const { width, usualLength, delimiter, ifTooWide } = this.layout;
    const column = formulas ?? width - 1;
    if (cells.length <= width) return;
    const spare = cells.slice(width).every((cell) => cell.trim() === "");
    if (spare && (cells.length <= usualLength || formulas === width - 1)) return;
    const decimal =
      formulas !== undefined && delimiter === "," && /\d$/.test(cells[column]) && /^\d/.test(cells[column + 1]);
    const quoting = `a cell that holds ${DELIMITER_NAMES[delimiter] ?? `"${delimiter}"`} must stand in double quotes`;
    const reason = `This row has ${cells.length} cells, but the table has ${width} column${width > 1 ? "s" : ""}.`;
    const other = decimal ? DECIMAL_POINT : ifTooWide;
    throw this.fault(column, cells[column].length, reason, other ? `${other}, and ${quoting}` : quoting);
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

  formula(column: number): Term {
    const text = unguarded(this.cell(column, "formula"));
    const start = this.row.cells[column].lastIndexOf(text);
    const comma = /(?<![\w.])(\d+),\d/.exec(text);
    let term: Term;
    try {
      term = readFormula({ file: "", text, offset: 0 }, this.source.notation);
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      const index = error.at?.offset ?? 0;
      const decimal =
        this.source.notation === "livedag" &&
        !error.hint?.includes("--notation") &&
        index > 0 &&
        /^\d,\d/.test(text.slice(index - 1, index + 2));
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
    warnOfFormula(this.source, text, (index) => this.source.spot(this.offsetOf(column, start + index)));
    return term;
  }
}
