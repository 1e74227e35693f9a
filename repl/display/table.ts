import { BOLD, type Paint, type Style } from "./colour";
import { shortened, widthOf } from "./text";

/** The characters from `start` up to `end`, in a style of their own. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly style: Style;
}

/** Escaped text. Its `spans` are in order and do not overlap. */
export interface Cell {
  readonly text: string;
  readonly style?: Style;
  readonly spans?: readonly Span[];
  /** Whether it must not be cut to fit the screen. */
  readonly whole?: boolean;
  /** If other cells of its line repeat parts of it: the text without those. Such a column gives way to the others. */
  readonly rest?: string;
}

const GAP = 2;
/** Without a screen nothing is cut, and a cell wider than this does not widen its column for the others. */
const ALIGNED = 40;
/** A column that would be narrower than this says nothing, and is left out. */
const NARROWEST = 5;

/** Lays out lines of cells in columns. The widths come from a sample, so that a long result can stream. */
export class Table {
  private readonly widths: number[] = [];
  /** For each column, the width of the cells that must stay whole. */
  private readonly floors: number[] = [];
  /** The column that is left out, since it would only repeat the others. */
  private readonly dropped: number | undefined;
  private readonly elided: boolean = false;

  constructor(
    sample: readonly (readonly Cell[])[],
    private readonly paint: Paint,
    private readonly columns?: number,
  ) {
    const { widths, floors } = this;
    for (const cells of sample) {
      cells.forEach(({ text, whole }, i) => {
        const width = widthOf(text);
        widths[i] = Math.max(widths[i] ?? 0, columns === undefined && width > ALIGNED && !whole ? 0 : width);
        floors[i] = Math.max(floors[i] ?? 0, whole ? width : 0);
      });
    }
    if (columns === undefined) return;
    const spare = sample.at(-1)?.findIndex(({ rest }) => rest !== undefined) ?? -1;
    if (spare >= 0) {
      const excess = this.total(Infinity) - columns;
      const cells = sample.flatMap((line) => (line[spare]?.rest === undefined ? [] : [line[spare]]));
      if ((excess > 0 || widths[spare] > columns / 3) && addsNothing(cells)) {
        for (const list of [widths, floors]) list.splice(spare, 1);
        this.dropped = spare;
      } else if (excess > 0) {
        widths[spare] = Math.min(widths[spare], Math.max(Math.floor(columns / 4), widths[spare] - excess));
      }
    }
    while (widths.length > 1 && this.total(NARROWEST) > columns - (this.elided ? GAP + 1 : 0)) {
      widths.pop();
      this.elided = true;
    }
    // The widest columns give way first.
    let cap = columns;
    while (cap > 1 && this.total(cap) > columns - (this.elided ? GAP + 1 : 0)) cap--;
    this.widths = widths.map((_, i) => this.capped(i, cap));
  }

  private total(cap: number): number {
    return this.widths.reduce((sum, _, i) => sum + this.capped(i, cap) + GAP, -GAP);
  }

  private capped(column: number, cap: number): number {
    return Math.max(this.floors[column], Math.min(this.widths[column], cap));
  }

  line(all: readonly Cell[]): string {
    const cells = this.dropped === undefined ? all : all.toSpliced(this.dropped, 1);
    let line = "";
    let padding = 0;
    for (let i = 0; i < this.widths.length && i < cells.length; i++) {
      const text =
        this.columns === undefined || cells[i].whole ? cells[i].text : shortened(cells[i].text, this.widths[i]);
      // Spaces are written only when text follows, so that a line never ends in them.
      if (text !== "") [line, padding] = [line + " ".repeat(padding) + this.painted(text, cells[i]), 0];
      padding += Math.max(0, this.widths[i] - widthOf(text)) + GAP;
    }
    return this.elided ? `${line}${" ".repeat(padding)}…` : line;
  }

  private painted(text: string, { style, spans = [] }: Cell): string {
    let [line, done] = ["", 0];
    for (const span of spans) {
      line +=
        this.paint(style, text.slice(done, span.start)) + this.paint(span.style, text.slice(span.start, span.end));
      done = span.end;
    }
    return line + this.paint(style, text.slice(done));
  }
}

/** Whether what the other columns leave of these cells is the same in each line, or is only a little. */
function addsNothing(cells: readonly Cell[]): boolean {
  const isConstant = cells.length > 1 && cells.every(({ rest }) => rest === cells[0].rest);
  return isConstant || cells.every(({ text, rest }) => 4 * rest!.length <= text.length);
}

/** The cell at the top of a column. */
export function heading(text: string, style: Style = BOLD): Cell {
  return { text, style };
}
