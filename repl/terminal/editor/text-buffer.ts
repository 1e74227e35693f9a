import { createInterface } from "node:readline";
import { PassThrough } from "node:stream";
import type { Key } from "./keys";

/** A statement that is being typed. */
export interface Draft {
  readonly text: string;
  readonly cursor: number;
}

/** How many edits can be undone. */
const UNDONE = 100;

/**
 * Edits text of several lines. Node's readline knows the usual keys but only one line, so it is given the cursor's line
 * for each key, and has no screen. What crosses lines is done here.
 */
export class TextBuffer {
  draft: Draft = { text: "", cursor: 0 };
  private past: Draft[] = [];
  private future: Draft[] = [];
  private readonly keys = new PassThrough();
  private readonly readline = createInterface({ input: this.keys, terminal: true, historySize: 0 });

  get isAtEnd(): boolean {
    return this.draft.cursor === this.draft.text.length;
  }

  /** The offsets between which the cursor's line lies. */
  get line(): { start: number; end: number } {
    return lineAt(this.draft.text, this.draft.cursor);
  }

  /** Starts on another statement. */
  reset(text: string): void {
    this.draft = { text, cursor: text.length };
    [this.past, this.future] = [[], []];
  }

  insert(text: string): void {
    this.replace(this.draft.cursor, this.draft.cursor, text);
  }

  /** Moves the cursor to the line above or below, and tells whether there is one. */
  moveByLine(step: -1 | 1): boolean {
    const { text, cursor } = this.draft;
    const { start, end } = this.line;
    if (step < 0 ? start === 0 : end === text.length) return false;
    const other = lineAt(text, step < 0 ? start - 1 : end + 1);
    const column = [...text.slice(start, cursor)].length;
    const passed = [...text.slice(other.start, other.end)].slice(0, column).join("");
    this.draft = { text, cursor: other.start + passed.length };
    return true;
  }

  press({ name, text: sequence }: Key): void {
    const { text, cursor } = this.draft;
    const { start, end } = this.line;
    const [atStart, atEnd] = [cursor === start, cursor === end];
    if (name === "undo") this.travel(this.past, this.future);
    else if (name === "redo") this.travel(this.future, this.past);
    else if (name === "left" && atStart) this.draft = { text, cursor: Math.max(0, cursor - 1) };
    else if (name === "right" && atEnd) this.draft = { text, cursor: Math.min(text.length, cursor + 1) };
    else if (name === "backspace" && atStart) this.replace(Math.max(0, cursor - 1), cursor, "");
    else if ((name === "delete" || name === "ctrl-d") && atEnd) this.replace(cursor, cursor + 1, "");
    else {
      Object.assign(this.readline, { line: text.slice(start, end), cursor: cursor - start });
      this.keys.emit("data", sequence);
      this.replace(start, end, this.readline.line, start + this.readline.cursor);
    }
  }

  close(): void {
    this.readline.close();
  }

  private replace(start: number, end: number, part: string, cursor = start + part.length): void {
    const { text } = this.draft;
    if (text.slice(start, end) !== part) {
      if (this.past.push(this.draft) > UNDONE) this.past.shift();
      this.future = [];
    }
    this.draft = { text: text.slice(0, start) + part + text.slice(end), cursor };
  }

  private travel(from: Draft[], to: Draft[]): void {
    if (from.length === 0) return;
    to.push(this.draft);
    this.draft = from.pop()!;
  }
}

function lineAt(text: string, offset: number): { start: number; end: number } {
  const end = text.indexOf("\n", offset);
  return { start: offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? text.length : end };
}
