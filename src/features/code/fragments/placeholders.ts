// `$A` and `$$$A` are valid names in JavaScript, so a parser reads them as identifiers, and they are found afterwards.
import { LivedagError } from "../../../dag/error";
import type { Term } from "../../../dag/term";
import { fieldOf, isEmpty } from "../../../formats/javascript/grammar/nodes";
import { SLOT_IN_CODE } from "../../../query/syntax/code/slots";

/** A `$A` or a `$$$A`. */
export interface Placeholder {
  /** Undefined if it binds nothing. */
  readonly name: string | undefined;
  readonly isRun: boolean;
  /** Whether it stands for the braces or quotes that were put around it to make the code valid. */
  readonly isWhole: boolean;
}

/** A letter that no program has. What follows it in a name was added to make the code valid. */
export const MARK = "ǂ";
export const WHOLE = `${MARK}whole`;

const SPELLING = String.raw`${SLOT_IN_CODE}(?<mark>${MARK}\w+)?`;
const EXACT = new RegExp(`^${SPELLING}$`);
/** Finds the placeholders in code, and whatever looks like one in its strings and comments. */
export const PLACEHOLDERS = new RegExp(String.raw`(?<![\w$])${SPELLING}(?![\w$])`, "g");

export function placeholderNamed(text: string | undefined): Placeholder | undefined {
  const parts = EXACT.exec(text ?? "")?.groups;
  if (!parts) return undefined;
  const name = parts.one ?? parts.run;
  return {
    name: name?.startsWith("_") ? undefined : name,
    isRun: parts.one === undefined,
    isWhole: parts.mark === WHOLE,
  };
}

/** The placeholder that an identifier is. */
export function placeholderAt(node: Term | undefined): Placeholder | undefined {
  const isName = node?.head === "Identifier" || node?.head === "JSXIdentifier";
  return isName ? placeholderNamed(fieldOf(node, "name")?.value) : undefined;
}

/** The nodes that a parser makes around a lone name, as `{ $A }` has a property, each with the field that has the name. */
const WRAPPERS = new Map(
  Object.entries({
    BlockStatement: "body",
    ClassBody: "body",
    ExportSpecifier: "local",
    ExpressionStatement: "expression",
    ImportDefaultSpecifier: "local",
    ImportSpecifier: "imported",
    JSXAttribute: "name",
    JSXExpressionContainer: "expression",
    Property: "value",
    PropertyDefinition: "key",
    SwitchCase: "test",
    TSClassImplements: "expression",
    TSEnumMember: "id",
    TSInterfaceBody: "body",
    TSInterfaceHeritage: "expression",
    TSPropertySignature: "key",
    TSTypeParameter: "name",
    TSTypeReference: "typeName",
    VariableDeclarator: "id",
  }),
);

/** The placeholder that is all there is to `node`: the name itself, or a statement, member or type of just that name. */
export function placeholderFor(node: Term): Placeholder | undefined {
  const { head = "" } = node;
  if (head === "Literal") return wholeOnly(placeholderNamed(fieldOf(node, "value")?.value));
  const field = WRAPPERS.get(head);
  if (field === undefined) return node.arity === 1 ? placeholderAt(node) : undefined;
  const inner = fieldOf(node, field)!;
  if (field === "body") return inner.arity === 1 ? wholeOnly(placeholderFor(inner.child(0))) : undefined;
  if (head === "Property" && fieldOf(node, "shorthand")?.name !== "true") return undefined;
  const isBare = head === "Property" || node.childArray().every((child) => isEmpty(child) || child.equals(inner));
  const found = isBare && inner.arity === 1 ? placeholderAt(inner) : undefined;
  if (head === "JSXExpressionContainer") return wholeOnly(found);
  // One name in these is just a name. Only a run stands for the nodes themselves.
  return /Specifier|SwitchCase|Declarator/.test(head) && !found?.isRun ? undefined : found;
}

const wholeOnly = (found: Placeholder | undefined): Placeholder | undefined => (found?.isWhole ? found : undefined);

/** The placeholders that a text in JSX consists of, if it has nothing else. */
export function placeholdersInText(node: Term): Placeholder[] | undefined {
  if (node.head !== "JSXText") return undefined;
  const found = fieldOf(node, "value")!
    .value!.match(/[^ \t\n]+/g)
    ?.map(placeholderNamed);
  return found?.every((placeholder) => placeholder !== undefined) ? found : undefined;
}

export function misplacedRun(): LivedagError {
  return new LivedagError("bad-pattern", "$$$ stands only among arguments, elements, properties or statements.", {
    hint: "for one node, write $_ or $NAME",
  });
}
