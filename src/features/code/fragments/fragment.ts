// A pattern is a fragment of a program, such as `await $A`, `case 1: $$$` or a method. A parser takes whole programs, so
// the fragment is tried in one surrounding after another.
import { list } from "../../../dag/build";
import { fromEstree } from "../../../formats/javascript/parsers/conversion";
import type { JavaScriptParser } from "../../../dag/javascript-parser";
import { parseCode } from "../../../formats/javascript/parsers/parser";
import type { Language, Node, Refusal, SourceType, Tree } from "../../../formats/javascript/parsers/tree";
import type { Term } from "../../../dag/term";
import { MARK, PLACEHOLDERS, WHOLE } from "./placeholders";

/** The code before and after a fragment, and what `parent > node` must look like for its node. */
interface Context {
  readonly before: string;
  readonly after: string;
  readonly place: RegExp;
}

const around = (code: string, place: RegExp): Context => {
  const [before, after] = code.split("…");
  // The fragment may end in a comment.
  return { before, after: `\n${after}`, place };
};

const EXPRESSION = around("async function* f() { [(…)] }", /^ArrayExpression>/);
const STATEMENT = around("async function* f() { for (;;) { … } }", /^BlockStatement>/);
const PROPERTY = around("async function* f() { ({ … }) }", /^ObjectExpression>/);
const CASE = around("async function* f() { for (;;) switch (0) { … } }", />SwitchCase$/);
const MEMBER = around("class A extends B { … }", /^ClassBody>/);
const SIGNATURE = around("interface A { … }", /^TSInterfaceBody>/);
const TYPE = around("type T = …", /^TSTypeAliasDeclaration>TS/);

const CONTEXTS = [
  EXPRESSION,
  PROPERTY,
  STATEMENT,
  around("…", /^Program>/),
  around("class A extends B { constructor() { [(…)] } }", /^ArrayExpression>/),
  around("class A extends B { constructor() { … } }", /^BlockStatement>/),
  MEMBER,
  around("async function* f() { for (;;) try {} … }", />CatchClause$/),
  around("… class A {}", />Decorator$/),
];
const TYPE_CONTEXTS = [TYPE, SIGNATURE];

/** A statement's first word may be a name too: `while (a) {}` could be read as a method, and `let [a] = b` as an assignment. */
const STATEMENT_START =
  /^\s*(?:let|const|var|throw|try|do|if|for|while|switch|catch|with|return|break|continue|debugger)\b(?!\s*:)/;
const NAMED_CONTEXTS = [EXPRESSION, PROPERTY, MEMBER, SIGNATURE];

/** What a text can be besides, and where to try it: `function f() {}` is an expression, and a declaration too. */
const ALSO = new Map([
  ["FunctionExpression", STATEMENT],
  ["ClassExpression", STATEMENT],
  ["TSInstantiationExpression", TYPE],
  ["Property", MEMBER],
]);

/** A fragment does not declare what it uses. */
const LENIENCIES = { allowImportExportEverywhere: true, allowSuperOutsideMethod: true, checkPrivateFields: false };
/** The slot in `declare module "m" { $$$ }` looks like a statement, where only declarations may stand. */
const HARMLESS = /^Statements are not allowed in ambient contexts/;

const SEVERAL: Refusal = {
  code: "syntax",
  reason: "This code is several nodes, and a pattern is one.",
  offset: Infinity,
  hint: "statements in a row stand in a block: { $$$; first; second; $$$ }",
};

interface Attempt {
  readonly context: Context;
  readonly language: Language;
  readonly type: SourceType;
  readonly parse: JavaScriptParser | undefined;
}

/** The tag before the quotes. */
export type Dialect = "js" | "ts" | "type";

/** The nodes that `code` may stand for, the likeliest first; or why it is no code. */
export function parseFragment(code: string, dialect: Dialect, parse: JavaScriptParser | undefined): Term[] | Refusal {
  return parseIn(dialect === "type" ? [TYPE] : contextsFor(code, dialect === "ts"), code, dialect, parse);
}

/** The context for the nodes with these heads, where that is not the likeliest one for their text. */
const CONTEXT_OF: readonly [heads: RegExp, context: Context][] = [
  [/^TS\w+Signature/, SIGNATURE],
  [/(?:Statement|Declaration)$/, STATEMENT],
  [/(?:Method|Property)Definition$/, MEMBER],
  [/^TS\w*(?:Type|Keyword|Type(?:Literal|Operator|Query|Reference))$/, TYPE],
];

/** The node that `code` is where one with this head stands, if it can be read so: `{}` is a block in a statement's place. */
export function parseFragmentLike(
  head = "",
  code: string,
  dialect: Dialect,
  parse: JavaScriptParser | undefined,
): Term | undefined {
  const context = dialect !== "type" && CONTEXT_OF.find(([heads]) => heads.test(head))?.[1];
  const found = context && parseIn([context], code, context === TYPE || context === SIGNATURE ? "ts" : dialect, parse);
  return Array.isArray(found) ? found[0] : undefined;
}

/** The list of the statements that `code` is a row of. It may have none. */
export function parseStatements(code: string, dialect: Dialect, parse: JavaScriptParser | undefined): Term | undefined {
  if (code.trim() === "") return list([]);
  const found = dialect !== "type" && parseIn([STATEMENT], `{${code}\n}`, dialect, parse);
  return Array.isArray(found) && found[0].head === "BlockStatement" ? found[0].child(0) : undefined;
}

function parseIn(
  contexts: Context[],
  code: string,
  dialect: Dialect,
  parse: JavaScriptParser | undefined,
): Term[] | Refusal {
  const languages: Language[] = dialect === "js" ? ["js"] : code.includes("<") ? ["ts", "tsx"] : ["ts"];
  let furthest: Refusal = { code: "syntax", reason: "This code is empty.", offset: -1 };
  for (const read of [readAsWritten, readRepaired]) {
    for (const type of ["module", "script"] as const) {
      for (const context of contexts) {
        for (const language of languages) {
          const attempt = { context, language, type, parse };
          const found = read(code, attempt);
          if (found === undefined) continue;
          if (!("reason" in found)) return [found, ...otherReading(found, code, attempt)];
          if (found.code !== "syntax") return found;
          if (found.offset > furthest.offset) furthest = found;
        }
      }
    }
  }
  if (furthest === SEVERAL) return { ...SEVERAL, offset: 0 };
  // At the end, the parser has met the surroundings, and would speak of those.
  if (furthest.offset === code.length && !furthest.hint) return { ...furthest, reason: "More is due at its end." };
  return { ...furthest, offset: Math.max(0, furthest.offset) };
}

/** The contexts that are worth trying. To fail in one costs more than to succeed. */
function contextsFor(code: string, typed: boolean): Context[] {
  // A class could have a field of this name.
  if (typed && code.trim() === "void") return [TYPE];
  const all = typed ? [...CONTEXTS, ...TYPE_CONTEXTS] : CONTEXTS;
  if (/^\s*(?:case\b(?!\s*:)|default\s*:)/.test(code)) return [CASE, PROPERTY];
  return STATEMENT_START.test(code) ? all.filter((context) => !NAMED_CONTEXTS.includes(context)) : all;
}

function otherReading(node: Term, code: string, attempt: Attempt): Term[] {
  const context = ALSO.get(node.head!);
  const other = context && readRepaired(code, { ...attempt, context });
  return other && !("reason" in other) && !/^(?:PropertyDefinition|ExpressionStatement)$/.test(other.head!)
    ? [other]
    : [];
}

/** The one node of `code` in a context. It gives nothing if the program is valid, but has no such node. */
function readAsWritten(code: string, { context, language, type, parse }: Attempt): Term | Refusal | undefined {
  const before = context.before.replace("for (;;)", (loop) => missingLabels(code) + loop);
  const options = { language, types: [type], parse, leniencies: LENIENCIES, harmless: HARMLESS };
  const parsed = parseCode(before + code + context.after, options);
  if (!("root" in parsed)) return { ...parsed, offset: Math.min(parsed.offset - before.length, code.length) };
  const found = outermost(parsed, before.length, before.length + code.length);
  if (!found.every(({ parent, node }) => context.place.test(`${String(parent.type)}>${String(node.type)}`)))
    return undefined;
  // A final semicolon makes a statement of a function, and is harmless after any block.
  if (found.length === 2 && found[1].node.type === "EmptyStatement") found.pop();
  return found.length > 1 ? SEVERAL : found[0] && fromEstree(found[0].node, parsed.dialect);
}

/** A `break` needs its label around it. */
function missingLabels(code: string): string {
  const used = new Set(Array.from(code.matchAll(/\b(?:break|continue) +([\w$]+)/g), ([, label]) => `${label}:`));
  return [...used].filter((label) => !code.replace(/\s+:/g, ":").includes(label)).join(" ");
}

/** The highest nodes that lie between two offsets. */
function outermost({ root }: Tree, from: number, to: number): { parent: Node; node: Node }[] {
  const found: { parent: Node; node: Node }[] = [];
  const open = [root];
  for (const parent of open) {
    for (const node of Object.values(parent).flat() as (Node | null)[]) {
      if (typeof node?.type !== "string") continue;
      if ((node.start as number) >= from && (node.end as number) <= to) found.push({ parent, node });
      else open.push(node);
    }
  }
  return found;
}

/**
 * A placeholder may stand where a name may not: for a module's string, a function's body or the cases of a switch, before
 * a statement without a semicolon, or twice among parameters. So where the parser stops at one, it is written otherwise.
 */
function readRepaired(code: string, attempt: Attempt): Term | Refusal | undefined {
  let found = readAsWritten(code, attempt);
  let added = 0;
  while (found !== undefined && "reason" in found && found.code === "syntax" && found !== SEVERAL) {
    const refusal: Refusal = found;
    let better: string | undefined;
    for (const repaired of repairs(code, refusal.offset)) {
      found = readAsWritten(repaired, attempt);
      const growth = repaired.length - code.length;
      if (found === undefined || ("reason" in found && found.offset <= refusal.offset + growth)) continue;
      better = repaired;
      added = added + growth;
      break;
    }
    if (better === undefined) return { ...refusal, offset: refusal.offset - added };
    code = better;
  }
  return found;
}

function* repairs(code: string, offset: number): Generator<string> {
  for (const { 0: name, index, groups } of code.matchAll(PLACEHOLDERS)) {
    const end = index + name.length;
    const spelled = (text: string): string => code.slice(0, index) + text + code.slice(end);
    if (end <= offset && code.slice(end, offset).trim() === "") yield spelled(`${name};`);
    if (index < offset || code.slice(offset, index).trim() !== "" || groups!.mark) continue;
    yield spelled(`${name}${MARK}${index}`);
    if (groups!.one === undefined) yield spelled(`case ${name}${MARK}${index}:`);
    else yield* [spelled(`{${name}${WHOLE}}`), spelled(`"${name}${WHOLE}"`)];
  }
}
