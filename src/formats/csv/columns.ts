import { quote } from "../../dag/error";
import { closest } from "../../dag/suggestion";
import { choicesHint } from "../choices-hint";
import { otherNotation } from "../notations/read-formula";
import type { Source } from "../source";
import { contentOf, FORMULA_NAME, KEY_NAME, plainName } from "./cells";
import type { Row } from "./rows";

/** A word in a column's name that speaks of formulas. */
const FORMULA_WORD =
  /(?<![a-z])(?:(?:la)?tex|math(?:s|ml|ematica)?|sympy|formula[es]?|expr(?:essions?)?|eqn?|equations?)(?![a-z])/;
/** A command of LaTeX, a call of Mathematica or NumPy, or a product such as `2x^2`. */
const OTHER_NOTATION = /\\[a-z]{2,}[{ (^_]|[\^_]\{|\b[A-Z][a-z]+\[|\b(?:np|math)\.\w+\(|\b\d+[a-z] ?[-+^=]/;

/** Finds a column by its name, its number or its contents. Its errors list the columns that there are. */
export class ColumnFinder {
  private readonly all: number[];

  constructor(
    private readonly source: Source,
    private readonly start: number,
    private readonly names: readonly string[],
  ) {
    this.all = names.map((_, i) => i);
  }

  named(name: string): number {
    const loose = this.all.filter((i) => plainName(this.names[i]) === plainName(name));
    const found = loose.length > 1 ? loose.filter((i) => this.names[i].trim() === name.trim()) : loose;
    if (found.length === 1) return found[0];
    if (loose.length > 1) {
      const hint = `give the number of one: ${loose.map((i) => i + 1).join(" or ")}`;
      throw this.source.fault(this.start, `Several columns are called ${quote(name)}.`, hint, "bad-column");
    }
    if (/^[1-9]\d*$/.test(name) && Number(name) <= this.names.length) return Number(name) - 1;
    const near = closest(name, this.names.map((cell) => cell.trim()).filter(Boolean));
    const hint = choicesHint("columns", this.listing(this.all), near && quote(near));
    throw this.source.fault(this.start, `There is no column ${quote(name)}.`, hint, "bad-column");
  }

  formulaColumn(body: readonly Row[], keyColumn: number | undefined): number {
    // Formulas with decimal commas count as formulas here, so that their column is chosen and each row gets a clear
    // error.
    const content = (cell: string): string => contentOf(cell.replace(/(?<=\d),(?=\d)/g, "."), this.source.notation);
    const contents = this.all.map((i) => body.flatMap(({ cells }) => (cells[i]?.trim() ? [content(cells[i])] : [])));
    const count = (i: number, what: string): number => contents[i].filter((found) => found === what).length;
    const used = this.all.filter((i) => this.names[i].trim() !== "" || contents[i].length > 0);
    if (used.length === 1) return used[0];
    const open = used.filter((i) => i !== keyColumn && !KEY_NAME.test(plainName(this.names[i])));
    const hopeful = open.filter((i) => count(i, "formula") > 0);
    const plain = new Set(hopeful.filter((i) => 2 * count(i, "formula") >= body.length));
    let found = open.filter((i) => plain.has(i) || FORMULA_NAME.test(plainName(this.names[i])));
    if (found.length === 0) found = hopeful.filter((i) => count(i, "formula") >= count(i, "other"));
    if (found.length === 1) {
      this.warnOfRivals(found[0], open, body, (i) => count(i, "formula"));
      return found[0];
    }
    const reason =
      found.length > 1
        ? `Several columns may hold the formulas: ${this.listing(found)}.`
        : "No column plainly holds formulas.";
    const hint = `name one with --column, or keep each row whole with --records; the columns are ${this.listing(used)}`;
    const other = found.length === 0 ? this.notationHint(body) : undefined;
    throw this.source.fault(this.start, reason, other ? `${other}, or ${hint}` : hint, "bad-column");
  }

  private notationHint(body: readonly Row[]): string | undefined {
    const hintFor = (text: string): string | undefined =>
      otherNotation({ file: "", text, offset: 0 }, this.source.notation);
    return body
      .slice(0, 20)
      .flatMap(({ cells }) => cells.slice(0, 50).map(hintFor))
      .find(Boolean);
  }

  /**
   * Warns if the chosen column is a guess: its name does not say "formula", and another column could have been meant.
   */
  private warnOfRivals(chosen: number, open: number[], body: readonly Row[], formulas: (i: number) => number): void {
    if (FORMULA_NAME.test(plainName(this.names[chosen]))) return;
    const inOtherNotation = (i: number): number =>
      body.filter(({ cells }) => OTHER_NOTATION.test(cells[i] ?? "")).length;
    const isLikely = (i: number): boolean =>
      FORMULA_WORD.test(plainName(this.names[i])) || 2 * (formulas(i) + inOtherNotation(i)) >= formulas(chosen);
    const rivals = open.filter((i) => i !== chosen && isLikely(i));
    if (rivals.length === 0) return;
    const reason = `The formulas are read from the column ${this.listing([chosen])}, though ${this.listing(rivals)} may hold them.`;
    this.source.warn(this.start, "guessed-column", reason, "name the column with --column");
  }

  private listing(columns: readonly number[]): string {
    const shown = columns
      .slice(0, 50)
      .map((i) => (this.names[i].trim() ? quote(this.names[i].trim().slice(0, 60)) : i + 1));
    return shown.join(", ") + (columns.length > shown.length ? ", …" : "");
  }
}
