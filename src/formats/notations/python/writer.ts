// Writes formulas as SymPy's text.
import { quote } from "../../../dag/error";
import { CALL, NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { MATHEMATICA_NAMES, PYTHON_NAMES } from "../names";
import * as P from "../precedence";
import { enclosed, type Form, form, operand, Printer, SIGNS } from "../printer";
import { CONSTRUCTORS, KEYWORDS, MODULES, NAME } from "./words";

let namePattern: RegExp | undefined;
const isName = (text: string): boolean =>
  (namePattern ??= new RegExp(`^${NAME}$`, "u")).test(text) && !KEYWORDS.has(text);

export class PythonPrinter extends Printer {
  protected readonly signs = { ...SIGNS, or: " or ", and: " and ", "*": "*", "/": "/", "%": " % ", "^": "**" };

  protected symbol(name: string): string {
    const plain = isName(name) && PYTHON_NAMES.headOf(name, 0) === undefined;
    return PYTHON_NAMES.nameOf(name, 0) ?? (plain ? name : `Symbol(${quote(name)})`);
  }

  protected string(value: string): string {
    return quote(value);
  }

  /** Python takes no zero in front of an integer. */
  protected override number(text: string): Form {
    return super.number(text.replace(/^(-?)0+(?=\d)/, "$1"));
  }

  protected list(items: Term[]): Form {
    return enclosed(["["], items, "]");
  }

  protected special(head: string, operands: Term[]): Form | undefined {
    const [a, b, c] = operands;
    switch (`${head}/${operands.length}`) {
      case "not/1":
        return form(P.NOT, "not ", operand(a, P.NOT));
      case "log/1":
        return form(P.ATOM, "log(", operand(a), ", 10)");
      case "if/3":
        return form(P.CHOICE, operand(b, P.OR), " if ", operand(a, P.OR), " else ", operand(c, P.CHOICE));
      case "attribute/2":
        if (!isName(b.name ?? "") || a.label.kind === NUMBER || MODULES.has(a.name ?? "")) return undefined;
        return form(P.POSTFIX, operand(a, P.POSTFIX), "." + b.name);
    }
    if (head === "index" && b && !MATHEMATICA_NAMES.isFunction(a.name ?? "")) {
      return enclosed([operand(a, P.POSTFIX), "["], operands.slice(1), "]");
    }
    if (head !== "apply" || a?.label.kind !== CALL) return undefined;
    return enclosed([operand(a, P.POSTFIX), "("], operands.slice(1), ")");
  }

  protected call(head: string, operands: Term[]): Form {
    const known = operands.length > 0 ? PYTHON_NAMES.nameOf(head, operands.length) : undefined;
    // A lower-case name such as `asin` means in Python what it meant in the term. A call of `Add` is no sum.
    const taken = CONSTRUCTORS.has(head) || (/^[A-Z]/.test(head) && PYTHON_NAMES.isFunction(head));
    const name = known ?? (isName(head) && !taken ? head : `Function(${quote(head)})`);
    const { pieces } = enclosed([name + "("], operands, ")");
    return {
      precedence: P.ATOM,
      pieces: pieces.flatMap((piece) => (typeof piece === "string" ? piece : argument(piece.term))),
    };
  }
}

function argument(term: Term): Form["pieces"] {
  const keyword =
    term.label.kind === CALL && term.head === "keyword" && term.arity === 2 && isName(term.first!.name ?? "");
  return keyword ? [term.first!.name + "=", operand(term.second!)] : [operand(term)];
}
