// Where a node must stand in parentheses to be read as itself.
import type { Term } from "../../../dag/term";
import { CHAIN_LINKS, elementsOf, fieldOf, has, textOf } from "./nodes";

/** The binary operators, from the loosest to the tightest. */
const OPERATORS = [
  "?? ||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< > <= >= in instanceof",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];

// The levels of expressions. A node needs parentheses in a place that asks for a higher level than its own.
const [SEQUENCE, ASSIGNMENT, CONDITIONAL, BINARY] = [0, 1, 2, 3];
const UNARY = BINARY + OPERATORS.length;
const [UPDATE, CALL, PRIMARY] = [UNARY + 1, UNARY + 2, UNARY + 3];
const levelOfOperator = (operator = ""): number =>
  BINARY + OPERATORS.findIndex((operators) => operators.split(" ").includes(operator));

// The levels of types.
const [FUNCTION_TYPE, UNION, INTERSECTION, TYPE_OPERATOR, POSTFIX_TYPE] = [0, 1, 2, 3, 4];

function levelOf(node: Term): number {
  switch (node.head) {
    case "SequenceExpression":
      return SEQUENCE;
    case "ArrowFunctionExpression":
    case "AssignmentExpression":
    case "YieldExpression":
      return ASSIGNMENT;
    case "ConditionalExpression":
      return CONDITIONAL;
    case "BinaryExpression":
    case "LogicalExpression":
      return levelOfOperator(textOf(node, "operator"));
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return levelOfOperator("in");
    case "AwaitExpression":
    case "TSTypeAssertion":
    case "UnaryExpression":
      return UNARY;
    case "JSXElement":
    case "JSXFragment":
    case "UpdateExpression":
      return UPDATE;
    case "TSConditionalType":
    case "TSConstructorType":
    case "TSFunctionType":
      return FUNCTION_TYPE;
    case "TSUnionType":
      return UNION;
    case "TSIntersectionType":
      return INTERSECTION;
    case "TSInferType":
      return has(fieldOf(node, "typeParameter") ?? node, "constraint") ? FUNCTION_TYPE : TYPE_OPERATOR;
    case "TSTypeOperator":
    case "TSTypeQuery":
      return TYPE_OPERATOR;
    default:
      return PRIMARY;
  }
}

/**
 * The level that a place asks for, by head and key. Other places take any type, and any expression from ASSIGNMENT up.
 */
const LEVELS: Readonly<Record<string, number | undefined>> = {
  "AssignmentExpression.left": CALL,
  "AwaitExpression.argument": UNARY,
  "CallExpression.callee": CALL,
  "ClassDeclaration.superClass": CALL,
  "ClassExpression.superClass": CALL,
  "ConditionalExpression.test": BINARY,
  "ForInStatement.left": CALL,
  "ForInStatement.right": SEQUENCE,
  "ForOfStatement.left": CALL,
  "MemberExpression.object": CALL,
  "MemberExpression.property": SEQUENCE,
  "NewExpression.callee": CALL,
  "TSAsExpression.expression": levelOfOperator("in"),
  "TSInstantiationExpression.expression": CALL,
  "TSNonNullExpression.expression": CALL,
  "TSSatisfiesExpression.expression": levelOfOperator("in"),
  "TSTypeAssertion.expression": UNARY,
  "TaggedTemplateExpression.tag": CALL,
  "UnaryExpression.argument": UNARY,
  "UpdateExpression.argument": CALL,

  "TSArrayType.elementType": POSTFIX_TYPE,
  "TSConditionalType.checkType": UNION,
  "TSIndexedAccessType.objectType": POSTFIX_TYPE,
  "TSIntersectionType.types": TYPE_OPERATOR,
  "TSOptionalType.typeAnnotation": POSTFIX_TYPE,
  "TSTypeOperator.typeAnnotation": TYPE_OPERATOR,
  "TSUnionType.types": INTERSECTION,
};

/** Whether `node` needs parentheses as the child of `parent` that has this key in its layout. */
export function needsParentheses(node: Term, parent: Term, key: string): boolean {
  const [head, place] = [node.head ?? "", `${parent.head}.${key}`];
  if (parent.head === "BinaryExpression" || parent.head === "LogicalExpression") return inOperation(node, parent, key);
  if (LEVELS[place] === CALL && endsChain(node, parent, key)) return true;
  if (place === "NewExpression.callee" && hasCall(node)) return true;
  if (place === "MemberExpression.object" && !has(parent, "computed") && !has(parent, "optional")) {
    // The dot would be read as the number's own.
    if (head === "Literal" && /^\d+$/.test(String(fieldOf(node, "value")))) return true;
  }
  if (place === "Decorator.expression") return !isPath(head === "CallExpression" ? fieldOf(node, "callee") : node);
  if (place === "TSConditionalType.extendsType") return endsInCondition(node);
  if (key === "init" && hasBareIn(node) && parent.head === "ForStatement") return head !== "VariableDeclaration";
  if (LEVELS[place] !== undefined) return levelOf(node) < LEVELS[place];
  const takesSequence = /^(?!ForOf).*Statement$|^SwitchCase$|^TemplateLiteral$/.test(parent.head!);
  return head === "SequenceExpression" && !takesSequence;
}

/** Whether an operand of a binary or logical operator needs parentheses. `??` may not mix with `||` or `&&` without. */
function inOperation(node: Term, parent: Term, key: string): boolean {
  const operator = textOf(parent, "operator");
  const [level, own] = [levelOfOperator(operator), levelOf(node)];
  const mixes = (textOf(node, "operator") === "??") !== (operator === "??");
  if (mixes && node.head === "LogicalExpression" && parent.head === "LogicalExpression") return true;
  if (operator === "**") return key === "left" ? own <= UNARY : own < level;
  // After a type, these would be read as more of the type.
  const endsInType = node.head === "TSAsExpression" || node.head === "TSSatisfiesExpression";
  if (endsInType && /^[<&|]$/.test(operator!)) return true;
  return key === "left" ? own < level : own <= level;
}

/**
 * Whether parentheses must end a chain before its parent goes on. `(a?.b).c` throws where `a?.b.c` does not, and
 * `f<T>.a` is no expression.
 */
function endsChain({ head }: Term, parent: Term, key: string): boolean {
  if (head === "TSInstantiationExpression") return true;
  return head === "ChainExpression" && key !== "superClass" && parent.head !== "UpdateExpression";
}

/** Whether `new` would take the arguments of a call in this callee as its own. */
function hasCall(node: Term | undefined): boolean {
  if (node?.head === "CallExpression" || node?.head === "ImportExpression") return true;
  const link = node?.head === "TaggedTemplateExpression" ? "tag" : CHAIN_LINKS[node?.head ?? ""];
  return link !== undefined && hasCall(fieldOf(node!, link));
}

/**
 * Whether a node is a name, or names with dots between them, which is all that a decorator takes without parentheses.
 */
function isPath(node: Term | undefined): boolean {
  if (node?.head !== "MemberExpression") return node?.head === "Identifier";
  return !has(node, "computed") && isPath(fieldOf(node, "object"));
}

/** Whether a type ends in one that would take the `?` after it as its own. */
function endsInCondition(type: Term, isResult = false): boolean {
  const result = fieldOf(type, type.head === "TSTypePredicate" ? "typeAnnotation" : "returnType");
  if (result?.kind === "record") return endsInCondition(fieldOf(result, "typeAnnotation") ?? result, true);
  return type.head === "TSConditionalType" || (isResult && levelOf(type) === FUNCTION_TYPE);
}

/** Whether an expression has an `in` outside all brackets, which at the start of a `for` would be the loop's. */
export function hasBareIn(node: Term): boolean {
  if (node.head === "BinaryExpression" && textOf(node, "operator") === "in") return true;
  if (node.kind !== "record" || levelOf(node) >= UNARY) return false;
  return [...node.childArray(), ...elementsOf(node, "expressions")].some(hasBareIn);
}

/** What an expression may not start with in this place, since it would be read as a block or as a declaration. */
export function forbiddenStart(parent: Term, key: string): RegExp | undefined {
  if (parent.head === "ExpressionStatement") return /^(?:\{|(?:async\s+)?function(?![\w$])|class(?![\w$])|let\s*\[|@)/;
  if (parent.head === "ArrowFunctionExpression" && key === "body") return /^\{/;
  return parent.head === "ExportDefaultDeclaration" ? /^(?:(?:async\s+)?function|class)(?![\w$])/ : undefined;
}
