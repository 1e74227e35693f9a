import type { Row } from "../../src/index";
import type { Outline } from "../display/layout";
import { decimalText } from "./decimal";
import type { Sheet, Value } from "./formats";

/** A query's rows as `export` lays them out. `onRow` is called before each is written, with the number of those before it. */
export function sheetOf(rows: readonly Row[], { slots, sites }: Outline, onRow: (done: number) => void): Sheet {
  const columns = new Map<string, (row: Row) => Value>();
  let keyName = "key";
  while (slots.includes(keyName)) keyName = `root_${keyName}`;
  if (sites > 0) columns.set(keyName, ({ key }) => key);
  for (const slot of slots)
    columns.set(slot, ({ bindings }) => (Object.hasOwn(bindings, slot) ? bindings[slot] : undefined));
  // As in a table: a fact of constants has neither a place nor a slot.
  if (columns.size === 0) columns.set("term", ({ term }) => term);
  const readers = [...columns.values()];
  function* values(): Generator<Value[]> {
    for (const [done, row] of rows.entries()) {
      onRow(done);
      yield readers.map((read) => read(row));
    }
  }
  const isNumberOrNone = (value: Value): boolean =>
    value === undefined || (typeof value !== "string" && (value.kind === "number" || decimalText(value) !== undefined));
  return {
    names: [...columns.keys()],
    isNumeric: (column) => rows.length > 0 && rows.every((row) => isNumberOrNone(readers[column](row))),
    rows: values(),
  };
}
