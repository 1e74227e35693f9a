// The two ways to an earlier statement: Up and Down, and Ctrl-R.
import type { History } from "./history";
import type { Draft } from "./text-buffer";

/** Goes through the statements that start like the draft, and back to that. */
export class Browse {
  private index: number;

  constructor(
    private readonly history: History,
    private readonly draft: Draft,
  ) {
    this.index = history.entries.length;
  }

  step(step: -1 | 1): Draft {
    const { history, draft } = this;
    const shown = history.entries[this.index] ?? draft.text;
    const found = history.find(this.index, step, (entry) => entry.startsWith(draft.text) && entry !== shown);
    this.index = found ?? (step > 0 ? history.entries.length : this.index);
    const text = history.entries[this.index];
    return text === undefined ? draft : { text, cursor: text.length };
  }
}

/** Finds the newest statement that has some text in it, as that is typed. Case counts only if the text has a capital. */
export class Search {
  private wanted = "";
  private index: number;
  private hasFailed = false;

  constructor(
    private readonly history: History,
    /** What was at the prompt before. */
    readonly draft: Draft,
  ) {
    this.index = history.entries.length;
  }

  /** The line below the statement. */
  get status(): string {
    return `${this.hasFailed ? "no match for" : "search"}: ${this.wanted}`;
  }

  /** The last statement that was found, with the cursor at the match. */
  get found(): Draft {
    const text = this.history.entries[this.index];
    return text === undefined ? this.draft : { text, cursor: Math.max(0, this.offsetIn(text)) };
  }

  type(text: string): void {
    this.wanted += text;
    this.seek(Math.min(this.index + 1, this.history.entries.length), -1);
  }

  erase(): void {
    this.wanted = this.wanted.replace(/.$/u, "");
    this.seek(this.history.entries.length, -1);
  }

  /** Goes to an older or a newer match. */
  next(step: -1 | 1): void {
    this.seek(this.index, step, this.history.entries[this.index]);
  }

  private seek(from: number, step: -1 | 1, except?: string): void {
    const found = this.history.find(from, step, (entry) => entry !== except && this.offsetIn(entry) >= 0);
    this.hasFailed = found === undefined;
    this.index = found ?? this.index;
  }

  private offsetIn(entry: string): number {
    return (/\p{Lu}/u.test(this.wanted) ? entry : entry.toLowerCase()).indexOf(this.wanted);
  }
}
