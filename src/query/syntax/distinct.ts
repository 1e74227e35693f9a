import { CALL, RECORD } from "../../dag/label";
import { callSyntax } from "./precedence";
import type { Syntax } from "./syntax";

/**
 * The value that follows `distinct`, if the argument that starts at the offset `start` begins with that word.
 *
 * `distinct (?a + 1)`, `distinct {a: ?a}` and `distinct -?a` are also terms: a call, a record and a difference.
 * The grammar reads them so, since that is what they are in a pattern. This takes the word off again.
 */
export function afterDistinct(argument: Syntax, start: number, text: string): Syntax | undefined {
  if (!text.startsWith("distinct", start)) return undefined;
  // The word is the leftmost operand, and each operator above it stands further on in the text.
  const operators: (Syntax & { children: readonly Syntax[] })[] = [];
  let first = argument;
  for (; first.at > start && "children" in first; first = first.children[0]) operators.push(first);
  if (first.at !== start) return undefined;

  let value: Syntax | undefined;
  if (first.type === "branch" && first.head === "distinct") {
    if (first.kind === RECORD) value = { ...first, head: "" };
    if (first.kind === CALL && first.children.length === 1) value = first.children[0];
  } else if (first.type === "leaf" && first.term.name === "distinct") {
    const minus = operators.pop();
    if (minus?.type === "branch" && minus.head === "-") value = callSyntax("-", minus.children.slice(1), minus.at);
  }
  if (!value) return undefined;
  return operators.reduceRight<Syntax>(
    (left, operator) => ({ ...operator, children: [left, ...operator.children.slice(1)] }),
    value,
  );
}
