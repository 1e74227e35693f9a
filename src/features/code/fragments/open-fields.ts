// The fields of a fragment's nodes that its pattern does not insist on.
import type { Term } from "../../../dag/term";
import { fieldOf, isEmpty } from "../../../formats/javascript/grammar/nodes";
import { placeholderAt } from "./placeholders";

/** The fields that may be filled in code though a pattern leaves them empty: modifiers, types, `else` and `finally`. */
const MAY_BE_UNWRITTEN = new Set("async await static alternate finalizer constraint default extends".split(" "));

/** The fields that follow from others, by head. */
const IMPLIED: Readonly<Record<string, readonly string[] | undefined>> = {
  ArrowFunctionExpression: ["id", "expression", "generator"],
  FunctionDeclaration: ["expression"],
  FunctionExpression: ["expression"],
  ExpressionStatement: ["directive"],
  JSXElement: ["closingElement"],
  JSXFragment: ["openingFragment", "closingFragment"],
  TemplateElement: ["tail"],
  UnaryExpression: ["prefix"],
};

export function isImplied({ head }: Term, field: string): boolean {
  return IMPLIED[head!]?.includes(field) === true;
}

export function mayBeUnwritten(field: string): boolean {
  return MAY_BE_UNWRITTEN.has(field) || field === "attributes";
}

/** Whether a pattern leaves this field of `node` open, for code to fill as it likes. */
function isUnwritten(node: Term, field: string): boolean {
  const value = fieldOf(node, field)!;
  if (field === "kind") return value.value === "method";
  if (field === "attributes") return !node.head!.startsWith("JSX") && isEmpty(value);
  return MAY_BE_UNWRITTEN.has(field) && isEmpty(value);
}

/** A slot for a key takes a computed one too, and `import { $A }` takes `a as b`. */
function followsFromSlot(node: Term, field: string): boolean {
  const value = fieldOf(node, field)!;
  if (field === "computed") return isEmpty(value) && placeholderAt(fieldOf(node, "key")) !== undefined;
  const first = { ImportSpecifier: "imported", ExportSpecifier: "local" }[node.head as "ImportSpecifier"];
  return (
    first !== undefined && field !== first && placeholderAt(value) !== undefined && value.equals(fieldOf(node, first)!)
  );
}

/** Whether code may differ from the pattern's `node` in this field. */
export function isOpen(node: Term, field: string): boolean {
  return isImplied(node, field) || isUnwritten(node, field) || followsFromSlot(node, field);
}
