// The format `lines` in LaTeX, Python or Mathematica. A line has no key, since a colon may belong to the formula.
import { LivedagError, type Spot } from "../../dag/error";
import type { Term } from "../../dag/term";
import type { Findings, Source } from "../source";
import { ruinedCell } from "../spreadsheet";
import { warnOfFormula } from "./formula-warnings";
import { extentsOf } from "./mathematica/extents";
import type { Notation } from "./notation";
import { readFormula } from "./read-formula";

/** Reads a root from each line. In Mathematica, a formula goes on while a bracket is open. */
export function* readFormulaLines(source: Source, notation: Notation): Findings {
  const extents = notation === "mathematica" ? extentsOf(source.text) : linesOf(source, notation);
  for (const [offset, end] of extents) {
    const first = source.spot(offset);
    const at = { ...first, text: source.text.slice(offset - first.offset, end) };
    yield source.attempt(offset, () => {
      const term = formulaAt(at, notation);
      const place = (index: number): Spot => source.spot(offset + index);
      warnOfFormula({ warnings: source.warnings, notation }, at.text.slice(at.offset), place);
      return { key: at.line!, term, offset };
    });
  }
}

/** The lines that are no comments. */
function* linesOf(source: Source, notation: Notation): Generator<[start: number, end: number]> {
  for (const offset of source.filledLines()) {
    const char = source.text[offset];
    const comment = char === "#" ? !ruinedCell(source.spot(offset)) : char === "%" && notation === "latex";
    if (!comment) yield [offset, source.endOfLine(offset)];
  }
}

function formulaAt(at: Spot, notation: Notation): Term {
  const ruined = ruinedCell(at);
  if (ruined) throw ruined;
  // LaTeX would read this as a ratio.
  if (
    /^[A-Za-z][\w./-]*: /.test(at.text.slice(at.offset, at.offset + 200)) &&
    !at.text.startsWith("lambda:", at.offset)
  ) {
    const hint = "a table has a column for keys; a ratio takes a space on both sides of its colon, or on neither";
    throw new LivedagError("syntax", `In the notation ${notation}, a line has no key in front.`, { at, hint });
  }
  return readFormula(at, notation);
}
