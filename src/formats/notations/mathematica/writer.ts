// Writes formulas in Mathematica's InputForm.
import { list, symbol } from "../../../dag/build";
import { quote } from "../../../dag/error";
import { CALL, LIST } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { Arrays, isMatrix } from "../arrays";
import { isVariable } from "../calculus";
import { MATHEMATICA_NAMES, PYTHON_NAMES } from "../names";
import * as P from "../precedence";
import { enclosed, type Form, form, operand, Printer, SIGNS } from "../printer";
import { translated } from "../special-functions";
import { calculusForm } from "./calculus";
import { matrixForm } from "./matrices";

/** The calls that the reader gives another shape, beside those in the table of names. */
const RESHAPED = /^(?:List|Log10|Log2|CubeRoot|Inequality|Subscript|Symbol)$/;

let namePattern: RegExp | undefined;
const isName = (text: string): boolean =>
  (namePattern ??= new RegExp(String.raw`^[\p{L}$][\p{L}\p{M}\d$]*$`, "u")).test(text);
const isPlain = (name: string): boolean => isName(name) && MATHEMATICA_NAMES.headOf(name, 0) === undefined;
const isPair = ({ label, arity }: Term): boolean => label.kind === LIST && arity === 2;

export class MathematicaPrinter extends Printer {
  protected readonly signs = { ...SIGNS, or: " || ", and: " && ", "*": "*", "/": "/", "^": "^" };
  private matrices: Arrays | undefined;

  /** An underscore would make a pattern, so `x_1` has a subscript. */
  protected symbol(name: string): string {
    if (name === "Pi") return "\\[CapitalPi]";
    const known = MATHEMATICA_NAMES.nameOf(name, 0) ?? translated(name, 0, "Mathematica");
    if (known || isPlain(name)) return known ?? name;
    const [, base = "", index] = /^([^_]+)_([^_$]+)$/.exec(name) ?? [];
    if (isPlain(base) && (/^(?:0|[1-9]\d*)$/.test(index) || (isPlain(index) && /^[\p{L}\d]+$/u.test(index)))) {
      return `Subscript[${this.symbol(base)}, ${this.symbol(index).replace(/^Symbol\["(\d+)"\]$/, "$1")}]`;
    }
    return `Symbol[${this.string(name)}]`;
  }

  protected string(value: string): string {
    return quote(value).replace(/\\./g, (escape) => (escape === "\\u" ? "\\:" : escape));
  }

  protected override number(text: string): Form {
    return super.number(text.replace(/e\+?/i, "*^"));
  }

  protected list(items: Term[]): Form {
    return enclosed(["{"], items, "}");
  }

  protected special(head: string, operands: Term[]): Form | undefined {
    if (head === "+" || head === "-" || head === "/") return undefined;
    const onMatrices = matrixForm(head, operands, (this.matrices ??= new Arrays(this.root, isMatrix)));
    if (onMatrices || head === "*" || head === "^") return onMatrices;
    const [a, b, c] = operands;
    switch (`${head}/${operands.length}`) {
      case "not/1":
        return form(P.NOT, "!", operand(a, P.POSTFIX));
      case "!/1":
        return form(P.FACTORIAL, operand(a, P.POSTFIX), "!");
      case "prime/1":
        return form(P.POSTFIX, operand(a, P.POSTFIX), "'");
      case "log/1":
      case "log10/1":
        return enclosed(["Log10["], operands, "]");
      case "log/2":
        return enclosed(["Log["], [b, a], "]");
      case "arctan2/2":
      case "atan2/2":
        return enclosed(["ArcTan["], [b, a], "]");
      case "log2/1":
        return enclosed(["Log2["], operands, "]");
      case "LambertW/2":
        return enclosed(["ProductLog["], [b, a], "]");
      case "degree/1":
      case "rad/1":
        return form(P.PRODUCT, operand(a, P.PRODUCT), "*Degree");
      case "iff/2":
        return enclosed(["Equivalent["], operands, "]");
      case "Subs/3":
        return b.name === undefined
          ? undefined
          : form(P.ATOM, "ReplaceAll[", operand(a), ", ", operand(b), " -> ", operand(c, P.OR), "]");
      case "N/1":
        // The built-in N would give its variable back.
        return isVariable(a) ? enclosed(["Global`N["], operands, "]") : undefined;
    }
    const shaped = calculusForm(head, operands);
    if (shaped) return shaped;
    if (head === "index" && b) {
      // Without the brackets, a plain subscript would read back as a part of the name.
      const plain = !c && a.name !== undefined && b.arity === 0;
      return enclosed(["Subscript[", operand(a), plain ? ", (" : ", "], operands.slice(1), plain ? ")]" : "]");
    }
    if (head === "Piecewise" && a && operands.every(isPair)) {
      const complete = operands.at(-1)!.second!.name === "true";
      const otherwise = complete ? operands.at(-1)!.first! : symbol("Undefined");
      return enclosed(["Piecewise["], [list(complete ? operands.slice(0, -1) : operands), otherwise], "]");
    }
    if (head !== "apply" || a?.label.kind !== CALL) return undefined;
    return enclosed([operand(a, P.POSTFIX), "["], operands.slice(1), "]");
  }

  protected call(head: string, operands: Term[]): Form {
    const { length } = operands;
    // A term may have Python's name for a function, such as `asin`, if it was typed in livedag's own notation.
    const usual = (/^[a-z]/.test(head) && PYTHON_NAMES.headOf(head, length)) || head;
    const known =
      length > 0 ? (MATHEMATICA_NAMES.nameOf(usual, length) ?? translated(head, length, "Mathematica")) : undefined;
    const taken =
      RESHAPED.test(head) ||
      (/^(?:Log|ArcTan)$/.test(head) && length === 2) ||
      MATHEMATICA_NAMES.headOf(head, length) ||
      (length === 1 && /^(?:Plus|Times|And|Or)$/.test(head));
    return enclosed([(known ?? (isName(head) && !taken ? head : `Symbol[${this.string(head)}]`)) + "["], operands, "]");
  }
}
