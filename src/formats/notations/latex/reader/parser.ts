// What all parts of the LaTeX reader need: brackets' scopes, TeX's arguments, and where a product goes on.
import { call, string, symbol } from "../../../../dag/build";
import type { LivedagError, Spot } from "../../../../dag/error";
import { NUMBER } from "../../../../dag/label";
import { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { decimal, Parser, type Reading } from "../../parser";
import type { LatexToken } from "../lexer/token";
import { INFIXES, isRelation, isStatement } from "../marks";
import { BARS, markMatrixElement } from "./bra-kets";
import * as P from "../../precedence";

/** What holds inside the innermost bracket. */
interface Scope {
  readonly closer: string;
  /** How many integrals wait for their `dx`. */
  integrals: number;
  /** The innermost `\sum`, `\prod` or `\lim` whose body is being read. */
  bigOperator?: string;
  /** Whether an `\equiv` has come, after which `\bmod` gives its modulus. */
  hasCongruence?: boolean;
}

/** A generator that reads several terms. It is run with `yield*`. */
export type Items = Generator<Descent<Term>, Term[], Term>;

const OPENERS = new Set(["(", "[", "{", "\\{", "\\langle"]);
const CLOSERS = new Set([")", "]", "}", "\\}", "\\rangle", "\\rnone"]);
const FACTORS = new Set(
  String.raw`( [ { \{ \langle | \| \lvert \lVert \lnone \lfloor \lceil \frac \binom \sqrt \root \boxed \dots \angle \triangle \$ \sum \prod
    \bigcup \bigcap \lim \limsup \liminf \int \iint \iiint \oint \underbrace \overbrace`.split(/\s+/),
);
const SCRIPTS = new Set(["^", "_", "'", "!", "\\%", "°"]);
const ARGUMENTS = new Set(["\\frac", "\\binom", "\\sqrt", "\\boxed"]);

export abstract class LatexParser extends Parser<LatexToken> {
  scope: Scope = { closer: "", integrals: 0 };
  /** The term that the last pair of visible brackets held. */
  bracketed: Term | undefined;
  /** The position after the last call in SymPy's style, `y{\left(t \right)}`. */
  afterSymPyCall = -1;
  /** The index of the last relation. */
  protected lastRelation = -1;

  constructor(at: Spot, tokens: LatexToken[]) {
    super(at, tokens);
    this.pairBrackets();
  }

  /** Reads an operand without the scripts after it. */
  abstract primary(): Reading;

  /** Reads formulas with commas or wide spaces between them, as one term. */
  abstract statement(first?: Term): Descent<Term>;

  /** Pairs up all brackets before parsing, and notes what they hold, so that the parser never has to backtrack. */
  private pairBrackets(): void {
    const open: { token: LatexToken; bars: number[] }[] = [];
    this.tokens.forEach((token, index) => {
      const { kind, text } = token;
      const inner = open.length > 0 ? open[open.length - 1] : undefined;
      if (kind === "begin" || (kind === "mark" && OPENERS.has(text))) {
        open.push({ token, bars: [] });
      } else if (kind === "finish" || (kind === "mark" && CLOSERS.has(text))) {
        if (!inner) return;
        open.pop();
        inner.token.partner = index;
        if (inner.bars.length === 0) return;
        if (inner.token.text === "\\langle") markMatrixElement(this.tokens, inner.bars);
        // A bar without a partner, as in P(A|B).
        const lone = inner.bars.map((bar) => this.tokens[bar]).filter((bar) => bar.text === "|");
        if (lone.length === 1 && text !== "}") [lone[0].text, inner.token.holdsArguments] = ["\\mid", true];
      } else if (kind === "mark") {
        const relation = isRelation(text);
        if (relation) this.lastRelation = index;
        if (BARS.has(text)) inner?.bars.push(index);
        if (inner && (relation || text === "," || text === "\\cap" || text === "\\cup"))
          inner.token.holdsArguments = true;
      }
    });
  }

  /** Runs `reading` inside a bracket, and takes its `closer`, unless that is left to the caller. */
  *within(closer: string, reading: Descent<Term>, close = true): Descent<Term> {
    const outer = this.scope;
    this.scope = { closer, integrals: 0 };
    const term = yield reading;
    this.scope = outer;
    if (close) this.expect(closer);
    return term;
  }

  /** Expressions with commas between them. */
  *items(closer: string): Items {
    const items: Term[] = [];
    do items.push(yield this.within(closer, this.expression(P.LOOSEST), false));
    while (this.take(","));
    return items;
  }

  /** An argument as TeX takes it: a group, or else one token, so that `\frac12` is a half. */
  *argument(): Descent<Term> {
    const { token } = this;
    if (this.take("{")) return yield this.within("}", this.expression(P.LOOSEST));
    if (token.kind === "number") return decimal(this.digit());
    if (token.kind === "letter" || token.kind === "name" || token.kind === "word") return symbol(this.next().text);
    if (token.kind === "text") return string(this.next().text);
    if (token.kind === "accent" || (token.kind === "mark" && ARGUMENTS.has(token.text))) {
      return yield this.primary() as Descent<Term>;
    }
    throw this.unexpected("an argument", "put it in braces");
  }

  /** Takes the first digit of the number in hand. */
  digit(): string {
    const { token } = this;
    const { text } = token;
    if (text.length === 1) return this.next().text;
    if (text[0] === "." || text[1] === ".") throw this.tooManyDigits();
    Object.assign(token, { text: text.slice(1), start: token.start + 1, lostFirstDigit: true });
    return text[0];
  }

  tooManyDigits(): LivedagError {
    return this.fault("TeX takes only one digit here.", "put the number in braces, as in x^{12}");
  }

  isScript(): boolean {
    return this.token.kind === "mark" && SCRIPTS.has(this.token.text);
  }

  /** Whether `dx` or the like is next. */
  isDifferential(ahead = 0): boolean {
    const [d, variable] = [this.peek(ahead), this.peek(ahead + 1)];
    return (
      d.kind === "letter" &&
      d.text === "d" &&
      (variable.kind === "letter" ? variable.text !== "d" : variable.kind === "accent")
    );
  }

  /** Whether the next token starts a factor of a product that has no sign. */
  startsFactor(): boolean {
    const { kind, text, wide } = this.token;
    if (wide) return false;
    if (kind === "mark") return FACTORS.has(text) && text !== this.scope.closer && !this.startsModulus();
    if (kind === "letter") return !(this.scope.integrals > 0 && this.isDifferential());
    return kind !== "end" && kind !== "finish" && kind !== "bad" && kind !== "prose";
  }

  /** Whether `(\text{mod } n)` is next. */
  startsModulus(): boolean {
    return this.is("(") && (this.is("\\bmod", 1) || this.is("\\mod", 1));
  }

  /** Reads the next factor of a product that has no sign, and multiplies `left` by it. */
  *times(left: Term): Descent<Term> {
    const { token } = this;
    const before = this.peek(-1);
    if (token.kind === "number") this.checkNumberAfter(before);
    if (token.kind === "number" && isMeasure(left.head === "*" ? left.second! : left)) {
      throw this.fault(
        "This may be a further part of the measure before it, such as its minutes.",
        "write + or \\cdot",
      );
    }
    if (
      (before.kind === "word" || before.kind === "text") &&
      token.kind !== "word" &&
      !this.is("_", -2) &&
      !this.is("^", -2)
    ) {
      throw this.fault("It is not clear what the words before this mean for it.", "to multiply, write \\cdot");
    }
    const factor = this.operand();
    const right = factor instanceof Term ? factor : yield factor;
    if (isStatement(left) || isStatement(right)) throw this.fault("A statement cannot be a factor.", undefined, token);
    return call("*", [left, right]);
  }

  /** `x2`, `2 3` and `x^23` are more likely slips than products, while `n2^n` and `2^23^2` are common. */
  private checkNumberAfter(before: LatexToken): void {
    const { token } = this;
    const raised = this.is("^", 1) && token.text[0] !== "0";
    if (token.lostFirstDigit && !raised) throw this.tooManyDigits();
    const script = this.is("^", -2) || this.is("_", -2);
    const plainLetter = before.kind === "letter" && before.text !== "pi";
    if (
      token.text[0] === "." ||
      (!script && !token.lostFirstDigit && (before.kind === "number" || (plainLetter && !raised)))
    ) {
      throw this.unexpected("an operator", "to multiply, write \\cdot; a subscript takes a _");
    }
  }

  /** Reads factors for as long as they follow each other without a sign. */
  *factors(): Descent<Term> {
    let term = yield this.expression(P.NEGATION);
    while (this.startsFactor()) term = yield this.times(term);
    return term;
  }

  override unexpected(expected: string, hint?: string): LivedagError {
    const { kind, text, wide } = this.token;
    if (kind === "bad") return this.fault(text, this.token.hint);
    if (kind === "prose") return this.fault("These words are no part of a formula.");
    if (text === "%") return super.unexpected(expected, "a percent sign is written \\%");
    const known =
      FACTORS.has(text) || INFIXES.has(text) || CLOSERS.has(text) || /^\\[rl](?:[vV]ert|floor|ceil|none)$/.test(text);
    if (kind === "mark" && /^\\[A-Za-z]/.test(text) && !known)
      return this.fault(`The command ${text} cannot be read here.`);
    return super.unexpected(expected, hint ?? (wide ? "a wide space does not multiply; write \\cdot" : undefined));
  }
}

/** Whether `term` is a number of degrees, or one with primes, as for minutes or feet. */
function isMeasure({ head, first }: Term): boolean {
  return (head === "degree" || head === "prime") && first?.label.kind === NUMBER;
}
