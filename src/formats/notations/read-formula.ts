import { LivedagError, type Spot } from "../../dag/error";
import type { Term } from "../../dag/term";
import type { BracketCache } from "../../dag/text/bracket-cache";
import { read } from "../../dag/text/reader";
import { readLatex } from "./latex/reader/reader";
import { readMathematica } from "./mathematica/reader";
import type { Notation } from "./notation";
import { readPython } from "./python/reader";

const READERS: Record<Notation, (at: Spot) => Term> = {
  livedag: read,
  latex: readLatex,
  python: readPython,
  mathematica: readMathematica,
};

/** Each notation, its name in a sentence, and a pattern for text that is typical of it. */
const SIGNS: readonly [Notation, string, RegExp][] = [
  ["latex", "LaTeX", /\\[A-Za-z]{2}|[\^_]\{|^\s*(?:\$|\\[([])/],
  ["mathematica", "Mathematica", /\b[A-Z][A-Za-z\d]+\[|\(\*|^\s*\{[^:]*$|\\\[[A-Z]/],
  [
    "python",
    "Python",
    /\b(?:np|numpy|math|sympy|sp|scipy|torch)\.[A-Za-z]|\*\*|\bSymbol\('|\w\[|\belse\b|\) *[&|] *\(/,
  ],
];

/** A notation's own reader, for when only success matters and a hint would be wasted. */
export function readerOf(notation: Notation): (at: Spot) => Term {
  return READERS[notation];
}

/** Reads the text from `at` to its end as a formula. If that fails and it looks like another notation, the hint says so. */
export function readFormula(at: Spot, notation: Notation = "livedag", brackets?: BracketCache): Term {
  try {
    return notation === "livedag" ? read(at, undefined, brackets) : READERS[notation](at);
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    const hint = otherNotation(at, notation);
    throw hint ? new LivedagError(error.code, error.reason, { at: error.at, hint }) : error;
  }
}

/**
 * For a formula that the notation `tried` refuses: a hint that names another, if the text looks like it and parses in
 * it.
 */
export function otherNotation(at: Spot, tried: Notation = "livedag"): string | undefined {
  const text = at.text.slice(at.offset);
  for (const [notation, name, sign] of SIGNS) {
    if (!sign.test(text)) continue;
    if (notation === tried) return undefined;
    // Backslashes and comments settle it, even where the text is only a piece of a formula.
    const certain =
      notation === "latex" ? !/["`]|\\\[[A-Z]\w+\]/.test(text) : notation === "mathematica" && text.startsWith("(*");
    if (certain || isFormula(at, notation)) {
      return `this looks like ${name}; read it with --notation ${notation}`;
    }
  }
  return undefined;
}

function isFormula(at: Spot, notation: Notation): boolean {
  try {
    return Boolean(READERS[notation](at));
  } catch (error) {
    if (error instanceof LivedagError) return false;
    throw error;
  }
}
