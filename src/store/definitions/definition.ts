// A definition, and the text that it is written as. Only the start of a text is read here: its kind and its name.
import { quote, type Spot } from "../../dag/error";
import { normalName } from "../../dag/label";
import { readQuoted } from "../../dag/text/quoted";
import { NAME_PATTERN } from "../../dag/text/scanner";
import { unexpected } from "../../dag/text/syntax-error";

export const DEFINITION_KINDS = ["view", "rule", "check"] as const;
export type DefinitionKind = (typeof DEFINITION_KINDS)[number];

/** A view, a rule or a check, as a store holds it and as a database keeps it. */
export interface Definition {
  readonly kind: DefinitionKind;
  readonly name: string;
  /**
   * For a view, each `name(…): query`. A rule has one, `pattern => template`, and so has a check, which is all that
   * follows its name.
   */
  readonly bodies: readonly string[];
}

/** What tells a definition from all others, since the kinds have separate names. */
export const idOf = ({ kind, name }: Pick<Definition, "kind" | "name">): string => `${kind} ${name}`;

const KEYWORD = /(?:view|rule|check)(?![\p{L}\p{M}\p{N}_'])/uy;
const SYMBOL = new RegExp(NAME_PATTERN, "uy");
/** A rule or a check is named as a key is in the shell. */
const BARE_NAME = /[\p{L}\p{M}\p{Nd}_./-]+/uy;
const SPACE = /\s+|#.*/y;
const FORMS = {
  view: "a definition reads name(value, …): query",
  rule: "write rule NAME: pattern => template",
  check: 'write check NAME "message": query',
};

function wordAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

/** The offset of what comes next in `text`, past white space and comments. */
export function skipSpace(text: string, offset: number): number {
  for (let space; (space = wordAt(SPACE, text, offset));) offset += space.length;
  return offset;
}

/** Reads one text of `define`. Its body is not checked. */
function readDefinition(text: string): Definition {
  const at = (offset: number): Spot => ({ file: "<definition>", text, offset });
  const first = skipSpace(text, 0);
  const word = wordAt(KEYWORD, text, first);
  const next = skipSpace(text, first + word.length);
  // The keywords are not reserved: `rule(1)` is a fact of the view rule.
  const hasKeyword = word !== "" && text[next] !== "(";
  const [kind, start] = hasKeyword ? [word as DefinitionKind, next] : ["view" as const, first];

  const bare = wordAt(kind === "view" ? SYMBOL : BARE_NAME, text, start);
  const isQuoted = text[start] === (kind === "view" ? "`" : '"');
  if (!bare && !isQuoted) throw unexpected(at(start), `the name of a ${kind}`, FORMS[kind]);
  const [name, end] = isQuoted ? readQuoted(at(start)) : [normalName(bare), start + bare.length];
  if (kind === "view") return { kind, name: normalName(name), bodies: [hasKeyword ? text.slice(start) : text] };

  const after = skipSpace(text, end);
  if (kind === "check") return { kind, name, bodies: [text.slice(after)] };
  if (text[after] !== ":") throw unexpected(at(after), '":"', FORMS.rule);
  return { kind, name, bodies: [text.slice(skipSpace(text, after + 1))] };
}

/** The definitions of some texts, by id. The texts of a view add up, and of two rules or checks the later one counts. */
export function readDefinitions(texts: Iterable<string>): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const text of texts) {
    const read = readDefinition(text);
    const earlier = (read.kind === "view" && definitions.get(idOf(read))?.bodies) || [];
    definitions.set(idOf(read), { ...read, bodies: [...earlier, ...read.bodies] });
  }
  return definitions;
}

/** The texts that define it, each of which is a statement of the shell too. */
export function textsOf({ kind, name, bodies }: Definition): string[] {
  const isBare = name !== "" && wordAt(BARE_NAME, name, 0) === name && normalName(name) === name;
  const start = kind === "view" ? kind : `${kind} ${isBare ? name : quote(name)}${kind === "rule" ? ":" : ""}`;
  return bodies.map((body) => `${start} ${body.slice(skipSpace(body, 0)).trimEnd()}`);
}
