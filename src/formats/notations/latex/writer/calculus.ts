// Sums, limits, integrals and derivatives. One of another shape than these is written as a plain call.
import type { Term } from "../../../../dag/term";
import { type Form, form, operand, type Piece } from "../../printer";
import { isStatement } from "../marks";
import { isLetterSymbol, isList, OPEN_ENDED } from "./shapes";
import * as P from "../../precedence";

export function calculusForm(head: string, operands: Term[]): Form | undefined {
  const [body, over, target] = operands;
  if (operands.length === 3 && head === "Limit" && isLetterSymbol(over)) {
    return form(OPEN_ENDED, "\\lim_{", operand(over), " \\to ", operand(target, P.SUM), "} ", operand(body, P.PRODUCT));
  }
  if (operands.length !== 2) return undefined;
  const range = isList(over, 2) || isList(over, 3) ? over.childArray() : [over];
  if (head === "Sum" || head === "Product") return bigOperation(head === "Sum" ? "\\sum" : "\\prod", body, range);
  if (!isLetterSymbol(range[0]) || range[0].name === "d") return undefined;
  if (head === "Integrate") return integral(body, range);
  return head === "D" || head === "PartialD" ? derivative(head === "D" ? "d" : "\\partial", body, range) : undefined;
}

function bigOperation(sign: string, body: Term, [variable, from, to]: Term[]): Form | undefined {
  if (from && (!to || !isLetterSymbol(variable))) return undefined;
  const bounds = to ? [" = ", operand(from, P.RATIO), "}^{", operand(to)] : [];
  return form(OPEN_ENDED, sign + "_{", operand(variable), ...bounds, "} ", operand(body, P.PRODUCT));
}

function integral(body: Term, [variable, from, to]: Term[]): Form {
  const bounds = [...(from ? ["_{", operand(from), "}"] : []), ...(to ? ["^{", operand(to), "}"] : [])];
  return form(OPEN_ENDED, "\\int", ...bounds, " ", operand(body, P.PRODUCT), " \\, d", operand(variable));
}

function derivative(sign: string, body: Term, [variable, order, more]: Term[]): Form | undefined {
  if (more || isStatement(body)) return undefined;
  const power = order ? ["^{", operand(order), "}"] : [];
  const below: Piece[] = [`}{${sign} `, operand(variable), ...power, "}"];
  if (body.name !== undefined) return form(P.POWER, `\\frac{${sign}`, ...power, " ", operand(body), ...below);
  return form(OPEN_ENDED, `\\frac{${sign}`, ...power, ...below, "\\left(", operand(body), "\\right)");
}
