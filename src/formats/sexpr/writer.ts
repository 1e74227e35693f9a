import { isDecimal, plainDecimal } from "../../dag/decimal";
import { CALL, LIST, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { unicodeEscape } from "../escapes";
import { cannotHold, type Writer } from "../output";
import { ATOM, DECIMAL_COMMA, type Dialect, dialectOf, LET, QUOTIENT, SMT_COMMANDS, SMT_LITERAL } from "./dialect";
import { freshNames } from "./fresh-names";
import { Grammar, mapChildren } from "./grammar";
import { placeLets } from "./let-placement";
import { fitsLet } from "./reader";

/** Writes each root as a top-level form. */
export function formWriter(extension: string): Writer {
  const dialect = dialectOf(extension);
  const grammar = new Grammar(dialect);
  return {
    root(output, _, term) {
      grammar.note(term);
      const fresh = term.pinned && freshNames(term);
      const form = fresh ? mapExpressions(term, (part) => placeLets(part, grammar, () => fresh("s"))) : term;
      output.unfold(form, (node) => spell(node, dialect, node === form));
      output.write("\n");
    },
  };
}

/**
 * A root with `map` applied to each of its expressions. The other pieces of a command, such as sorts, can hold no
 * `let`.
 */
function mapExpressions(root: Term, map: (expression: Term) => Term): Term {
  const head = root.label.kind === CALL ? root.label.name : "";
  const last = (map: (term: Term) => Term): Term =>
    mapChildren(root, (item, i) => (i === root.arity - 1 ? map(item) : item));
  if (/^(?:declare-|set-|define-sort$)/.test(head)) return root;
  if (/^define-(?:const|fun|fun-rec)$/.test(head)) return last(map);
  if (/^(?:define-funs-rec|get-value|check-sat-assuming)$/.test(head)) return last((items) => mapChildren(items, map));
  if (head !== "FPCore") return map(root);
  return mapChildren(root, (item, i) => {
    const before = i > 0 ? root.child(i - 1).name : undefined;
    if (before === ":example") return mapChildren(item, (binding) => mapChildren(binding, map));
    const property = before?.[0] === ":" && before !== ":precision" && before !== ":cite";
    return property || i === root.arity - 1 ? map(item) : item;
  });
}

function spell(term: Term, dialect: Dialect, top: boolean): string | (string | Term)[] {
  const { kind, name } = term.label;
  const smt = dialect === "smt2";
  if (kind === SYMBOL) return smt ? smtName(term, SMT_WORDS.has(name) || SMT_COMMANDS.has(name)) : lispName(name);
  if (kind === NUMBER) return smt ? smtNumber(name) : name;
  if (kind === STRING) return smt ? smtString(term) : escaped(name, '"');
  if (kind === RECORD) throw cannotHold("a record", term);
  if (kind === LIST && term.first?.label.kind === SYMBOL) {
    throw cannotHold("a list that starts with a symbol, and would be read as a call", term);
  }
  if (
    dialect === "fpcore" &&
    name === "/" &&
    term.arity === 2 &&
    term.children.every((child) => child.kind === "number")
  ) {
    const quotient = term.children.join("/");
    if (QUOTIENT.test(quotient) && !/\/0+$/.test(quotient)) return quotient;
  }
  const pieces: (string | Term)[] = [kind === LIST ? "(" : "(" + headOf(term, dialect, top)];
  for (let i = 0; i < term.arity; i++) pieces.push(kind === LIST && i === 0 ? "" : " ", term.child(i));
  pieces.push(")");
  return pieces;
}

function headOf(term: Term, dialect: Dialect, top: boolean): string {
  const { name } = term.label;
  if (term.label === LET) return name;
  if (name === "let" || name === "let*") return dialect !== "sexp" || fitsLet(term.children) ? `|${name}|` : name;
  return dialect === "smt2" ? smtName(term, !top && SMT_COMMANDS.has(name)) : lispName(name);
}

const SMT_WORDS = new Set(["as", "exists", "forall", "lambda", "let", "match", "par"]);
const SMT_SYMBOL = /^(?!-?\.?\d)[\w~!@$%^&*+=<>.?/-]+$/;
/** A file's line ends are all read as line feeds, and UTF-8 has no lone surrogates. */
const UNSPELLABLE = /[\0\r\p{Cs}]/u;

function smtName(term: Term, reserved: boolean): string {
  const { name } = term.label;
  if (!reserved && (SMT_SYMBOL.test(name) || SMT_LITERAL.test(name)) && !UNSPELLABLE.test(name)) return name;
  const inside =
    name[0] === "|" && name.at(-1) === "|" && SMT_LITERAL.test(name.slice(1, -1)) ? name.slice(1, -1) : name;
  if (inside.includes("|") || UNSPELLABLE.test(inside)) throw cannotHold("a name that SMT-LIB cannot spell", term);
  return `|${inside}|`;
}

function smtString(term: Term): string {
  if (UNSPELLABLE.test(term.label.name)) throw cannotHold("a string that SMT-LIB cannot spell", term);
  return `"${term.label.name.replaceAll('"', '""')}"`;
}

/** SMT-LIB has no exponents. A number that is written with a point or an exponent is a real, and stays one. */
function smtNumber(text: string): string {
  if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return text;
  const plain = plainDecimal(text);
  return /[.e]/i.test(text) && !plain.includes(".") ? `${plain}.0` : plain;
}

const BARE = new RegExp(`^${ATOM}$`);

function lispName(name: string): string {
  const unsigned = name.replace(/^\+(?!-)/, "");
  const numeric = isDecimal(unsigned) || QUOTIENT.test(unsigned) || DECIMAL_COMMA.test(name);
  return BARE.test(name) && !name.startsWith("```") && !numeric && !UNSPELLABLE.test(name) ? name : escaped(name, "|");
}

function escaped(text: string, mark: string): string {
  const inside = text.replace(/["|\\]|[^\P{Cc}\n\t]|\p{Cs}/gu, (char) => {
    if (char === '"' || char === "|") return char === mark ? `\\${char}` : char;
    return char === "\\" ? "\\\\" : unicodeEscape(char);
  });
  return mark + inside + mark;
}
