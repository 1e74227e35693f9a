/** A node of a syntax tree, as a parser gives it. */
export type Node = Record<string, unknown>;

/** How the nodes of one parser are brought into the form that acorn's have. */
export interface Dialect {
  /** The node to read in the place of `node`. */
  amend(node: Node): Node;
  /** Whether a field is left out where it is empty: `null`, `false`, `[]`, or the `"value"` of an `importKind`. */
  isOptional(type: string, field: string): boolean;
  /** Whether an `Identifier` is known to hold nothing but its name. */
  isBare(identifier: Node): boolean;
  /** `fields` in the order in which the record is written. */
  order(type: string, fields: readonly string[]): readonly string[];
}

/** The dialect of acorn, and of saved JSON: every node is read as it is. */
export const PLAIN: Dialect = {
  amend: (node) => node,
  isOptional: () => false,
  isBare: () => false,
  order: (_, fields) => fields,
};

export function isParenthesized({ type }: Node): boolean {
  return type === "ParenthesizedExpression" || type === "TSParenthesizedType";
}

/** The dialect for a tree that has nodes for its parentheses, and is otherwise in `dialect`. */
export function withParentheses(dialect: Dialect): Dialect {
  const amend = (node: Node): Node =>
    isParenthesized(node) ? amend((node.expression ?? node.typeAnnotation) as Node) : dialect.amend(node);
  return { ...dialect, amend };
}

/** Calls `visit` with the nodes of a parser's tree, each before its children, until it gives false. */
export function eachNode(root: Node, visit: (node: Node, parent: Node) => boolean | void): void {
  for (const pending: [unknown, Node][] = [[root, root]]; pending.length > 0;) {
    const [value, parent] = pending.pop()! as [Node, Node];
    const isNode = typeof value.type === "string";
    if (isNode && visit(value, parent) === false) return;
    for (const child of Object.values(value).reverse()) {
      if (typeof child === "object" && child !== null) pending.push([child, isNode ? value : parent]);
    }
  }
}

/** A stretch of a text, from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** What a parser makes of good source. */
export interface Tree {
  readonly root: Node;
  readonly dialect: Dialect;
  /** In order. They are there if `concrete` asked for them. */
  readonly comments?: readonly Range[];
}

/** What a parser says of bad source. */
export interface Refusal {
  readonly code: "syntax" | "depth-limit" | "no-parser";
  readonly reason: string;
  readonly offset: number;
  readonly hint?: string;
}

/** JavaScript or TypeScript, each with or without JSX, or TypeScript's declarations. */
export type Language = "js" | "jsx" | "ts" | "tsx" | "dts";

export type SourceType = "script" | "module";

/** The refusal for a parser's own complaint. It may quote the source, which may hold anything. */
export function syntaxRefusal(message: string, offset: number): Refusal {
  const reason = message.slice(0, 200).replace(/[\p{Cc}\p{Cf}]/gu, "\ufffd");
  return { code: "syntax", reason: /[.?]$/.test(reason) ? reason : `${reason}.`, offset };
}

export function depthRefusal(offset: number): Refusal {
  return {
    code: "depth-limit",
    reason: "This program is nested too deeply for the JavaScript parser.",
    offset,
    hint: "as ESTree JSON, a tree may have any depth",
  };
}
