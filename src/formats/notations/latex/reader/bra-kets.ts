// Tells the bars of `\langle p | H | q \rangle` from those of an absolute value, as in `\langle 2|x| + 1 \rangle`.
import type { LatexToken } from "../lexer/token";
import { INFIXES } from "../marks";

export const BARS: ReadonlySet<string> = new Set(["|", "\\mid", "\\lvert", "\\rvert", "\\|", "\\lVert", "\\rVert"]);

/** The mark that replaces the two bars of `\langle p | H | q \rangle`, once they are known to be no absolute value. */
export const SEPARATOR = "\\braket|";

const OPERAND_ENDS = /^(?:[)\]}'!*]|\\[}%]|\\rangle|\\dagger|\\prime)$/;
const NO_OPERAND = /^(?:[_^',!]|\\rangle)$/;

/** Looks at the `bars` directly inside a pair of angle brackets, given by their indexes, and marks those of a matrix element. */
export function markMatrixElement(tokens: readonly LatexToken[], bars: readonly number[]): void {
  if (bars.length < 2) return;
  const [first, last] = [bars[0], bars.at(-1)!];
  const [before, after] = [tokens[first - 1], tokens[last + 1]];
  // An absolute value may stand at either end, or beside an operator. The bars of a matrix element have a state outside.
  if (before.kind === "mark" && !OPERAND_ENDS.test(before.text)) return;
  // The minus of \langle p | H | -p \rangle may be a ket's sign, unless a coefficient stands in front.
  const signed = after.text === "-" && (before.kind !== "number" || before.text === "0");
  if (after.kind === "mark" && !signed && (NO_OPERAND.test(after.text) || INFIXES.has(after.text))) return;
  const doubled = /\\\||Vert/.test(tokens[first].text) || bars[1] === first + 1;
  if (!doubled && !signed && bars.length === 2) {
    tokens[first].text = tokens[last].text = SEPARATOR;
  } else {
    Object.assign(tokens[first], { kind: "bad", text: "These bars may part a bra from a ket, or enclose a value." });
    tokens[first].hint = "for a value, write \\cdot before its bars; put a ket with a sign in braces";
  }
}
