import { CALL, LIST } from "../../../dag/label";
import type { Term } from "../../../dag/term";

/** The heads that give a vector if any operand is one, and those that do if the first is. */
const LINEAR = new Set(["+", "-", "*", "pm", "mp", "index", "prime", "dot", "ddot", "dddot"]);
const LINEAR_IN_FIRST = new Set("/ D PartialD Integrate ContourIntegrate Sum Limit apply bar tilde".split(" "));
/** How far down a term is looked at, which keeps reading linear. */
const LEVELS = 5;

/** Whether `term` is plainly a vector or a matrix, so that `\cdot` and `\times` beside it are two different products. */
export function isVector(term: Term): boolean {
  return isMadeOf(term, LEVELS, isPlainVector);
}

/** Whether `term` is a vector if it is multiplied by one. Alone, `\hat{n}` may be an estimate, and `(0, 1)` an interval. */
export function mayBeVector(term: Term): boolean {
  return isMadeOf(term, LEVELS, (part) => (part.head === "hat" ? part.arity === 1 : isTuple(part) && part.arity > 1));
}

function isPlainVector(term: Term): boolean {
  const { head, first } = term;
  if (!first) return term.name === "nabla";
  if (head === "hat") return /^[ijk](?:math)?$/.test(first.name ?? "") || first.head === "mathbf";
  return (
    head === "vec" || head === "mathbf" || head === "Matrix" || head === "cross" || (isTuple(term) && term.arity === 3)
  );
}

function isTuple({ label }: Term): boolean {
  return label.kind === LIST || (label.kind === CALL && label.name === "angle_brackets");
}

function isMadeOf(term: Term, levels: number, isBasic: (term: Term) => boolean): boolean {
  if (isBasic(term)) return true;
  const { head, first, second } = term;
  if (head === undefined || !first || levels === 0 || (head === "dot" && second)) return false;
  if (LINEAR_IN_FIRST.has(head)) return isMadeOf(first, levels - 1, isBasic);
  return LINEAR.has(head) && term.childArray().some((child) => isMadeOf(child, levels - 1, isBasic));
}
