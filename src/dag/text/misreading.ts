// Text that is a valid term, but most likely not the one that its writer had in mind.
import { LivedagError } from "../error";

/** A place where the text probably means something else than it was read as. */
export interface Misreading {
  readonly offset: number;
  readonly code: string;
  readonly reason: string;
  readonly hint: string;
}

/** A string, a name in backticks or a comment. A lone quote, as in text that was cut short, runs to the end. */
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"?|`[^`\\]*(?:\\[^][^`\\]*)*`?|#.*/g;

const YEAR = String.raw`(?:1[6-9]|2[01])\d\d`;
const DATE = new RegExp(
  String.raw`(?<![\w.'])(?:${YEAR}([-/])[01]?\d\1[0-3]?\d|[0-3]?\d([-/])[0-3]?\d\2${YEAR})(?![\w.])`,
);

/** A quick first test. A text without any of these, as nearly all are, needs no further look. */
const SUSPECT = /!=|\d[-/]\d\d?[-/]\d/;

/**
 * Warnings for text that is valid as a term or a query, but probably means something else: a date without quotes, or `4!=24`.
 *
 * @example
 * textWarnings("Task{due: 2026-01-05}")[0].code; // "unquoted-date"
 */
export function textWarnings(text: string): LivedagError[] {
  if (typeof text !== "string")
    throw new LivedagError("bad-argument", "textWarnings takes the text of a term or a query.");
  return misreadingsIn(text).map(
    ({ offset, code, reason, hint }) => new LivedagError(code, reason, { at: { file: "<text>", text, offset }, hint }),
  );
}

/** The likely misreadings in the text of a term or a query, the first of each kind. */
export function misreadingsIn(text: string): Misreading[] {
  if (!SUSPECT.test(text)) return [];
  const bare = withoutQuoted(text);
  return [unquotedDate(bare), swallowedFactorial(bare)].filter((found) => found !== undefined);
}

/** `text` with spaces in place of its strings, backticked names and comments, so that offsets stay as they are. */
export function withoutQuoted(text: string): string {
  return text.replace(QUOTED, (part) => (part[0] === "#" ? "#" : '"').padEnd(part.length));
}

function unquotedDate(text: string): Misreading | undefined {
  const found = DATE.exec(text);
  if (!found) return undefined;
  const [date] = found;
  return {
    offset: found.index,
    code: "unquoted-date",
    reason: `${date} is read as a ${date.includes("-") ? "subtraction" : "division"}, not as a date.`,
    hint: `a date is a string, in quotes: "${date}"; for arithmetic, put spaces around the operators`,
  };
}

/** `4!=24` and `n!=n*(n-1)!` are about factorials, while `x!=0` is an ordinary inequality. */
function swallowedFactorial(text: string): Misreading | undefined {
  // In a guard, != always means an inequality.
  text = text.replace(/\b(?:where|having)\b[^]*/, "");
  const hasFactorial = /!(?!=)/.test(text);
  const found = (hasFactorial ? /(?<=[\p{L}\d)!])!=/u : /!=(?<=(?:^|[-+*(,:=])\s*\d+!=)|(?<=[\p{L}\d)])!=(?= )/u).exec(
    text,
  );
  if (!found) return undefined;
  return {
    offset: found.index,
    code: "ambiguous-factorial",
    reason: 'This != is read as "not equal", not as a factorial and =.',
    hint: "put a space between ! and = for a factorial, or before != for an inequality",
  };
}
