import { LivedagError, quote } from "../../dag/error";
import { closest } from "../../dag/suggestion";
import { choicesHint } from "../choices-hint";
import type { Format } from "../format";

/** A way to write formulas as text. `livedag` is the syntax that `parse` reads. */
export type Notation = "livedag" | "latex" | "python" | "mathematica";

const NOTATIONS: readonly Notation[] = ["livedag", "latex", "python", "mathematica"];
const KNOWN_AS = new Map([
  ["tex", "latex"],
  ["sympy", "python"],
  ["numpy", "python"],
  ["wolfram", "mathematica"],
  ["wl", "mathematica"],
]);

/** The notation of a format that has only one. */
export function notationOf(format: Format): Notation | undefined {
  return format === "tex" ? "latex" : format === "wl" ? "mathematica" : undefined;
}

/** The notation that an option names. Without one it is livedag's own. */
export function chooseNotation(asked: string | undefined): Notation {
  const word = String(asked ?? "livedag").toLowerCase();
  const notation = NOTATIONS.find((name) => name === word);
  if (notation) return notation;
  const near = KNOWN_AS.get(word) ?? closest(word, NOTATIONS);
  throw new LivedagError("unknown-notation", `There is no notation ${quote(String(asked))}.`, {
    hint: choicesHint("notations", NOTATIONS.join(", "), near),
  });
}
