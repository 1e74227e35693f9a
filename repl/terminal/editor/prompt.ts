import type { WriteStream } from "node:tty";
import { paintFor } from "../../display/colour";
import type { Overlay } from "../../display/output";
import type { Span } from "../../display/table";
import { widthOf } from "../../display/text";
import type { History } from "./history";
import type { Keyboard } from "./keyboard";
import { firstKey, type Key, MARK_PASTES, STOP_MARKING_PASTES } from "./keys";
import { Browse, Search } from "./recall";
import { TextBuffer } from "./text-buffer";
import { type Picture, View } from "./view";

/** What the prompt must know of the text that is typed at it. */
export interface Syntax {
  /** Whether Enter ends the statement, and does not start another line of it. */
  isWhole(text: string): boolean | Promise<boolean>;
  /** The candidates for the end of `text`, and the part of it that each of them starts with. */
  complete(text: string): [candidates: string[], typed: string];
  highlight(text: string): Span[];
}

/** What has been typed, and how that ended: with Enter, with Ctrl-C, or with Ctrl-D or the terminal's end. */
interface Answer {
  readonly text: string;
  readonly how: "entered" | "dropped" | "ended";
}

/** The editor of one statement at a time. It takes no key between one statement and the next. */
export class Prompt implements Overlay {
  private readonly buffer = new TextBuffer();
  private readonly view: View;
  /** There is one only while it asks. */
  private label: string | undefined;
  private browse: Browse | undefined;
  private search: Search | undefined;
  private lastKey: Key | undefined;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly screen: WriteStream,
    private readonly history: History,
    private readonly syntax: Syntax,
  ) {
    this.view = new View(screen, paintFor(screen.isTTY));
    screen.on("resize", () => this.show());
  }

  /** Shows `label` and `text`, and waits for a statement. */
  async ask(label: string, text = ""): Promise<Answer> {
    this.label = label;
    this.buffer.reset(text);
    this.markPastes(true);
    let how: Answer["how"] | undefined;
    while (!how) {
      const key = await this.nextKey();
      how = key ? await this.take(key) : "ended";
      this.lastKey = key;
    }
    this.markPastes(false);
    this.leave(how === "dropped" ? "^C" : "");
    this.label = undefined;
    return { text: this.buffer.draft.text, how };
  }

  hide(): void {
    this.view.erase();
  }

  show(): void {
    if (this.label === undefined) return;
    this.view.draw({ ...this.picture(""), cursor: this.buffer.draft.cursor, status: this.search?.status });
  }

  close(): void {
    this.buffer.close();
  }

  private picture(ending: string): Picture {
    const { text } = this.buffer.draft;
    return { label: this.label!, text: text + ending, spans: this.syntax.highlight(text) };
  }

  /** Leaves the statement on the screen, and goes to the line below it. */
  private leave(ending = ""): void {
    this.view.draw(this.picture(ending));
  }

  private markPastes(on: boolean): void {
    if (this.screen.isTTY && !this.view.isDumb) this.screen.write(on ? MARK_PASTES : STOP_MARKING_PASTES);
  }

  /** It draws only when it must wait, so a long paste is not drawn once for each line. */
  private async nextKey(): Promise<Key | undefined> {
    const { keyboard } = this;
    for (let isDrawn = false; ; isDrawn = true) {
      // Elsewhere, Esc waits for the key that it makes a Meta key of.
      const isEscape = this.search && keyboard.typed === "\x1b";
      const [key, rest] = isEscape ? [{ name: "escape", text: "" } as const, ""] : (firstKey(keyboard.typed) ?? []);
      if (key) return ((keyboard.typed = rest!), key);
      if (keyboard.ended) return undefined;
      if (!isDrawn) this.show();
      await new Promise<void>((resolve) => (keyboard.onChange = resolve));
    }
  }

  /** Tells how the statement has ended, if this key has ended it. */
  private async take(key: Key): Promise<Answer["how"] | undefined> {
    const { buffer, keyboard } = this;
    if (this.search && this.takeInSearch(this.search, key)) return undefined;
    if (key.name !== "up" && key.name !== "down") this.browse = undefined;
    switch (key.name) {
      case "enter":
        if (await this.syntax.isWhole(buffer.draft.text)) return "entered";
        return void buffer.insert("\n");
      case "newline":
        return void buffer.insert("\n");
      case "text":
        return void buffer.insert(key.text);
      case "paste":
        // At the end, it is as if it were typed, so each whole statement runs. Within a statement, nothing does.
        if (buffer.isAtEnd) keyboard.typed = key.text + keyboard.typed;
        else buffer.insert(key.text);
        return undefined;
      case "tab":
        return void this.complete();
      case "up":
      case "down":
        return void this.moveVertically(key.name === "up" ? -1 : 1);
      case "ctrl-r":
        return void (this.search = new Search(this.history, buffer.draft));
      case "ctrl-c":
        return "dropped";
      case "ctrl-l":
        return void this.view.clearScreen();
      case "ctrl-z":
        return void this.suspend();
      default:
        if (key.name === "ctrl-d" && buffer.line.start === buffer.draft.text.length) return "ended";
        return void buffer.press(key);
    }
  }

  /** Tells whether the key is used up. One that has no use in a search ends it, and is then taken as usual. */
  private takeInSearch(search: Search, { name, text }: Key): boolean {
    if (name === "text" || name === "paste") search.type(text.replaceAll("\n", " "));
    else if (name === "backspace") search.erase();
    else if (name === "ctrl-r" || name === "ctrl-s") search.next(name === "ctrl-r" ? -1 : 1);
    else {
      const isGivenUp = name === "ctrl-g" || name === "ctrl-c";
      if (isGivenUp) this.buffer.draft = search.draft;
      this.search = undefined;
      return isGivenUp || name === "escape";
    }
    this.buffer.draft = search.found;
    return true;
  }

  /** In the history, Up and Down pass whole statements, until another key picks one. */
  private moveVertically(step: -1 | 1): void {
    if (!this.browse && this.buffer.moveByLine(step)) return;
    const browse = this.browse ?? new Browse(this.history, this.buffer.draft);
    const found = browse.step(step);
    if (found === this.buffer.draft) return;
    [this.browse, this.buffer.draft] = [browse, found];
  }

  /** Adds what the candidates have in common. If that is nothing, a second Tab lists them. */
  private complete(): void {
    const { text, cursor } = this.buffer.draft;
    const [candidates, typed] = this.syntax.complete(text.slice(0, cursor));
    const more = commonStart(candidates).slice(typed.length);
    if (more !== "") return this.buffer.insert(more);
    if (candidates.length < 2 || this.lastKey?.name !== "tab") return;
    this.leave();
    this.screen.write(inColumns(candidates, this.screen.columns || 80));
  }

  /** Ctrl-Z. The whole job stops, as it would on a terminal that is not raw, and goes on from here after `fg`. */
  private suspend(): void {
    if (process.platform === "win32") return;
    this.hide();
    this.markPastes(false);
    this.keyboard.setRaw(false);
    process.kill(0, "SIGTSTP");
    this.keyboard.setRaw(true);
    this.markPastes(true);
  }
}

function commonStart([first = "", ...others]: readonly string[]): string {
  let start = "";
  for (const char of first) {
    if (!others.every((other) => other.startsWith(start + char))) break;
    start += char;
  }
  return start;
}

function inColumns(words: readonly string[], columns: number): string {
  const width = Math.max(...words.map(widthOf)) + 2;
  const across = Math.max(1, Math.floor(columns / width));
  const endsRow = (i: number): boolean => (i + 1) % across === 0 || i + 1 === words.length;
  return words.map((word, i) => word + (endsRow(i) ? "\n" : " ".repeat(width - widthOf(word)))).join("");
}
