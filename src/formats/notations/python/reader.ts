// Python's expressions, with the names of math, NumPy and SymPy.
import { call, list, number, string, symbol } from "../../../dag/build";
import { isDecimal } from "../../../dag/decimal";
import type { Spot } from "../../../dag/error";
import { NUMBER } from "../../../dag/label";
import { MAX_DIGITS, tooManyDigits } from "../../../dag/limits";
import type { Term } from "../../../dag/term";
import type { Descent } from "../../descent";
import { MATHEMATICA_NAMES, PYTHON_NAMES } from "../names";
import { decimal, type Operator, operators, Parser, type Reading, type Token, tokenize } from "../parser";
import { CONSTRUCTORS, KEYWORDS, MODULES, NAME, SUBMODULES } from "./words";
import * as P from "../precedence";

const DIGITS = String.raw`\d[\d_]*`;
const KINDS = ["name", "number", "string", "mark"];
let tokenPattern: RegExp | undefined;
const pattern = (): RegExp =>
  (tokenPattern ??= new RegExp(
    [
      String.raw`\s+|#.*|\\\n`,
      `(${NAME})`,
      String.raw`(0[xX][\da-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|(?:${DIGITS}(?:\.[\d_]*)?|\.${DIGITS})(?:[eE][+-]?${DIGITS})?[jJ]?)`,
      String.raw`('[^'\\\n]*(?:\\.[^'\\\n]*)*'?|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?)`,
      String.raw`(\*\*|//|<<|>>|[<>=!]=|[^])`,
    ].join("|"),
    "uy",
  ));

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v", a: "\x07" };
const MARKS: Record<string, string> = { "−": "-", "×": "*", "·": "*", "÷": "/" };
const STATEMENT = /^(?:[<>!]?=|[<>]|and|or|not|implies|element)$/;

const special = (precedence: number, read: Operator<PythonParser>["read"]): Operator<PythonParser> => ({
  head: "",
  precedence,
  read,
});

const OPERATORS = new Map<string, Operator<PythonParser>>([
  ...operators(P.OR, "or or"),
  ...operators(P.AND, "and and"),
  ...operators(P.COMPARISON, "== =  != !=  < <  <= <=  > >  >= >=  in element  is is", "chain"),
  ...operators(P.BIT_OR, "| or"),
  ...operators(P.BIT_AND, "& and"),
  ...operators(P.SHIFT, "<< lshift  >> rshift"),
  ...operators(P.SUM, "+ +  - -"),
  ...operators(P.PRODUCT, "* *  / /  % %  @ matmul"),
  ...operators(P.POWER, "** ^", "right"),
  ["^", special(P.POWER, (parser, base) => parser.caret(base))],
  ["//", { head: "", precedence: P.PRODUCT, build: (a, b) => call("floor", [call("/", [a, b])]) }],
  ["not in", negated("element")],
  ["is not", negated("is")],
  ["if", special(P.CHOICE, (parser, value) => parser.conditional(value))],
  ["(", special(P.POSTFIX, (parser, callee) => parser.bracketed("apply", callee, ")"))],
  ["[", special(P.POSTFIX, (parser, base) => parser.bracketed("index", base, "]"))],
  [".", special(P.POSTFIX, (parser, base) => parser.attribute(base))],
]);

function negated(head: string): Operator<PythonParser> {
  return { head, precedence: P.COMPARISON, run: "chain", build: (a, b) => call("not", [call(head, [a, b])]) };
}

/** Reads a Python expression from `at` to the end of its text. */
export function readPython(at: Spot): Term {
  const parser = new PythonParser(at, tokensOf(at));
  return parser.all(parser.formula());
}

/** Keywords are marks, and so are the two operators that take two words. */
function tokensOf(at: Spot): Token[] {
  const tokens: Token[] = [];
  for (const token of tokenize(at, pattern(), KINDS)) {
    const last = tokens.at(-1);
    if (token.kind === "name" && KEYWORDS.has(token.text)) {
      const pair = last?.kind === "mark" && OPERATORS.has(`${last.text} ${token.text}`);
      if (pair) tokens[tokens.length - 1] = { ...last, text: `${last.text} ${token.text}`, end: token.end };
      else tokens.push({ ...token, kind: "mark" });
    } else {
      tokens.push(
        token.kind === "mark" && token.text > "~" ? { ...token, text: MARKS[token.text] ?? token.text } : token,
      );
    }
  }
  return tokens;
}

class PythonParser extends Parser {
  private euler: Term | undefined;

  /** An expression, a tuple without brackets, or an equation written as an assignment. */
  *formula(): Descent<Term> {
    const left = yield this.tuple("");
    const term = this.take("=") ? call("=", [left, yield this.tuple("")]) : left;
    this.take(";");
    if (this.token.kind === "name" || this.token.kind === "number") {
      throw this.unexpected("an operator or the end", "to multiply, write the *");
    }
    return term;
  }

  protected operator(): Operator<PythonParser> | undefined {
    return this.token.kind === "mark" ? OPERATORS.get(this.token.text) : undefined;
  }

  operand(): Reading {
    const { kind } = this.token;
    if (kind === "name") return this.named();
    if (kind === "number") return this.numeral();
    if (kind === "string") return string(this.text());
    if (this.take("(")) return this.tuple(")");
    if (this.take("-")) return this.negation();
    if (this.take("+")) return this.expression(P.NEGATION);
    if (this.take("~")) return this.prefixed("not", P.NEGATION);
    if (this.take("not")) return this.prefixed("not", P.NOT);
    if (this.take("[")) return this.list();
    if (this.take("lambda")) return this.lambda();
    throw this.unexpected("a term", this.is("{") ? "sets and dictionaries are not read" : undefined);
  }

  private numeral(): Term {
    const text = this.next().text.replaceAll("_", "");
    if (/^0[xob]/i.test(text)) {
      if (text.length > MAX_DIGITS) throw tooManyDigits("This number");
      if (text.length === 2) throw this.fault("This number has no digits.", undefined, this.peek(-1));
      return number(String(BigInt(text)));
    }
    return /j$/i.test(text) ? call("*", [decimal(text.slice(0, -1)), symbol("I")]) : decimal(text);
  }

  private text(): string {
    const { text } = this.token;
    const [value, closed] = unquoted(text);
    if (!closed) throw this.fault("This string is never closed.");
    this.position++;
    return value;
  }

  /** A name without its module, with its arguments if it has any. */
  private named(): Reading {
    let name = this.next().text;
    const qualified = MODULES.has(name) && this.is(".");
    if (qualified) {
      do name = this.member();
      while (SUBMODULES.has(name) && this.is("."));
      // Other submodules stay in the name: np.random.binomial is not the binomial coefficient.
      const submodule = /^[a-z]/.test(name) && name !== "pi";
      while (submodule && this.is(".")) name += "." + this.member();
      name = name.replace(/^constants\.(?=pi$)/, "");
    }
    if (this.take("(")) return this.called(name, qualified);
    if (this.is("[") && MATHEMATICA_NAMES.isFunction(name) && name.length > 1) {
      throw this.fault("A call takes round brackets.");
    }
    if (qualified && name === "e") return (this.euler ??= symbol(this.hasVariableE() ? "E" : "e"));
    return symbol(PYTHON_NAMES.headOf(qualified ? this.known(name, 0) : name, 0) ?? name);
  }

  /** Euler's number must not be confused with a variable of the same formula. */
  private hasVariableE(): boolean {
    return this.tokens.some(({ text }, i) => /^(['"]?)e\1$/.test(text) && this.tokens[i - 1]?.text !== ".");
  }

  /**
   * The key in the table of names for a name that followed a module: `np.add` if the table has that, or else the name.
   */
  private known(name: string, operands: number): string {
    return PYTHON_NAMES.headOf("np." + name, operands) ? "np." + name : name;
  }

  private member(): string {
    this.position++;
    if (this.token.kind !== "name") throw this.unexpected("a name");
    return this.next().text;
  }

  /** SymPy reads `^` as a power, but prints it for `Xor`, which binds far more loosely. */
  *caret(base: Term): Descent<Term> {
    const token = this.next();
    const exponent = yield this.expression(P.POWER);
    if (exponent.label.kind !== NUMBER && [base, exponent].some(({ head }) => STATEMENT.test(head ?? ""))) {
      throw this.fault("This ^ may be a power or an exclusive or.", "write ** or Xor(a, b)", token);
    }
    return call("^", [base, exponent]);
  }

  attribute(base: Term): Term {
    return call("attribute", [base, symbol(this.member())]);
  }

  private *called(name: string, qualified: boolean): Descent<Term> {
    const opening = this.peek(-2);
    // SymPy's evaluate=False asks for the formula as it is written, which is how all are read.
    const operands = (yield* this.items(")", true)).filter((item) => !isUnevaluated(item));
    const [first, second] = operands;
    if (CONSTRUCTORS.has(name) && first) {
      const text = first.label.kind === NUMBER ? first.label.name : first.value;
      if (first.value !== undefined && /^(Symbol|symbols|Function)$/.test(name)) {
        if (second) throw this.fault("A term cannot hold a name's assumptions.", "leave them out", opening);
        if (name === "Function" && this.take("(")) return call(first.value, yield* this.items(")", true));
        if (name !== "symbols" || !/[\s,:]/.test(first.value)) return symbol(first.value);
      } else if (text !== undefined && (!second || (name === "Float" && operands.length === 2))) {
        // A bare S may be the user's own function, but S(1)/2 is SymPy's way to write an exact quotient.
        const exact = name !== "S" || qualified || (this.is("/") && this.peek(1).kind === "number");
        const value = exact ? numberIn(name, text.trim()) : undefined;
        if (value) return value;
      }
    }
    const indexes = name === "Indexed" && first?.value ? operands.slice(1).map((index) => index.name) : [];
    if (indexes.length > 0 && !indexes.includes(undefined)) return symbol(`${first.value}_${indexes.join("")}`);
    if (operands.length === 1) {
      if (name === "log10" || name === "log2") return call("log", [first, number(name.slice(3))]);
      if (name === "cbrt") return call("root", [first, number("3")]);
      if (name === "square" && qualified) return call("^", [first, number("2")]);
    }
    // NumPy's second argument is an axis, and no value to compare.
    if (qualified && second && (name === "max" || name === "min")) return call("a" + name, operands);
    if (name === "log" && operands.length === 2 && keywordOf(second) === "base") {
      return call("log", [first, second.second!]);
    }
    if (operands.some((operand) => keywordOf(operand) !== undefined)) {
      return call(PYTHON_NAMES.headOf(name, 1)?.replace(/^\W+$/, name) ?? name, operands);
    }
    return PYTHON_NAMES.call(qualified ? this.known(name, operands.length) : name, operands);
  }

  /** What a call or an index puts after `first`. */
  *bracketed(head: string, first: Term, closer: string): Descent<Term> {
    this.position++;
    if (closer === "]" && this.is(closer)) throw this.unexpected("an index");
    return call(head, [first].concat(yield* this.items(closer, true)));
  }

  private *list(): Descent<Term> {
    return list(yield* this.items("]", false));
  }

  /** A tuple, or without a comma just the expression. */
  private *tuple(closer: string): Descent<Term> {
    if (closer && this.take(closer)) return list([]);
    const first = yield this.expression(P.LOOSEST);
    if (!this.take(",")) {
      if (closer) this.close(closer);
      return first;
    }
    if (closer) return list([first].concat(yield* this.items(closer, false)));
    const items = [first];
    while (this.token.kind !== "end" && items.push(yield this.expression(P.LOOSEST)) && this.take(","));
    // A comma after the only expression is closing punctuation.
    return items.length > 1 ? list(items) : first;
  }

  /** The items up to `closer`. As `operands`, they may be a call's keyword arguments or an index's slices. */
  private *items(closer: string, operands: boolean): Generator<Descent<Term>, Term[], Term> {
    const items: Term[] = [];
    while (!this.is(closer)) {
      if (operands && closer === "]") {
        items.push(yield this.slice());
      } else if (operands && this.token.kind === "name" && this.is("=", 1)) {
        const name = symbol(this.next().text);
        this.position++;
        items.push(call("keyword", [name, yield this.expression(P.LOOSEST)]));
      } else {
        items.push(yield this.expression(P.LOOSEST));
      }
      if (!this.take(",")) break;
    }
    this.close(closer);
    return items;
  }

  private close(closer: string): void {
    if (this.take(closer)) return;
    throw this.unexpected(
      `an operator, "," or "${closer}"`,
      this.is("for") ? "comprehensions are not read" : undefined,
    );
  }

  private *slice(): Descent<Term> {
    const parts: Term[] = [];
    do {
      const absent = this.is(":") || (parts.length > 0 && (this.is("]") || this.is(",")));
      parts.push(absent ? symbol("null") : yield this.expression(P.LOOSEST));
    } while (parts.length < 3 && this.take(":"));
    return parts.length > 1 ? call("slice", parts) : parts[0];
  }

  *conditional(value: Term): Descent<Term> {
    this.position++;
    const condition = yield this.expression(P.OR);
    this.expect("else");
    return call("if", [condition, value, yield this.expression(P.CHOICE)]);
  }

  private *lambda(): Descent<Term> {
    const parameters: Term[] = [];
    while (this.token.kind === "name" && parameters.push(symbol(this.next().text)) && this.take(","));
    this.expect(":", 'a name or ":"');
    return call("Function", [list(parameters), yield this.expression(P.LOOSEST)]);
  }
}

/** The name of a keyword argument: `base` for `base=2`, which is read as `keyword(base, 2)`. */
function keywordOf({ head, arity, first }: Term): string | undefined {
  return head === "keyword" && arity === 2 ? first!.name : undefined;
}

function isUnevaluated(argument: Term): boolean {
  return keywordOf(argument) === "evaluate" && argument.second!.name === "false";
}

/** The number that a constructor such as `Float` makes of `text`, if it is plain to see. */
function numberIn(constructor: string, text: string): Term | undefined {
  if (constructor === "Integer") return /^-?\d+$/.test(text) ? number(text) : undefined;
  if (/^(Symbol|symbols|Function)$/.test(constructor)) return undefined;
  if (isDecimal(text)) return number(text);
  const quotient = /^(-?\d+) ?\/ ?(\d+)$/.exec(text);
  if (quotient) return call("/", [number(quotient[1]), number(quotient[2])]);
  if (!/^[+-]?inf(inity)?$/i.test(text)) return undefined;
  return text[0] === "-" ? call("-", [symbol("infinity")]) : symbol("infinity");
}

/** The value of a string literal, and whether it ends in its quote. */
function unquoted(literal: string): [value: string, closed: boolean] {
  let closed = false;
  const escapes = /\\(?:x[\da-f]{2}|u[\da-f]{4}|U000[\da-f]{5}|[0-3]?[0-7]{1,2}|.)|['"]$/gi;
  const value = literal.slice(1).replace(escapes, (escape) => {
    closed = escape === literal[0];
    if (escape.length === 1) return closed ? "" : escape;
    if (/[0-7]/.test(escape[1])) return String.fromCharCode(parseInt(escape.slice(1), 8));
    if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(2), 16));
    return ESCAPES[escape[1]] ?? (/['"\\]/.test(escape[1]) ? escape[1] : escape);
  });
  return [value, closed];
}
