import { Term } from "../../src/index";
import { throwIfInterrupted, type Interrupt } from "../interruption";
import { guarded, quoted } from "./cells/csv";
import type { Layout } from "./layout";
import { markdownHeader, markdownRow, markdownTerm } from "./cells/markdown";
import { inNotation, type Notation } from "./notation";
import type { Output, Screen } from "./output";
import { type Cell, Table } from "./table";
import { counted, escaped, grouped, widthOf } from "./text";

export const MODES = ["table", "json", "csv", "markdown", "line"] as const;
type Mode = (typeof MODES)[number];

/** A result whose items are made as they are printed. `total` is asked only if they overflow the screen. */
export interface Listing<T> {
  readonly items: Iterator<T>;
  readonly layout: Layout<T>;
  total(): number;
}

/** The rows that set a streamed table's widths. */
const SAMPLE = 200;

/** Prints results in the mode that the user chose. */
export class Results {
  mode: Mode = "table";
  /** How terms are printed, in every mode. */
  notation: Notation = "livedag";
  /** Whether there is a prompt, at which to ask for more. */
  interactive = false;
  /** Goes on with a result that the screen had no room for, by one screenful or to its end. */
  more: ((all: boolean) => void) | undefined;

  constructor(
    private readonly output: Output,
    private readonly interrupt: Interrupt,
  ) {}

  /** The room that a result must fit, if any. Only a table on a terminal is ever cut. */
  get screen(): Screen | undefined {
    return this.mode === "table" ? this.output.screen : undefined;
  }

  json(value: unknown): void {
    const { notation } = this;
    function spell(this: Record<string, unknown>, key: string, json: unknown): unknown {
      const original = this[key];
      return original instanceof Term ? inNotation(original, notation) : json;
    }
    this.output.line(escaped(JSON.stringify(value, notation === "livedag" ? undefined : spell)));
  }

  csv(cells: readonly string[]): void {
    this.output.text(cells.map((cell) => quoted(guarded(cell), /,/)).join(","));
  }

  /** One value: `json` in that mode, and otherwise `text`. */
  value(json: unknown, text: string): void {
    if (this.mode === "json") this.json(json);
    else this.output.text(text);
  }

  /** Prints `items`, or a screenful of them and their number. */
  list<T>(items: readonly T[], layout: Layout<T>): void {
    this.stream({ items: items.values(), layout, total: () => items.length });
  }

  /** Prints the items after the first `before`: a screenful, or `all`. */
  stream<T>(listing: Listing<T>, before = 0, all = false): void {
    const { items, layout } = listing;
    const { screen, output } = this;
    const room = screen && !all ? screen.rows : Infinity;
    const sample: T[] = [];
    for (let next; sample.length < Math.min(room, SAMPLE) && !(next = items.next()).done;) sample.push(next.value);
    let printed = 0;
    if (sample.length > 0) {
      const printItem = this.start(sample, layout);
      const print = (item: T): void => {
        throwIfInterrupted(this.interrupt);
        printItem(item);
        printed++;
      };
      sample.forEach(print);
      for (let next; printed < room && !(next = items.next()).done;) print(next.value);
    }
    if (!screen) return;
    // The rows show while their total is counted.
    output.flush();
    const shown = before + printed;
    const total = printed < room ? shown : listing.total();
    if (shown === total) {
      if (layout.headings || total === 0) output.note(counted(total, layout.noun));
      return;
    }
    const advice = this.interactive ? ".more shows the next" : "a pipe, a file or --json gets them all";
    output.note(`The first ${grouped(shown)} of ${counted(total, layout.noun)}; ${advice}.`);
    this.more = (all) => this.stream({ ...listing, total: () => total }, shown, all);
  }

  /** Prints the header, and gives the function that prints an item. The first items must be the `sample`. */
  private start<T>(sample: readonly T[], layout: Layout<T>): (item: T) => void {
    if (this.mode === "json") return (item) => this.json(layout.json(item, this.notation));
    if (this.mode === "csv") {
      if (layout.names) this.csv(layout.names);
      return (item) => this.csv(layout.csv(item, this.notation));
    }
    const { output, screen } = this;
    // What has no names, as a watcher's events, is printed as in a table.
    const { names } = layout;
    if (this.mode === "markdown" && names) {
      // Without a blank line, a table would run into the one before it.
      for (const line of ["", ...markdownHeader(names)]) output.text(line);
      return (item) => output.text(markdownRow(layout.csv(item, this.notation).map(markdownTerm)));
    }
    if (this.mode === "line" && names) return (item) => this.printFields(names, layout.csv(item, this.notation));
    const cellsOf = (item: T): Cell[] => (
      throwIfInterrupted(this.interrupt),
      layout.cells(item, screen !== undefined, this.notation)
    );
    const cells = sample.map(cellsOf);
    const table = new Table([layout.headings ?? [], ...cells], output.paint, screen?.columns);
    if (layout.headings) output.line(table.line(layout.headings));
    let next = 0;
    return (item) => output.line(table.line(cells[next++] ?? cellsOf(item)));
  }

  /** Each column on a line of its own, and a blank line below them. */
  private printFields(names: readonly string[], cells: readonly string[]): void {
    const width = Math.max(...names.map(widthOf));
    names.forEach((name, i) => {
      const text = escaped(cells[i]).replaceAll("\n", `\n${" ".repeat(width + 3)}`);
      this.output.line(`${" ".repeat(width - widthOf(name))}${name} =${text && ` ${text}`}`);
    });
    this.output.line("");
  }
}
