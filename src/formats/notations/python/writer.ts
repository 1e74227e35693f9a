// Writes formulas as SymPy's text. It means the same to `sympify` as it does in a program that imports SymPy's names.
import { call, list, symbol } from "../../../dag/build";
import { quote } from "../../../dag/error";
import { CALL, LIST, NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { Arrays, isMatrix } from "../arrays";
import { MATHEMATICA_NAMES } from "../names";
import * as P from "../precedence";
import { enclosed, type Form, form, infix, operand, type Piece, Printer, SIGNS } from "../printer";
import { calculusForm, countersIn, withTuples } from "./calculus";
import { PlainValues } from "./plain-values";
import { isName, isPlainName, spellFunction, spellNumber, spellSymbol } from "./spelling";
import { MODULES } from "./words";

const ARITHMETIC = new Set(["+", "-", "*", "/", "^", "matmul", "lshift", "rshift"]);

const isList = (term: Term): boolean => term.label.kind === LIST;

export class PythonPrinter extends Printer {
  protected readonly signs = { ...SIGNS, "*": "*", "/": "/", "%": " % ", "^": "**" };
  private readonly values = new PlainValues();
  private arrays: Arrays | undefined;
  private counters: ReadonlySet<string> | undefined;

  /** In a sum over `k`, the symbol `a_k` would be a constant to SymPy. */
  protected symbol(name: string): string {
    const [, base, subscript] = (name.includes("_") && /^([^_]+)_(\p{L}+)$/u.exec(name)) || [];
    if (base === undefined) return spellSymbol(name);
    const counters = (this.counters ??= countersIn(this.root));
    const indexes = counters.has(subscript) ? [subscript] : [...subscript];
    const counts = indexes.every((index) => counters.has(index));
    return counts ? `Indexed(${quote(base)}, ${indexes.map(spellSymbol).join(", ")})` : spellSymbol(name);
  }

  protected string(value: string): string {
    return quote(value);
  }

  protected override number(text: string): Form {
    return super.number(spellNumber(text));
  }

  protected list(items: Term[]): Form {
    return enclosed(["["], items, "]");
  }

  protected special(head: string, operands: Term[]): Form | undefined {
    if (ARITHMETIC.has(head)) return this.arithmetic(head, operands);
    return (
      this.logic(head, operands) ?? reshaped(head, operands) ?? calculusForm(head, operands) ?? postfix(head, operands)
    );
  }

  /** Python's `==`, `and`, `not`, `if` and chains of comparisons decide at once, where SymPy's build a formula. */
  private logic(head: string, operands: Term[]): Form | undefined {
    const [a, b, c] = operands;
    switch (`${head}/${operands.length}`) {
      case "=/2":
      case "==/2":
        return this.equation("Eq", a, b);
      case "!=/2":
        return this.equation("Ne", a, b);
      case "and/2":
        return infix(a, " & ", b, P.BIT_AND);
      case "or/2":
        return infix(a, " | ", b, P.BIT_OR);
      case "not/1":
        return this.values.isPlain(a) ? undefined : form(P.NEGATION, "~", operand(a, P.POSTFIX));
      case "iff/2":
        return enclosed(["Equivalent("], operands, ")");
      case "if/3":
        return withTuples("Piecewise", [], branchesOf(a, b, c));
    }
    return head === "Piecewise" && operands.every(isList) ? withTuples(head, [], operands) : undefined;
  }

  /** SymPy takes a symbol for a number, and so finds at once that it equals no matrix, tuple or truth value. */
  private equation(name: string, a: Term, b: Term): Form {
    const arrays = (this.arrays ??= new Arrays(this.root, (term) => isList(term) || isMatrix(term)));
    const isScalar = (side: Term): boolean => !arrays.givesArray(side) && !/^(?:true|false)$/.test(side.name ?? "");
    return withTuples(name, [], [a, b], isScalar(a) === isScalar(b) ? ")" : ", evaluate=False)");
  }

  private arithmetic(head: string, operands: Term[]): Form | undefined {
    const [a, b] = operands;
    if (operands.length !== 2) return undefined;
    if (this.values.wouldRound(head, a, b)) return enclosed([head === "/" ? "Rational(" : "Pow("], operands, ")");
    if (head === "matmul") return infix(a, " @ ", b, P.PRODUCT);
    if (head === "lshift" || head === "rshift") return infix(a, head === "lshift" ? " << " : " >> ", b, P.SHIFT);
    if (head === "^" || !(isList(a) || isList(b))) return undefined;
    // Python would join two lists, and repeat one that is multiplied.
    const [left, right] = operands.map((term) => (isList(term) ? call("Array", [term]) : term));
    return infix(left, this.signs[head as "+"], right, head === "+" || head === "-" ? P.SUM : P.PRODUCT);
  }

  protected call(head: string, operands: Term[]): Form {
    const { pieces } = enclosed([spellFunction(head, operands) + "("], operands, ")");
    return {
      precedence: P.ATOM,
      pieces: pieces.flatMap((piece) => (typeof piece === "string" ? piece : argument(piece.term))),
    };
  }
}

/** The pairs of a `Piecewise` for an `if`, and for each further one in its last operand. */
function branchesOf(condition: Term, value: Term, otherwise: Term): Term[] {
  const branches = [list([value, condition])];
  for (; otherwise.head === "if" && otherwise.arity === 3; otherwise = otherwise.child(2)) {
    branches.push(list([otherwise.second!, otherwise.first!]));
  }
  return [...branches, list([otherwise, symbol("true")])];
}

/** The functions that SymPy has under another name, or with other operands. */
function reshaped(head: string, operands: Term[]): Form | undefined {
  const [a, b, c, d] = operands;
  // A third operand of SymPy's gcd is the variable of a polynomial.
  if ((head === "gcd" || head === "lcm") && operands.length > 2 && operands.every((term) => term.head !== "keyword")) {
    return form(P.ATOM, operand(operands.reduce((left, right) => call(head, [left, right]))));
  }
  switch (`${head}/${operands.length}`) {
    case "log/1":
    case "log10/1":
      return form(P.ATOM, "log(", operand(a), ", 10)");
    case "log2/1":
      return form(P.ATOM, "log(", operand(a), ", 2)");
    case "degree/1":
      return enclosed(["rad("], operands, ")");
    case "ProductLog/2":
      return enclosed(["LambertW("], [b, a], ")");
    case "Hypergeometric2F1/4":
      return enclosed(["hyper("], [list([a, b]), list([c]), d], ")");
    case "Function/2":
    case "Lambda/2":
      return form(P.ATOM, ...withTuples("Lambda", [], [a], ", ").pieces, operand(b), ")");
  }
  return undefined;
}

/** Attributes, indexes, and calls of what is no name. */
function postfix(head: string, operands: Term[]): Form | undefined {
  const [a, b] = operands;
  if (head === "attribute" && operands.length === 2) {
    if (!isName(b.name ?? "") || a.label.kind === NUMBER || MODULES.has(a.name ?? "")) return undefined;
    return form(P.POSTFIX, owner(a), "." + b.name);
  }
  if (head === "index" && b && !MATHEMATICA_NAMES.isFunction(a.name ?? "")) {
    return enclosed([owner(a), "["], operands.slice(1), "]");
  }
  if (head !== "apply" || a?.label.kind !== CALL) return undefined;
  return enclosed([operand(a, P.POSTFIX), "("], operands.slice(1), ")");
}

/** The `S` of `S.Half` and the `beta` of `beta[0]` are objects, and cannot be symbols. */
function owner(term: Term): Piece {
  return term.name !== undefined && isPlainName(term.name) ? term.name : operand(term, P.POSTFIX);
}

function argument(term: Term): Form["pieces"] {
  const keyword =
    term.label.kind === CALL && term.head === "keyword" && term.arity === 2 && isName(term.first!.name ?? "");
  return keyword ? [term.first!.name + "=", operand(term.second!)] : [operand(term)];
}
