import type { Term } from "../../../dag/term";

const LINEAR = new Set(["+", "-", "*", "/", "index", "prime", "dot", "ddot"]);

/**
 * Whether `term` is plainly a vector or a matrix, so that `\cdot` and `\times` beside it are two different products.
 * It looks only a few levels down, which keeps reading linear.
 */
export function isVector(term: Term, levels = 5): boolean {
  const { head, first, second } = term;
  if (head === undefined || !first) return term.name === "nabla";
  if (head === "vec" || head === "mathbf" || head === "Matrix" || head === "cross") return true;
  if (head === "hat") return /^[ijk](?:math)?$/.test(first.name ?? "") || first.head === "mathbf";
  if (levels === 0 || !LINEAR.has(head) || (head === "dot" && second)) return false;
  return head === "/" ? isVector(first, levels - 1) : term.childArray().some((child) => isVector(child, levels - 1));
}
