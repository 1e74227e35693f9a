// Makes a node with new children the node that its text would parse to.
import { list, string } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { withChildren } from "../../../dag/tree";
import {
  CHAIN_LINKS,
  elementsOf,
  endsInOpenIf,
  FALSE,
  fieldOf,
  has,
  isShorthand,
  nodeOf,
  NULL,
  textOf,
  TRUE,
  withFields,
} from "../../../formats/javascript/grammar/nodes";
import * as to from "./conversions";

const { either, only } = to;

const parameter = either(only(/^TSParameterProperty$/), to.asElement(true));
const loopVariable = either(only(/^VariableDeclaration$/), to.asTarget(false));
const path: to.Conversion = (node) => to.asTypeName(node) && to.asExpression(node);
const variable: to.Conversion = (node) =>
  /^(?:Array|Object)/.test(node.head ?? "") ? undefined : to.asTarget(false)(node);
const moduleName = either(to.asName, to.asString);

/** What can stand in each place: by head and field, or by field alone. In a list, it is what each element can be. */
const PLACES: Readonly<Record<string, to.Conversion | undefined>> = {
  argument: to.asExpression,
  arguments: to.asArgument,
  block: to.asBlock,
  body: to.asBody,
  callee: to.asExpression,
  cases: only(/^SwitchCase$/),
  checkType: to.asType,
  children: to.asJsxChild,
  consequent: to.asBody,
  constraint: to.asType,
  declarations: only(/^VariableDeclarator$/),
  decorators: only(/^Decorator$/),
  default: to.asType,
  discriminant: to.asExpression,
  elementType: to.asType,
  elementTypes: to.asType,
  exported: moduleName,
  expression: to.asExpression,
  expressions: to.asExpression,
  exprName: either(only(/^TSImportType$/), to.asTypeName),
  extendsType: to.asType,
  falseType: to.asType,
  finalizer: to.asBlock,
  handler: only(/^CatchClause$/),
  id: to.asVariable,
  imported: moduleName,
  indexType: to.asType,
  init: to.asExpression,
  initializer: to.asExpression,
  label: to.asName,
  left: to.asExpression,
  local: to.asVariable,
  members: only(/Signature|^TSEnumMember$/),
  nameType: to.asType,
  object: to.asExpression,
  objectType: to.asType,
  options: to.asExpression,
  param: to.asTarget(true),
  parameter,
  params: parameter,
  right: to.asExpression,
  source: to.asString,
  superClass: to.asExpression,
  tag: to.asExpression,
  test: to.asExpression,
  trueType: to.asType,
  typeAnnotation: either(only(/^TSTypeAnnotation$/), to.asType),
  typeName: to.asTypeName,
  types: to.asType,
  update: to.asExpression,

  "AccessorProperty.value": to.asExpression,
  "ArrayExpression.elements": to.asArgument,
  "ArrayPattern.elements": either(only(/^Identifier$/), to.asElement(false)),
  "ArrowFunctionExpression.body": either(only(/^BlockStatement$/), to.asExpression, to.asBlock),
  "AssignmentPattern.left": either(to.asTarget(true), to.asTarget(false)),
  "BinaryExpression.left": either(only(/^PrivateIdentifier$/), to.asExpression),
  "BlockStatement.body": to.asInnerStatement,
  "CatchClause.body": to.asBlock,
  "ClassBody.body": only(/(?:Definition|AccessorProperty|StaticBlock|IndexSignature)$/),
  "ClassDeclaration.body": only(/^ClassBody$/),
  "ClassExpression.body": only(/^ClassBody$/),
  "ConditionalExpression.alternate": to.asExpression,
  "ConditionalExpression.consequent": to.asExpression,
  "ExportDefaultDeclaration.declaration": either(
    only(/^(?:Function|Class|TSInterface)Declaration$|^TSDeclareFunction$/),
    to.asExpression,
  ),
  "ExportNamedDeclaration.declaration": (node) =>
    only(/^(?!..port)\w+Declaration$|^TSDeclareFunction$/)(to.asStatement(node) ?? node),
  "ExportNamedDeclaration.specifiers": to.asSpecifier("ExportSpecifier", "exported"),
  "ExportSpecifier.local": moduleName,
  "ForInStatement.left": loopVariable,
  "ForOfStatement.left": loopVariable,
  "ForStatement.init": either(only(/^VariableDeclaration$/), to.asExpression),
  "FunctionDeclaration.body": to.asBlock,
  "FunctionExpression.body": to.asBlock,
  "IfStatement.alternate": (node) => (node.kind === "list" && node.arity === 0 ? NULL : to.asBody(node)),
  "ImportDeclaration.specifiers": either(only(/^Import\w+Specifier$/), to.asSpecifier("ImportSpecifier", "imported")),
  "ImportExpression.source": to.asExpression,
  "JSXAttribute.name": (node) => only(/^JSX(?:Identifier|NamespacedName)$/)(to.asTag(node) ?? node),
  "JSXAttribute.value": to.asJsxValue,
  "JSXClosingElement.name": to.asTag,
  "JSXMemberExpression.object": to.asTag,
  "JSXMemberExpression.property": to.asTag,
  "JSXOpeningElement.attributes": only(/^JSX(?:Spread)?Attribute$/),
  "JSXOpeningElement.name": to.asTag,
  "ObjectExpression.properties": to.asProperty,
  "ObjectPattern.properties": to.asPatternProperty(false),
  "Program.body": to.asStatement,
  "PropertyDefinition.value": to.asExpression,
  "RestElement.argument": to.asTarget(false),
  "StaticBlock.body": to.asInnerStatement,
  "SwitchCase.consequent": to.asInnerStatement,
  "TSClassImplements.expression": path,
  "TSInterfaceHeritage.expression": path,
  "TSEnumDeclaration.body": only(/^TSEnumBody$/),
  "TSEnumMember.id": moduleName,
  "TSInterfaceBody.body": only(/Signature/),
  "TSInterfaceDeclaration.body": only(/^TSInterfaceBody$/),
  "TSLiteralType.literal": only(/^(?:Literal|TemplateLiteral|UnaryExpression)$/),
  "TSModuleBlock.body": to.asStatement,
  "TSModuleDeclaration.body": only(/^TSModuleBlock$/),
  "TSModuleDeclaration.id": either(to.asString, to.asTypeName),
  "TSQualifiedName.left": to.asTypeName,
  "TSQualifiedName.right": to.asName,
  "TSTypeParameter.name": to.asVariable,
  "TSTypeParameterDeclaration.params": only(/^TSTypeParameter$/),
  "TSTypeParameterInstantiation.params": to.asType,
  "UpdateExpression.argument": variable,
  "VariableDeclarator.id": to.asTarget(true),
};

const link = either(only(/^Super$/), to.asLink);
const methodValue: to.Conversion = (node) =>
  has(node, "id") ? undefined : only(/FunctionExpression$/)(node.head?.startsWith("Arrow") ? NULL : node);
/** A property does not know whether it is in a pattern. The object around it sees to that. */
const propertyValue = either(only(/Pattern$/), to.asExpression);

/** The conversion for a field of `node`. What is no syntax tree takes anything, but an optional chain ends there. */
function placeOf(node: Term, field: string): to.Conversion {
  const head = node.head ?? "";
  if (CHAIN_LINKS[head] === field) return has(node, "optional") ? to.asLink : link;
  if (head === "AssignmentExpression" && field === "left")
    return textOf(node, "operator") === "=" ? to.asTarget(false) : variable;
  if (head === "ChainExpression") return (inner) => inner;
  // A statement of just a statement, or of several, is those.
  if (head === "ExpressionStatement")
    return (inner) => (inner.kind === "list" || to.isStatement(inner) ? inner : to.asExpression(inner));
  if (field === "key" || (head === "MemberExpression" && field === "property")) {
    return has(node, "computed")
      ? to.asExpression
      : field === "key"
        ? to.asKey
        : either(only(/^PrivateIdentifier$/), to.asName);
  }
  if (field === "value" && (head === "Property" || head.endsWith("MethodDefinition"))) {
    return head === "Property" && !has(node, "method") && textOf(node, "kind") === "init" ? propertyValue : methodValue;
  }
  return (isSyntax(node) && (PLACES[`${head}.${field}`] ?? PLACES[field])) || to.closed;
}

const SYNTAX =
  /^(?:TS|JSX)[A-Z]|(?:Expression|Statement|Declaration|Declarator|Pattern|Specifier|Definition|Property|Element|Literal|Identifier)$|^(?:Program|SwitchCase|CatchClause|ClassBody|StaticBlock|Decorator|Super)$/;

const isSyntax = ({ kind, head }: Term): boolean => kind === "record" && SYNTAX.test(head!);

/** The fields whose value is a list. In any other, a list is a row of statements, or a mistake. */
function takesList({ head = "" }: Term, field: string): boolean {
  if (field === "body")
    return /^(?:Program|BlockStatement|StaticBlock|ClassBody|TSInterfaceBody|TSModuleBlock)$/.test(head);
  return field === "consequent"
    ? head === "SwitchCase"
    : /(?:s|children)$/.test(field) &&
        !/^(?:options|superClass|type(?:Arguments|Parameters)|superTypeArguments)$/.test(field);
}

/** Hears of a child that cannot stand in its place, with the one that stood there before, if there was one. */
type OnMisfit = (child: Term, field: string, old: Term | undefined) => void;

/**
 * Fits the children of `node` that are not those of `before` to their places. One that cannot stand there gives way to the
 * old one. The result may be a node of another kind, or a list of those that stand for it.
 */
export function fit(node: Term, before: Term | undefined, onMisfit: OnMisfit): Term {
  if (node.kind !== "record") return node;
  const children = node.childArray().map((child, i) => {
    const [field, old] = [node.label.fields[i], before?.child(i)];
    if (child === old || (child.kind !== "record" && child.kind !== "list")) return child;
    const convert = placeOf(node, field);
    const place = (part: Term, was: Term | undefined): Term => {
      // What is no syntax is the user's own affair. And where the old node would not pass, the table does not know the place.
      const isTaken = part === was || (part.kind !== "list" && !isSyntax(part));
      const fitted = isTaken
        ? part
        : (convert(part) ?? (was && was.head === part.head && !convert(was) ? part : undefined));
      if (!fitted) onMisfit(part, field, was);
      return fitted ?? was ?? part;
    };
    if (child.kind !== "list" || !isSyntax(node) || !takesList(node, field)) return place(child, old);
    const elements = child.childArray().flatMap((element, at) => {
      const was = old?.arity === child.arity ? old.child(at) : undefined;
      if (element.kind !== "list")
        return isSameOperation(node, element) && element !== was ? elementsOf(element, field) : place(element, was);
      const parts = element.childArray().map((part) => (isSyntax(part) ? convert(part) : part));
      return parts.includes(undefined) ? (onMisfit(element, field, was), was ?? element) : (parts as Term[]);
    });
    return withChildren(child, field === "children" ? withTextsJoined(elements) : elements);
  });
  const fitted = withChildren(node, children);
  const fault = node.label.fields.find(
    (field) => to.hasEarlyRest(fitted, field) || (MUST_HAVE.test(`${node.head}.${field}`) && !has(fitted, field)),
  );
  if (fault === undefined) return isSyntax(node) && fitted !== before ? withImplied(fitted, before) : fitted;
  onMisfit(fieldOf(fitted, fault)!, fault, before);
  return before ?? fitted;
}

/** The lists that cannot be empty. */
const MUST_HAVE =
  /^(?:TS(?:Union|Intersection)Type\.types|TSTypeParameter\w+\.params|SequenceExpression\.expressions)$/;

/** A union within a union is written without parentheses, and so is one union. */
const isSameOperation = (node: Term, element: Term): boolean =>
  element.head === node.head && /^TS(?:Union|Intersection)Type$/.test(node.head!);

function withTextsJoined(children: readonly Term[]): Term[] {
  const joined: Term[] = [];
  for (const child of children) {
    if (child.head !== "JSXText" || joined.at(-1)?.head !== "JSXText") joined.push(child);
    else joined.push(nodeOf("JSXText", { value: string(textOf(joined.pop()!, "value")! + textOf(child, "value")!) }));
  }
  return joined;
}

/** `node` with the fields, or as the kind of node, that its children imply. */
function withImplied(node: Term, before: Term | undefined): Term {
  switch (node.head) {
    case "ChainExpression":
      return to.isOpenChain(node.child(0)) ? node : node.child(0);
    case "CallExpression":
    case "MemberExpression": {
      // `(a?.b)?.c` means what `a?.b?.c` does.
      const field = CHAIN_LINKS[node.head]!;
      const start = fieldOf(node, field);
      const joins =
        !before && has(node, "optional") && start?.head === "ChainExpression" && node.head === "MemberExpression";
      return joins ? withFields(node, { [field]: start.child(0) }) : node;
    }
    case "ExpressionStatement": {
      const expression = fieldOf(node, "expression") ?? NULL;
      if (expression.kind === "list" || to.isStatement(expression)) return expression;
      return has(node, "directive")
        ? withFields(node, { directive: to.asString(expression) && fieldOf(expression, "value") })
        : node;
    }
    case "ArrowFunctionExpression":
      return withFields(node, { expression: fieldOf(node, "body")?.head === "BlockStatement" ? FALSE : TRUE });
    case "Property":
      return has(node, "shorthand") && !isShorthand(node) ? withFields(node, { shorthand: FALSE }) : node;
    case "IfStatement": {
      const consequent = fieldOf(node, "consequent") ?? NULL;
      return has(node, "alternate") && endsInOpenIf(consequent)
        ? withFields(node, { consequent: to.asBlock(consequent) })
        : node;
    }
    case "VariableDeclaration":
      return has(node, "declarations") ? node : list([]);
    case "SequenceExpression":
    case "TSIntersectionType":
    case "TSUnionType":
      return node.child(0).arity === 1 && before?.child(0).arity !== 1 ? node.child(0).child(0) : node;
    default:
      return node;
  }
}
