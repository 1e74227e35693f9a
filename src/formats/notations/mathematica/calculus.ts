// Sums, integrals, derivatives and limits, as Mathematica takes them.
import type { Term } from "../../../dag/term";
import { impliedVariables, isRule, limitOf, ordered, withOrdersJoined } from "../calculus";
import * as P from "../precedence";
import { enclosed, type Form, form, operand, type Piece } from "../printer";

const DIRECTIONS = { "+": "FromAbove", "-": "FromBelow", "+-": "TwoSided" };

/** By head. Those in lower case are SymPy's functions, which compute at once what its classes only state. */
const NAMES = new Map([
  ...["D", "PartialD", "diff"].map((head) => [head, "D"] as const),
  ...["Limit", "MaxLimit", "MinLimit", "Integrate", "Sum", "Product"].map((head) => [head, head] as const),
  ["limit", "Limit"],
  ["summation", "Sum"],
  ["product", "Product"],
]);

export function calculusForm(head: string, operands: Term[]): Form | undefined {
  const name = NAMES.get(head);
  const [body, ...rest] = operands;
  // A function in lower case may as well be the user's own, unless it has the operands of SymPy's.
  if (!name || !body || (/^[a-z]/.test(head) && !isLikeSymPy(name, rest))) return undefined;
  if (name === "D")
    return withOptions(name, [body, ...(rest.length > 0 ? withOrdersJoined(rest) : impliedVariables(body))]);
  if (!name.endsWith("Limit")) return withOptions(name, [body, ...(rest.some(isRule) ? rest : ordered(rest, "last"))]);
  const limit = rest.some(isRule) ? undefined : limitOf(operands);
  if (!limit) return withOptions(name, operands);
  const direction = limit.side ? `, Direction -> "${DIRECTIONS[limit.side]}"` : "";
  return form(P.ATOM, name + "[", operand(body), ", ", ...rule(limit.variable, limit.point), direction + "]");
}

function isLikeSymPy(name: string, [first, second]: Term[]): boolean {
  if (name === "Limit") return first?.name !== undefined && second !== undefined;
  return first?.kind === "list" || (name === "D" && first?.name !== undefined);
}

function rule(left: Term, right: Term): Piece[] {
  return [operand(left, P.OR), " -> ", operand(right, P.OR)];
}

/** A call in which each `Rule` has its arrow. */
function withOptions(name: string, operands: Term[]): Form {
  const pieces = enclosed([name + "["], operands, "]").pieces.flatMap((piece) =>
    typeof piece !== "string" && isRule(piece.term) ? rule(piece.term.first!, piece.term.second!) : piece,
  );
  return { precedence: P.ATOM, pieces };
}
