import { LivedagError } from "../error";
import { read } from "./reader";
import { Term } from "../term";

/**
 * Builds a term from text and values. A JavaScript string becomes a string, never source text, and each value is
 * a copy that shares nothing with its surroundings.
 *
 * @example
 * String(term`greet(${"Ada"}, ${parse("a + b")} * 2)`); // 'greet("Ada", (a + b) * 2)'
 */
export function term(strings: TemplateStringsArray, ...values: unknown[]): Term {
  if (!Array.isArray(strings?.raw)) {
    throw new LivedagError("bad-argument", "term is a template tag.", { hint: "write term`a + 1`, or parse(text)" });
  }
  // The raw text is read, so that a backslash means what it does to `parse`. Only the escapes that a template
  // literal forces, those of ` and $, are undone.
  const parts = strings.raw.map((part) =>
    part.replace(/\\([^])/g, (escape: string, char: string) => ("`$".includes(char) ? char : escape)),
  );
  // Each value is written as a name that the text does not have, and the reader puts the value in that name's place.
  let stem = "_value";
  while (parts.some((part) => part.includes(stem))) stem += "_";
  const holes = new Holes(values.map((value, i) => [stem + (i + 1), Term.fromJS(value)]));
  const text = parts.reduce((text, part, i) => `${text} ${stem}${i} ${part}`);
  let result: Term;
  try {
    result = read({ file: "<term>", text, offset: 0 }, holes);
  } catch (error) {
    throw error instanceof LivedagError ? asWritten(error, stem) : error;
  }
  if (holes.filled < values.length) {
    throw new LivedagError("syntax", "A ${} stands inside a string, a name or a comment, where it has no effect.", {
      hint: "leave out the quotes: a JavaScript string becomes a string by itself",
    });
  }
  return result;
}

/** The same error with `${…}` for each hole's name, which the user never wrote. */
function asWritten({ code, reason, hint, at }: LivedagError, stem: string): LivedagError {
  const inWords = (words: string): string => words.replace(new RegExp(`${stem}\\d+`, "g"), () => "${…}");
  const inText = (text: string): string => text.replace(new RegExp(` ${stem}\\d+ `, "g"), () => "${…}");
  // An error at a hole stands after the space that was put before it.
  const end = at && at.offset - (at.text.startsWith(stem, at.offset) ? 1 : 0);
  return new LivedagError(code, inWords(reason), {
    at: at && { ...at, text: inText(at.text), offset: inText(at.text.slice(0, end)).length },
    hint: hint && inWords(hint),
  });
}

/** Counts the holes that the reader fills. */
class Holes extends Map<string, Term> {
  filled = 0;

  override get(name: string): Term | undefined {
    if (this.has(name)) this.filled++;
    return super.get(name);
  }
}
