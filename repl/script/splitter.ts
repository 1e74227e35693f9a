import { Statement } from "./statement";

/** These hold no term, so a key such as `in` or `notes/` does not carry them on to the next line. */
const ONE_LINE = /^\s*(?:\.|(?:get|delete|unrule|unview)\s)/;
const ENDS_OPEN = /(?:[-+*/%^=<>,@×·−÷|]|&&|(?<![\p{L}\p{M}\p{N}_'?$%])(?:and|or|in))$/u;
/** `glob` is not reserved, and is an operator only after an operand. */
const ENDS_IN_GLOB = /(?:[)"]\s*|\?[\p{L}\p{M}\p{N}_']+\s+)glob$/u;
const VIEW = /^\s*view\s/;
const [QUOTE, HASH, BACKSLASH, BACKTICK] = [34, 35, 92, 96];

function endsOpen(code: string): boolean {
  return ENDS_OPEN.test(code.slice(-6)) || (code.endsWith("glob") && ENDS_IN_GLOB.test(code));
}

/** Gathers lines into statements. It looks at each character once, however long a statement grows. */
export class Splitter {
  private lines: string[] = [];
  private lineNumber = 0;
  private openBrackets = 0;

  constructor(private readonly file: string) {}

  /** Whether a statement has begun and waits for more lines. */
  get pending(): boolean {
    return this.lines.length > 0;
  }

  /** Takes a line without its line break, and gives the statement that it completes, if any. */
  push(line: string): Statement | undefined {
    this.lineNumber++;
    const oneLine = !this.pending && ONE_LINE.test(line);
    const code = oneLine ? line : this.scan(line)?.trimEnd();
    if (code === "" && !this.pending) return undefined;
    this.lines.push(line);
    // An unclosed string or a stray bracket is past mending, and is best reported at once.
    if (oneLine || code === undefined || this.openBrackets < 0) return this.end();
    const opensView = code.endsWith(":") && VIEW.test(this.lines[0]);
    return code === "" || this.openBrackets > 0 || endsOpen(code) || opensView ? undefined : this.end();
  }

  /** Gives the statement so far, complete or not, and starts afresh. */
  end(): Statement | undefined {
    const { lines } = this;
    this.lines = [];
    this.openBrackets = 0;
    if (lines.length === 0) return undefined;
    return new Statement(this.file, this.lineNumber - lines.length + 1, lines.join("\n").trimEnd());
  }

  /** Counts the line's brackets. Gives the line without its comment, or nothing if a quotation is left open. */
  private scan(line: string): string | undefined {
    for (let i = 0; i < line.length; i++) {
      const code = line.charCodeAt(i);
      if (code === HASH) return line.slice(0, i);
      if (code === 40 || code === 91 || code === 123) this.openBrackets++;
      else if (code === 41 || code === 93 || code === 125) this.openBrackets--;
      else if (code === QUOTE || code === BACKTICK) {
        for (i++; i < line.length && line.charCodeAt(i) !== code;) i += line.charCodeAt(i) === BACKSLASH ? 2 : 1;
        if (i >= line.length) return undefined;
      }
    }
    return line;
  }
}
