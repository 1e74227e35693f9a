import { LivedagError, parse, type Path } from "../../src/index";
import { withoutPasswords } from "../secrets";

const SPACE = /\s+|#.*/y;
const BARE_KEY = /[\p{L}\p{M}\p{Nd}_./-]+/uy;
const ASCII_KEY = /[\w./-]+(?![\w./\-\x80-\uffff])/y;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/y;
export const PARAMETER_NAME = /[\p{L}_][\p{L}\p{M}\p{N}_']*/uy;
const INTEGER = /\d+(?![\w.])/y;

/** A stretch of a statement that the library reads: a term, a query or a rule. */
export class Fragment {
  readonly text: string;

  constructor(
    readonly statement: Statement,
    private readonly start: number,
    end?: number,
  ) {
    this.text = statement.text.slice(start, end);
  }

  /** Hands the text to `reader`, and moves an error about it to its place in the script. */
  read<T>(reader: (text: string) => T): T {
    try {
      return reader(this.text);
    } catch (error) {
      throw this.place(error);
    }
  }

  /** The error at its place in the script, if it is about this text. */
  place(error: unknown): unknown {
    if (!(error instanceof LivedagError) || error.at?.text !== this.text) return error;
    return this.statement.error(error.code, error.reason, this.hintFor(error), this.start + error.at.offset);
  }

  private hintFor({ code, hint }: LivedagError): string | undefined {
    if (code === "missing-parameter") return "param NAME: TERM sets it, and so does --param NAME=TERM";
    return code === "syntax" && /^find\s/.test(this.text) ? "a query stands here without find" : hint;
  }
}

/** The text of one statement, its place in its script, and a cursor that takes its parts from left to right. */
export class Statement {
  offset = 0;
  /** Where the part that was last asked for starts. Errors point there. */
  mark = 0;
  /** How the statement is written; the hint of a syntax error. */
  usage: string | undefined;

  constructor(
    readonly file: string,
    readonly line: number,
    readonly text: string,
  ) {}

  /** An error with a caret under `offset`. */
  error(code: string, reason: string, hint?: string, offset = this.mark): LivedagError {
    if (code === "syntax" && this.text[offset] === ";" && !/\bwith\s/.test(this.text))
      hint = "each statement has a line of its own";
    const text = withoutPasswords(this.text);
    if (text !== this.text) offset = Math.min(withoutPasswords(this.text.slice(0, offset)).length, text.length);
    return new LivedagError(code, reason, { at: { file: this.file, line: this.line, text, offset }, hint });
  }

  /** The error for a statement that does not go on with `what`. */
  expected(what: string, hint = this.usage && `write ${this.usage}`): LivedagError {
    const reason = `Expected ${what}${this.atEnd() ? ", but the statement ends" : " here"}.`;
    const word = /^[A-Z]{2,}\b/.exec(this.text.slice(this.offset))?.[0].toLowerCase();
    const isOwnWord = word !== undefined && this.usage?.split(/\W+/).includes(word);
    return this.error("syntax", reason, isOwnWord ? `keywords are written in lower case: ${word}` : hint);
  }

  /** Skips spaces and comments, and tells whether that was all. */
  atEnd(): boolean {
    for (SPACE.lastIndex = this.offset; SPACE.test(this.text);) this.offset = SPACE.lastIndex;
    this.mark = this.offset;
    return this.offset === this.text.length;
  }

  /** Takes what the sticky `pattern` matches next, if anything. */
  take(pattern: RegExp): string | undefined {
    this.atEnd();
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  /** Whether the sticky `pattern` matches next. It takes nothing. */
  comes(pattern: RegExp): boolean {
    const found = this.take(pattern);
    this.offset = this.mark;
    return found !== undefined;
  }

  /** Refuses any text that is left. */
  end(): void {
    const { mark } = this;
    if (!this.atEnd()) throw this.expected("the end of the statement");
    this.mark = mark;
  }

  /** Takes the colon after a key, a path or a name. */
  colon(): void {
    if (this.take(/:/y) === undefined) throw this.expected('":"');
  }

  /** Takes a quoted string, if one is next. */
  string(): string | undefined {
    if (this.take(STRING) === undefined) return undefined;
    return new Fragment(this, this.mark, this.offset).read(parse).value;
  }

  /** Takes a key, or a name that is written like one. */
  key(what = "a key"): string {
    const key = this.take(ASCII_KEY) ?? this.string() ?? this.take(BARE_KEY)?.normalize();
    if (key === undefined) throw this.expected(what);
    return key;
  }

  integer(what: string): number {
    const digits = this.take(INTEGER);
    if (digits === undefined) throw this.expected(what);
    return Number(digits);
  }

  /** Takes a path, if one is next. */
  path(): Path | undefined {
    if (this.take(/\[/y) === undefined) return undefined;
    const start = this.mark;
    const path: (number | string)[] = [];
    const hint = 'a path lists child indexes and quoted field names, as in [0, "callee"]';
    while (this.take(/]/y) === undefined) {
      if (path.length > 0 && this.take(/,/y) === undefined) throw this.expected('"," or "]"', hint);
      const index = this.take(INTEGER);
      const step = index === undefined ? this.string() : Number(index);
      if (step === undefined) throw this.expected("an index or a field's name", hint);
      path.push(step);
    }
    this.mark = start;
    return path;
  }

  /** Takes all that is left, or all up to `end`. It must hold `what`. */
  rest(what: string, end = this.text.length): Fragment {
    if (this.atEnd()) throw this.expected(what);
    this.offset = end;
    return new Fragment(this, this.mark, end);
  }

  /** Takes all that is left as the words of a dot-command. Quotes, or a backslash before it, keep a space in a word. */
  words(): string[] {
    const words: string[] = [];
    let first: number | undefined;
    while (!this.atEnd()) {
      first ??= this.mark;
      const quoted = this.take(/"[^"]*"|'[^']*'/y)?.slice(1, -1);
      const word = quoted ?? this.take(/(?!["'])(?:\\ |\S)+/y)?.replaceAll("\\ ", " ");
      if (word === undefined) throw this.error("syntax", "This quotation is not closed.");
      words.push(word);
    }
    this.mark = first ?? this.mark;
    return words;
  }
}
