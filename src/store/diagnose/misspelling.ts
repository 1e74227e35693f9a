// Whether a name that nothing has is a slip for one that is there. This is stricter than the suggestions of an error:
// the query is valid, and a store may well have sinh and no sin, or ForStatement and no ForInStatement.
import { distance } from "../../dag/suggestion";

/** Real functions that are one letter apart from each other. */
const WELL_KNOWN =
  /^(?:(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?|(?:a|arc)tan2|ln|lg|log|exp|sqrt|cbrt|abs|si?gn|sinc|min|max|erf[ci]?|and|or|xor|not|add|sub|sum|mul|div|mod|neg|pow)$/;

/** The one of `names` that `typed` is most likely a slip for, if it looks like a slip at all. */
export function meantName(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > 100 || !/\p{L}/u.test(typed)) return undefined;
  const words = wordsOf(typed);
  let [best, least]: [string | undefined, number] = [undefined, Infinity];
  for (const name of names) {
    if (name === typed || Math.abs(name.length - typed.length) > 3) continue;
    const edits = slipsBetween(words, wordsOf(name));
    if (edits < least && (edits === 0 || !WELL_KNOWN.test(typed))) [best, least] = [name, edits];
  }
  return best;
}

/** The words of `dueDate`, `due_date` or `Due date`, in lower case. */
function wordsOf(name: string): string[] {
  return name.split(/[\s_-]+|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

/** The number of typing errors between two names, or Infinity if they differ by more than that. */
function slipsBetween(a: readonly string[], b: readonly string[]): number {
  if (a.length !== b.length) return slipsInWord(a.join(""), b.join(""), 1);
  const edits = a.reduce((sum, word, i) => sum + slipsInWord(word, b[i], word.length < 8 ? 1 : 2), 0);
  return edits <= 2 ? edits : Infinity;
}

function slipsInWord(a: string, b: string, most: number): number {
  if (a === b) return 0;
  // Numbered names, such as line1 and line2, are different names.
  if (Math.abs(a.length - b.length) > most || a.replace(/\d+/g, "") === b.replace(/\d+/g, "")) return Infinity;
  if (Math.max(a.length, b.length) < 3) return a.length === 2 && a === b[1] + b[0] ? 1 : Infinity;
  const edits = distance(a, b, most);
  return edits <= most ? edits : Infinity;
}
