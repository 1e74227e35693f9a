// What the readers of LaTeX, Python and Mathematica share: precedence climbing, signs, and chains of comparisons.
import { call, number } from "../../dag/build";
import { LivedagError, placed, quote, type Spot } from "../../dag/error";
import { NUMBER } from "../../dag/label";
import { Term } from "../../dag/term";
import { descend, type Descent } from "../descent";
import { NEGATION } from "./precedence";

/** A piece of a formula's text. Operators and brackets have the kind `mark`, and the last token has the kind `end`. */
export interface Token {
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A term, or a generator that will read it. A parser yields these in place of recursing, so any depth is safe. */
export type Reading = Term | Descent<Term>;

/** What may follow an operand. */
export interface Operator<Reader> {
  readonly head: string;
  readonly precedence: number;
  /** How a run of them reads; by default it nests to the left. As a `chain`, `a < b < c` is `a < b and b < c`. */
  readonly run?: "right" | "chain";
  /** Builds the term, where that is more than a call of `head`. */
  readonly build?: (left: Term, right: Term) => Term;
  /** For what is not one token and a right operand: takes the operator and all that belongs to it. */
  read?(reader: Reader, left: Term): Reading;
}

/** Reads one formula from its tokens. A notation says what its operands and its operators are. */
export abstract class Parser<T extends Token = Token> {
  position = 0;
  /** Where an offset of the text stands in its file. */
  place = (offset: number): Spot => ({ ...this.at, offset });

  constructor(
    private readonly at: Spot,
    readonly tokens: T[],
  ) {}

  /** Reads an operand, with any prefix operator. */
  abstract operand(): Reading;

  /** The operator that is next, if any. `previous` is the one that built `left` at this level. */
  protected abstract operator(
    left: Term,
    previous: Operator<this> | undefined,
    floor: number,
  ): Operator<this> | undefined;

  /** Runs `reading`, which must take all the tokens. */
  all(reading: Descent<Term>): Term {
    try {
      const term = descend(reading);
      if (this.token.kind !== "end") throw this.unexpected("an operator or the end");
      return term;
    } catch (error) {
      throw placed(error, this.place(this.peek(this.position > 0 ? -1 : 0).start));
    }
  }

  /** Reads on while the operators bind at least as tightly as `floor`. `first` is an operand that is at hand already. */
  *expression(floor: number, first?: Term): Descent<Term> {
    const operand = first ?? this.operand();
    let left = operand instanceof Term ? operand : yield operand;
    let previous: Operator<this> | undefined;
    let right = left;
    for (let next; (next = this.operator(left, previous, floor)) && next.precedence >= floor; previous = next) {
      if (next.read) {
        const rest = next.read(this, left);
        left = rest instanceof Term ? rest : yield rest;
        continue;
      }
      this.position++;
      const chained = next.run === "chain" && previous?.run === "chain" && previous.precedence === next.precedence;
      const before = chained ? right : left;
      right = yield this.expression(next.precedence + (next.run === "right" ? 0 : 1));
      const built = next.build ? next.build(before, right) : call(next.head, [before, right]);
      left = chained ? call("and", [left, built]) : built;
    }
    return left;
  }

  /** Reads what follows a minus. As in livedag's own text, `-2` is a number, and `-(2)` and `-2^n` are negations. */
  *negation(): Descent<Term> {
    const bracketed = this.is("(");
    const operand = yield this.expression(NEGATION);
    const { kind, name } = operand.label;
    return kind === NUMBER && !bracketed && name[0] !== "-" ? number("-" + name) : call("-", [operand]);
  }

  /** Reads the operand of a prefix operator. */
  *prefixed(head: string, floor: number): Descent<Term> {
    return call(head, [yield this.expression(floor)]);
  }

  get token(): T {
    return this.tokens[this.position];
  }

  /** The token that many places on, or back. Beyond either end it is the `end` token. */
  peek(ahead: number): T {
    const index = this.position + ahead;
    return this.tokens[index >= 0 && index < this.tokens.length ? index : this.tokens.length - 1];
  }

  next(): T {
    return this.tokens[this.position++];
  }

  is(mark: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === mark && token.kind === "mark";
  }

  take(mark: string): boolean {
    if (!this.is(mark)) return false;
    this.position++;
    return true;
  }

  expect(mark: string, expected = `an operator or "${mark}"`): void {
    if (!this.take(mark)) throw this.unexpected(expected);
  }

  /** The error for the token in hand. `expected` says what could have stood there. */
  unexpected(expected: string, hint?: string): LivedagError {
    const { kind, start, end } = this.token;
    const text = quote(this.at.text.slice(start, Math.min(end, start + 40))).replaceAll("\\\\", "\\");
    return this.fault(`Expected ${expected}, but ${kind === "end" ? "the formula ends" : `found ${text}`}.`, hint);
  }

  fault(reason: string, hint?: string, token: Token = this.token): LivedagError {
    return new LivedagError("syntax", reason, { at: this.place(token.start), hint });
  }
}

/** The operators of one precedence, from their marks and heads in turn, as in `"== = != !="`. */
export function operators<Reader>(
  precedence: number,
  pairs: string,
  run?: Operator<Reader>["run"],
): [string, Operator<Reader>][] {
  const words = pairs.trim().split(/\s+/);
  return words.flatMap((mark, i) => (i % 2 === 0 ? [[mark, { head: words[i + 1], precedence, run }]] : []));
}

/**
 * Cuts the text from `at` on into tokens. `pattern` is sticky and matches anywhere, and its groups stand for `kinds`
 * in order. What it matches outside of them is white space.
 */
export function tokenize({ text, offset }: Spot, pattern: RegExp, kinds: readonly string[]): Token[] {
  const tokens: Token[] = [];
  for (let start = offset; start < text.length; start = pattern.lastIndex) {
    pattern.lastIndex = start;
    const found = pattern.exec(text)!;
    let group = 1;
    while (group <= kinds.length && found[group] === undefined) group++;
    if (group <= kinds.length) tokens.push({ kind: kinds[group - 1], text: found[0], start, end: pattern.lastIndex });
  }
  const end = tokens.at(-1)?.end ?? offset;
  tokens.push({ kind: "end", text: "", start: end, end });
  return tokens;
}

/** The number for digits such as `2.`, `.5` or `1.e3`, spelled with a digit on both sides of its point. */
export function decimal(digits: string): Term {
  return number(digits.includes(".") ? digits.replace(/(?<!\d)\./, "0.").replace(/\.(?!\d)/, "") : digits);
}
