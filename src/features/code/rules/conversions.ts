// The same text is another node in another place: `[a]` is an expression or a pattern, and `a` a name or a type.
// Each function here gives the node that a node's text would be in one kind of place, or nothing if it cannot stand there.
import { list, string } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import {
  CHAIN_LINKS,
  elementsOf,
  FALSE,
  fieldOf,
  has,
  isSameName,
  KEYWORD_TYPES,
  nodeOf,
  textOf,
  TRUE,
  withFields,
} from "../../../formats/javascript/grammar/nodes";

export type Conversion = (node: Term) => Term | undefined;

const EXPRESSION =
  /^(?!JSX|TSEmpty)\w+Expression$|^(?:Identifier|Literal|TemplateLiteral|JSXElement|JSXFragment|MetaProperty|TSTypeAssertion)$/;
const STATEMENT =
  /^(?!TSTypeParameter|\w+Signature)\w+(?:Statement|Declaration)$|^TS(?:DeclareFunction|ExportAssignment)$/;
const TYPE = /^TS\w*(?:Type|Keyword)$|^TS(?:Type(?:Literal|Operator|Predicate|Query|Reference)|NamedTupleMember)$/;
const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function if
   import in instanceof new null return super switch this throw true try typeof var void while with`.split(/\s+/),
);

export const isExpression = ({ head = "" }: Term): boolean => EXPRESSION.test(head);
export const isStatement = ({ head = "" }: Term): boolean => STATEMENT.test(head);
export const isType = ({ head = "" }: Term): boolean => TYPE.test(head);

/** Takes the nodes with these heads as they are. */
export const only =
  (heads: RegExp): Conversion =>
  (node) =>
    heads.test(node.head ?? "") ? node : undefined;

/** Takes what the first of `conversions` takes. */
export const either =
  (...conversions: Conversion[]): Conversion =>
  (node) =>
    conversions.reduce<Term | undefined>((found, convert) => found ?? convert(node), undefined);

/** A node with these fields, unless one of them could not be converted. */
function nodeIf(head: string, fields: Readonly<Record<string, Term | undefined>>): Term | undefined {
  return Object.values(fields).includes(undefined) ? undefined : nodeOf(head, fields);
}

/** `node` under another head, with one field converted. */
function converted(node: Term, head: string, field: string, convert: Conversion): Term | undefined {
  const old = fieldOf(node, field)!;
  const parts = (old.kind === "list" ? old.childArray() : [old]).map((part) =>
    part.name === "null" ? part : convert(part),
  );
  if (parts.includes(undefined)) return undefined;
  return withFields(node, { [field]: old.kind === "list" ? list(parts as Term[]) : parts[0] }, head);
}

/** Whether `node` is a chain with a `?.` in it, without the node that ends such a chain around it. */
export function isOpenChain(node: Term): boolean {
  for (let link; (link = CHAIN_LINKS[node.head ?? ""]) && has(node, link); node = fieldOf(node, link)!) {
    if (has(node, "optional")) return true;
  }
  return false;
}

export const closed = (node: Term): Term =>
  isOpenChain(node) ? nodeOf("ChainExpression", { expression: node }) : node;

/** Any word, as after a dot. */
export const asName: Conversion = (node) => {
  const inner = node.head === "TSTypeReference" && node.arity === 1 ? node.child(0) : node;
  if (inner.arity !== 1 || inner.head === "Identifier") return inner.arity === 1 ? inner : undefined;
  const isWord = inner.head === "JSXIdentifier" && !textOf(inner, "name")!.includes("-");
  return isWord ? withFields(inner, {}, "Identifier") : undefined;
};

/** A name that is no keyword. */
export const asVariable: Conversion = (node) => {
  const name = asName(node);
  return name && !RESERVED.has(textOf(name, "name")!) ? name : undefined;
};

export const asString: Conversion = (node) =>
  node.head === "Literal" && textOf(node, "value") !== undefined ? node : undefined;

export const asKey = either(asName, only(/^PrivateIdentifier$/), (node) =>
  node.head === "Literal" && !has(node, "regex") && (has(node, "bigint") || !fieldOf(node, "value")?.name)
    ? node
    : undefined,
);

/** An expression that a chain goes on from, and that may therefore stay open. */
export const asLink: Conversion = (node) => {
  switch (node.head) {
    case "Identifier":
    case "JSXIdentifier":
    case "TSTypeReference":
      return asVariable(node);
    case "ExpressionStatement":
    case "JSXExpressionContainer":
      return asLink(fieldOf(node, "expression")!);
    case "JSXMemberExpression":
      return member(asLink(fieldOf(node, "object")!), asName(fieldOf(node, "property")!));
    case "JSXText":
      return withFields(node, {}, "Literal");
    case "TSLiteralType":
      return node.child(0);
    case "ClassDeclaration":
    case "FunctionDeclaration":
      return withFields(node, {}, node.head.replace("Declaration", "Expression"));
    case "ArrayPattern":
      return node.arity === 1 ? converted(node, "ArrayExpression", "elements", asArgument) : undefined;
    case "ObjectPattern":
      return node.arity === 1 ? converted(node, "ObjectExpression", "properties", asProperty) : undefined;
    default:
      return isExpression(node) ? node : undefined;
  }
};

const member = (object: Term | undefined, property: Term | undefined): Term | undefined =>
  nodeIf("MemberExpression", { object, property, computed: FALSE, optional: FALSE });

export const asExpression: Conversion = (node) => {
  const link = asLink(node);
  return link && closed(link);
};

const asSpread: Conversion = (node) =>
  /^(?:Spread|Rest)Element$|^JSXSpreadAttribute$/.test(node.head ?? "") && node.arity === 1
    ? converted(node, "SpreadElement", "argument", asExpression)
    : undefined;

export const asArgument = either(asSpread, asExpression);

function property(key: Term | undefined, value: Term | undefined, shorthand: boolean): Term | undefined {
  return nodeIf("Property", {
    method: FALSE,
    shorthand: shorthand ? TRUE : FALSE,
    computed: FALSE,
    key,
    value,
    kind: string("init"),
  });
}

export const asProperty: Conversion = (node) => {
  if (node.head === "Property") return converted(node, "Property", "value", asExpression);
  if (node.head === "ExportSpecifier") return renaming(fieldOf(node, "exported")!, fieldOf(node, "local")!, node);
  return asSpread(node) ?? property(asVariable(node), asVariable(node), true);
};

/** The property that a specifier stands for. A type has none. */
function renaming(key: Term, value: Term, specifier: Term): Term | undefined {
  return specifier.arity === 2 ? property(key, asVariable(value), isSameName(key, value)) : undefined;
}

/** What can be assigned to; or with `declares`, what can be declared. */
export function asTarget(declares: boolean): Conversion {
  const convert: Conversion = (node) => {
    switch (node.head) {
      case "Identifier":
        return declares
          ? textOf(node, "name") === "this" || !RESERVED.has(textOf(node, "name")!)
            ? node
            : undefined
          : asVariable(node);
      case "ArrayExpression":
      case "ArrayPattern":
        return converted(node, "ArrayPattern", "elements", asElement(declares));
      case "ObjectExpression":
      case "ObjectPattern":
        return converted(node, "ObjectPattern", "properties", asPatternProperty(declares));
      case "MemberExpression":
        return declares || isOpenChain(node) ? undefined : node;
      case "TSAsExpression":
      case "TSNonNullExpression":
      case "TSSatisfiesExpression":
      case "TSTypeAssertion":
        return !declares && convert(fieldOf(node, "expression")!) ? node : undefined;
      default:
        return asVariable(node);
    }
  };
  return convert;
}

/** A target that may have a default value, or take the rest: an element of a pattern, or a parameter. */
export function asElement(declares: boolean): Conversion {
  return (node) => {
    const target = asTarget(declares);
    if (/^(?:Spread|Rest)Element$/.test(node.head ?? "")) return converted(node, "RestElement", "argument", target);
    const hasDefault =
      node.head === "AssignmentPattern" || (node.head === "AssignmentExpression" && textOf(node, "operator") === "=");
    return hasDefault
      ? converted(withFields(node, { operator: undefined }), "AssignmentPattern", "left", target)
      : target(node);
  };
}

export function asPatternProperty(declares: boolean): Conversion {
  return (node) => {
    if (node.head === "ImportSpecifier") return renaming(fieldOf(node, "imported")!, fieldOf(node, "local")!, node);
    if (node.head === "Property")
      return has(node, "method") ? undefined : converted(node, "Property", "value", asElement(declares));
    const value = asElement(declares)(node);
    if (!value || value.head === "RestElement") return value;
    return property(asVariable(value.head === "AssignmentPattern" ? fieldOf(value, "left")! : value), value, true);
  };
}

/** `outer` is the field for the name that other modules see. */
export function asSpecifier(head: string, outer: string): Conversion {
  return (node) => {
    if (node.head === head) return node;
    const isPair =
      (node.head === "Property" && !has(node, "computed")) ||
      (/^..portSpecifier$/.test(node.head ?? "") && node.arity === 2);
    const seen = isPair ? (fieldOf(node, "key") ?? fieldOf(node, "imported") ?? fieldOf(node, "exported"))! : node;
    const local = isPair ? (fieldOf(node, "value") ?? fieldOf(node, "local"))! : node;
    // Between an import and an export, the text `a as b` stays.
    const [first, second] = node.head?.endsWith("Specifier") ? [local, seen] : [seen, local];
    return nodeIf(head, { [outer]: either(asName, asString)(first), local: asVariable(second) });
  };
}

export const asStatement: Conversion = (node) => {
  if (isStatement(node)) return node;
  const isDeclaration = /^(?:Function|Class)Expression$/.test(node.head ?? "") && has(node, "id");
  if (isDeclaration) return withFields(node, {}, node.head!.replace("Expression", "Declaration"));
  return nodeIf("ExpressionStatement", { expression: asExpression(node) });
};

/** A statement in a block, where no import or export can stand. */
export const asInnerStatement: Conversion = (node) =>
  /^(?:Im|Ex)port\w*Declaration$/.test(node.head ?? "") ? undefined : asStatement(node);

export const asBlock: Conversion = (node) =>
  node.head === "BlockStatement"
    ? node
    : converted(
        nodeOf("", { body: node.kind === "list" ? node : list([node]) }),
        "BlockStatement",
        "body",
        asInnerStatement,
      );

/** The one statement after an `if` or in a loop. Several get a block. `let` and its like would be of no use in one. */
export const asBody: Conversion = (node) => {
  if (node.kind === "list") return node.arity === 1 ? asBody(node.child(0)) : asBlock(node);
  const statement = asInnerStatement(node);
  return statement?.head!.endsWith("Declaration") && textOf(statement, "kind") !== "var" ? undefined : statement;
};

export const asTypeName: Conversion = (node) => {
  if (node.head === "TSTypeReference") return node.arity === 1 ? node.child(0) : undefined;
  if (node.head !== "MemberExpression") return node.head === "TSQualifiedName" ? node : asVariable(node);
  if (has(node, "computed") || has(node, "optional")) return undefined;
  return nodeIf("TSQualifiedName", {
    left: asTypeName(fieldOf(node, "object")!),
    right: asName(fieldOf(node, "property")!),
  });
};

export const asType: Conversion = (node) => {
  if (isType(node)) return node;
  if (node.head === "TSTypeParameter" && !has(node, "constraint") && !has(node, "default"))
    return asType(fieldOf(node, "name")!);
  if (node.head === "Literal" && !has(node, "regex")) {
    return has(node, "bigint") || fieldOf(node, "value")!.name !== "null"
      ? nodeOf("TSLiteralType", { literal: node })
      : nodeOf("TSNullKeyword", {});
  }
  const keyword = KEYWORD_TYPES.find(
    (name) => node.head === "Identifier" && name.toLowerCase() === textOf(node, "name"),
  );
  return keyword ? nodeOf(`TS${keyword}Keyword`, {}) : nodeIf("TSTypeReference", { typeName: asTypeName(node) });
};

export const asTag: Conversion = (node) => {
  if (/^JSX(?:Identifier|MemberExpression|NamespacedName)$/.test(node.head ?? "")) return node;
  if (node.head === "ThisExpression") return nodeOf("JSXIdentifier", { name: string("this") });
  if (node.head !== "MemberExpression") return asName(node) && withFields(asName(node)!, {}, "JSXIdentifier");
  if (has(node, "computed") || has(node, "optional")) return undefined;
  return nodeIf("JSXMemberExpression", {
    object: asTag(fieldOf(node, "object")!),
    property: asTag(fieldOf(node, "property")!),
  });
};

const inBraces: Conversion = (node) => nodeIf("JSXExpressionContainer", { expression: asExpression(node) });

export const asJsxChild = either(only(/^JSX(?:Element|ExpressionContainer|Fragment|SpreadChild|Text)$/), inBraces);
export const asJsxValue = either(only(/^JSX(?:Element|ExpressionContainer|Fragment)$/), asString, inBraces);

/** Whether a list has a rest element anywhere but at its end. */
export function hasEarlyRest(node: Term, field: string): boolean {
  return elementsOf(node, field).some(({ head }, i, all) => head === "RestElement" && i < all.length - 1);
}
