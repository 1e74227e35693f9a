// Errors and warnings, as the page shows them.
import { LivedagError } from "livedag";
import type { Fault } from "./protocol";

/** The library's hints name the shell's options. These have a control in the dialog that loads files. */
const CONTROLS: Readonly<Record<string, string>> = {
  "--notation latex": "the notation LaTeX",
  "--notation python": "the notation Python",
  "--notation mathematica": "the notation Mathematica",
  "--format lines": "“Formulas, one to a line”",
  "--notation": "“Notation”",
  "--records": "“A table of records”",
  "--column": "“Column”",
  "--columns": "“Field names”",
  "--parse": "“Fields with formulas”",
  "--head": "“Head”",
};
const OPTION = /(?<![\w-])--[a-z]{2}[a-z-]*(?: (?:latex|python|mathematica|lines)\b)?/g;

const withControls = (text: string): string => text.replace(OPTION, (option) => CONTROLS[option] ?? option);

/** A hint with the page's controls in place of options, and without the advice that has no control. */
function pageHint(hint: string | undefined): string | undefined {
  const clauses = withControls(hint ?? "")
    .replace(/, and so does --.*/, "")
    .split("; ");
  return clauses.filter((clause) => !clause.match(OPTION)).join("; ") || undefined;
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof LivedagError)) return { code: "unexpected", reason: String(error), message: String(error) };
  const { code, at } = error;
  const reason = error.reason.replace(/^(The option )?--\S+/, withControls);
  const hint = pageHint(error.hint);
  return { code, reason, hint, message: new LivedagError(code, reason, { at }).message, offset: at?.offset };
}

/** The same error for a box that does not hold the text it is about, so that nothing is marked there. */
export function unplaced(error: unknown): unknown {
  return error instanceof LivedagError ? new LivedagError(error.code, error.reason, { hint: error.hint }) : error;
}
