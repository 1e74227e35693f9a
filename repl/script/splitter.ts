import { endsOpen, type LacksPart, lacksPartOf, startsWithClause } from "./continuation";
import { Statement } from "./statement";

const NO_CODE = /^\s*(?:#|$)/;
/** A statement after `preview` goes on as it would alone. */
const FIRST_WORD = /^\s*(?:preview\s+(?=[a-z]))?(\.|[a-z]+(?=[\s"]|$))/;
/** These take a name and no term, so a key such as `in` or `notes/` does not carry them on to the next line. */
const WITHOUT_TERM = new Set(["get", "delete", "unrule", "unview", "uncheck"]);
/** A statement that only names a check, as `check sign-in` does. The `in` at its end does not carry it on either. */
const NAMES_A_CHECK = /^\s*(?:watch\s+(?=check\s+(?!in\b|and\b|or\b)\w))?check\s+[\p{L}\p{M}\p{Nd}_./-]+\s*(?:#|$)/u;
const [QUOTE, HASH, BACKSLASH, BACKTICK] = [34, 35, 92, 96];

/** Passes over quotations and a comment, and captures a semicolon that no code follows. */
const LAST_SEMICOLON = /"[^"\\]*(?:\\.[^"\\]*)*"?|`[^`\\]*(?:\\.[^`\\]*)*`?|#.*|(;)(?=\s*(?:#|$))/g;

/** The last line of a statement, with a space for the semicolon that may end it. */
function withoutSemicolon(line: string): string {
  return line.includes(";") ? line.replace(LAST_SEMICOLON, (token, semicolon) => (semicolon ? " " : token)) : line;
}

/**
 * Gathers lines into statements. A statement that could end with its line is held back, since the next line may start
 * with a clause. It is given out when another statement starts, or when the caller has no more input and calls `release`.
 */
export class Splitter {
  private lines: string[] = [];
  /** How many of `lines` are the statement's. The others are blank or comments, and count only if a clause follows. */
  private length = 0;
  private lineNumber = 0;
  private openBrackets = 0;
  private isUnfinished = false;
  private lacksPart: LacksPart | undefined;
  /** It is kept only for `lacksPart`. */
  private skeleton = "";

  constructor(private readonly file: string) {}

  /** Whether a statement has begun, and has not been given out. */
  get begun(): boolean {
    return this.length > 0;
  }

  /** Whether that statement needs more lines. */
  get unfinished(): boolean {
    return this.isUnfinished;
  }

  /** Takes a line without its line break, and gives the statements that are now known to be whole. */
  push(line: string): Statement[] {
    const whole: Statement[] = [];
    if (NO_CODE.test(line)) {
      if (this.begun) this.lines.push(line);
      if (this.isUnfinished) this.length++;
      this.lineNumber++;
      return whole;
    }
    if (this.begun && !this.isUnfinished && !startsWithClause(line)) whole.push(...this.end());
    const command = this.begun ? undefined : (FIRST_WORD.exec(line)?.[1] ?? "");
    if (command !== undefined) this.lacksPart = lacksPartOf(command);
    this.length = this.lines.push(line);
    this.lineNumber++;
    // A dot-command is always one line.
    if (command === ".") whole.push(...this.end());
    else if (command !== undefined && (WITHOUT_TERM.has(command) || NAMES_A_CHECK.test(line)))
      this.isUnfinished = false;
    else this.isUnfinished = this.needsMoreAfter(line);
    return whole;
  }

  /** Gives the statement that is held back, if it is finished. */
  release(): Statement[] {
    return this.isUnfinished ? [] : this.end();
  }

  /** Gives the statement so far, finished or not, and starts afresh. */
  end(): Statement[] {
    const { lines, length } = this;
    if (length === 0) return [];
    const firstLine = this.lineNumber - lines.length + 1;
    lines.length = length;
    if (!this.isUnfinished && !lines[0].trimStart().startsWith(".")) lines.push(withoutSemicolon(lines.pop()!));
    this.lines = [];
    this.length = this.openBrackets = 0;
    this.isUnfinished = false;
    this.skeleton = "";
    return [new Statement(this.file, firstLine, lines.join("\n").trimEnd())];
  }

  private needsMoreAfter(line: string): boolean {
    const code = this.scan(line)?.trimEnd();
    // An unclosed string or a stray bracket is past mending, and is best reported at once.
    if (code === undefined || this.openBrackets < 0) {
      this.openBrackets = 0;
      return false;
    }
    return this.openBrackets > 0 || endsOpen(code) || this.lacksPart?.(this.skeleton.trim()) === true;
  }

  /** Counts the line's brackets. Gives the line without its comment, or nothing if a quotation is left open. */
  private scan(line: string): string | undefined {
    if (this.lacksPart && this.openBrackets === 0) this.skeleton += "\n";
    for (let i = 0; i < line.length; i++) {
      const code = line.charCodeAt(i);
      if (code === HASH) return line.slice(0, i);
      const isQuote = code === QUOTE || code === BACKTICK;
      if (code === 41 || code === 93 || code === 125) this.openBrackets--;
      if (this.lacksPart && this.openBrackets === 0) this.skeleton += line[i].repeat(isQuote ? 2 : 1);
      if (code === 40 || code === 91 || code === 123) this.openBrackets++;
      else if (isQuote) {
        for (i++; i < line.length && line.charCodeAt(i) !== code;) i += line.charCodeAt(i) === BACKSLASH ? 2 : 1;
        if (i >= line.length) return undefined;
      }
    }
    return line;
  }
}
