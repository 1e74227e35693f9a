import { string } from "../../dag/build";
import { plainDecimal } from "../../dag/decimal";
import { LivedagError, quote } from "../../dag/error";
import { type Label, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { print } from "../../dag/text/printer";
import { quotedCell } from "../csv/writer";
import type { Notation } from "../notations/notation";
import { writeFormula } from "../notations/write-formula";
import { cannotHold, type Writer } from "../output";
import { guarded, guardedKey, spreadsheetReading } from "../spreadsheet";
import { isNumberCell, PLAIN_DECIMAL } from "./numbers";

/**
 * Writes each root, a record, as a row with a column for each field. The header needs all of them, so the rows wait
 * until the end. `keyColumn` names a column for the keys, unless the records have their keys in that field already.
 */
export function recordTableWriter(
  delimiter: string,
  keyColumn: string | undefined,
  notation: Notation,
  onWarning?: (warning: LivedagError) => void,
): Writer {
  const rows: [key: string, record: Term][] = [];
  const columns = new Columns();
  return {
    root(_, key, term) {
      check(key, term, rows[0]?.[1], keyColumn);
      columns.add(term);
      rows.push([key, term]);
    },
    finish(output, forRoot) {
      if (rows.length === 0) return;
      const keyed = keyColumn !== undefined && !columns.names.includes(keyColumn);
      const names = keyed ? [keyColumn, ...columns.names] : columns.names;
      const writeRow = (cells: string[]): void => output.write(`${cells.map(quotedCell).join(delimiter)}\n`);
      writeRow(names.map(guarded));
      if (onWarning) {
        for (const name of names) {
          const warning = columns.ofFormulas.has(name) ? undefined : changeIn(name, rows, name === keyColumn);
          if (warning) onWarning(warning);
        }
      }
      for (const [key, term] of rows) {
        const cellOf = (name: string): string => {
          const index = term.label.indexOf(name);
          if (index >= 0) return textOf(term.child(index), columns.ofFormulas.has(name), notation);
          return name === keyColumn ? guardedKey(key) : "";
        };
        forRoot(key, () => writeRow(names.map(cellOf)));
      }
    },
  };
}

function check(key: string, term: Term, first: Term | undefined, keyColumn: string | undefined): void {
  const { label } = term;
  if (label.kind !== RECORD)
    throw cannotHold(`no record but a ${term.kind}`, term, "without --records a table holds every term");
  if (first && first.label.name !== label.name) {
    const hint = "a table has no place for heads, so write one for each; in the shell, --head NAME picks its records";
    throw cannotHold("a record with another head than those before it", term, hint);
  }
  if (
    keyColumn === undefined &&
    term.children.every((value) => value.label.kind === STRING && !value.label.name.trim())
  ) {
    throw cannotHold("a record whose row would be blank", term, "--key-column gives each row its key");
  }
  // Among a file's first bytes, U+0000 is the sign of UTF-16.
  if (label !== first?.label && label.fields.some((name) => name.includes("\0"))) {
    throw cannotHold("a field with U+0000 in its name", term);
  }
  const own = keyColumn === undefined ? -1 : label.indexOf(keyColumn);
  if (own >= 0 && term.child(own).label.name !== key) {
    throw cannotHold(
      `a field ${quote(keyColumn!)} that is not its key`,
      term,
      "give the column of the keys another name",
    );
  }
}

/** The fields of all the records, in an order that agrees with each record's own where it can. */
class Columns {
  readonly names: string[] = [];
  /** The columns that hold more than strings, numbers, `true`, `false` and `null`, and are written as formulas. */
  readonly ofFormulas = new Set<string>();
  private readonly known = new Set<string>();

  add(record: Term): void {
    const { label } = record;
    label.fields.forEach((name, i) => {
      if (!isPlain(record.child(i).label)) this.ofFormulas.add(name);
    });
    // A field that the first records lack, as for an empty cell, goes in after the one that it follows here.
    for (let position = 0, before: string | undefined; position < record.arity; position++) {
      const name = label.fields[label.indexAt(position)];
      if (!this.known.has(name))
        this.names.splice(before === undefined ? 0 : this.names.lastIndexOf(before) + 1, 0, name);
      this.known.add((before = name));
    }
  }
}

function isPlain({ kind, name }: Label): boolean {
  return kind === STRING || kind === NUMBER || (kind === SYMBOL && /^(?:true|false|null)$/.test(name));
}

/** What a plain value becomes when its cell is read, if that is something else. */
function readsBackAs({ kind, name }: Label): string | undefined {
  if (kind !== STRING) return kind === SYMBOL ? "a string" : undefined;
  if (name.trim() === "") return "a missing field";
  if (isNumberCell(name.trim())) return "a number";
  return name.includes("\r") ? "a string with line feeds for its carriage returns" : undefined;
}

/**
 * The warning for the first value in a column that will not load back as it is. If there is none, it is for the first
 * value that a spreadsheet will change.
 */
function changeIn(column: string, rows: readonly [string, Term][], holdsKeys: boolean): LivedagError | undefined {
  const place = (key: string, value: Term): string =>
    `In the column ${quote(column)}, ${print(value, 40)} of the root ${quote(key)}`;
  let inSpreadsheet: LivedagError | undefined;
  for (const [key, record] of rows) {
    const index = record.label.indexOf(column);
    // A key that is a plain number is the same key after a spreadsheet has saved it.
    if (index < 0 && (!holdsKeys || PLAIN_DECIMAL.test(key))) continue;
    const value = index < 0 ? string(key) : record.child(index);
    const loaded = index < 0 ? undefined : readsBackAs(value.label);
    if (loaded) {
      return new LivedagError("changed-type", `${place(key, value)} will load back as ${loaded}.`, {
        hint: "a cell has no type; the formats lines and dag keep every value as it is",
      });
    }
    const opened = !inSpreadsheet && value.label.kind === STRING && spreadsheetReading(value.label.name.trim());
    if (opened) {
      inSpreadsheet = new LivedagError(
        "changed-by-spreadsheet",
        `${place(key, value)} will be ${opened} in a spreadsheet.`,
        {
          hint: "livedag loads it back as it is; in a spreadsheet, import the file and give this column the type text",
        },
      );
    }
  }
  return inSpreadsheet;
}

/** In a column of formulas a string keeps its quotes, so that `parse` reads every cell back. */
function textOf(value: Term, isFormula: boolean, notation: Notation): string {
  const { kind, name } = value.label;
  if (kind === NUMBER && PLAIN_DECIMAL.test(name)) return name;
  if (isFormula) return guarded(writeFormula(value, notation));
  return kind === NUMBER ? plainDecimal(name) : guarded(name);
}
