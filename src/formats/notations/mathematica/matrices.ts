// A matrix is a list of lists in Mathematica, where `*`, `^` and `Exp` would work on each of its elements.
import type { Term } from "../../../dag/term";
import type { Arrays } from "../arrays";
import * as P from "../precedence";
import { enclosed, type Form, form, infix, operand } from "../printer";

export function matrixForm(head: string, operands: Term[], matrices: Arrays): Form | undefined {
  const [a, b] = operands;
  if (operands.length === 1) {
    if (head === "Matrix" && a.kind === "list") return form(P.ATOM, operand(a));
    if (head === "exp" && matrices.givesArray(a)) return enclosed(["MatrixExp["], operands, "]");
  } else if (operands.length === 2) {
    if (head === "matmul") return enclosed(["Dot["], operands, "]");
    if (head === "*" && matrices.givesArray(b) && matrices.givesArray(a)) return infix(a, " . ", b, P.DOT);
    if (head === "^" && matrices.givesArray(a)) return enclosed(["MatrixPower["], operands, "]");
  }
  return undefined;
}
