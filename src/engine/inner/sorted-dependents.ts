import { compareOrder, type Value } from "../../dag/value/value";
import { SortedList } from "../../table/sorted-list";
import type { OuterRow } from "./outer-rows";

interface Entry {
  readonly row: OuterRow;
  readonly value: Value;
  readonly serial: number;
}

/** The rows that are compared with one answer, in the order of the value that each of them compares. */
export class SortedDependents {
  private readonly list = new SortedList<Entry>((a, b) => compareOrder(a.value, b.value) || a.serial - b.serial);
  private readonly entries = new Map<OuterRow, Entry>();
  private serials = 0;

  constructor(private readonly subjectOf: (row: OuterRow) => Value) {}

  add(row: OuterRow): void {
    const entry = { row, value: this.subjectOf(row), serial: this.serials++ };
    this.entries.set(row, entry);
    this.list.add(entry);
  }

  delete(row: OuterRow): void {
    const entry = this.entries.get(row);
    if (entry && this.entries.delete(row)) this.list.delete(entry);
  }

  /** The rows whose values lie between two others, both included. */
  between(a: Value, b: Value): OuterRow[] {
    const [low, high] = compareOrder(a, b) > 0 ? [b, a] : [a, b];
    const from = this.list.indexWhere(({ value }) => compareOrder(value, low) >= 0);
    const to = this.list.indexWhere(({ value }) => compareOrder(value, high) > 0);
    const rows: OuterRow[] = [];
    this.list.some(({ row }) => (rows.push(row), false), from, to);
    return rows;
  }
}
