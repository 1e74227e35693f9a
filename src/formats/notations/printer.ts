// What the writers of LaTeX, Python and Mathematica share: operators, signs, and where parentheses are needed.
import { call } from "../../dag/build";
import { LIST, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import { MAX_NODES, tooManyNodes } from "../../dag/limits";
import { unfoldedSize } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { TextBuffer } from "../../dag/text/text-buffer";
import { cannotHold } from "../output";
import { AND, ATOM, COMPARISON, LOOSEST, NEGATION, OR, POWER, PRODUCT, SUM } from "./precedence";

/** A text, or a term that goes in parentheses if it binds more loosely than `floor`. */
export type Piece = string | { readonly term: Term; readonly floor: number };

/** How one node is written, and how tightly that holds together. */
export interface Form {
  readonly precedence: number;
  readonly pieces: readonly Piece[];
}

export const form = (precedence: number, ...pieces: Piece[]): Form => ({ precedence, pieces });
export const operand = (term: Term, floor: number = LOOSEST): Piece => ({ term, floor });

/** `terms` between two brackets. */
export function enclosed(open: Piece[], terms: readonly Term[], close: string, separator = ", "): Form {
  const pieces = [...open];
  terms.forEach((term, i) => (i > 0 && pieces.push(separator), pieces.push(operand(term))));
  pieces.push(close);
  return { precedence: ATOM, pieces };
}

/** An operator between two operands. A comparison inside another goes in parentheses, or it would read as a chain. */
export function infix(left: Term, sign: string, right: Term, precedence: number): Form {
  const nests = precedence !== POWER && precedence !== COMPARISON;
  // A sign straight after another is hard to read, and in Mathematica `--` is an operator of its own.
  const signed = precedence >= SUM && isSigned(right);
  return form(
    precedence,
    operand(left, precedence + (nests ? 0 : 1)),
    sign,
    operand(right, signed ? ATOM : precedence + 1),
  );
}

function isSigned({ label, arity }: Term): boolean {
  return label.kind === NUMBER ? label.name[0] === "-" : label.name === "-" && arity === 1;
}

/** The operators that most of the notations spell alike. */
export const SIGNS = {
  "=": " == ",
  "!=": " != ",
  "<": " < ",
  "<=": " <= ",
  ">": " > ",
  ">=": " >= ",
  "+": " + ",
  "-": " - ",
};

const PRECEDENCE = new Map([
  ["or", OR],
  ["and", AND],
  ...["=", "==", "!=", "<", "<=", ">", ">="].map((head): [string, number] => [head, COMPARISON]),
  ["+", SUM],
  ["-", SUM],
  ["*", PRODUCT],
  ["/", PRODUCT],
  ["%", PRODUCT],
  ["^", POWER],
]);
/** MathJSON gives these any number of operands. */
const ASSOCIATIVE = new Set(["+", "*", "and", "or"]);

/** Looking for chains no longer than this keeps writing linear. */
const LONGEST_CHAIN = 20;

/** Mathematica gives a chain of `!=` another meaning, so that is left out. */
const isComparison = (term: Term): boolean =>
  term.kind === "call" && term.arity === 2 && /^(?:=|[<>]=?)$/.test(term.head!);

/** Writes one formula. A notation says how it spells each kind of node. */
export abstract class Printer {
  /** The text of each of livedag's infix operators that the notation has, with the spaces around it. */
  protected abstract readonly signs: Readonly<Record<string, string>>;

  /** The formula that is being written. */
  protected root!: Term;

  protected abstract symbol(name: string, term: Term): string;
  protected abstract string(value: string, term: Term): string;
  protected abstract list(items: Term[], term: Term): Form;
  /** A call that has a syntax of its own in the notation. It is tried before the operators. */
  protected abstract special(head: string, operands: Term[], term: Term): Form | undefined;
  /** Any other call. */
  protected abstract call(head: string, operands: Term[], term: Term): Form;

  protected number(text: string): Form {
    return form(text[0] === "-" ? NEGATION : ATOM, text);
  }

  /** The brackets for `term`, where they are not the plain round ones. */
  protected parentheses?(term: Term): readonly [open: string, close: string];

  /** The text of `root`, with each use of a shared node written out. */
  print(root: Term): string {
    if (unfoldedSize(root) > MAX_NODES) {
      throw tooManyNodes("Without its sharing, it", "livedag's own notation keeps all sharing");
    }
    this.root = root;
    const text = new TextBuffer();
    for (let next, pending = [operand(root)]; (next = pending.pop()) !== undefined;) {
      if (typeof next === "string") {
        text.write(next);
        continue;
      }
      const { precedence, pieces } = this.formOf(next.term);
      if (precedence < next.floor) {
        const [open, close] = this.parentheses?.(next.term) ?? ["(", ")"];
        text.write(open);
        pending.push(close);
      }
      for (let i = pieces.length - 1; i >= 0; i--) pending.push(pieces[i]);
    }
    return text.text();
  }

  private formOf(term: Term): Form {
    const { kind, name } = term.label;
    if (kind === SYMBOL) return form(ATOM, this.symbol(name, term));
    if (kind === NUMBER) return this.number(name);
    if (kind === STRING) return form(ATOM, this.string(name, term));
    if (kind === RECORD) throw cannotHold("a record", term, "livedag's own notation holds every term");
    const operands = term.childArray();
    if (kind === LIST) return this.list(operands, term);
    if (operands.length > 2 && ASSOCIATIVE.has(name)) {
      return this.formOf(operands.reduce((left, right) => call(name, [left, right])));
    }
    return this.special(name, operands, term) ?? this.operation(name, operands) ?? this.call(name, operands, term);
  }

  /** `a < b and b <= c` is written `a < b <= c`. A longer chain has its earlier links in `left`. */
  private chained(left: Term, right: Term): Form | undefined {
    const links = [right];
    for (let rest = left; isComparison(links[links.length - 1]); rest = rest.first!) {
      const more = rest.head === "and" && rest.arity === 2;
      const link = more ? rest.second! : rest;
      if (!isComparison(link) || !link.second!.equals(links[links.length - 1].first!)) break;
      if (links.push(link) > LONGEST_CHAIN) break;
      if (more) continue;
      const side = (term: Term): Piece => operand(term, COMPARISON + 1);
      return form(
        COMPARISON,
        side(link.first!),
        ...links.reverse().flatMap((each) => [this.signs[each.head!], side(each.second!)]),
      );
    }
    return undefined;
  }

  private operation(head: string, [left, right, third]: Term[]): Form | undefined {
    if (!left || third) return undefined;
    if (!right) {
      return head === "-" ? form(NEGATION, "-", operand(left, NEGATION + 1)) : undefined;
    }
    const chained = head === "and" && this.chained(left, right);
    if (chained) return chained;
    const precedence = PRECEDENCE.get(head);
    const sign = precedence && this.signs[head === "==" ? "=" : head];
    return sign ? infix(left, sign, right, precedence) : undefined;
  }
}
