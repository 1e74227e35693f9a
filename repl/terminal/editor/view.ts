// Draws the statement that is being typed, and knows how to take it off the screen again.
import type { WriteStream } from "node:tty";
import { BOLD, DIM, type Paint, type Style } from "../../display/colour";
import type { Span } from "../../display/table";
import { escaped, widthOf } from "../../display/text";

/** What the prompt shows. Without a cursor it is done with, and stays on the screen. */
export interface Picture {
  readonly label: string;
  readonly text: string;
  readonly spans: readonly Span[];
  readonly cursor?: number;
  /** A line below the text. */
  readonly status?: string;
}

/** A picture, cut into the terminal's rows. A row ends in a line feed unless the terminal wraps it by itself. */
class Rows {
  readonly texts = [""];
  cursor = { row: 0, column: 0 };
  private column = 0;
  /** The text at the last row's end that is still to be painted. */
  private run = { style: undefined as Style | undefined, text: "" };

  constructor(
    { label, text, spans, cursor = text.length, status }: Picture,
    private readonly columns: number,
    private readonly paint: Paint,
  ) {
    this.addAll(label, BOLD);
    let [offset, span] = [0, 0];
    for (const char of `${text}\n`) {
      while (spans[span]?.end <= offset) span++;
      // The cursor needs a cell to stand on, also after a line that fills its row.
      if (char !== "\n" || offset === cursor) {
        const width = this.add(
          char === "\n" ? " " : char,
          spans[span]?.start <= offset ? spans[span].style : undefined,
        );
        if (offset <= cursor) this.cursor = { row: this.texts.length - 1, column: this.column - width };
      }
      offset += char.length;
      if (char === "\n" && offset <= text.length) this.addLine("… ".padStart(label.length), BOLD);
    }
    if (status !== undefined) this.addLine(status, DIM);
    this.flush();
  }

  private addLine(text: string, style: Style): void {
    this.endRow("\n");
    this.addAll(text, style);
  }

  private addAll(text: string, style: Style): void {
    for (const char of text) this.add(char, style);
  }

  /** Gives the columns that it takes. */
  private add(char: string, style: Style | undefined): number {
    const shown = char === "\t" ? " " : escaped(char) === char ? char : "\ufffd";
    const width = widthOf(shown);
    if (this.column + width > this.columns) this.endRow("");
    if (style !== this.run.style) this.flush();
    this.run = { style, text: this.run.text + shown };
    this.column += width;
    return width;
  }

  private endRow(ending: string): void {
    this.flush();
    this.texts[this.texts.length - 1] += ending;
    this.texts.push("");
    this.column = 0;
  }

  private flush(): void {
    this.texts[this.texts.length - 1] += this.paint(this.run.style, this.run.text);
    this.run.text = "";
  }
}

const moved = (count: number, direction: "A" | "C"): string => (count > 0 ? `\x1b[${count}${direction}` : "");

export class View {
  /** Whether the terminal can only print, as in an editor's shell window. */
  readonly isDumb = process.env.TERM === "dumb";
  private shown: Picture | undefined;
  /** The first row that is on the screen, where the statement is taller than that. */
  private top = 0;

  constructor(
    private readonly screen: WriteStream,
    private readonly paint: Paint,
  ) {}

  draw(picture: Picture): void {
    const drawing = this.isDumb ? this.appended(picture) : this.erased() + this.drawn(picture);
    const isDone = picture.cursor === undefined;
    this.screen.write(isDone ? `${drawing}\n` : drawing);
    this.shown = isDone ? undefined : picture;
  }

  erase(): void {
    if (this.shown) this.screen.write(this.isDumb ? "\n" : this.erased());
    this.shown = undefined;
  }

  clearScreen(): void {
    this.erase();
    if (!this.isDumb) this.screen.write("\x1b[H\x1b[2J");
  }

  private rowsOf(picture: Picture): Rows {
    return new Rows(picture, this.screen.columns || 80, this.paint);
  }

  /** The cursor's row is worked out anew, since a terminal that has been resized has wrapped the lines anew. */
  private erased(): string {
    if (!this.shown) return "";
    // The space keeps tmux from taking this for a cleared screen, which it would copy to its scrollback.
    return `\r${moved(this.rowsOf(this.shown).cursor.row - this.top, "A")} \x1b[J\r`;
  }

  private drawn(picture: Picture): string {
    const { texts, cursor } = this.rowsOf(picture);
    if (picture.cursor === undefined) return texts.join("");
    // A row that has scrolled off the screen could not be erased.
    const height = this.screen.rows || 24;
    this.top = Math.max(0, Math.min(this.top, cursor.row, texts.length - height), cursor.row - height + 1);
    const visible = texts.slice(this.top, this.top + height);
    const below = this.top + visible.length - 1 - cursor.row;
    return `${visible.join("").replace(/\n$/, "")}\r${moved(below, "A")}${moved(cursor.column, "C")}`;
  }

  private appended(picture: Picture): string {
    const plain = ({ label, text }: Picture): string =>
      label + text.replaceAll("\n", `\n${"… ".padStart(label.length)}`);
    const [before, now] = [this.shown ? plain(this.shown) : "", plain(picture)];
    return escaped(now.startsWith(before) ? now.slice(before.length) : `\n${now}`);
  }
}
