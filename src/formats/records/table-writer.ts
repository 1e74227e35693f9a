import { plainDecimal } from "../../dag/decimal";
import { LivedagError, quote } from "../../dag/error";
import { type Label, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import { print } from "../../dag/text/printer";
import type { Term } from "../../dag/term";
import { quotedCell } from "../csv/writer";
import type { Notation } from "../notations/notation";
import { writeFormula } from "../notations/write-formula";
import { cannotHold, type Writer } from "../output";
import { guarded, guardedKey } from "../spreadsheet";
import { PLAIN_DECIMAL } from "./table-reader";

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
      columns.add(key, term);
      rows.push([key, term]);
    },
    finish(output) {
      if (rows.length === 0) return;
      const keyed = keyColumn !== undefined && !columns.names.includes(keyColumn);
      const names = keyed ? [keyColumn, ...columns.names] : columns.names;
      const writeRow = (cells: string[]): void => output.write(`${cells.map(quotedCell).join(delimiter)}\n`);
      writeRow(names.map(guarded));
      for (const [name, [key, value]] of columns.retyped) {
        if (!columns.ofFormulas.has(name)) onWarning?.(changedType(name, key, value));
      }
      for (const [key, term] of rows) {
        const cellOf = (name: string): string => {
          const index = term.label.indexOf(name);
          if (index >= 0) return textOf(term.child(index), columns.ofFormulas.has(name), notation);
          return name === keyColumn ? guardedKey(key) : "";
        };
        writeRow(names.map(cellOf));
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
  /** Those that hold more than strings, numbers, `true`, `false` and `null`. */
  readonly ofFormulas = new Set<string>();
  /** In each column, the first value that a plain cell would not give back, with its root's key. */
  readonly retyped = new Map<string, [key: string, value: Term]>();
  private readonly known = new Set<string>();

  add(key: string, record: Term): void {
    const { label } = record;
    label.fields.forEach((name, i) => {
      const value = record.child(i);
      if (!isPlain(value.label)) this.ofFormulas.add(name);
      else if (!this.retyped.has(name) && readsBackAs(value.label)) this.retyped.set(name, [key, value]);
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
  return name.trim() === "" ? "a missing field" : PLAIN_DECIMAL.test(name.trim()) ? "a number" : undefined;
}

function changedType(column: string, key: string, value: Term): LivedagError {
  const place = `In the column ${quote(column)}, ${print(value, 40)} of the root ${quote(key)}`;
  return new LivedagError("changed-type", `${place} will load back as ${readsBackAs(value.label)}.`, {
    hint: "a cell has no type; the formats lines and dag keep every value as it is",
  });
}

/** In a column of formulas a string keeps its quotes, so that `parse` reads every cell back. */
function textOf(value: Term, isFormula: boolean, notation: Notation): string {
  const { kind, name } = value.label;
  if (kind === NUMBER && PLAIN_DECIMAL.test(name)) return name;
  if (isFormula) return guarded(writeFormula(value, notation));
  return kind === NUMBER ? plainDecimal(name) : guarded(name);
}
