// The likely causes of no rows in a pattern that is written as code.
import { string } from "../../../dag/build";
import { quote } from "../../../dag/error";
import { CALL, RECORD, STRING } from "../../../dag/label";
import type { Misreading } from "../../../dag/text/misreading";
import { readQuoted } from "../../../dag/text/quoted";
import { KEYWORD_TYPES } from "../../../formats/javascript/grammar/nodes";
import { SLOT_IN_CODE } from "../../../query/syntax/code/slots";
import type { PatternPart, QueryParts } from "../../../query/syntax/warnings/query-parts";
import type { Syntax } from "../../../query/syntax/syntax";
import type { Vocabulary } from "./vocabulary";

/**
 * Whether the part comes from `js"…"`, `ts"…"` or `type"…"`. Its heads and fields are then generated, so a warning must
 * not name them.
 */
export function isCode({ syntax }: Pick<PatternPart, "syntax">, text: string): boolean {
  return /^(?:js|ts|type)"/.test(text.slice(syntax.at, syntax.at + 5));
}

const SLOT = new RegExp(`^${SLOT_IN_CODE}$`);

/** `js"require('$M')"`, in which `$M` is no slot, and `ts"any"`, which is a variable. */
export function slipInCode(
  { syntax, parent }: PatternPart,
  query: string,
  vocabulary: Vocabulary,
): Misreading | undefined {
  const text = syntax.type === "leaf" ? syntax.term.value : undefined;
  if (!parent) return typeAsValue(syntax, query, vocabulary);
  if (typeof text !== "string") return undefined;
  const offset = syntax.at;
  if (SLOT.test(text) && !vocabulary.hasAtom(string(text))) {
    const hint = `for any value, write ${text} without quotes`;
    return { offset, code: "slot-in-string", reason: `In a string, ${text} is plain text.`, hint };
  }
  const isWhole = query.startsWith(`"${text}"`, offset + 2);
  const type = parent.head === "Identifier" && isWhole && KEYWORD_TYPES.find((name) => name.toLowerCase() === text);
  if (!type || !vocabulary.hasHead(RECORD, `TS${type}Keyword`)) return undefined;
  const hint = `for the type, write type"${text}"`;
  return { offset, code: "type-as-name", reason: `Here ${text} is a variable's name, and not a type.`, hint };
}

/** `ts"$A | undefined"` and `ts"$P: any"`, which are an expression and a property. */
function typeAsValue(syntax: Syntax, query: string, vocabulary: Vocabulary): Misreading | undefined {
  if (syntax.type !== "branch" || query.startsWith("type", syntax.at)) return undefined;
  const [code] = readQuoted({ file: "<query>", text: query, offset: syntax.at + 2 });
  const operator = syntax.children[syntax.fields.indexOf("operator")];
  const typeHead = { "|": "TSUnionType", "&": "TSIntersectionType" }[
    (operator?.type === "leaf" && operator.term.value) as "|"
  ];
  const saysTypes = query.startsWith("ts", syntax.at) || /\b(?:undefined|null|string|number)\b/.test(code);
  const slip = (what: string, hint: string): Misreading => ({
    offset: syntax.at,
    code: "type-as-value",
    reason: `This is read as ${what}, and not as a type.`,
    hint,
  });
  if (typeHead && saysTypes && vocabulary.hasHead(RECORD, typeHead))
    return slip("an expression", `for the type, write type${quote(code)}`);
  const [, type] =
    (syntax.head === "Property" && query.startsWith("ts", syntax.at) && /^[^:]*:\s*([^]*)$/.exec(code)) || [];
  if (
    type === undefined ||
    !/^[A-Za-z$]/.test(type) ||
    /^(?:true|false)$|[(=]/.test(type) ||
    !vocabulary.hasHead(RECORD, "TSTypeAnnotation")
  )
    return undefined;
  const hint = `for the type, write type${quote(type)}; for all that is declared with it, {typeAnnotation: {typeAnnotation: type${quote(type)}}}`;
  return slip("a property of an object", hint);
}

/** `js"$F()" where ?F glob "use*"`, in which `?F` is a node, and not its source text. */
export function nodeAsText(value: Syntax, { patterns, text }: QueryParts): Misreading | undefined {
  for (const operand of textOperands(value)) {
    if (operand.type !== "slot") continue;
    const { name, at } = operand;
    const binds = ({ syntax }: PatternPart): boolean =>
      (syntax.type === "slot" || syntax.type === "bind") && syntax.name === name;
    // `from '$M'` binds the string inside the literal.
    if (!patterns.some((part) => binds(part) && isCode(part, text) && part.parent?.head !== "Literal")) continue;
    const hint = `add the source {name: ?name} in [?${name}] for its name, or {value: ?value} in [?${name}] for a literal's value`;
    return { offset: at, code: "node-as-text", reason: `?${name} is a node of the syntax tree, and no text.`, hint };
  }
  return undefined;
}

/** The operands that a value reads as text. */
function textOperands(value: Syntax): readonly Syntax[] {
  const isString = (syntax: Syntax): boolean => syntax.type === "leaf" && syntax.term.label.kind === STRING;
  if (value.type === "test") {
    const [operand, list] = value.children;
    return value.operator === "glob" || (list.type === "branch" && list.children.some(isString)) ? [operand] : [];
  }
  if (value.type !== "branch" || value.kind !== CALL) return [];
  const { head, children } = value;
  if (head === "==" || head === "=") return children.some(isString) ? children : [];
  if (head === "resolve") return children.slice(1);
  return head === "lower" || head === "upper" || (head === "includes" && children.some(isString)) ? children : [];
}
