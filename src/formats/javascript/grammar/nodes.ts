// Reading and changing the fields of a syntax tree's nodes.
import { record, symbol } from "../../../dag/build";
import { fieldOf } from "../../../dag/path";
import type { Term } from "../../../dag/term";

export const [NULL, FALSE, TRUE] = ["null", "false", "true"].map(symbol);

export { fieldOf };

/** Whether a field's value says that nothing is written there. */
export function isEmpty(value: Term | undefined): boolean {
  if (value === undefined) return true;
  return value.first === undefined && (value.name === "null" || value.name === "false" || value.kind === "list");
}

/** Whether something is written in this field. */
export function has(node: Term, field: string): boolean {
  return !isEmpty(fieldOf(node, field));
}

/** The string in a field, such as an operator or a name. */
export function textOf(node: Term, field: string): string | undefined {
  return fieldOf(node, field)?.value;
}

/** The elements of the list in a field; none if there is no list. */
export function elementsOf(node: Term, field: string): Term[] {
  const value = fieldOf(node, field);
  return value?.kind === "list" ? value.childArray() : [];
}

/** A node with these fields, less those that are undefined. */
export function nodeOf(head: string, fields: Readonly<Record<string, Term | undefined>>): Term {
  const names = Object.keys(fields).filter((name) => fields[name] !== undefined);
  return record(
    head,
    names,
    names.map((name) => fields[name]!),
  );
}

/** `node` with these fields set, and without those that are undefined. */
export function withFields(node: Term, changes: Readonly<Record<string, Term | undefined>>, head = node.head!): Term {
  return nodeOf(head, { ...Object.fromEntries(node.fields!), ...changes });
}

/** Whether two nodes are plain names, and the same one. */
export function isSameName(a: Term | undefined, b: Term | undefined): boolean {
  return a?.head === "Identifier" && b?.head === "Identifier" && textOf(a, "name") === textOf(b, "name");
}

/**
 * Whether a property is marked as written like `{ a }` or `{ a = 1 }`, and can be. After an edit, `shorthand` may be
 * true for one that cannot.
 */
export function isShorthand(property: Term): boolean {
  if (!has(property, "shorthand") || has(property, "computed")) return false;
  const value = fieldOf(property, "value");
  return isSameName(fieldOf(property, "key"), value?.head === "AssignmentPattern" ? fieldOf(value, "left") : value);
}

/** The types that are one word, as they are spelled in their heads, such as `TSAnyKeyword`. */
export const KEYWORD_TYPES =
  "Any BigInt Boolean Intrinsic Never Null Number Object String Symbol Undefined Unknown Void".split(" ");

/** The field by which a chain such as `a.b()!` goes on through a node, by the node's head. */
export const CHAIN_LINKS: Readonly<Record<string, string | undefined>> = {
  MemberExpression: "object",
  CallExpression: "callee",
  TSNonNullExpression: "expression",
};

/** Whether a statement ends in an `if` without an `else`, which would take an `else` that follows as its own. */
export function endsInOpenIf(statement: Term): boolean {
  const last = lastStatementIn(statement);
  return last.head === "IfStatement" && !has(last, "alternate");

  function lastStatementIn(node: Term): Term {
    if (node.head === "IfStatement")
      return has(node, "alternate") ? lastStatementIn(fieldOf(node, "alternate")!) : node;
    const hasBody = /^(?:For|While|With|Labeled)/.test(node.head ?? "") && has(node, "body");
    return hasBody ? lastStatementIn(fieldOf(node, "body")!) : node;
  }
}
