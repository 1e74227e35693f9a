import { print } from "../../dag/text/printer";
import type { Term } from "../../dag/term";
import type { Writer } from "../output";
import { LatexPrinter } from "./latex/writer/writer";
import { MathematicaPrinter } from "./mathematica/writer";
import type { Notation } from "./notation";
import { PythonPrinter } from "./python/writer";

/** The text of `term`, on one line. What the notation cannot spell, such as a record, is refused as `cannot-hold`. */
export function writeFormula(term: Term, notation: Notation = "livedag"): string {
  if (notation === "latex") return new LatexPrinter().print(term);
  if (notation === "python") return new PythonPrinter().print(term);
  return notation === "mathematica" ? new MathematicaPrinter().print(term) : print(term);
}

/** Writes each root as a line without its key. */
export function formulaLineWriter(notation: Notation): Writer {
  return { root: (output, _, term) => output.write(writeFormula(term, notation) + "\n") };
}
