// Whether a name that nothing has is a slip for one that is there. This is stricter than the suggestions of an error:
// the query is valid, and a store may well have sinh and no sin, or ForStatement and no ForInStatement.
import { closest, distance } from "../../../dag/suggestion";

/** Real functions that are one letter apart from each other. */
const WELL_KNOWN =
  /^(?:(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?|(?:a|arc)tan2|ln|lg|log|exp|sqrt|cbrt|abs|si?gn|sinc|min|max|erf[ci]?|and|or|xor|not|add|sub|sum|mul|div|mod|neg|pow)$/;

/** The one of `names` that `typed` is most likely a slip for, if it looks like a slip at all. */
export function meantName(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > 100 || !/\p{L}/u.test(typed)) return undefined;
  const words = wordsOf(typed);
  const most = WELL_KNOWN.test(typed) ? 0 : 2;
  const likely = [...names].filter(
    (name) => name !== typed && Math.abs(name.length - typed.length) <= 3 && slipsBetween(words, wordsOf(name)) <= most,
  );
  return closest(typed, likely) ?? likely[0];
}

/** The words of `dueDate`, `due_date` or `Due date`, in lower case. */
function wordsOf(name: string): string[] {
  return name.split(/[\s_-]+|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

/** The number of typing errors between two names, or Infinity if a word differs by more than such errors. */
function slipsBetween(a: readonly string[], b: readonly string[]): number {
  if (a.length !== b.length) return slipsInWord(a.join(""), b.join(""), 1);
  return a.reduce((sum, word, i) => sum + slipsInWord(word, b[i], word.length < 8 ? 1 : 2), 0);
}

function slipsInWord(a: string, b: string, most: number): number {
  if (a === b) return 0;
  // Numbered names, such as line1 and line2, are different names.
  if (Math.abs(a.length - b.length) > most || a.replace(/\d+/g, "") === b.replace(/\d+/g, "")) return Infinity;
  if (Math.max(a.length, b.length) < 3) return a.length === 2 && a === b[1] + b[0] ? 1 : Infinity;
  const edits = distance(a, b, most);
  return edits <= most ? edits : Infinity;
}
