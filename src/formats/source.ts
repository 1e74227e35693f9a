import { LivedagError, type Spot } from "../dag/error";
import type { Term } from "../dag/term";
import { BracketCache } from "../dag/text/bracket-cache";
import type { Notation } from "./notations/notation";
import { Warnings } from "./warnings";

/** A root as a format's reader finds it. */
export interface Found {
  /** Its key, or the number that follows the file's stem in its key. Without one, the key is the file's name. */
  readonly key?: string | number;
  readonly term: Term;
  /** Where it starts in the source's text. */
  readonly offset: number;
  /** Where it ends, in JSON. */
  readonly end?: number;
}

/** What a format's reader yields: each root, or what is wrong with it. A fault of the whole file is thrown. */
export type Findings = Iterable<Found | LivedagError>;

/** The hint for a decimal comma, which any format may meet. */
export const DECIMAL_POINT = "a decimal takes a point, not a comma, as in 1.5";

/** A shorter text is read before a `BracketCache` has paid for itself. */
const LONG_TEXT = 100_000;

/** The text of a file. It finds lines from the last one asked for, so a pass through the file takes linear time. */
export class Source {
  private cache: BracketCache | undefined;
  private line = 1;
  private start = 0;
  private end: number;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly warnings: Warnings = new Warnings(file, undefined),
    /** How its formulas are written. */
    readonly notation: Notation = "livedag",
  ) {
    this.end = this.endOfLine(0);
  }

  /** The cache that speeds up the reading of its formulas, if the text is long enough to need one. */
  get brackets(): BracketCache | undefined {
    return this.text.length > LONG_TEXT ? (this.cache ??= new BracketCache()) : undefined;
  }

  /** The offset of the next line feed, or of the text's end. */
  endOfLine(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** The number of the line that holds `offset`. */
  lineAt(offset: number): number {
    for (; offset > this.end && this.end < this.text.length; this.line++) {
      this.start = this.end + 1;
      this.end = this.endOfLine(this.start);
    }
    for (; offset < this.start; this.line--) {
      this.end = this.start - 1;
      this.start = this.end === 0 ? 0 : this.text.lastIndexOf("\n", this.end - 1) + 1;
    }
    return this.line;
  }

  /** The place of `offset`, within its line alone. */
  spot(offset: number): Spot {
    const line = this.lineAt(offset);
    return { file: this.file, text: this.text.slice(this.start, this.end), offset: offset - this.start, line };
  }

  /** The error for bad text at `offset`. */
  fault(offset: number, reason: string, hint?: string, code = "syntax"): LivedagError {
    return new LivedagError(code, reason, { at: this.spot(offset), hint });
  }

  /** Says that the reader has guessed or dropped something at `offset`. */
  warn(offset: number, code: string, reason: string, hint?: string): void {
    this.warnings.add(code, reason, hint, () => this.spot(offset));
  }

  /** The offset of each line that holds more than white space. */
  *filledLines(): Generator<number> {
    const filled = /\S/g;
    for (let found; (found = filled.exec(this.text)); filled.lastIndex = this.endOfLine(found.index)) yield found.index;
  }

  /** Each of `findings` with its term converted, or with the error that converting it throws. */
  *convert(findings: Findings, convert: (term: Term, offset: number) => Term): Findings {
    for (const found of findings) {
      yield found instanceof LivedagError
        ? found
        : this.attempt(found.offset, () => ({ ...found, term: convert(found.term, found.offset) }));
    }
  }

  /** The root that `read` gives, or the error that it throws, placed at `offset` if it has no place. */
  attempt<T>(offset: number, read: () => T): T | LivedagError {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      return error.at ? error : this.fault(offset, error.reason, error.hint, error.code);
    }
  }
}
