// Writes formulas as LaTeX that needs only amsmath and amssymb.
import { fold } from "../../../../dag/fold";
import type { Term } from "../../../../dag/term";
import { decimal } from "../../parser";
import { enclosed, type Form, form, infix, operand, type Piece, Printer, SIGNS } from "../../printer";
import { ACCENTS } from "../commands";
import { INFIXES, isStatement } from "../marks";
import { isVector } from "../vectors";
import { calculusForm } from "./calculus";
import { productSign, raisesName } from "./products";
import { isCall, isLetterSymbol, OPEN_ENDED } from "./shapes";
import { spellFunction, spellString, spellSymbol } from "./spelling";
import { structureForm } from "./structures";
import * as P from "../../precedence";

/** By head and number of operands. */
const FENCES = new Map([
  ["abs/1", ["\\left|", "\\right|"]],
  ["norm/1", ["\\left\\|", "\\right\\|"]],
  ["floor/1", ["\\left\\lfloor ", "\\right\\rfloor"]],
  ["ceil/1", ["\\left\\lceil ", "\\right\\rceil"]],
  ["sqrt/1", ["\\sqrt{", "}"]],
  ["brackets/2", ["\\left[", "\\right]"]],
  ["closed_open/2", ["\\left[", "\\right)"]],
  ["open_closed/2", ["\\left(", "\\right]"]],
  ["angle_brackets/1", ["\\left\\langle ", "\\right\\rangle"]],
  ["angle_brackets/2", ["\\left\\langle ", "\\right\\rangle"]],
]);
const POSTFIXES = new Map([
  ["!", "!"],
  ["factorial2", "!!"],
  ["percent", "\\%"],
  ["prime", "'"],
  ["degree", "^{\\circ}"],
  ["transpose", "^{\\top}"],
  ["dagger", "^{\\dagger}"],
]);
const WIDE_ACCENTS = new Map([
  ["bar", "overline"],
  ["vec", "overrightarrow"],
  ["hat", "widehat"],
]);
const NEEDS_PACKAGE = /^(?:cancel|overarc|mathscr)$/;
const TALL = /^(?:\/|binomial|Sum|Product|Integrate|D|PartialD|Matrix|Piecewise|if)$/;

export class LatexPrinter extends Printer {
  protected readonly signs = {
    ...SIGNS,
    or: " \\lor ",
    and: " \\land ",
    "=": " = ",
    "!=": " \\ne ",
    "<=": " \\le ",
    ">=": " \\ge ",
  };

  /** The nodes that need brackets which grow. */
  private readonly tall = new Set<Term>();

  override print(root: Term): string {
    fold<boolean, Term>(root, (term, below) => {
      const tall = below.includes(true) || TALL.test(term.head ?? "");
      if (tall) this.tall.add(term);
      return tall;
    });
    return super.print(root);
  }

  protected override parentheses(term: Term): readonly [string, string] {
    return this.tall.has(term) ? ["\\left(", "\\right)"] : ["(", ")"];
  }

  protected symbol(name: string, term: Term): string {
    return spellSymbol(name, term);
  }

  protected string(value: string, term: Term): string {
    return spellString(value, term);
  }

  protected override number(text: string): Form {
    const [digits, power] = decimal(text).label.name.split(/e/i);
    return power === undefined ? super.number(digits) : form(P.PRODUCT, `${digits} \\cdot 10^{${Number(power)}}`);
  }

  protected list(items: Term[], term: Term): Form {
    const [open, close] = this.parentheses(term);
    return enclosed([open], items, (items.length === 1 ? "," : "") + close);
  }

  protected call(head: string, operands: Term[], term: Term): Form {
    return this.applied([spellFunction(head, term)], operands, term);
  }

  private applied(callee: Piece[], operands: Term[], term: Term): Form {
    const [open, close] = this.parentheses(term);
    // As a base it goes in brackets: \ln(x + 1)^2 could be the logarithm of a square.
    return { ...enclosed([...callee, open], operands, close), precedence: P.POWER };
  }

  protected special(head: string, operands: Term[], term: Term): Form | undefined {
    const [a, b] = operands;
    const fence = FENCES.get(`${head}/${operands.length}`);
    // Bars around a matrix would read as its determinant.
    if (fence && !(head === "abs" && a.head === "Matrix") && !isStatement(a)) {
      return enclosed([fence[0]], operands, fence[1]);
    }
    if (head === "braket" && operands.length === 3) {
      // The braces keep a sign or a bar within one of the parts from being taken for more.
      const part = (inner: Term): Piece[] =>
        isLetterSymbol(inner) ? [operand(inner)] : ["{", operand(inner, P.PRODUCT), "}"];
      const [bra, operator, ket] = operands.map(part);
      return form(
        P.ATOM,
        "\\left\\langle ",
        ...bra,
        " \\middle| ",
        ...operator,
        " \\middle| ",
        ...ket,
        " \\right\\rangle",
      );
    }
    if (head === "apply" && a) return this.application(a, operands.slice(1), term);
    const simple =
      operands.length === 1 ? unary(head, a) : operands.length === 2 ? this.binary(head, a, b, term) : undefined;
    return simple ?? calculusForm(head, operands) ?? structureForm(head, operands);
  }

  private binary(head: string, a: Term, b: Term, term: Term): Form | undefined {
    switch (head) {
      case "*":
        return infix(a, productSign(a, b), b, P.PRODUCT);
      case "/":
        return form(P.POWER, "\\frac{", operand(a), "}{", operand(b), "}");
      case "%":
        // In brackets wherever it is an operand, since near an \equiv it would read as the modulus of that.
        return form(P.LOOSEST, operand(a, P.NEGATION), " \\bmod ", operand(b, P.POWER));
      case "^":
        return this.power(a, b);
      case "root":
        return form(P.ATOM, "\\sqrt[", ...(b.arity > 0 ? ["{", operand(b), "}"] : [operand(b)]), "]{", operand(a), "}");
      case "binomial":
        return form(P.ATOM, "\\binom{", operand(a), "}{", operand(b), "}");
      case "log":
        return this.applied(["\\log_{", operand(b), "}"], [a], term);
      case "pmod":
        return form(P.AND, operand(a, P.COMPARISON), " \\pmod{", operand(b), "}");
      case "dot":
      case "cross":
        if (!isVector(a) || !isVector(b) || (head === "cross" && a.head === "Matrix")) return undefined;
        return form(OPEN_ENDED, operand(a, P.POWER), head === "dot" ? " \\cdot " : " \\times ", operand(b, P.POWER));
      case "radix":
        return /^\d+$/.test(a.value ?? "") ? form(P.FACTORIAL, `${a.value}_{`, operand(b), "}") : undefined;
      case "superscript":
        return /^[-+*]$/.test(b.value ?? "") ? form(P.POWER, operand(a, P.ATOM), `^{${b.value}}`) : undefined;
    }
    return namedOperator(head, a, b);
  }

  private power(base: Term, exponent: Term): Form {
    if (raisesName(base, exponent)) {
      return this.applied([spellFunction(base.head!, base), `^{${exponent.label.name}}`], [base.first!], base);
    }
    // A second pair of braces keeps a vector's T from reading as its transpose, and \mu\nu as a tensor's indexes.
    const guarded = exponent.name === "T" ? isVector(base) : startsWithMu(exponent);
    return form(P.POWER, operand(base, P.ATOM), guarded ? "^{{" : "^{", operand(exponent), guarded ? "}}" : "}");
  }

  /** `f^{-1}(x)` and `y''(x)`. */
  private application(callee: Term, operands: Term[], term: Term): Form | undefined {
    if (isCall(callee, "inverse", 1) && /^[fgh]$/.test(callee.first!.name ?? "")) {
      return this.applied([operand(callee.first!), "^{-1}"], operands, term);
    }
    let base = callee;
    for (let primes = 0; primes < 4 && isCall(base, "prime", 1); primes++) base = base.first!;
    return base !== callee && isLetterSymbol(base) ? this.applied([operand(callee)], operands, term) : undefined;
  }
}

function startsWithMu(product: Term): boolean {
  return isCall(product, "*", 2) && product.first!.name === "mu";
}

function unary(head: string, a: Term): Form | undefined {
  if (head === "not") return form(P.NOT, "\\neg ", operand(a, P.POWER));
  if (head === "pm" || head === "mp") return form(P.SUM, `\\${head} `, operand(a, P.POWER));
  if (head === "Delta" && isLetterSymbol(a)) return form(P.POWER, "\\Delta ", operand(a));
  const postfix = POSTFIXES.get(head);
  if (postfix)
    return form(P.FACTORIAL, operand(a, head === "prime" && isCall(a, head, 1) ? P.FACTORIAL : P.ATOM), postfix);
  if (ACCENTS.get(head) !== head || NEEDS_PACKAGE.test(head)) return undefined;
  return form(P.ATOM, `\\${(a.arity > 0 && WIDE_ACCENTS.get(head)) || head}{`, operand(a), "}");
}

/** The operators that have a command, such as `\approx`. */
function namedOperator(head: string, a: Term, b: Term): Form | undefined {
  const mark = head === "element" ? "\\in" : head === "ratio" ? ":" : "\\" + head;
  const operator = INFIXES.get(mark);
  if (operator?.head !== head) return undefined;
  const { precedence } = operator;
  const floor = precedence === P.PRODUCT ? P.ATOM : precedence === P.COMPARISON ? P.SUM : precedence + 1;
  return form(Math.min(precedence, OPEN_ENDED), operand(a, floor), ` ${mark} `, operand(b, floor));
}
