import { record } from "../../dag/build";
import type { Term } from "../../dag/term";

/** A row as a record of its columns. One without a value is left out. */
export function rowRecord(columns: Iterable<readonly [string, number]>, row: readonly unknown[]): Term {
  const names: string[] = [];
  const values: Term[] = [];
  for (const [name, column] of columns) {
    if (row[column] === undefined) continue;
    names.push(name);
    values.push(row[column] as Term);
  }
  return record("", names, values);
}
