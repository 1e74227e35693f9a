import type { Path, Row, Term } from "../../src/index";
import { showKey, showPath } from "../script/spelling";
import { DIM, GREEN, RED, slotStyle } from "./colour";
import { inNotation, type Notation } from "./notation";
import { type Cell, heading } from "./table";
import { preview, termCell } from "./term-cell";
import { escaped, grouped } from "./text";

/** How the items of one kind of result look in each mode. */
export interface Layout<T> {
  readonly noun: string;
  /** The columns' names in CSV; none where a header would be in the way. */
  readonly names?: readonly string[];
  readonly headings?: readonly Cell[];
  json(item: T): unknown;
  csv(item: T, notation: Notation): string[];
  cells(item: T, onScreen: boolean, notation: Notation): Cell[];
}

/** More steps of a path than any screen has room for. */
const STEPS_ON_SCREEN = 1000;

type Bindings = Readonly<Record<string, Term>>;

const keyCell = (key: string): Cell => ({ text: escaped(showKey(key)) });
const pathCell = (path: Path, onScreen: boolean): Cell => ({
  text: escaped(showPath(onScreen ? path.slice(0, STEPS_ON_SCREEN) : path)),
  style: DIM,
});
const slotHeadings = (slots: readonly string[]): Cell[] => slots.map((slot, i) => heading(`?${slot}`, slotStyle(i)));
const slotTexts = (slots: readonly string[], bindings: Bindings, notation: Notation): string[] =>
  slots.map((slot) => inNotation(bindings[slot], notation));
const slotCells = (slots: readonly string[], bindings: Bindings, onScreen: boolean, notation: Notation): Cell[] =>
  slots.map((slot, i) => ({ text: (onScreen ? preview : inNotation)(bindings[slot], notation), style: slotStyle(i) }));

export const KEYS: Layout<string> = {
  noun: "key",
  names: ["key"],
  json: (key) => ({ key }),
  csv: (key) => [key],
  cells: (key) => [keyCell(key)],
};

/** The layout of rows that look like `first`. A join shows the key and path of each further source. */
export function rowLayout(first: Row | undefined): Layout<Row> {
  const slots = Object.keys(first?.bindings ?? {});
  const others = (row: Row | undefined): readonly { key: string; path: Path }[] => row?.sites?.slice(1) ?? [];
  const otherNames = others(first).flatMap((_, i) => [`key ${i + 2}`, `path ${i + 2}`]);
  const own = ["key", "path", "term"];
  return {
    noun: "row",
    names: [...own, ...slots.map((slot) => `?${slot}`), ...otherNames],
    headings: [...own.map((name) => heading(name)), ...slotHeadings(slots), ...otherNames.map((name) => heading(name))],
    json: ({ key, path, term, bindings, sites }) => ({
      key,
      path,
      term,
      bindings,
      sites: sites?.map(({ key, path, term }) => ({ key, path, term })),
    }),
    csv: (row, notation) => [
      row.key,
      showPath(row.path),
      inNotation(row.term, notation),
      ...slotTexts(slots, row.bindings, notation),
      ...others(row).flatMap(({ key, path }) => [key, showPath(path)]),
    ],
    cells: (row, onScreen, notation) => [
      keyCell(row.key),
      pathCell(row.path, onScreen),
      onScreen ? termCell(row.term, Object.values(row.bindings), notation) : { text: inNotation(row.term, notation) },
      ...slotCells(slots, row.bindings, onScreen, notation),
      ...others(row).flatMap(({ key, path }) => [keyCell(key), pathCell(path, onScreen)]),
    ],
  };
}

/** A row that a watcher gained or lost. */
export interface RowEvent {
  readonly op: "+" | "-";
  readonly row: Row;
}

/** Events come at any time, far from any heading, so each names its watcher and its slots. */
export function eventLayout(watch: number, rows: Readonly<Record<RowEvent["op"], Layout<Row>>>): Layout<RowEvent> {
  const labelled = ({ headings }: Layout<Row>, cells: Cell[]): Cell[] =>
    cells.map((cell, i) =>
      headings?.[i]?.text[0] === "?" ? { ...cell, text: `${headings[i].text} = ${cell.text}` } : cell,
    );
  return {
    noun: "event",
    json: ({ op, row }) => ({ watch, op, ...(rows[op].json(row) as object) }),
    csv: ({ op, row }, notation) => [String(watch), op === "+" ? "added" : "removed", ...rows[op].csv(row, notation)],
    cells: ({ op, row }, onScreen, notation) => [
      { text: `#${watch} ${op}`, style: op === "+" ? GREEN : RED },
      ...labelled(rows[op], rows[op].cells(row, onScreen, notation)),
    ],
  };
}

export function groupLayout(slots: readonly string[]): Layout<{ group: Bindings; count: number }> {
  return {
    noun: "group",
    names: [...slots.map((slot) => `?${slot}`), "count"],
    headings: [...slotHeadings(slots), heading("count")],
    json: ({ group, count }) => ({ group, count }),
    csv: ({ group, count }, notation) => [...slotTexts(slots, group, notation), String(count)],
    cells: ({ group, count }, onScreen, notation) => [
      ...slotCells(slots, group, onScreen, notation),
      { text: (onScreen ? grouped : String)(count) },
    ],
  };
}

/** The layout of plain objects with these fields. */
export function recordLayout<K extends string>(noun: string, names: readonly K[]): Layout<Record<K, string | number>> {
  return {
    noun,
    names,
    headings: names.map((name) => heading(name)),
    json: (item) => item,
    csv: (item) => names.map((name) => String(item[name])),
    cells: (item) => names.map((name) => ({ text: escaped(String(item[name]).replace(/\s*\n\s*/g, " ")) })),
  };
}
