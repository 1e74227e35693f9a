import { BOLD, DIM, GREEN, RED, slotStyle, type Style, YELLOW } from "../display/colour";
import type { Span } from "../display/table";
import { CLAUSE_WORDS } from "../script/continuation";

const KEYWORDS = new Set([...CLAUSE_WORDS, ..."with root distinct as asc desc not let glob set delete put".split(" ")]);
const TOKEN =
  /(?<comment>#.*)|(?<string>(?:\b(?:[jt]s|type))?"(?:\\.|[^"\\\n])*"?)|`(?:\\.|[^`\\\n])*`?|(?<slot>\?[\p{L}_][\p{L}\p{M}\p{N}_']*)|(?<number>\d+(?:\.\d+)?(?:e[+-]?\d+)?)|(?<word>[$.]?[\p{L}_][\p{L}\p{M}\p{N}_']*)|=>/gu;

/** The colours of a statement that may be unfinished. Slots have theirs in order, as a table's columns do. */
export function highlight(text: string, commands: readonly string[]): Span[] {
  const spans: Span[] = [];
  const slots = new Map<string, Style>();
  let command: string | undefined;
  function styleOf(match: RegExpExecArray, end: number): Style | undefined {
    const { comment, string, slot, number, word } = match.groups!;
    if (comment) return DIM;
    if (command === undefined) return styleOfCommand((command = match[0]), end === text.length, commands);
    if (command === "preview" && commands.includes(word)) return ((command = word), BOLD);
    if (string) return GREEN;
    // What follows a dot-command is names of files, and no term.
    if (command.startsWith(".")) return undefined;
    if (slot) return slots.get(slot) ?? slots.set(slot, slotStyle(slots.size)).get(slot);
    if (number || word?.startsWith("$")) return YELLOW;
    // Before a colon, a word is a field or a key.
    return match[0] === "=>" || (KEYWORDS.has(word) && text[end] !== ":") ? BOLD : undefined;
  }
  for (const match of text.matchAll(TOKEN)) {
    const end = match.index + match[0].length;
    const style = styleOf(match, end);
    if (style !== undefined) spans.push({ start: match.index, end, style });
  }
  return spans;
}

function styleOfCommand(word: string, mayGoOn: boolean, commands: readonly string[]): Style | undefined {
  if (commands.includes(word)) return BOLD;
  return mayGoOn && commands.some((name) => name.startsWith(word)) ? undefined : RED;
}
