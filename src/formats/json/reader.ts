import { list, number, record, string, symbol } from "../../dag/build";
import { LivedagError, quote } from "../../dag/error";
import { firstRepeat, normalName } from "../../dag/label";
import type { Term } from "../../dag/term";
import { readQuoted } from "../../dag/text/quoted";
import { DECIMAL_POINT, type Findings, type Found, type Source } from "../source";

/**
 * Reads a root from each element of a top-level array, or else from the whole document.
 * `whole` gives that root its key, and may ask for it even if the document is an array.
 */
export function* readJson(source: Source, whole: { key?: number; always?: boolean } = { key: 1 }): Findings {
  const reader = new JsonReader(source, source.text.length);
  if (whole.always || !reader.take(OPEN_LIST)) {
    const found = reader.root(whole.key);
    reader.finish();
    return yield found;
  }
  if (!reader.take(CLOSE_LIST)) {
    let position = 0;
    do yield reader.root(++position);
    while (reader.take(COMMA));
    if (!reader.take(CLOSE_LIST)) throw reader.unexpected('"," or "]"');
  }
  reader.finish();
}

/** Reads a root from each line that is not blank. */
export function* readJsonLines(source: Source): Findings {
  for (const offset of source.filledLines()) {
    yield source.attempt(offset, () => {
      const reader = new JsonReader(source, source.endOfLine(offset), offset);
      const found = reader.root(source.lineAt(offset));
      reader.finish();
      return found;
    });
  }
}

const [QUOTE, COMMA, COLON, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD] = [
  34, 44, 58, 91, 92, 93, 123, 125,
];
const END = -1;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const CONSTANT = /(?:true|false|null)\b/y;

/**
 * Used in place of `JSON.parse`, which rounds numbers, silently keeps one of two equal names, and gives no line
 * numbers.
 */
class JsonReader {
  /**
   * A fault of the current root that is not one of syntax, such as a repeated name. Reading goes on after such a root.
   */
  private flaw: LivedagError | undefined;

  constructor(
    private readonly source: Source,
    private readonly end: number,
    private offset = 0,
  ) {}

  root(key: number | undefined): Found | LivedagError {
    this.flaw = undefined;
    this.peek();
    const { offset } = this;
    const term = this.value();
    return this.flaw ?? { key, term, offset, end: this.offset };
  }

  finish(): void {
    if (this.peek() === END) return;
    const another = this.end === this.source.text.length && /[[{]/.test(this.source.text[this.offset]);
    throw this.unexpected("the end", another ? "a file with a value on each line has the format jsonl" : undefined);
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }

  unexpected(expected: string, hint?: string): LivedagError {
    const { source, offset, end } = this;
    const after = source.text.slice(offset, Math.min(end, offset + 30));
    const found = /^(?:[-+.\w]+|[^])/u.exec(after)?.[0];
    const before = source.text.slice(0, offset).trimEnd();
    const last = before.slice(-40);
    const what =
      found !== undefined ? `found ${quote(found)}` : `the ${end < source.text.length ? "line" : "text"} ends`;
    const place = found === undefined ? before.length : offset;
    if (found === undefined && end < source.text.length && /[[{,]$/.test(last)) {
      hint = "in jsonl a value ends with its line; a file of values that span lines has the format json";
    }
    return source.fault(place, `Expected ${expected}, but ${what}.`, hint ?? likelyCause(last, after));
  }

  private peek(): number {
    for (const { text } = this.source; this.offset < this.end; this.offset++) {
      const code = text.charCodeAt(this.offset);
      // Text that is pasted from a web page is often indented with no-break spaces.
      if (code > 32 ? code !== 0xa0 : code !== 32 && code !== 10 && code !== 9) return code;
    }
    return END;
  }

  private value(): Term {
    const values: Term[] = [];
    const names: string[] = [];
    const nameOffsets: number[] = [];
    /**
     * For each open bracket, the length `n` that `values` had when it opened: `n` for a list, and `~n` for a record.
     */
    const bases: number[] = [];
    for (;;) {
      if (bases.length > 0 && bases[bases.length - 1] < 0) {
        if (this.peek() !== QUOTE) throw this.unexpected("a name in double quotes");
        nameOffsets.push(this.offset);
        names.push(this.quoted());
        if (!this.take(COLON)) throw this.unexpected('":"');
      }
      const code = this.peek();
      if (code === OPEN_LIST || code === OPEN_RECORD) {
        this.offset++;
        if (!this.take(code === OPEN_LIST ? CLOSE_LIST : CLOSE_RECORD)) {
          bases.push(code === OPEN_LIST ? values.length : ~values.length);
          continue;
        }
        values.push(code === OPEN_LIST ? list([]) : record("", [], []));
      } else {
        values.push(code === QUOTE ? string(this.quoted()) : this.word());
      }
      while (bases.length > 0 && !this.take(COMMA)) {
        const base = bases.pop()!;
        if (!this.take(base < 0 ? CLOSE_RECORD : CLOSE_LIST)) throw this.unexpected(`"," or "${base < 0 ? "}" : "]"}"`);
        const children = values.splice(base < 0 ? ~base : base);
        const count = children.length;
        values.push(
          base < 0 ? this.record(names.splice(-count), nameOffsets.splice(-count), children) : list(children),
        );
      }
      if (bases.length === 0) return values[0];
    }
  }

  private record(names: string[], offsets: number[], values: Term[]): Term {
    try {
      return record("", names, values);
    } catch (error) {
      return this.flawed(error, offsets[firstRepeat(names.map(normalName))]);
    }
  }

  private word(): Term {
    const { offset, source } = this;
    const pattern = source.text.charCodeAt(offset) > 96 ? CONSTANT : NUMBER;
    pattern.lastIndex = offset;
    if (offset === this.end || !pattern.test(source.text)) throw this.unexpected("a value");
    const word = source.text.slice(offset, (this.offset = pattern.lastIndex));
    try {
      return pattern === NUMBER ? number(word) : symbol(word);
    } catch (error) {
      return this.flawed(error, offset);
    }
  }

  private flawed(error: unknown, offset: number): Term {
    if (!(error instanceof LivedagError)) throw error;
    this.flaw ??= this.source.fault(offset, error.reason, error.hint, error.code);
    return list([]);
  }

  private quoted(): string {
    const { offset, source } = this;
    for (let i = offset + 1, code; (code = source.text.charCodeAt(i)) >= 32 && code !== BACKSLASH; i++) {
      if (code === QUOTE) return source.text.slice(offset + 1, (this.offset = i + 1) - 1);
    }
    const at = source.spot(offset);
    const [value, end] = readQuoted(at);
    this.offset += end - at.offset;
    return value;
  }
}

function likelyCause(before: string, after: string): string | undefined {
  if (before.endsWith(",") && /^[\]}]/.test(after)) return "remove the last comma";
  if (/^(?:\/[/*]|#)/.test(after)) return "JSON has no comments";
  if (/^['‘’“”„]/.test(after)) return "a string stands in straight double quotes";
  if (/^(?:NaN|-?Infinity|undefined|None|True|False)\b/.test(after)) return "the only words are true, false and null";
  if (/^(?:[+.]|-?0\d|-\.|-?\d+\.(?!\d))/.test(after)) return "a number reads like 7, -0.5 or 6.02e23";
  if (/:\s*-?\d+,$/.test(before) && /^\d/.test(after)) return DECIMAL_POINT;
  return undefined;
}
