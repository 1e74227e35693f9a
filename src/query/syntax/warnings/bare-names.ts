// In SQL, `order by due` and `sum(total)` name columns. Here a bare name is a symbol, the same for every row.
import { CALL, NUMBER, STRING, SYMBOL } from "../../../dag/label";
import type { Misreading } from "../../../dag/text/misreading";
import { showField, showName } from "../../../dag/text/printer";
import { asCall, type Syntax } from "../syntax";
import type { QueryParts } from "./query-parts";

const COMPARISON = /^(?:[=!<>]?=|[<>])$/;
const CONSTANTS = new Set(["true", "false", "null"]);

/** The symbols that stand where only a slot makes sense: as a sort key, in an aggregate, or compared with a constant. */
export function* bareNames({ sortKeys, values, callees }: QueryParts): Generator<Misreading> {
  const operands = values.flatMap((value) => operandsThatShouldVary(value, callees));
  for (const syntax of [...sortKeys, ...operands]) {
    if (syntax.type !== "leaf") continue;
    const { kind, name } = syntax.term.label;
    if (kind !== SYMBOL || CONSTANTS.has(name)) continue;
    const slot = /^\p{L}\w*$/u.test(name) ? `?${name}` : "?x";
    yield {
      offset: syntax.at,
      code: "bare-name",
      reason: `Here ${showName(name)} is a symbol, which is the same for every row.`,
      hint: `write ${slot}, and bind it in a pattern, as in {${showField(name)}: ${slot}}`,
    };
  }
}

function operandsThatShouldVary(syntax: Syntax, { aggregates }: QueryParts["callees"]): readonly Syntax[] {
  if (syntax.type === "test") return isConstant(syntax.children[1]) ? [syntax.children[0]] : [];
  const call = asCall(syntax);
  if (!call) return [];
  const { head, children } = call;
  if (aggregates.has(head) && children.length === 1) return children;
  if (!COMPARISON.test(head) || children.length !== 2) return [];
  return isConstant(children[1]) ? [children[0]] : isConstant(children[0]) ? [children[1]] : [];
}

/** Whether this is a literal that a field is commonly compared with, or a list of such. */
function isConstant(syntax: Syntax): boolean {
  if (syntax.type === "branch") return syntax.kind !== CALL && syntax.children.every(isConstant);
  if (syntax.type !== "leaf") return false;
  const { kind, name } = syntax.term.label;
  return kind === NUMBER || kind === STRING || CONSTANTS.has(name);
}
