// Whether a product needs its sign.
import { CALL, NUMBER } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import { LATEX_NAMES } from "../../names";
import { isVector, mayBeVector } from "../vectors";
import { isCall, isLetterSymbol } from "./shapes";

/** What a factor looks like, whatever its exponent. */
type Look = "number" | "letter" | "brackets" | "fraction" | "function" | "vector" | "other";

/**
 * By the look of a factor, the looks that may follow it without a sign. `2 3`, `2 \frac{1}{2}`, `f (x)` and `\sin(x) y`
 * would mean something else.
 */
const FOLLOWERS: Record<Look, readonly Look[]> = {
  number: ["letter", "brackets", "function", "vector"],
  brackets: ["letter", "brackets", "function", "vector"],
  letter: ["letter", "function", "vector"],
  fraction: ["letter", "brackets", "function", "vector"],
  function: ["function"],
  vector: ["vector"],
  other: [],
};

/** The text between the two factors of a product. */
export function productSign(left: Term, right: Term): string {
  const last = isCall(left, "*", 2) ? left.second! : isCall(left, "-", 1) ? left.first! : left;
  // With a letter after it, d would start a differential, and Delta an increment.
  const prefix = /^(?:d|Delta)$/.test(baseOf(last).name ?? "");
  // Before brackets, (f + g) would be a function.
  const callee = last.first?.name === "f" && last.second?.name === "g";
  // An earlier \cdot after \hat{n} would reach this vector too.
  if (isVector(right) && mayBeVector(left) && !isVector(left)) return " * ";
  if (!prefix && !callee && FOLLOWERS[lookOf(last)].includes(lookOf(right))) return " ";
  // After a vector, \cdot would read as the dot product if any of the factors that follow were a vector too.
  return isVector(left) ? " * " : " \\cdot ";
}

function baseOf(term: Term): Term {
  return isCall(term, "^", 2) ? term.first! : term;
}

function lookOf(factor: Term): Look {
  const term = baseOf(factor);
  const { kind, name } = term.label;
  if (kind === NUMBER) return /e/i.test(name) || term !== factor ? "other" : "number";
  if (isLetterSymbol(term)) return "letter";
  if (kind !== CALL) return "other";
  if (term.arity === 2 && (name === "+" || name === "-")) return "brackets";
  if (term.arity === 2 && name === "/") return term === factor ? "fraction" : "other";
  if (name === "Matrix" || (term.first?.name !== undefined && (name === "vec" || name === "mathbf"))) return "vector";
  return LATEX_NAMES.isFunction(name) && (term === factor || raisesName(term, factor.second!)) ? "function" : "other";
}

/** Whether a power is written as in `\sin^{2}(x)`. */
export function raisesName(base: Term, { label }: Term): boolean {
  const trigonometric = base.label.kind === CALL && /^(?:sin|cos|tan|cot|sec|csc)h?$/.test(base.label.name);
  return trigonometric && base.arity === 1 && label.kind === NUMBER && /^\d+$/.test(label.name);
}
