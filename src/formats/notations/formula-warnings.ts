// Warnings for a formula that parses, but probably not as its author meant. Every format that has formulas uses them.
import type { Spot } from "../../dag/error";
import { type Misreading, misreadingsIn, withoutQuoted } from "../../dag/text/misreading";
import type { Source } from "../source";
import { errorValueAt } from "../spreadsheet";
import { latexDoubts } from "./latex/doubts";
import { firstCollision } from "./mathematica/tokens";
import type { Notation } from "./notation";

const DOUBTS: Record<Notation, (text: string) => (Misreading | undefined)[]> = {
  livedag: (text) => [...misreadingsIn(text), doubtfulComment(text), splitNumber(text)],
  python: (text) => [doubtfulComment(text), splitNumber(text)],
  mathematica: (text) => [splitNumber(text), mergedNames(text)],
  latex: latexDoubts,
};

/** Warns of the likely misreadings of `text`, which has been read. `place` finds an offset of it in the file. */
export function warnOfFormula(
  { warnings, notation }: Pick<Source, "warnings" | "notation">,
  text: string,
  place: (offset: number) => Spot,
): void {
  if (!warnings.wanted) return;
  for (const found of DOUBTS[notation](text)) {
    if (found) warnings.add(found.code, found.reason, found.hint, () => place(found.offset));
  }
}

/** A `#` starts a comment, also in `#REF!*x` and in `a#1 + b`. */
function doubtfulComment(text: string): Misreading | undefined {
  const offset = text.includes("#") ? withoutQuoted(text).indexOf("#") : -1;
  if (offset < 0) return undefined;
  const value = errorValueAt(text, offset);
  if (value === undefined && !/^[\p{L}\d]#(?!\s)/u.test(text.slice(Math.max(0, offset - 1), offset + 2)))
    return undefined;
  return {
    offset,
    code: "taken-for-comment",
    reason: `${value ?? "This #"} is read as the start of a comment, and the rest of the line is left out.`,
    hint: value
      ? "it is a spreadsheet's error value; mend the cell, or for a comment put a space after the #"
      : "a name that holds # stands in backticks; for a comment, put a space before the #",
  };
}

/** In `max(1,000)` and `f(2,05)` the comma separates operands, though nobody writes an operand as `000` or `05`. */
function splitNumber(text: string): Misreading | undefined {
  const found = /\d,0\d/.test(text) ? /(?<![\w.])\d+,0\d+/.exec(withoutQuoted(text)) : null;
  if (!found) return undefined;
  return {
    offset: found.index,
    code: "split-number",
    reason: `${found[0]} is read as two numbers.`,
    hint: "a number has no commas, as in 1000 and 2.05; between two numbers, put a space after the comma",
  };
}

/** Mathematica's `mu` and `\[Mu]` are two symbols, and so are `pi` and `Pi`. */
function mergedNames(text: string): Misreading | undefined {
  const found = firstCollision(text);
  if (!found) return undefined;
  const [before, after, offset] = found;
  return {
    offset,
    code: "name-collision",
    reason: `${before} and ${after} are read as one name.`,
    hint: "rename one of them",
  };
}
