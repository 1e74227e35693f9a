// Writes formulas as LaTeX that needs only amsmath and amssymb.
import { fold } from "../../../dag/fold";
import { CALL, LIST, NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { cannotHold } from "../../output";
import { LATEX_NAMES } from "../names";
import * as P from "../precedence";
import { enclosed, type Form, form, infix, operand, type Piece, Printer } from "../printer";
import { ACCENTS, FUNCTIONS, LETTERS } from "./commands";
import { INFIXES, STATEMENTS } from "./marks";
import { nameIn } from "./tokens";
import { isVector } from "./vectors";

const FENCES: Record<string, [string, string]> = {
  "abs/1": ["\\left|", "\\right|"],
  "norm/1": ["\\left\\|", "\\right\\|"],
  "floor/1": ["\\left\\lfloor ", "\\right\\rfloor"],
  "ceil/1": ["\\left\\lceil ", "\\right\\rceil"],
  "sqrt/1": ["\\sqrt{", "}"],

  "brackets/2": ["\\left[", "\\right]"],
  "closed_open/2": ["\\left[", "\\right)"],
  "open_closed/2": ["\\left(", "\\right]"],
};
const POSTFIXES: Record<string, string> = {
  ...{ "!": "!", factorial2: "!!", percent: "\\%", prime: "'" },
  ...{ degree: "^{\\circ}", transpose: "^{\\top}", dagger: "^{\\dagger}" },
};
const BIG_OPERATORS: Record<string, string> = { Sum: "\\sum", Product: "\\prod" };
const TALL = /^(?:\/|binomial|Sum|Product|Integrate|D|PartialD|Matrix|Piecewise|if)$/;
/** Holds together better than a sum, but would take a following factor into its body. */
const OPEN_ENDED = P.SUM + 0.5;

const escaped = (text: string): string => text.replace(/[$%&#_{}]/g, "\\$&");
const isLetter = (name: string): boolean => /^[A-Za-z]$/.test(name) || LETTERS.has(name);
const isPair = ({ label, arity }: Term): boolean => label.kind === LIST && arity === 2;
const isCall = (term: Term, head: string, arity: number): boolean =>
  term.label.kind === CALL && term.head === head && term.arity === arity;
const own = <T>(table: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

export class LatexPrinter extends Printer {
  protected readonly signs = {
    ...{
      or: " \\lor ",
      and: " \\land ",
      "=": " = ",
      "!=": " \\ne ",
      "<": " < ",
      "<=": " \\le ",
      ">": " > ",
      ">=": " \\ge ",
    },
    ...{ "+": " + ", "-": " - " },
  };
  /** The nodes that need brackets which grow. */
  private readonly tall = new Set<Term>();

  override print(root: Term): string {
    fold<boolean, Term>(
      root,
      (term, below) => (below.includes(true) || TALL.test(term.head ?? "")) && Boolean(this.tall.add(term)),
    );
    return super.print(root);
  }

  protected override parentheses(term: Term): readonly [string, string] {
    return this.tall.has(term) ? ["\\left(", "\\right)"] : ["(", ")"];
  }

  protected symbol(name: string, term: Term): string {
    if (name === "infinity" || name === "dots") return name === "dots" ? "\\dots" : "\\infty";
    const [, base = name, index] = /^([A-Za-z]+)_([A-Za-z\d]+)$/.exec(name) ?? [];
    if (!isLetter(base) && nameIn(escaped(base)) !== base) throw cannotHold("a name that LaTeX cannot spell", term);
    const letter = LETTERS.has(base) ? "\\" + base : isLetter(base) ? base : `\\mathit{${escaped(base)}}`;
    if (index === undefined) return letter;
    return `${letter}_{${LETTERS.has(index) ? "\\" + index : index}}`;
  }

  protected string(value: string, term: Term): string {
    if (/[\\^~\p{Cc}]/u.test(value)) throw cannotHold("a string that LaTeX cannot spell", term);
    return `\\text{\`\`${escaped(value)}''}`;
  }

  protected override number(text: string): Form {
    const [digits, power] = text
      .replace(/^(-?)\./, "$10.")
      .replace(/\.(?!\d)/, "")
      .split(/e\+?/i);
    return power === undefined ? super.number(digits) : form(P.PRODUCT, `${digits} \\cdot 10^{${Number(power)}}`);
  }

  protected list(items: Term[], term: Term): Form {
    const [open, close] = this.parentheses(term);
    return enclosed([open], items, (items.length === 1 ? "," : "") + close);
  }

  protected call(head: string, operands: Term[], term: Term): Form {
    return this.applied([this.operator(head, term)], operands, term);
  }

  private operator(head: string, term: Term): string {
    if (FUNCTIONS.has(head)) return "\\" + head;
    if (/^[fgh](?:_[A-Za-z\d]+)?$|^Gamma$/.test(head)) return this.symbol(head, term);
    if (nameIn(escaped(head)) !== head || head === "mod") throw cannotHold("a name that LaTeX cannot spell", term);
    return `\\operatorname{${escaped(head)}}`;
  }

  private applied(callee: Piece[], operands: Term[], term: Term): Form {
    const [open, close] = this.parentheses(term);
    // As a base it goes in brackets: \ln(x + 1)^2 could be the logarithm of a square.
    return { ...enclosed([...callee, open], operands, close), precedence: P.POWER };
  }

  protected special(head: string, operands: Term[], term: Term): Form | undefined {
    const [a, b] = operands;
    const shape = `${head}/${operands.length}`;
    const fence = own(FENCES, shape);
    // Bars around a matrix would read as its determinant.
    if (fence && !(head === "abs" && a.head === "Matrix") && !STATEMENTS.has(a.head ?? ""))
      return enclosed([fence[0]], operands, fence[1]);
    if (operands.length === 1) {
      const postfix = own(POSTFIXES, head);
      const repeats = head === "prime" && isCall(a, head, 1);
      if (postfix) return form(P.FACTORIAL, operand(a, repeats ? P.FACTORIAL : P.ATOM), postfix);
      if (ACCENTS.get(head) === head && head !== "cancel" && head !== "overarc" && head !== "mathscr") {
        const wide = a.arity > 0 ? own({ bar: "overline", vec: "overrightarrow", hat: "widehat" }, head) : undefined;
        return form(P.ATOM, `\\${wide ?? head}{`, operand(a), "}");
      }
    }
    switch (shape) {
      case "*/2":
        return this.product(a, b);
      case "//2":
        return form(P.POWER, "\\frac{", operand(a), "}{", operand(b), "}");
      case "%/2":
        // In brackets wherever it is an operand, since near an \equiv it would read as the modulus of that.
        return form(P.LOOSEST, operand(a, P.NEGATION), " \\bmod ", operand(b, P.POWER));
      case "^/2":
        return this.power(a, b);
      case "root/2":
        return form(P.ATOM, "\\sqrt[", ...(b.arity > 0 ? ["{", operand(b), "}"] : [operand(b)]), "]{", operand(a), "}");
      case "binomial/2":
        return form(P.ATOM, "\\binom{", operand(a), "}{", operand(b), "}");
      case "log/2":
        return this.applied(["\\log_{", operand(b), "}"], [a], term);
      case "not/1":
        return form(P.NOT, "\\neg ", operand(a, P.POWER));
      case "pm/1":
      case "mp/1":
        return form(P.SUM, `\\${head} `, operand(a, P.POWER));
      case "pmod/2":
        return form(P.AND, operand(a, P.COMPARISON), " \\pmod{", operand(b), "}");
      case "dot/2":
      case "cross/2":
        if (!isVector(a) || !isVector(b) || (head === "cross" && a.head === "Matrix")) return undefined;
        return form(OPEN_ENDED, operand(a, P.POWER), head === "dot" ? " \\cdot " : " \\times ", operand(b, P.POWER));
      case "radix/2":
        return /^\d+$/.test(a.value ?? "") ? form(P.FACTORIAL, `${a.value}_{`, operand(b), "}") : undefined;
      case "if/3":
        return this.cases([[b, a], [operands[2]]]);
    }
    return this.relation(head, operands) ?? this.calculus(shape, operands) ?? this.structure(head, operands, term);
  }

  /** The operators that have a command, such as `\approx`. */
  private relation(head: string, [a, b, more]: Term[]): Form | undefined {
    const mark = head === "element" ? "\\in" : head === "ratio" ? ":" : "\\" + head;
    const { precedence, head: meaning } = INFIXES.get(mark) ?? {};
    if (!b || more || meaning !== head || precedence === undefined || head === "mid" || head === "nabla")
      return undefined;
    const floor = precedence === P.PRODUCT ? P.ATOM : precedence === P.COMPARISON ? P.SUM : precedence + 1;
    return form(Math.min(precedence, OPEN_ENDED), operand(a, floor), ` ${mark} `, operand(b, floor));
  }

  /** A sign is left out only where no reader could take the two for anything but a product. */
  private product(left: Term, right: Term): Form {
    let last = isCall(left, "*", 2) ? left.second! : left;
    if (isCall(last, "-", 1) && last === left) last = last.first!;
    const baseOf = (term: Term): Term => (isCall(term, "^", 2) ? term.first! : term);
    const letter = (term: Term): boolean => isLetter(baseOf(term).name?.replace(/_[A-Za-z\d]+$/, "") ?? "");
    const grouped = (term: Term): boolean => isCall(baseOf(term), "+", 2) || isCall(baseOf(term), "-", 2);
    const named = (term: Term): boolean =>
      term.label.kind === CALL && (LATEX_NAMES.isFunction(term.head!) || isCall(term, "sqrt", 1));
    const numeric = last.label.kind === NUMBER && !/e/i.test(last.label.name);
    const plain = numeric || grouped(last) || (letter(last) && baseOf(last).name !== "d") || isCall(last, "/", 2);
    const vector = right.arity === 1 && right.first!.name !== undefined && /^(?:vec|mathbf)$/.test(right.head ?? "");
    const bare =
      (plain && (letter(right) || vector)) ||
      ((plain || named(baseOf(last))) && named(/^\d+$/.test(right.second?.label.name ?? "") ? baseOf(right) : right)) ||
      ((numeric || grouped(last)) && grouped(right));
    const sign = bare || (vector && last.head === right.head) ? " " : isVector(left) ? " * " : " \\cdot ";
    return infix(left, sign, right, P.PRODUCT);
  }

  private power(base: Term, exponent: Term): Form {
    const trigonometric =
      base.label.kind === CALL && base.arity === 1 && /^(?:sin|cos|tan|cot|sec|csc)h?$/.test(base.head!);
    if (trigonometric && exponent.label.kind === NUMBER && /^\d+$/.test(exponent.label.name)) {
      return this.applied([this.operator(base.head!, base), `^{${exponent.label.name}}`], [base.first!], base);
    }
    const transposes = exponent.name === "T" && isVector(base);
    return form(P.POWER, operand(base, P.ATOM), transposes ? "^{{" : "^{", operand(exponent), transposes ? "}}" : "}");
  }

  private calculus(shape: string, [body, over, target]: Term[]): Form | undefined {
    const [head] = shape.split("/");
    const [variable, from, to] = over?.label.kind === LIST ? over.childArray() : [over];
    const simple = isLetter(variable?.name?.replace(/_[A-Za-z\d]+$/, "") ?? "") && variable.name !== "d";
    if (!simple) return undefined;
    const bounds = (start: Piece[]): Piece[] => ["_{", ...start, operand(from, P.RATIO), "}^{", operand(to), "}"];
    const inside = operand(body, P.PRODUCT);
    if (shape === "Limit/3" && over === variable) {
      return form(OPEN_ENDED, "\\lim_{", operand(over), " \\to ", operand(target, P.SUM), "} ", inside);
    }
    if (target) return undefined;
    if (own(BIG_OPERATORS, head) && over.arity === 3) {
      return form(OPEN_ENDED, BIG_OPERATORS[head], ...bounds([operand(variable), " = "]), " ", inside);
    }
    if (head === "Integrate" && (over.arity === 3 || over === variable)) {
      return form(OPEN_ENDED, "\\int", ...(to ? bounds([]) : []), " ", inside, " \\, d", operand(variable));
    }
    if ((head !== "D" && head !== "PartialD") || (over !== variable && !isPair(over))) return undefined;
    const [sign, order] = [head === "D" ? "d" : "\\partial", from ? ["^{", operand(from), "}"] : []];
    const fraction = (top: Piece[]): Piece[] => [
      `\\frac{${sign}`,
      ...order,
      ...top,
      `}{${sign} `,
      operand(variable),
      ...order,
      "}",
    ];
    if (body.name !== undefined) return form(P.POWER, ...fraction([" ", operand(body)]));
    const [open, close] = this.parentheses(body);
    return STATEMENTS.has(body.head ?? "") ? undefined : form(OPEN_ENDED, ...fraction([]), open, operand(body), close);
  }

  private structure(head: string, operands: Term[], term: Term): Form | undefined {
    const [a] = operands;
    if (head === "set" || head === "braces") {
      // One item in braces is a set only if it is a number. A colon in them would start a condition.
      const isSet = operands.length !== 1 || /^-?[\d.]+$/.test(a.label.kind === NUMBER ? a.label.name : "");
      if (isSet !== (head === "set") || (head === "braces" && isCall(a, "-", 1))) return undefined;
      const items = operands.flatMap((item, i) => [i > 0 ? ", " : "", operand(item, P.SUM)]);
      return { precedence: P.ATOM, pieces: ["\\left\\{", ...items, "\\right\\}"] };
    }
    if (!a) return undefined;
    if (head === "Piecewise" && operands.every(isPair)) {
      return this.cases(operands.map(({ first, second }) => (second!.name === "true" ? [first!] : [first!, second!])));
    }
    if (
      (head === "angle" || head === "triangle") &&
      (operands.length === 3 || (operands.length === 1 && head === "angle"))
    ) {
      const points = operands.map(({ name }) => name ?? "?").join("");
      if (points.length === operands.length && /^[A-Z]+$/.test(points)) return form(P.POWER, `\\${head} ${points}`);
    }
    if (head === "index" && operands.length > 1 && (isCall(a, "-", 1) ? a.first! : a).label.kind !== NUMBER) {
      // The second braces keep a plain index from becoming a part of the name.
      const plain = a.name !== undefined && operands.length === 2 && !/^[-+]$/.test(operands[1].head ?? "");
      const base = operand(a, a.name?.includes("_") ? P.ATOM + 1 : P.ATOM);
      return {
        ...enclosed([base, plain ? "_{{" : "_{"], operands.slice(1), plain ? "}}" : "}"),
        precedence: P.FACTORIAL,
      };
    }
    if (head === "apply" && /^[fgh]$/.test(a.first?.name ?? "") && (isCall(a, "prime", 1) || isCall(a, "inverse", 1))) {
      return this.applied([a.first!.name + (a.head === "prime" ? "'" : "^{-1}")], operands.slice(1), term);
    }
    const rows = head === "Matrix" && operands.length === 1 && a.label.kind === LIST ? a.childArray() : [];
    if (
      rows.length === 0 ||
      !rows.every((row) => row.label.kind === LIST && row.arity === rows[0].arity && row.arity > 0)
    )
      return undefined;
    const cells = rows.flatMap((row, i) => enclosed(i > 0 ? [" \\\\ "] : [], row.childArray(), "", " & ").pieces);
    return { precedence: P.ATOM, pieces: ["\\begin{pmatrix} ", ...cells, " \\end{pmatrix}"] };
  }

  private cases(rows: [value: Term, condition?: Term][]): Form {
    const pieces = rows.flatMap(([value, condition], i): Piece[] => [
      i > 0 ? " \\\\ " : "\\begin{cases} ",
      operand(value),
      ...(condition ? [" & \\text{if } ", operand(condition)] : [" & \\text{otherwise}"]),
    ]);
    return { precedence: P.POWER, pieces: [...pieces, " \\end{cases}"] };
  }
}
