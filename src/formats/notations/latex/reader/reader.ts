// Mathematics as people type it in LaTeX. Where a text has two likely meanings, it is refused.
import { call } from "../../../../dag/build";
import type { Spot } from "../../../../dag/error";
import { NUMBER } from "../../../../dag/label";
import { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import type { Operator, Reading } from "../../parser";
import { tokensOf } from "../lexer/lexer";
import { joinRows } from "../lexer/rows";
import type { LatexToken } from "../lexer/token";
import { INFIXES, isStatement } from "../marks";
import { isVector, mayBeVector } from "../vectors";
import { enumeration } from "./enumeration";
import { applied, combinesFunctions, isCallable } from "./functions";
import { primary } from "./operands";
import { LatexParser } from "./parser";
import { postfixes } from "./scripts";
import * as P from "../../precedence";

type Rule = Operator<LatexReader>;

const OPERATORS = new Map<string, Rule>();
for (const [mark, { head, precedence, negated }] of INFIXES) {
  const run = precedence === P.COMPARISON || precedence === P.CHOICE ? "chain" : undefined;
  OPERATORS.set(mark, { head, precedence, run, build: negated ? negation(head) : undefined });
}
const special = (head: string, precedence: number, read: Rule["read"]): Rule => ({ head, precedence, read });
const JUXTAPOSITION = special("*", P.PRODUCT, (reader, left) => reader.juxtaposed(left));
const QUOTIENT = special("/", P.PRODUCT, (reader, left) => reader.quotient(left));
const VECTOR_PRODUCT = special("dot", P.PRODUCT, (reader, left) => reader.vectorProduct(left));
const POSSIBLE_VECTOR_PRODUCT = special("*", P.PRODUCT, (reader, left) => reader.possibleVectorProduct(left));
const RATIO = special("ratio", P.RATIO, (reader, left) => reader.ratio(left));
const MODULUS = special("pmod", P.MODULUS, (reader, left) => reader.modulus(left));
const CONNECTIVE = (precedence: number): Rule =>
  special("", precedence, (reader, left) => reader.connective(left, precedence));
const WORDS: Record<string, Rule> = { and: CONNECTIVE(P.AND), or: CONNECTIVE(P.OR) };
const DELIMITERS = new Map([
  ["$", "$"],
  ["\\(", "\\)"],
  ["\\[", "\\]"],
]);

function negation(head: string): Rule["build"] {
  return (left, right) => (head === "=" ? call("!=", [left, right]) : call("not", [call(head, [left, right])]));
}

/** Reads LaTeX from `at` to the end of its text. */
export function readLatex(at: Spot): Term {
  const reader = new LatexReader(at, joinRows(tokensOf(at)));
  return reader.all(reader.formula(undefined));
}

/** Reads one row of the document's text at `at`. If it starts with a relation, `left` is the left side of that. */
export function readRow(at: Spot, tokens: LatexToken[], left: Term | undefined, place: (offset: number) => Spot): Term {
  const reader = new LatexReader(at, tokens);
  reader.place = place;
  return reader.all(reader.formula(left));
}

class LatexReader extends LatexParser {
  /** Whether a bar that was taken to close may as well have opened, as the second one in `|2|x|-1|`. */
  private barInDoubt = false;

  *formula(left: Term | undefined): Descent<Term> {
    const closer = this.token.kind === "mark" ? DELIMITERS.get(this.token.text) : undefined;
    if (closer) this.position++;
    const doubled = closer === "$" && this.take("$");
    const term = yield this.statement(left);
    if (closer) this.expect(closer);
    if (doubled) this.expect("$");
    while (this.takePunctuation());
    return term;
  }

  private takePunctuation(): boolean {
    return this.take(",") || this.take(".") || this.take(";") || this.take("?");
  }

  private atEnd(): boolean {
    const { kind, text } = this.token;
    return kind === "end" || kind === "finish" || (kind === "mark" && /^(?:[}$]|\\[)\]])$/.test(text));
  }

  *statement(first?: Term): Descent<Term> {
    const [items, starts] = [[yield this.expression(P.LOOSEST, first)], [this.tokens[0]]];
    let commas = true;
    while (!this.atEnd()) {
      const { position } = this;
      const comma = this.is(",") || this.is(";");
      while (this.takePunctuation());
      const broken = this.take("\\\\");
      if (this.atEnd()) break;
      if (!comma && !broken && (!this.token.wide || !isStatement(items[items.length - 1]))) {
        this.position = position;
        break;
      }
      commas &&= comma;
      starts.push(this.token);
      items.push(yield this.expression(P.LOOSEST));
    }
    return items.length === 1 ? items[0] : enumeration(this, items, starts, commas);
  }

  primary(): Reading {
    return primary(this);
  }

  operand(): Reading {
    const { kind, text } = this.token;
    if (kind === "mark") {
      if (this.take("-")) return this.negation();
      if (this.take("+")) return this.expression(P.NEGATION);
      if (this.take("\\pm") || this.take("\\mp")) return this.prefixed(text.slice(1), P.NEGATION);
      if (this.take("\\neg")) return this.prefixed("not", P.NOT);
    }
    const reading = this.primary();
    return reading instanceof Term && !this.isScript() ? reading : this.completed(reading, kind === "accent");
  }

  private *completed(reading: Reading, accented: boolean): Descent<Term> {
    let term = reading instanceof Term ? reading : yield reading;
    const composed = term === this.bracketed && combinesFunctions(term);
    if (accented || (composed && this.is("("))) term = yield applied(this, term, composed || isCallable(term));
    return this.isScript() ? yield postfixes(this, term) : term;
  }

  protected operator(left: Term, previous: Rule | undefined, floor: number): Rule | undefined {
    if (floor > P.PRODUCT) return undefined;
    const { kind, text } = this.token;
    if (kind === "mark") {
      if (
        text === "\\pmod" ||
        text === "\\mod" ||
        (text === "\\bmod" && this.scope.hasCongruence) ||
        this.startsModulus()
      )
        return MODULUS;
      if (text === "and" || text === "or") return WORDS[text];
      if (text === "," && (this.is("and", 1) || this.is("or", 1)) && isStatement(left) && floor <= P.AND)
        return WORDS[this.peek(1).text];
      if (text === "\\not" && INFIXES.get(this.peek(1).text)?.precedence === P.COMPARISON && floor <= P.COMPARISON) {
        this.position++;
        const { head } = INFIXES.get(this.token.text)!;
        this.scope.hasCongruence ||= head === "equiv";
        return { ...OPERATORS.get(this.token.text)!, build: negation(head) };
      }
      const rule = OPERATORS.get(text);
      if (rule) return rule.precedence < floor ? rule : this.checked(rule, left, previous, floor);
    }
    if (!this.startsFactor()) return undefined;
    if (previous?.precedence === P.PRODUCT && !/^(?:[*/]|dot)$/.test(previous.head)) {
      throw this.fault("It is not clear whether this is a part of the operand before it.", "add brackets");
    }
    if (this.is("\\dots") && left.label.kind === NUMBER)
      throw this.fault("These dots may be a range, digits or factors.");
    return JUXTAPOSITION;
  }

  /** The rule for the mark in hand, unless what stands around it leaves its meaning in doubt. */
  private checked(rule: Rule, left: Term, previous: Rule | undefined, floor: number): Rule | undefined {
    const { text, wide } = this.token;
    const doubt = (reason: string): Error => this.fault(reason, "add brackets");
    if (this.scope.closer === "\\}" && (text === ":" || text === "\\mid")) return undefined;
    if (rule.precedence === P.RATIO) return RATIO;
    if (rule.precedence === P.COMPARISON) {
      this.scope.hasCongruence ||= text === "\\equiv";
      if (previous === MODULUS && isStatement(left))
        throw doubt("It is not clear what the modulus before this is for.");
      if (previous?.head === "ratio" && /^\\(?:to|mapsto)$/.test(text))
        throw this.fault("A function's signature is not read.");
    } else if (rule.precedence === P.SUM) {
      // In `x = 1 \quad -y = 2`, the sign starts another formula.
      if (wide && text === "-" && (floor > P.COMPARISON || isStatement(left)) && this.lastRelation > this.position)
        return undefined;
      if (previous === MODULUS) throw doubt("It is not clear whether this is a part of the modulus.");
    } else if (rule.precedence === P.PRODUCT) {
      if (previous === MODULUS || (text === "\\bmod" && floor > P.SUM))
        throw doubt("It is not clear what this modulus is for.");
      if (rule.head === "/") return QUOTIENT;
      if (text === "\\times" && previous === VECTOR_PRODUCT && left.head === "dot")
        throw doubt("It is not clear which product comes first.");
      if ((text === "\\cdot" || text === "\\times") && isVector(left)) return VECTOR_PRODUCT;
      if ((text === "\\cdot" || text === "\\times") && mayBeVector(left)) return POSSIBLE_VECTOR_PRODUCT;
      if (text === "\\circ" && this.peek(1).kind === "letter" && this.is("(", 2))
        throw doubt("It is not clear which function takes these arguments.");
    } else if (rule.precedence === P.LOOSEST && isStatement(left)) {
      throw this.fault(`TeX puts all that stands before ${text} above the line.`, "add braces");
    }
    return rule;
  }

  juxtaposed(left: Term): Reading {
    if (this.is("|") && this.barInDoubt && !this.is("|", -1) && (this.is("-", 1) || this.is("+", 1))) {
      throw this.fault("It is not clear which of these bars belong together.", "write \\left| and \\right|");
    }
    this.barInDoubt ||= this.is("|", -1) && !this.is("|");
    return this.times(left);
  }

  /** After a slash, a product without a sign may lie above or below it. Only `AB/CD` and `dy/dx` are beyond doubt. */
  *quotient(left: Term): Descent<Term> {
    this.position++;
    const { run } = this.token;
    if (this.isDifferential() && left.head === "*" && left.first!.name === "d" && (run?.length ?? 2) === 2) {
      this.position++;
      const variable = yield this.expression(P.NEGATION);
      if (variable.name !== undefined) return call("D", [left.second!, variable]);
      throw this.fault("This derivative cannot be read.", "write \\frac{dy}{dx}", this.peek(-1));
    }
    let right = yield this.expression(P.NEGATION);
    if (run !== undefined && /^[A-Z]{2}$/.test(run) && right.name === run[0]) right = yield this.times(right);
    if (this.startsFactor() && this.token.kind !== "word" && this.token.kind !== "text" && !this.is("\\dots")) {
      throw this.fault("It is not clear whether this is a part of the divisor.", "write \\frac, or add brackets");
    }
    return call("/", [left, right]);
  }

  /** `a : b : c` is one ratio of three parts. */
  *ratio(first: Term): Descent<Term> {
    const parts = [first];
    while (this.take(":")) parts.push(yield this.expression(P.SUM));
    return call("ratio", parts);
  }

  /** Between two vectors, `\cdot` is `dot` and `\times` is `cross`. */
  *vectorProduct(left: Term): Descent<Term> {
    const head = this.next().text === "\\cdot" ? "dot" : "cross";
    const right = yield this.factors();
    const isGrid = ({ head, first }: Term): boolean => head === "Matrix" && first!.arity > 1 && first!.first!.arity > 1;
    const vectors =
      (isVector(right) || mayBeVector(right) || left.name === "nabla") && !(head === "cross" && isGrid(left));
    return call(vectors ? head : "*", [left, right]);
  }

  /** After `\hat{n}`, the sign is a vectors' product only if a plain vector follows. Otherwise it nests as usual. */
  *possibleVectorProduct(left: Term): Descent<Term> {
    const head = this.next().text === "\\cdot" ? "dot" : "cross";
    let right = yield this.expression(P.NEGATION);
    let product = call("*", [left, right]);
    while (this.startsFactor()) {
      right = yield this.times(right);
      product = call("*", [product, right.second!]);
    }
    return isVector(right) ? call(head, [left, right]) : product;
  }

  /** `\pmod{n}`, `\mod n` or `(\text{mod } n)`, which qualify all that stands before them. */
  *modulus(left: Term): Descent<Term> {
    const bracketed = this.take("(");
    const { text } = this.next();
    const reading = bracketed
      ? this.within(")", this.expression(P.SUM))
      : text === "\\pmod"
        ? this.argument()
        : this.factors();
    const term = call("pmod", [left, yield reading]);
    if (this.startsFactor() || this.isScript()) throw this.unexpected("the end of the modulus", "put it in braces");
    return term;
  }

  /** `\text{ or }` joins two statements or two values. In `x = 1 \text{ or } 2` it has one of each. */
  *connective(left: Term, precedence: number): Descent<Term> {
    this.take(",");
    const token = this.next();
    const right = yield this.expression(precedence + 1);
    const listed = left.head === token.text;
    if (!listed && isStatement(left) !== isStatement(right))
      throw this.fault(`It is not clear what this "${token.text}" joins.`, undefined, token);
    return call(token.text, [left, right]);
  }
}
