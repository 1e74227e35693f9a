// oxc gives every node all the fields that TypeScript may fill, and in an order of its own. With the empty ones left
// out, code without types is the very term that acorn's tree gives.
import { decodeEntities } from "./jsx-entities";
import type { Dialect, Node } from "./tree";

/** The fields of acorn's nodes, in its order, where that is not oxc's. */
const ACORN_ORDER = new Map(
  Object.entries({
    ArrowFunctionExpression: "id expression generator async params body",
    ExportNamedDeclaration: "declaration specifiers source attributes",
    FunctionDeclaration: "id expression generator async params body",
    FunctionExpression: "id expression generator async params body",
    LabeledStatement: "body label",
    MemberExpression: "object property computed optional",
    MethodDefinition: "static computed key kind value",
    Property: "method shorthand computed key value kind",
    PropertyDefinition: "static computed key value",
    SwitchCase: "consequent test",
    TemplateLiteral: "expressions quasis",
    UnaryExpression: "operator prefix argument",
    VariableDeclaration: "declarations kind",
  }).map(([type, fields]) => [type, fields.split(" ")]),
);

/** The fields that TypeScript and the newest proposals add. */
const ADDED = new Set(
  `abstract accessibility const declare decorators definite directive exportKind global hashbang implements importKind
   in optional out override phase readonly returnType superTypeArguments typeAnnotation typeArguments typeParameters
  `.split(/\s+/),
);

function isOptional(type: string, field: string): boolean {
  if (type === "MemberExpression" || type === "CallExpression") return field === "typeArguments";
  return (
    ADDED.has(field) || (type === "RestElement" && field === "value") || (type.startsWith("TS") && field === "static")
  );
}

function isBare({ typeAnnotation, optional, decorators }: Node): boolean {
  return !typeAnnotation && !optional && !(decorators as Node[] | undefined)?.length;
}

function order(type: string, fields: readonly string[]): readonly string[] {
  const first = ACORN_ORDER.get(type) ?? fields.filter((field) => !isOptional(type, field));
  return [...first.filter((field) => fields.includes(field)), ...fields.filter((field) => !first.includes(field))];
}

function amend(node: Node): Node {
  switch (node.type) {
    case "Literal": {
      if (node.regex === undefined) return node;
      // oxc sorts the flags.
      const raw = node.raw as string;
      return { ...node, regex: { ...node.regex, flags: raw.slice(raw.lastIndexOf("/") + 1) } };
    }
    case "TemplateElement":
      // oxc counts the backticks and braces around the text.
      return { ...node, start: (node.start as number) + 1, end: (node.end as number) - (node.tail ? 1 : 2) };
    case "JSXElement":
    case "JSXFragment":
      return { ...node, children: (node.children as Node[]).filter((child) => !isLayout(child)) };
    case "JSXText": {
      // The layout goes first, so that a space that is written as an entity stays.
      const text = withoutLineBreaks(node);
      return { ...text, value: decodeEntities(text.value as string) };
    }
    case "JSXAttribute": {
      const text = node.value as Node | null;
      if (text?.type !== "Literal") return node;
      return { ...node, value: { ...text, value: decodeEntities(text.value as string) } };
    }
    default:
      return node;
  }
}

/** Whether a child in JSX is only a line break or a comment, which React never sees. */
function isLayout({ type, value, expression }: Node): boolean {
  if (type === "JSXText") return /^[ \t]*\n[ \t\n]*$/.test(value as string);
  return type === "JSXExpressionContainer" && (expression as Node).type === "JSXEmptyExpression";
}

/** Text as JSX means it: line breaks and their indentation are dropped at its ends, and are one space within it. */
function withoutLineBreaks(node: Node): Node {
  const text = node.value as string;
  if (!text.includes("\n")) return node;
  const value = text.replace(/[ \t\n]+/g, (space, at: number) =>
    !space.includes("\n") ? space : at === 0 || at + space.length === text.length ? "" : " ",
  );
  const start = (node.start as number) + (/^[ \t]*\n[ \t\n]*/.exec(text)?.[0].length ?? 0);
  const end = (node.end as number) - (/[ \t]$/.test(value) ? 0 : text.length - text.trimEnd().length);
  return { ...node, value, start, end };
}

export const OXC: Dialect = { amend, isOptional, isBare, order };

/** The dialect of oxc's trees without TypeScript's fields. There a template's text is placed as acorn places it. */
export const OXC_WITHOUT_TYPES: Dialect = {
  ...OXC,
  amend: (node) => (node.type === "Literal" ? amend(node) : node),
  isBare: () => true,
};
