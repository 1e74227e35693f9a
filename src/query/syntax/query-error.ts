import type { LivedagError, Spot } from "../../dag/error";
import { readQuoted } from "../../dag/quoted";
import { closest } from "../../dag/suggestion";
import { likelyCause, openBracket, unexpected } from "../../dag/syntax-error";

const CLAUSES = ["at", "from", "strict", "modulo", "where", "order", "limit", "desc"];
const WANTS: [before: RegExp, expected: string][] = [
  [/\sat$/, '"root"'],
  [/\sfrom$/, 'a key glob in quotes, as in from "a/*"'],
  [/\smodulo$/, "a law: comm(…), assoc(…) or ac(…)"],
  [/\sorder$/, '"by"'],
  [/\slimit$/, "a whole number"],
  [/\swhere$/, "a guard"],
  [/\sorder\s+by$/, "a value to order by"],
  [/\b(comm|assoc|ac)\s*\($/, "a head, such as + or f"],
  [/[?$]$/, "a name"],
  [/(^|[-+*/%^=<>,([:@|&]|\b(and|or|not|in))$/, "a term"],
];

/** By the bracket that is open, if any, and the text that cannot be read. */
const MISPLACED: [text: RegExp, hint: string][] = [
  [/^[([{]?not\s+(in|glob)\b/, "not stands in front, as in not ?x in [a, b]"],
  [
    /^[([{](at\s+root|from\s|where\s|modulo\s|strict\b)/,
    "a clause belongs to the whole query, and stands outside all brackets",
  ],
  [/^=>/, "a rule reads pattern => template, and then its clauses"],
];

/** The error for query text that the grammar cannot follow past `failed`. */
export function queryError(failed: Spot): LivedagError {
  const { text } = failed;
  // An unclosed string fails far from where it starts.
  for (const { 0: token, index } of text.matchAll(/#.*|"(?:\\.|[^"\\\n])*"?|`(?:\\.|[^`\\\n])*`?/g)) {
    if (token[0] !== "#" && index <= failed.offset) readQuoted({ ...failed, offset: index });
  }
  const at = { ...failed, offset: failed.offset + /^\s*/.exec(text.slice(failed.offset))![0].length };
  const before = text.slice(0, at.offset).trimEnd().slice(-40);
  const open = openBracket(text, at.offset);
  const wanted = WANTS.find(([pattern]) => pattern.test(before))?.[1];
  const word = /^\p{L}+/u.exec(text.slice(at.offset))?.[0];
  const clause = word && word.length > 1 && !open && !wanted ? closest(word, CLAUSES) : undefined;
  if (wanted && wanted !== "a term") return unexpected(at, wanted, "");
  const expected = wanted ?? (open ? "an operator, a comma or a closing bracket" : "an operator, a clause or the end");
  const hint = MISPLACED.find(([pattern]) =>
    pattern.test(`${open ?? ""}${text.slice(at.offset, at.offset + 20)}`),
  )?.[1];
  return unexpected(at, expected, hint ?? (clause && clause !== word ? `did you mean ${clause}?` : likelyCause(at)));
}
