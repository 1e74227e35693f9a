import { LivedagError, type Term, writeRoots } from "../../src/index";

export const NOTATIONS = ["livedag", "latex", "python", "mathematica"] as const;
export type Notation = (typeof NOTATIONS)[number];

/** How many levels of records and lists are opened to find the formulas in them. */
const LEVELS = 8;

export const isJsonConstant = ({ name = "" }: Term): boolean => /^(?:true|false|null)$/.test(name);

/** A field's name as a record has it. */
export const showField = (name: string): string => (/^\p{L}\w*$/u.test(name) ? name : JSON.stringify(name));

/**
 * The text of `term` in a notation. What that cannot spell stays in livedag's own, so a record keeps its braces and
 * has its fields in the notation.
 */
export function inNotation(term: Term, notation: Notation, levels = LEVELS): string {
  if (notation === "livedag" || term.kind === "string" || isJsonConstant(term)) {
    return String(term);
  }
  const inner = (child: Term): string => (levels > 0 ? inNotation(child, notation, levels - 1) : String(child));
  if (term.fields) {
    const fields = Array.from(term.fields, ([name, value]) => `${showField(name)}: ${inner(value)}`);
    return `${term.head}{${fields.join(", ")}}`;
  }
  try {
    return writeRoots([["", term]], "lines", { notation }).slice(0, -1);
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    return term.kind === "list" && error.code === "cannot-hold"
      ? `[${term.children.map(inner).join(", ")}]`
      : String(term);
  }
}
