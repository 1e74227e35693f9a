import type { Spot } from "../error";
import { CALL, Label } from "../label";
import { ALIASES, INFIX } from "./operators";
import { readQuoted } from "./quoted";

/** An infix operator: the label of its calls, and its precedence. */
interface Infix {
  readonly label: Label;
  readonly precedence: number;
}

const OPERATORS = new Map<string, Infix>();
for (const [head, precedence] of INFIX) OPERATORS.set(head, { label: new Label(CALL, head), precedence });
for (const [alias, head] of ALIASES) OPERATORS.set(alias, OPERATORS.get(head)!);
const ASCII_OPERATORS = Array.from({ length: 128 }, (_, code) => OPERATORS.get(String.fromCharCode(code)));

/** A name that needs no backticks, unless it is reserved. */
export const NAME_PATTERN = String.raw`(?:%(?=\p{L})|[\p{L}_])[\p{L}\p{Mn}\p{Mc}\p{Nd}_'₀-₉]*`;
const NAME = new RegExp(NAME_PATTERN, "uy");
const SPACE = /\s/;

/** What `peek` gives at the end of the text. */
export const END = -1;

// For speed, characters are compared by their codes:
//   32 space   33 !   35 #   37 %   39 '   41 )   42 *   43 +   44 ,   45 -   46 .   61 =   94 ^   95 _   101 e

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Cuts the text of a term into tokens, as the reader asks for them. */
export class Scanner {
  offset: number;
  private readonly text: string;

  constructor(private readonly start: Spot) {
    this.text = start.text;
    this.offset = start.offset;
  }

  spot(offset: number = this.offset): Spot {
    return { ...this.start, offset };
  }

  private at(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : END;
  }

  /** Skips spaces and comments, and gives the code of the next character. */
  peek(): number {
    for (; ; this.offset++) {
      const code = this.at(this.offset);
      if (code > 35 && code < 128) return code;
      if (code === 35) {
        const end = this.text.indexOf("\n", this.offset);
        this.offset = (end < 0 ? this.text.length : end) - 1;
      } else if (code !== 32 && (code === END || !SPACE.test(this.text[this.offset]))) {
        return code;
      }
    }
  }

  /** Takes the next character if it has this code. */
  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }

  /** Takes a bare name, reserved or not, if one starts here. */
  name(): string | undefined {
    const { offset } = this;
    let end = offset;
    let code = this.at(end);
    if (isLetter(code)) {
      do code = this.at(++end);
      while (isLetter(code) || isDigit(code) || code === 39);
    }
    if (code >= 128 || (code === 37 && end === offset)) {
      NAME.lastIndex = offset;
      end = NAME.test(this.text) ? NAME.lastIndex : offset;
    }
    this.offset = end;
    return end === offset ? undefined : this.text.slice(offset, end);
  }

  /** Takes a number without a sign, if one starts here. */
  number(): string | undefined {
    const { offset } = this;
    let end = this.digits(offset);
    if (this.at(end) === 46 && (end > offset || isDigit(this.at(end + 1)))) end = this.digits(end + 1);
    if (end === offset) return undefined;
    if ((this.at(end) | 32) === 101) {
      const power = this.at(end + 1) === 43 || this.at(end + 1) === 45 ? end + 2 : end + 1;
      if (isDigit(this.at(power))) end = this.digits(power);
    }
    this.offset = end;
    return this.text.slice(offset, end);
  }

  private digits(offset: number): number {
    while (isDigit(this.at(offset))) offset++;
    return offset;
  }

  /** Takes the string or backticked name that starts here. */
  quoted(): string {
    const [value, end] = readQuoted(this.spot());
    this.offset = end;
    return value;
  }

  /** Whether the next token is a postfix `!`. */
  atFactorial(): boolean {
    return this.peek() === 33 && this.at(this.offset + 1) !== 61;
  }

  /** Whether the next token is a power sign. */
  atPower(): boolean {
    const code = this.peek();
    return code === 94 || (code === 42 && this.at(this.offset + 1) === 42);
  }

  /** Takes an infix operator, if one is next. */
  infix(): Infix | undefined {
    const code = this.peek();
    const { offset, text } = this;
    if (code === END || code === 41 || code === 44) return undefined;
    if (isLetter(code)) {
      const word = OPERATORS.get(this.name()!);
      if (!word) this.offset = offset;
      return word;
    }
    const next = this.at(offset + 1);
    const pair = next === 61 || next === code ? OPERATORS.get(text.slice(offset, offset + 2)) : undefined;
    const operator = pair ?? (code < 128 ? ASCII_OPERATORS[code] : OPERATORS.get(text[offset]));
    if (operator) this.offset += pair ? 2 : 1;
    return operator;
  }
}
