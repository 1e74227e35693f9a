// The likely causes of an answer of no rows. Each cause has a function, which gives a warning only if the store's data
// supports it.
import { number, string, symbol } from "../../../dag/build";
import { quote } from "../../../dag/error";
import { globTest } from "../../../dag/glob";
import { CALL, KINDS, LIST, NUMBER, RECORD, STRING, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Misreading } from "../../../dag/text/misreading";
import { COMPARISON, INFIX } from "../../../dag/text/operators";
import { print, showField, showName } from "../../../dag/text/printer";
import { showSyntax } from "../../../query/plan/show";
import { callSyntax } from "../../../query/syntax/precedence";
import type { PatternPart, QueryParts } from "../../../query/syntax/warnings/query-parts";
import { type Branch, type FieldAccess, partsOf, type Syntax } from "../../../query/syntax/syntax";
import { isCode, nodeAsText, slipInCode } from "./code-slips";
import { meantName } from "./misspelling";
import type { Vocabulary } from "./vocabulary";

/** What the store has, for comparing a query with. */
interface Evidence {
  readonly vocabulary: Vocabulary;
  readonly views: { has(name: string): boolean; keys(): Iterable<string> };
  keys(): Iterable<string>;
}

/** Every likely cause in a query, lazily: a caller that has seen enough spares the work of the rest. */
export function* causesIn(parts: QueryParts, evidence: Evidence): Generator<Misreading> {
  const { vocabulary } = evidence;
  function* candidates(): Generator<Misreading | undefined> {
    for (const syntax of parts.values)
      yield nodeAsText(syntax, parts) ?? substringSearch(syntax, parts.patterns, vocabulary);
    for (const syntax of parts.values) if (syntax.type === "field") yield unknownAccess(syntax, parts, vocabulary);
    for (const part of parts.patterns) {
      if (isCode(part, parts.text)) {
        yield slipInCode(part, parts.text, vocabulary) ?? wrongKind(part, vocabulary);
        continue;
      }
      yield (
        testInPattern(part, vocabulary) ??
        functionInPattern(part, evidence, parts) ??
        unknownHead(part, evidence, parts) ??
        wrongKind(part, vocabulary)
      );
      yield* unknownFields(part.syntax, parts.text, vocabulary);
    }
    const constants = parts.values.flatMap((syntax) => comparedConstants(syntax, parts.patterns));
    for (const part of constants) yield wrongKind(part, vocabulary);
    for (const syntax of parts.globs) yield unmatchedGlob(syntax, evidence);
  }
  for (const cause of candidates()) if (cause) yield cause;
}

const brief = (term: Term): string => print(term, 40);
const isBranch = (syntax: Syntax, kind: number): syntax is Branch => syntax.type === "branch" && syntax.kind === kind;
/** The head that a call or a record must have, unless any will do. */
const headOf = ({ head, headIsSlot, kind }: Branch): string | undefined =>
  headIsSlot || (kind === RECORD && head === "") ? undefined : head;

/** A sample of what is stored where `part` stands. */
function storedAt({ parent, step }: PatternPart, vocabulary: Vocabulary): Term[] {
  return parent && step !== undefined && parent.kind !== LIST ? vocabulary.values(headOf(parent), step) : [];
}

/** `Tsak{}` for `Task{}`, `Task(…)` for `Task{…}`, and `neds(…)` for the view `needs`. */
function unknownHead(
  part: PatternPart,
  { vocabulary, views }: Evidence,
  { callees }: QueryParts,
): Misreading | undefined {
  const { syntax, mayReadView, readsGraph } = part;
  if (syntax.type !== "branch" || syntax.kind === LIST || readsGraph) return undefined;
  const [head, { kind }] = [headOf(syntax), syntax];
  if (head === undefined || vocabulary.hasHead(kind, head)) return undefined;
  const readsView = kind === CALL && mayReadView;
  if (readsView && views.has(head)) return undefined;
  const reason = `No stored ${KINDS[kind]} has the head ${showName(head)}.`;
  const cause = (hint: string): Misreading => ({ offset: syntax.at, code: "unknown-head", reason, hint });
  if (views.has(head))
    return cause(`the view ${showName(head)} is read only by a call at the top of a source, without at root or from`);
  if (vocabulary.hasHead(kind === CALL ? RECORD : CALL, head)) {
    return cause(`did you mean the ${kind === CALL ? `record ${showName(head)}{…}` : `call ${showName(head)}(…)`}?`);
  }
  const near = meantName(head, [...(readsView ? views.keys() : []), ...vocabulary.heads(kind)]);
  if (near === undefined && readsView && callees.along?.names.includes(head))
    return cause(`to read a graph, name its edges, as in ${head}(…) along road`);
  if (near === undefined) return undefined;
  return cause(`did you mean ${readsView && views.has(near) ? "the view " : ""}${showName(near)}?`);
}

/** `{staus: _}` for `{status: _}`. */
function* unknownFields(syntax: Syntax, text: string, vocabulary: Vocabulary): Generator<Misreading> {
  if (!isBranch(syntax, RECORD) || syntax.children.length === 0) return;
  const head = headOf(syntax);
  const known = vocabulary.fields(head);
  const others = [...known].filter((name) => !syntax.fields.includes(name));
  for (const [i, field] of syntax.fields.entries()) {
    if (field === undefined || syntax.forms?.[i] === "slot" || known.has(field)) continue;
    const offset = Math.max(syntax.at, text.lastIndexOf(field, syntax.children[i].at - 1));
    const slip = misspelledField(head, field, others, vocabulary);
    if (slip) yield { ...slip, offset };
  }
}

/** `?c.staus` for `?c.status`. */
function unknownAccess(
  { at, record, path }: FieldAccess,
  parts: QueryParts,
  vocabulary: Vocabulary,
): Misreading | undefined {
  const pattern = recordOf(record, parts.patterns);
  for (const [i, field] of pattern ? path.entries() : []) {
    const head = i === 0 ? headOf(pattern!) : undefined;
    const known = vocabulary.fields(head);
    if (known.has(field)) continue;
    const offset = Math.max(at, parts.text.indexOf(`.${field}`, at) + 1);
    if (field === "length" && !vocabulary.hasField(head, field)) {
      const reason = "Only a record has fields, and no stored one has the field length.";
      return { offset, code: "unknown-field", reason, hint: "write length(…)" };
    }
    const slip = misspelledField(head, field, [...known], vocabulary);
    return slip && { ...slip, offset };
  }
  return undefined;
}

function misspelledField(
  head: string | undefined,
  field: string,
  others: readonly string[],
  vocabulary: Vocabulary,
): Omit<Misreading, "offset"> | undefined {
  const near = meantName(field, others);
  if (near === undefined || vocabulary.hasField(head, field)) return undefined;
  const reason = `No stored ${head === undefined ? "record" : showName(head)} has the field ${showField(field)}.`;
  return { code: "unknown-field", reason, hint: `did you mean ${showField(near)}?` };
}

const ANY_RECORD: Branch = { ...callSyntax("", [], 0), kind: RECORD };

/** What is known of the record that a slot holds, if a pattern binds that slot to something stored. */
function recordOf(slot: FieldAccess["record"], patterns: readonly PatternPart[]): Branch | undefined {
  const binding = slot.type === "slot" ? bindingOf(slot.name, patterns)?.syntax : undefined;
  return binding?.type === "bind" && isBranch(binding.pattern, RECORD) ? binding.pattern : binding && ANY_RECORD;
}

/** Where the value of a slot or of its field stands, or would stand, in a pattern. */
function placeOf(value: Syntax, patterns: readonly PatternPart[]): PatternPart | undefined {
  if (value.type !== "field") return value.type === "slot" ? bindingOf(value.name, patterns) : undefined;
  const record = recordOf(value.record, patterns);
  return record && { syntax: value, parent: value.path.length > 1 ? ANY_RECORD : record, step: value.path.at(-1) };
}

/** `{status: done}` where the store has the string `"done"`, and `{id: "3"}` where it has the number. */
function wrongKind(part: PatternPart, vocabulary: Vocabulary): Misreading | undefined {
  const { syntax } = part;
  if (syntax.type !== "leaf" || syntax.term.label.kind >= CALL || vocabulary.hasAtom(syntax.term)) return undefined;
  const { kind, name } = syntax.term.label;
  const others = [string(name), /^-?\d{1,100}(?:\.\d{1,100})?$/.test(name) ? number(name) : symbol(name)];
  // A store may well hold a variable x in one place and a string "x" in quite another.
  const belongs = (other: Term): boolean => {
    const stored = storedAt(part, vocabulary);
    return stored.length > 0 ? stored.some(({ label }) => label.kind === other.label.kind) : name.length > 1;
  };
  const twin = others.find((other) => other.label.kind !== kind && vocabulary.hasAtom(other) && belongs(other));
  const isHead = kind === SYMBOL && vocabulary.hasHead(RECORD, name);
  if (!twin && !isHead) return undefined;
  return {
    offset: syntax.at,
    code: "wrong-kind",
    reason: `The store does not hold the ${KINDS[kind]} ${brief(syntax.term)}.`,
    hint: `did you mean the ${twin ? `${twin.kind} ${brief(twin)}` : `record ${showName(name)}{}`}?`,
  };
}

/** The constants in `?x == c` and `?x in [c, …]`, each as if it stood in the pattern in place of `?x`. */
function comparedConstants(syntax: Syntax, patterns: readonly PatternPart[]): PatternPart[] {
  const isEquation = isBranch(syntax, CALL) && (syntax.head === "==" || syntax.head === "=");
  const isMembership = syntax.type === "test" && syntax.operator === "in";
  const operands = isEquation || isMembership ? partsOf(syntax) : [];
  const binding = operands.map((operand) => placeOf(operand, patterns)).find(Boolean);
  if (!binding) return [];
  return (isEquation ? operands : partsOf(operands[1])).map((constant) => ({ ...binding, syntax: constant }));
}

/** The first place of a slot in the patterns. */
function bindingOf(name: string, patterns: readonly PatternPart[]): PatternPart | undefined {
  return patterns.find(({ syntax }) => (syntax.type === "slot" || syntax.type === "bind") && syntax.name === name);
}

const AFTER_WHERE = "a condition follows where, not a comma";
const TEST_HINTS: Record<string, string> = {
  or: 'for either pattern write P | Q; or use a guard, as in where ?x in ["a", "b"]',
  and: "join patterns with a comma, and put conditions in a guard, after where",
  not: "bind a slot here and test it in a guard, as in where not matches(?x, P)",
};

/** `{p: ?p > 2}` and `{status: "a" or "b"}`, which look for a stored `>` and a stored `or`. */
function testInPattern(part: PatternPart, vocabulary: Vocabulary): Misreading | undefined {
  const { syntax, parent } = part;
  if (!isBranch(syntax, CALL) || syntax.headIsSlot) return undefined;
  const { head, children } = syntax;
  const compares = INFIX.get(head) === COMPARISON;
  if (!compares && !Object.hasOwn(TEST_HINTS, head)) return undefined;
  // In `a or b or c`, and in `?x > 1 and ?x < 5`, only the outermost operator gets a warning.
  if (parent?.kind === CALL && Object.hasOwn(TEST_HINTS, parent.head)) return undefined;
  const stored = storedAt(part, vocabulary);
  const holdsPlainData = stored.length > 0 && stored.every(({ label }) => label.kind !== CALL);
  const likely = vocabulary.hasHead(CALL, head)
    ? holdsPlainData && parent?.kind === RECORD
    : holdsPlainData ||
      part.followsComma ||
      ((parent !== undefined || !vocabulary.isEmpty) && looksLikeTest(children, compares));
  if (!likely) return undefined;
  return {
    offset: syntax.at,
    code: "test-in-pattern",
    reason: `In a pattern, ${head} tests nothing: it matches a stored term that has this operator.`,
    hint: insteadOfTest(head, compares, part),
  };
}

/** `{title: search("log")}` and `Task{title: ?t}, search(?t, "log")`, which look for a stored call of `search`. */
function functionInPattern(
  part: PatternPart,
  { vocabulary, views }: Evidence,
  { callees }: QueryParts,
): Misreading | undefined {
  const { syntax, parent, followsComma } = part;
  if (!isBranch(syntax, CALL) || syntax.headIsSlot) return undefined;
  const { head } = syntax;
  const usage = callees.builtins.get(head)?.usage;
  if (!usage || views.has(head) || vocabulary.hasHead(CALL, head)) return undefined;
  const stored = parent?.kind === RECORD ? storedAt(part, vocabulary) : [];
  const likely = followsComma
    ? !vocabulary.isEmpty
    : stored.length > 0 && stored.every(({ label }) => label.kind !== CALL);
  if (!likely) return undefined;
  return {
    offset: syntax.at,
    code: "test-in-pattern",
    reason: `In a pattern, ${head} computes nothing: it matches a stored call of that name.`,
    hint: followsComma ? AFTER_WHERE : `bind a slot here, and call ${usage} after where`,
  };
}

function insteadOfTest(head: string, compares: boolean, { followsComma }: PatternPart): string {
  if (followsComma && compares) return AFTER_WHERE;
  if (followsComma && head === "not") return "in place of the comma, write where not exists(…)";
  return compares ? `bind a slot here and compare it in a guard, as in where ?x ${head} …` : TEST_HINTS[head];
}

/** `?a > ?b` and `_ or _` may well be searches for formulas. `?n > 2` and `sin(_) or cos(_)` are hardly that. */
function looksLikeTest(operands: readonly Syntax[], compares: boolean): boolean {
  const isOpen = ({ type }: Syntax): boolean => type === "slot" || type === "any" || type === "sequence";
  if (!compares) return !operands.some(isOpen);
  const isConstant = (syntax: Syntax): boolean =>
    syntax.type === "parameter" || (syntax.type === "leaf" && [NUMBER, STRING].includes(syntax.term.label.kind));
  return operands.some(isConstant) && operands.some(({ type }) => type === "slot");
}

/** `contains(?title, "log")`, which looks for a subterm, and a string has none but itself. */
function substringSearch(
  syntax: Syntax,
  patterns: readonly PatternPart[],
  vocabulary: Vocabulary,
): Misreading | undefined {
  if (!isBranch(syntax, CALL) || syntax.head !== "contains" || syntax.children.length !== 2) return undefined;
  const [slot, sought] = syntax.children;
  const text = sought.type === "leaf" && sought.term.label.kind === STRING ? sought.term : undefined;
  if ((slot.type !== "slot" && slot.type !== "field") || (!text && sought.type !== "parameter")) return undefined;
  const binding = placeOf(slot, patterns);
  if (binding?.syntax.type === "bind" && binding.syntax.pattern.type === "branch") return undefined;
  const stored = binding ? storedAt(binding, vocabulary) : [];
  const isSubstring = (value: Term): boolean =>
    value.label.kind === STRING && value.label.name !== text!.label.name && value.label.name.includes(text!.label.name);
  const likely =
    stored.length === 0
      ? text && !vocabulary.isEmpty && !vocabulary.hasAtom(text)
      : (stored.every((value) => value.arity === 0) && stored.some((value) => value.label.kind === STRING)) ||
        (text && !vocabulary.hasAtom(text) && stored.some(isSubstring));
  if (!likely) return undefined;
  const piece = text && text.label.name.length <= 40 ? text.label.name : "text";
  const glob = quote(`*${piece.replaceAll("*", "\\*")}*`);
  return {
    offset: syntax.at,
    code: "substring-search",
    reason: "contains looks for a whole subterm, not for a part of a string.",
    hint: `for a substring, write includes(${showSyntax(slot)}, ${quote(piece)}) or ${showSyntax(slot)} glob ${glob}`,
  };
}

/** How many keys are tried for a glob that would do. */
const MAX_KEYS = 100_000;

/** `from "physics"` for `from "physics/*"`. */
function unmatchedGlob(syntax: Syntax, evidence: Evidence): Misreading | undefined {
  const glob = syntax.type === "leaf" ? syntax.term.value : undefined;
  if (typeof glob !== "string") return undefined;
  const stem = glob.replace(/(?:\.\w+|\/)$/, "");
  const [matches, matchesFolder] = [globTest(glob), globTest(`${stem}/*`)];
  let [tried, isFolder] = [0, false];
  for (const key of evidence.keys()) {
    if (matches(key) || ++tried > MAX_KEYS) return undefined;
    isFolder ||= matchesFolder(key);
  }
  if (!isFolder) return undefined;
  const reason = `No key matches ${quote(glob)}.`;
  return { offset: syntax.at, code: "unknown-key", reason, hint: `did you mean ${quote(`${stem}/*`)}?` };
}
