// How each kind of node is written. A production is a list of phrases. A phrase is literal text, in which
//   $field     is the field's node, or its text if it is a string; `$a.b` goes through a node that has no text of its own;
//   ...field   is the field's list;
//   field?…    counts only if something is written in the field, and `!field?…` only if nothing is;
//   ;?         is the semicolon that a file's style may leave out.
import type { Term } from "../../../dag/term";
import { elementsOf, fieldOf, has, isSameName, isShorthand, KEYWORD_TYPES, textOf } from "./nodes";

/** What decides how a node is written, beside the node itself. */
export interface Setting {
  /** Whether it is the declaration in the head of a `for`, which has no semicolon of its own. */
  readonly inLoopHead: boolean;
  /** Whether it takes its short form if it can: `a => b` for `(a) => b`, and `import { a }` for `import { a as a }`. */
  readonly short: boolean;
}

type Production = readonly string[] | ((node: Term, setting: Setting) => readonly string[]);

export const END = ";?";
const DECLARE = "declare?declare ";
const TYPE = "typeAnnotation?: $typeAnnotation.typeAnnotation";
const OPTIONAL = "optional??";
const DECORATORS = "decorators?...decorators ";
const KEY = ["computed?[$key]", "!computed?$key"];
const ATTRIBUTES = "attributes? with {...attributes}";
const MODIFIERS = ["accessibility?$accessibility ", "static?static ", "override?override ", "readonly?readonly "];

/** A function's type parameters, parameters and return type. `of` leads to the function, as "value." does in a method. */
const signature = (of = "", arrow = ":"): string[] => [
  `$${of}typeParameters(...${of}params)`,
  `${of}returnType?${arrow} $${of}returnType.typeAnnotation`,
];

const FUNCTION = (node: Term): string[] => [
  DECLARE,
  "async?async ",
  has(node, "generator") ? "function* $id" : "function $id",
  ...signature(),
  has(node, "body") ? " $body" : END,
];

const CLASS = [
  DECORATORS,
  DECLARE,
  "abstract?abstract ",
  "class",
  "id? $id",
  "$typeParameters",
  "superClass? extends $superClass$superTypeArguments",
  "implements? implements ...implements",
  " $body",
];

const accessor = (node: Term): string => (/^[gs]et$/.test(textOf(node, "kind") ?? "") ? "$kind " : "");

function method(node: Term): string[] {
  const value = fieldOf(node, "value");
  const start = ["value.async?async ", "value.generator?*", accessor(node), ...KEY, OPTIONAL];
  return [...start, ...signature("value."), value && has(value, "body") ? " $value.body" : END];
}

/** A member of a class starts with these. */
function modifiers({ head = "" }: Term): string[] {
  const abstract = head.startsWith("TSAbstract") ? "abstract " : "";
  const accessor = head.endsWith("AccessorProperty") ? "accessor " : "";
  return [DECORATORS, DECLARE, ...MODIFIERS.toSpliced(2, 0, abstract), accessor];
}

const METHOD = (node: Term): string[] => [...modifiers(node), ...method(node)];
const FIELD = (node: Term): string[] => [
  ...modifiers(node),
  ...KEY,
  OPTIONAL,
  "definite?!",
  TYPE,
  "value? = $value",
  END,
];

const OPERATION = ["$left $operator $right"];

/** A type-only import or export has "type" in this field. Saved JSON may have "value" there. */
const typeOnly = (node: Term, field: string): string => (textOf(node, field) === "type" ? "type " : "");

/** `kind` and `outer` are the fields for `type` and for the name in the other module. `long` is the form with `as`. */
function specifier(kind: string, outer: string, long: string): Production {
  return (node, { short }) => [
    typeOnly(node, kind),
    short && isSameName(fieldOf(node, "local"), fieldOf(node, outer)) ? "$local" : long,
  ];
}

/** The specifiers before the braces are nodes of their own, and `...specifiers.N` is the list from its Nth element on. */
function importDeclaration(node: Term): string[] {
  const specifiers = elementsOf(node, "specifiers");
  const bare = specifiers.filter(({ head }) => head !== "ImportSpecifier").length;
  const clauses = Array.from({ length: bare }, (_, i) => `$specifiers.${i}`);
  const kind = typeOnly(node, "importKind");
  if (specifiers.length > bare || (kind && bare === 0)) clauses.push(`{...specifiers.${bare}}`);
  const names = clauses.length > 0 ? `${clauses.join(", ")} from ` : "";
  return [`import ${kind}`, "phase?$phase ", `${names}$source`, ATTRIBUTES, END];
}

function template(holes: string): Production {
  return (node) => ["`$quasis.0", ...elementsOf(node, holes).map((_, i) => `\${$${holes}.${i}}$quasis.${i + 1}`), "`"];
}

/** Whether an arrow function can do without the parentheses around its parameters. */
function hasPlainParameter(arrow: Term): boolean {
  const params = elementsOf(arrow, "params");
  const isPlain = params.length === 1 && params[0].head === "Identifier" && params[0].arity === 1;
  return isPlain && !has(arrow, "typeParameters") && !has(arrow, "returnType");
}

const JAVASCRIPT: Record<string, Production> = {
  Program: ["...body"],

  BlockStatement: ["{...body}"],
  BreakStatement: ["break", "label? $label", END],
  CatchClause: ["catch ", "param?($param) ", "$body"],
  ContinueStatement: ["continue", "label? $label", END],
  DebuggerStatement: ["debugger", END],
  DoWhileStatement: ["do $body while ($test)", END],
  EmptyStatement: [";"],
  ExpressionStatement: ["$expression", END],
  ForInStatement: ["for ($left in $right) $body"],
  ForOfStatement: ["for ", "await?await ", "($left of $right) $body"],
  ForStatement: ["for ($init;", "test? $test", ";", "update? $update", ") $body"],
  IfStatement: ["if ($test) $consequent", "alternate? else $alternate"],
  LabeledStatement: ["$label: $body"],
  ReturnStatement: ["return", "argument? $argument", END],
  SwitchCase: ["test?case $test:", "!test?default:", "...consequent"],
  SwitchStatement: ["switch ($discriminant) {...cases}"],
  ThrowStatement: ["throw $argument", END],
  TryStatement: ["try $block", "handler? $handler", "finalizer? finally $finalizer"],
  VariableDeclaration: (_, { inLoopHead }) => [DECLARE, "$kind ...declarations", inLoopHead ? "" : END],
  VariableDeclarator: (node) => [
    has(node, "definite") ? "$id.name!: $id.typeAnnotation.typeAnnotation" : "$id",
    "init? = $init",
  ],
  WhileStatement: ["while ($test) $body"],
  WithStatement: ["with ($object) $body"],

  ArrowFunctionExpression: (node, { short }) => [
    "async?async ",
    ...(short && hasPlainParameter(node) ? ["$params.0"] : signature()),
    " => $body",
  ],
  FunctionDeclaration: FUNCTION,
  FunctionExpression: FUNCTION,

  AccessorProperty: FIELD,
  ClassBody: ["{...body}"],
  ClassDeclaration: CLASS,
  ClassExpression: CLASS,
  Decorator: ["@$expression"],
  MethodDefinition: METHOD,
  PropertyDefinition: FIELD,
  StaticBlock: ["static {...body}"],

  ExportAllDeclaration: (node) => [
    `export ${typeOnly(node, "exportKind")}*`,
    "exported? as $exported",
    " from $source",
    ATTRIBUTES,
    END,
  ],
  ExportDefaultDeclaration: (node) => [
    "export default $declaration",
    /Declaration$|^TSDeclareFunction$/.test(fieldOf(node, "declaration")?.head ?? "") ? "" : END,
  ],
  ExportNamedDeclaration: (node) =>
    has(node, "declaration")
      ? ["export $declaration"]
      : [`export ${typeOnly(node, "exportKind")}{...specifiers}`, "source? from $source", ATTRIBUTES, END],
  ExportSpecifier: specifier("exportKind", "exported", "$local as $exported"),
  ImportAttribute: ["$key: $value"],
  ImportDeclaration: importDeclaration,
  ImportDefaultSpecifier: ["$local"],
  ImportExpression: ["import", "phase?.$phase", "($source", "options?, $options", ")"],
  ImportNamespaceSpecifier: ["* as $local"],
  ImportSpecifier: specifier("importKind", "imported", "$imported as $local"),

  ArrayExpression: ["[...elements]"],
  AssignmentExpression: OPERATION,
  AwaitExpression: ["await $argument"],
  BinaryExpression: OPERATION,
  CallExpression: ["$callee", "optional??.", "$typeArguments(...arguments)"],
  ChainExpression: ["$expression"],
  ConditionalExpression: ["$test ? $consequent : $alternate"],
  Identifier: [DECORATORS, "$name", OPTIONAL, TYPE],
  LogicalExpression: OPERATION,
  MemberExpression: (node) => {
    const dot = has(node, "optional") ? "?." : has(node, "computed") ? "" : ".";
    return ["$object", dot, "computed?[$property]", "!computed?$property"];
  },
  MetaProperty: ["$meta", ".$property"],
  NewExpression: ["new $callee$typeArguments(...arguments)"],
  ObjectExpression: ["{...properties}"],
  PrivateIdentifier: ["#$name"],
  Property: (node) =>
    has(node, "method") || accessor(node) ? method(node) : isShorthand(node) ? ["$value"] : [...KEY, ": $value"],
  SequenceExpression: ["...expressions"],
  SpreadElement: ["...$argument"],
  Super: ["super"],
  TaggedTemplateExpression: ["$tag$typeArguments$quasi"],
  TemplateLiteral: template("expressions"),
  ThisExpression: ["this"],
  UnaryExpression: (node) => [
    /^[a-z]/.test(textOf(node, "operator") ?? "") ? "$operator $argument" : "$operator$argument",
  ],
  UpdateExpression: ["prefix?$operator$argument", "!prefix?$argument$operator"],
  YieldExpression: ["yield", "delegate?*", "argument? $argument"],

  ArrayPattern: [DECORATORS, "[...elements]", OPTIONAL, TYPE],
  AssignmentPattern: [DECORATORS, "$left = $right"],
  ObjectPattern: [DECORATORS, "{...properties}", OPTIONAL, TYPE],
  RestElement: [DECORATORS, "...$argument", OPTIONAL, TYPE],
};

const JSX: Record<string, Production> = {
  JSXAttribute: ["$name", "value?=$value"],
  JSXClosingElement: ["</$name>"],
  JSXClosingFragment: ["</>"],
  JSXElement: ["$openingElement", "closingElement?...children$closingElement"],
  JSXEmptyExpression: [],
  JSXExpressionContainer: ["{$expression}"],
  JSXFragment: ["$openingFragment...children$closingFragment"],
  JSXIdentifier: ["$name"],
  JSXMemberExpression: ["$object", ".$property"],
  JSXNamespacedName: ["$namespace:$name"],
  JSXOpeningElement: ["<$name$typeArguments", "attributes? ...attributes", "selfClosing? /", ">"],
  JSXOpeningFragment: ["<>"],
  JSXSpreadAttribute: ["{...$argument}"],
  JSXSpreadChild: ["{...$expression}"],
};

/** In a mapped type, `readonly` and `?` may have a sign. */
const sign = (node: Term, field: string): string => textOf(node, field) ?? "";

const TYPESCRIPT: Record<string, Production> = {
  TSAsExpression: ["$expression as $typeAnnotation"],
  TSInstantiationExpression: ["$expression$typeArguments"],
  TSNonNullExpression: ["$expression!"],
  TSSatisfiesExpression: ["$expression satisfies $typeAnnotation"],
  TSTypeAssertion: ["<$typeAnnotation>$expression"],

  TSAbstractAccessorProperty: FIELD,
  TSAbstractMethodDefinition: METHOD,
  TSAbstractPropertyDefinition: FIELD,
  TSClassImplements: ["$expression$typeArguments"],
  TSParameterProperty: [DECORATORS, ...MODIFIERS, "$parameter"],

  TSDeclareFunction: FUNCTION,
  TSEmptyBodyFunctionExpression: signature(),
  TSEnumBody: ["{...members}"],
  TSEnumDeclaration: [DECLARE, "const?const ", "enum $id $body"],
  TSEnumMember: ["computed?[$id]", "!computed?$id", "initializer? = $initializer"],
  TSExportAssignment: ["export = $expression", END],
  TSExternalModuleReference: ["require($expression)"],
  TSImportEqualsDeclaration: (node) => [`import ${typeOnly(node, "importKind")}$id = $moduleReference`, END],
  TSInterfaceBody: ["{...body}"],
  TSInterfaceDeclaration: [DECLARE, "interface $id$typeParameters", "extends? extends ...extends", " $body"],
  TSInterfaceHeritage: ["$expression$typeArguments"],
  TSModuleBlock: ["{...body}"],
  TSModuleDeclaration: (node) => [DECLARE, "!global?$kind ", "$id", ATTRIBUTES, has(node, "body") ? " $body" : END],
  TSNamespaceExportDeclaration: ["export as namespace $id", END],
  TSTypeAliasDeclaration: [DECLARE, "type $id$typeParameters = $typeAnnotation", END],

  TSCallSignatureDeclaration: [...signature(), END],
  TSConstructSignatureDeclaration: ["new ", ...signature(), END],
  TSIndexSignature: [...MODIFIERS, "[...parameters]", TYPE, END],
  TSMethodSignature: (node) => [accessor(node), ...KEY, OPTIONAL, ...signature(), END],
  TSPropertySignature: [...MODIFIERS, ...KEY, OPTIONAL, TYPE, END],

  TSArrayType: ["$elementType[]"],
  TSConditionalType: ["$checkType extends $extendsType ? $trueType : $falseType"],
  TSConstructorType: ["abstract?abstract ", "new ", ...signature("", " =>")],
  TSFunctionType: signature("", " =>"),
  TSImportType: ["import($source", "options?, $options", ")", "qualifier?.$qualifier", "$typeArguments"],
  TSIndexedAccessType: ["$objectType[$indexType]"],
  TSInferType: ["infer $typeParameter"],
  TSIntersectionType: ["...types"],
  TSJSDocNonNullableType: ["postfix?$typeAnnotation!", "!postfix?!$typeAnnotation"],
  TSJSDocNullableType: ["postfix?$typeAnnotation?", "!postfix??$typeAnnotation"],
  TSJSDocUnknownType: ["?"],
  TSLiteralType: ["$literal"],
  TSMappedType: (node) => [
    "{ ",
    `readonly?${sign(node, "readonly")}readonly `,
    "[$key in $constraint",
    "nameType? as $nameType",
    "]",
    `optional?${sign(node, "optional")}?`,
    "typeAnnotation?: $typeAnnotation",
    " }",
  ],
  TSNamedTupleMember: ["$label", OPTIONAL, ": $elementType"],
  TSOptionalType: ["$typeAnnotation?"],
  TSQualifiedName: ["$left", ".$right"],
  TSRestType: ["...$typeAnnotation"],
  TSTemplateLiteralType: template("types"),
  TSThisType: ["this"],
  TSTupleType: ["[...elementTypes]"],
  TSTypeAnnotation: [": $typeAnnotation"],
  TSTypeLiteral: ["{...members}"],
  TSTypeOperator: ["$operator $typeAnnotation"],
  TSTypeParameter: [
    "const?const ",
    "in?in ",
    "out?out ",
    "$name",
    "constraint? extends $constraint",
    "default? = $default",
  ],
  TSTypeParameterDeclaration: ["<...params>"],
  TSTypeParameterInstantiation: ["<...params>"],
  TSTypePredicate: ["asserts?asserts ", "$parameterName", "typeAnnotation? is $typeAnnotation.typeAnnotation"],
  TSTypeQuery: ["typeof $exprName$typeArguments"],
  TSTypeReference: ["$typeName$typeArguments"],
  TSUnionType: ["...types"],
};

/** By head. Literals and the texts in templates and in JSX have none, since they are spelled and not composed. */
export const PRODUCTIONS: ReadonlyMap<string, Production> = /* @__PURE__ */ (() =>
  new Map([
    ...Object.entries({ ...JAVASCRIPT, ...JSX, ...TYPESCRIPT }),
    ...KEYWORD_TYPES.map((name): [string, Production] => [`TS${name}Keyword`, [name.toLowerCase()]]),
  ]))();
