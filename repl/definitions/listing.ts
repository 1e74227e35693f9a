// The texts that a store's `definitions()` gives, taken apart.
import { type DefinitionKind, takeDefinition } from "../script/definition";
import { Statement } from "../script/statement";

/** A rule, a check, or one of the definitions of a view. */
export interface Listed {
  readonly kind: DefinitionKind;
  readonly name: string;
  readonly body: string;
  readonly text: string;
}

export function listedOf(text: string): Listed {
  const statement = new Statement("<definition>", 1, text);
  const { kind, name, body } = takeDefinition(statement, statement.take(/[a-z]+/y) as DefinitionKind);
  return { kind, name, body: body.text, text };
}

/** As in "view needs". It tells a name from those of the other kinds. */
export const titleOf = ({ kind, name }: Pick<Listed, "kind" | "name">): string => `${kind} ${name}`;

/** The titles whose texts differ between two listings, also those that only one has. */
export function differing(one: readonly Listed[], other: readonly Listed[]): string[] {
  const [ours, theirs] = [textsByTitle(one), textsByTitle(other)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].filter((title) => ours.get(title) !== theirs.get(title));
}

function textsByTitle(listing: readonly Listed[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const each of listing) texts.set(titleOf(each), `${texts.get(titleOf(each)) ?? ""}${squeezed(each.body)}\n`);
  return texts;
}

/** Captures a quotation, or else matches a run of white space and comments. */
const QUOTED_OR_GAP = /("(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`)|(?:\s|#.*)+/g;

/** A body without its comments, and with white space only where it parts two words. */
export function squeezed(body: string): string {
  return body.replace(QUOTED_OR_GAP, (gap, quoted: string | undefined, at: number) => {
    const partsWords = /^[\p{L}\p{M}\p{N}_']{2}$/u.test(body.charAt(at - 1) + body.charAt(at + gap.length));
    return quoted ?? (partsWords ? " " : "");
  });
}

/** A definition on one line, without its comments. */
export function oneLine(text: string): string {
  return text.replace(QUOTED_OR_GAP, (_, quoted: string | undefined) => quoted ?? " ").trim();
}
