import type { outline, Path, Row, Term } from "../../src/index";
import { codeExcerpt } from "./cells/excerpts";
import { showKey, showPath } from "../script/spelling";
import { DIM, GREEN, RED, slotStyle } from "./colour";
import { inNotation, type Notation } from "./notation";
import { type Cell, heading } from "./table";
import { preview, termCell } from "./cells/term-cell";
import { escaped, grouped } from "./text";

/** How the items of one kind of result look in each mode. */
export interface Layout<T> {
  readonly noun: string;
  /** The columns' names in CSV; none where a header would be in the way. */
  readonly names?: readonly string[];
  readonly headings?: readonly Cell[];
  json(item: T, notation: Notation): unknown;
  csv(item: T, notation: Notation): string[];
  cells(item: T, onScreen: boolean, notation: Notation): Cell[];
}

/** More steps of a path than any screen has room for. */
const STEPS_ON_SCREEN = 1000;

type Bindings = Readonly<Record<string, Term>>;
export type Outline = ReturnType<typeof outline>;

const BLANK: Cell = { text: "" };
export const keyCell = (key: string): Cell => ({ text: escaped(showKey(key)) });
export const pathCell = (path: Path, onScreen: boolean): Cell => ({
  text: escaped(showPath(onScreen ? path.slice(0, STEPS_ON_SCREEN) : path)),
  style: DIM,
});
const slotHeadings = (slots: readonly string[]): Cell[] => slots.map((slot, i) => heading(`?${slot}`, slotStyle(i)));
/** A slot that has no value is absent, and its name may be that of something which every object inherits. */
const valuesOf = (slots: readonly string[], bindings: Bindings): (Term | undefined)[] =>
  slots.map((slot) => (Object.hasOwn(bindings, slot) ? bindings[slot] : undefined));
const slotTexts = (slots: readonly string[], bindings: Bindings, notation: Notation): string[] =>
  valuesOf(slots, bindings).map((value) => (value ? inNotation(value, notation) : ""));
const slotCells = (
  slots: readonly string[],
  bindings: Bindings,
  onScreen: boolean,
  notation: Notation,
  hasCode: boolean,
): Cell[] =>
  valuesOf(slots, bindings).map((value, i) => ({
    text: value ? (hasCode && codeExcerpt(value)) || (onScreen ? preview : inNotation)(value, notation) : "",
    style: slotStyle(i),
  }));

function codeCell(term: Term): Cell | undefined {
  const text = codeExcerpt(term);
  return text === undefined ? undefined : { text };
}

export const KEYS: Layout<string> = {
  noun: "key",
  names: ["key"],
  json: (key) => ({ key }),
  csv: (key) => [key],
  cells: (key) => [keyCell(key)],
};

/** The layout of a query's rows. A join shows the key and path of each further source. With `hasCode`, a table shows syntax trees as code. */
export function rowLayout({ slots, sites }: Outline, hasCode: boolean): Layout<Row> {
  if (sites === 0) return placelessLayout(slots, hasCode);
  const others = (row: Row): ({ key: string; path: Path } | undefined)[] =>
    Array.from({ length: sites - 1 }, (_, i) => row.sites?.[i + 1]);
  const otherNames = Array.from({ length: sites - 1 }, (_, i) => [`key ${i + 2}`, `path ${i + 2}`]).flat();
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
      ...others(row).flatMap((site) => (site ? [site.key, showPath(site.path)] : ["", ""])),
    ],
    cells: (row, onScreen, notation) => [
      keyCell(row.key),
      pathCell(row.path, onScreen),
      (hasCode && codeCell(row.term)) ||
        (onScreen
          ? termCell(row.term, valuesOf(slots, row.bindings), notation)
          : { text: inNotation(row.term, notation) }),
      ...slotCells(slots, row.bindings, onScreen, notation, hasCode),
      ...others(row).flatMap((site) => (site ? [keyCell(site.key), pathCell(site.path, onScreen)] : [BLANK, BLANK])),
    ],
  };
}

/** Rows without a place are a table of their columns. If there is none, as for a fact of constants, the term shows. */
function placelessLayout(slots: readonly string[], hasCode: boolean): Layout<Row> {
  const columns = slots.length > 0 ? slots : ["term"];
  const valuesIn = (row: Row): Bindings => (slots.length > 0 ? row.bindings : { term: row.term });
  return {
    noun: "row",
    names: slots.length > 0 ? slots.map((slot) => `?${slot}`) : columns,
    headings: slots.length > 0 ? slotHeadings(slots) : [heading("term")],
    json: ({ bindings }) => ({ bindings }),
    csv: (row, notation) => slotTexts(columns, valuesIn(row), notation),
    cells: (row, onScreen, notation) => slotCells(columns, valuesIn(row), onScreen, notation, hasCode),
  };
}

/** A row, or a finding, that a watcher gained or lost. */
export interface WatchEvent<T> {
  readonly op: "+" | "-";
  readonly item: T;
}

/** Events come at any time, far from any heading, so each names its watcher and its slots. */
export function eventLayout<T>(watch: number, items: Readonly<Record<"+" | "-", Layout<T>>>): Layout<WatchEvent<T>> {
  const labelled = ({ headings }: Layout<T>, cells: Cell[]): Cell[] =>
    cells.map((cell, i) =>
      headings?.[i]?.text[0] === "?" && cell.text !== ""
        ? { ...cell, text: `${headings[i].text} = ${cell.text}` }
        : cell,
    );
  return {
    noun: "event",
    json: ({ op, item }, notation) => ({ watch, op, ...(items[op].json(item, notation) as object) }),
    csv: ({ op, item }, notation) => [
      String(watch),
      op === "+" ? "added" : "removed",
      ...items[op].csv(item, notation),
    ],
    cells: ({ op, item }, onScreen, notation) => [
      { text: `#${watch} ${op}`, style: op === "+" ? GREEN : RED },
      ...labelled(items[op], items[op].cells(item, onScreen, notation)),
    ],
  };
}

export function groupLayout(slots: readonly string[], hasCode: boolean): Layout<{ group: Bindings; count: number }> {
  return {
    noun: "group",
    names: [...slots.map((slot) => `?${slot}`), "count"],
    headings: [...slotHeadings(slots), heading("count")],
    json: ({ group, count }) => ({ group, count }),
    csv: ({ group, count }, notation) => [...slotTexts(slots, group, notation), String(count)],
    cells: ({ group, count }, onScreen, notation) => [
      ...slotCells(slots, group, onScreen, notation, hasCode),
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
