// Mathematica's InputForm. An operator that livedag has no head for gets the one that FullForm shows.
import { call, list, number, string, symbol } from "../../../dag/build";
import type { Spot } from "../../../dag/error";
import { LIST, NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Descent } from "../../descent";
import { LATEX_NAMES, MATHEMATICA_NAMES } from "../names";
import { decimal, type Operator, operators, Parser, type Reading } from "../parser";
import * as P from "../precedence";
import { GREEK, spelledOut } from "./characters";
import { type MathematicaToken, tokensOf } from "./tokens";

type Rule = Operator<MathematicaParser>;

const special = (precedence: number, read: Rule["read"]): Rule => ({ head: "", precedence, read });
const postfix = (precedence: number, head: string): Rule =>
  special(precedence, (parser, left) => (parser.position++, call(head, [left])));

const OPERATORS = new Map<string, Rule>([
  ...operators(P.SEQUENCE, "; CompoundExpression"),
  ...operators(P.ASSIGNMENT, "= Set  := SetDelayed", "right"),
  ...operators(P.REPLACEMENT, "/. ReplaceAll  //. ReplaceRepeated"),
  ...operators(P.RULE, "-> Rule  :> RuleDelayed", "right"),
  ...operators(P.CONDITION, "/; Condition"),
  ...operators(P.CHOICE, "| Alternatives"),
  ...operators(P.OR, "|| or"),
  ...operators(P.AND, "&& and"),
  ...operators(P.MODULUS, "∈ element  === SameQ  =!= UnsameQ", "chain"),
  ...operators(P.COMPARISON, "== =  != !=  < <  <= <=  > >  >= >=", "chain"),
  ...operators(P.RATIO, ";; Span"),
  ...operators(P.SUM, "+ +  - -"),
  ...operators(P.PRODUCT, "* *  / /"),
  ...operators(P.DOT, ". dot"),
  ...operators(P.POWER, "^ ^", "right"),
  ...operators(P.MAPPING, "/@ Map  @@ Apply  @@@ MapApply", "right"),
  ["//", { head: "", precedence: P.AFTERTHOUGHT, build: (value, callee) => applied(callee, [value]) }],
  ["@", { head: "", precedence: P.APPLICATION, run: "right", build: (callee, value) => applied(callee, [value]) }],
  ["&", postfix(P.FUNCTION, "Function")],
  ["!", postfix(P.FACTORIAL, "!")],
  ["!!", postfix(P.FACTORIAL, "factorial2")],
  ["'", postfix(P.POSTFIX, "prime")],
  ["[", special(P.POSTFIX, (parser, left) => parser.bracketed(left))],
]);
const JUXTAPOSITION = special(P.PRODUCT, (parser, left) => parser.juxtaposed(left));
const BLANKS = ["Blank", "BlankSequence", "BlankNullSequence"];
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", '"': '"', "\\": "\\" };

/** Reads a Mathematica expression from `at` to the end of its text. */
export function readMathematica(at: Spot): Term {
  const parser = new MathematicaParser(at, tokensOf(at));
  return parser.all(parser.formula());
}

class MathematicaParser extends Parser<MathematicaToken> {
  *formula(): Descent<Term> {
    const term = yield this.expression(P.LOOSEST);
    this.take(";");
    return term;
  }

  protected operator(_left: Term, previous: Rule | undefined): Rule | undefined {
    const { kind, text } = this.token;
    if (kind !== "mark") return kind === "end" ? undefined : JUXTAPOSITION;
    if (text === "(" || text === "{" || text[0] === "#") return JUXTAPOSITION;
    if (text === ";" && this.peek(1).kind === "end") return undefined;
    const operator = OPERATORS.get(text);
    if (operator && operator === previous && /^(!=|=!=|;;)$/.test(text)) {
      throw this.fault(
        `A chain of ${text} is not read.`,
        text === ";;" ? "write Span[a, b, c]" : "join its pairs with &&",
      );
    }
    return operator;
  }

  operand(): Reading {
    const { kind, text } = this.token;
    if (kind === "name") return this.named();
    // A mark of precision says how many digits count, and changes none of them.
    if (kind === "number")
      return decimal(
        this.next()
          .text.replace(/`+[\d.]*/, "")
          .replace("*^", "e"),
      );
    if (kind === "string") return this.text();
    if (this.take("(")) return this.group();
    if (this.take("-")) return this.negation();
    if (this.take("+")) return this.expression(P.NEGATION);
    if (this.take("!")) return this.prefixed("not", P.NOT);
    if (this.take("{")) return this.list();
    if (text[0] === "_") return this.blank(undefined);
    if (text[0] !== "#") throw this.unexpected("a term");
    this.position++;
    if (this.token.kind === "name" && this.touches()) throw this.fault("A slot with a name is not read.");
    return call(text[1] === "#" ? "SlotSequence" : "Slot", [number(text.replace(/^#+/, "") || "1")]);
  }

  /** Whether there is no space before the token in hand. */
  private touches(): boolean {
    return this.token.start === this.peek(-1).end;
  }

  private named(): Reading {
    const { text: name, own } = this.next();
    if (this.is("[") && !this.is("[", 1)) return this.called(name, own);
    if (this.is("(") && name.length > 1 && (MATHEMATICA_NAMES.isFunction(name) || LATEX_NAMES.isFunction(name))) {
      throw this.fault("A call takes square brackets.", "write it as in Sin[x]");
    }
    if (this.token.text[0] === "_" && this.token.kind === "mark" && this.touches()) return this.blank(symbol(name));
    return symbol(own ? name : (MATHEMATICA_NAMES.headOf(name, 0) ?? name));
  }

  /** A pattern, such as `x_`, `x_Integer` or `a_.`. */
  private blank(name: Term | undefined): Term {
    const { text } = this.next();
    const head = BLANKS[text.lastIndexOf("_")];
    if (!head || (this.token.kind === "number" && this.touches())) {
      throw this.fault("In Mathematica, _ makes a pattern.", "write x1 or Subscript[x, 1]", this.peek(-1));
    }
    const optional = text.endsWith(".");
    const blank = call(
      head,
      this.token.kind === "name" && this.touches() && !optional ? [symbol(this.next().text)] : [],
    );
    const pattern = name ? call("Pattern", [name, blank]) : blank;
    return optional ? call("Optional", [pattern]) : pattern;
  }

  private text(): Term {
    let closed = false;
    const value = this.token.text.slice(1).replace(/\\:[\da-f]{4}|\\[^]|"/gi, (escape) => {
      if (escape.length > 2) return String.fromCharCode(parseInt(escape.slice(2), 16));
      closed = escape === '"';
      return closed ? "" : (ESCAPES[escape[1]] ?? escape);
    });
    if (!closed) throw this.fault("This string is never closed.");
    this.position++;
    return string(value);
  }

  private *called(name: string, own = false): Descent<Term> {
    this.position++;
    const operands = yield* this.items("]");
    if (own) return call(name, operands);
    // Brackets keep a plain subscript from becoming a part of the name.
    if (name === "Subscript" && operands.length === 2 && this.is(")", -2)) return call("index", operands);
    const spelled = name === "Symbol" && operands.length === 1 ? operands[0].value : undefined;
    if (spelled === undefined) return callOf(name, operands);
    const text = isName(spelled) ? spelledOut(spelled.replace(/^Global`(?=[^`]+$)/, "")) : spelled;
    if (!this.is("[") || this.is("[", 1)) return symbol(text);
    this.position++;
    return call(text, yield* this.items("]"));
  }

  /** Arguments after what is no plain name, or a part in double brackets. */
  *bracketed(left: Term): Descent<Term> {
    this.position++;
    if (!this.take("[")) return applied(left, yield* this.items("]"));
    const indexes = yield* this.items("]");
    this.expect("]", 'a second "]"');
    return call("Part", [left].concat(indexes));
  }

  *juxtaposed(left: Term): Descent<Term> {
    if (this.token.kind === "number" && this.peek(-1).kind === "number" && this.touches()) {
      throw this.unexpected("an operator");
    }
    if (this.isExponent())
      throw this.fault("In Mathematica, this e is a factor.", "write a power of ten, as in 1.5*^-7");
    return call("*", [left, yield this.expression(P.NEGATION)]);
  }

  /** Whether the name in hand is the e of `1.5e-7` or `1e5`, as other programs write their numbers. */
  private isExponent(): boolean {
    const [digits, { text, end }] = [this.peek(-1), this.token];
    if (digits.kind !== "number" || !this.touches() || !/^1$|\./.test(digits.text)) return false;
    const signed =
      (this.is("-", 1) || this.is("+", 1)) && this.peek(2).kind === "number" && this.peek(2).start === end + 1;
    return (signed ? /^[eE]$/ : /^[eE]\d+$/).test(text);
  }

  private *group(): Descent<Term> {
    const term = yield this.expression(P.LOOSEST);
    this.expect(")");
    return term;
  }

  private *list(): Descent<Term> {
    return list(yield* this.items("}"));
  }

  private *items(closer: string): Generator<Descent<Term>, Term[], Term> {
    const items: Term[] = [];
    if (this.take(closer)) return items;
    do items.push(yield this.expression(P.LOOSEST));
    while (this.take(","));
    this.expect(closer, `an operator, "," or "${closer}"`);
    return items;
  }
}

/** Whether Mathematica has a symbol of this name. The writer also puts other names in `Symbol["…"]`, which stay as they are. */
function isName(text: string): boolean {
  return /^[\p{L}$][\p{L}\p{M}\d$`]*$/u.test(text.replace(new RegExp(GREEK, "g"), "a"));
}

function applied(callee: Term, operands: Term[]): Term {
  // InputForm writes f'' as Derivative[2][f].
  const order = callee.head === "Derivative" && callee.arity === 1 ? callee.first!.label : undefined;
  if (order?.kind === NUMBER && /^[1-4]$/.test(order.name) && operands.length === 1) {
    return Array.from({ length: Number(order.name) }).reduce<Term>((term) => call("prime", [term]), operands[0]);
  }
  return callee.name === undefined ? call("apply", [callee].concat(operands)) : callOf(callee.name, operands);
}

/** InputForm writes `a < b <= c` as `Inequality[a, Less, b, LessEqual, c]`. */
function inequality(parts: Term[]): Term | undefined {
  if (parts.length % 2 === 0) return undefined;
  let chain: Term | undefined;
  for (let i = 1; i < parts.length; i += 2) {
    const relation = parts[i].name ?? "";
    if (!/^(?:(?:Less|Greater)(?:Equal)?|Equal|Unequal)$/.test(relation)) return undefined;
    const pair = MATHEMATICA_NAMES.call(relation, [parts[i - 1], parts[i + 1]]);
    chain = chain ? call("and", [chain, pair]) : pair;
  }
  return chain;
}

/** The term for `name[operands]`. Some functions take their operands in another order, or in another shape. */
function callOf(name: string, operands: Term[]): Term {
  const [a, b] = operands;
  if (name === "List") return list(operands);
  if (operands.length === 1) {
    if (name === "Log10" || name === "Log2") return call("log", [a, number(name.slice(3))]);
    if (name === "CubeRoot") return call("root", [a, number("3")]);
  } else if (operands.length === 2) {
    if (name === "Log") return call("log", [b, a]);
    if (name === "ArcTan") return call("arctan2", [b, a]);
    if (name === "Limit" && b.head === "Rule" && b.arity === 2) return call(name, [a, b.first!, b.second!]);
    if (
      name === "Subscript" &&
      a.name !== undefined &&
      /^[\p{L}\d]+$/u.test(b.name ?? (b.arity > 0 ? "" : String(b)))
    ) {
      return symbol(`${a.name}_${b.label.name}`);
    }
  }
  const chain = name === "Inequality" ? inequality(operands) : undefined;
  if (chain) return chain;
  if (name === "Subscript" && b) return call("index", operands);
  if (name === "Piecewise" && a?.label.kind === LIST && operands.length <= 2) {
    const otherwise = b?.name === "Undefined" ? [] : [list([b ?? number("0"), symbol("true")])];
    return call(name, a.childArray().concat(otherwise));
  }
  return MATHEMATICA_NAMES.call(name, operands);
}
