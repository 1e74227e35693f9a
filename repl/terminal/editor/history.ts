import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { withoutPasswords } from "../../secrets";

/** How many statements are kept across runs. */
const KEPT = 1000;
/** A longer statement is data that was pasted, and not worth keeping across runs. */
const LONGEST = 10_000;

/** In the file, a statement's further lines start with a tab. No first line does, so a file of plain lines is valid too. */
const written = (statement: string): string => `${statement.replaceAll("\n", "\n\t")}\n`;
const statementsIn = (text: string): string[] =>
  text
    .split(/\r?\n(?!\t)/)
    .filter(Boolean)
    .map((entry) => entry.replace(/\r?\n\t/g, "\n"));

/** The statements typed in this run and earlier ones. Each is appended at once, so that several shells can share the file. */
export class History {
  /** The oldest first. */
  readonly entries: string[] = [];

  constructor(private readonly file = process.env.LIVEDAG_HISTORY ?? join(homedir(), ".livedag_history")) {
    this.ifPossible(() => {
      const all = statementsIn(readFileSync(file, "utf8"));
      this.entries.push(...all.slice(-KEPT));
      if (all.length > 2 * KEPT) writeFileSync(file, this.entries.map(written).join(""));
    });
  }

  /** Adds a statement, without any password in it. */
  add(typed: string): void {
    const statement = withoutPasswords(typed.trim());
    if (statement === "" || statement === this.entries.at(-1)) return;
    this.entries.push(statement);
    if (statement.length <= LONGEST)
      this.ifPossible(() => appendFileSync(this.file, written(statement), { mode: 0o600 }));
  }

  /** The index of the nearest entry before or after the one at `from` that passes `test`. */
  find(from: number, step: -1 | 1, test: (entry: string) => boolean): number | undefined {
    for (let i = from + step; i >= 0 && i < this.entries.length; i += step) if (test(this.entries[i])) return i;
    return undefined;
  }

  /** The shell works without its history: on a first run, in a read-only home, or with the file's name set empty. */
  private ifPossible(work: () => void): void {
    try {
      work();
    } catch {
      return;
    }
  }
}
