import { LivedagError, type Term, writeRoots } from "../../src/index";
import { isJsonConstant } from "../display/notation";
import { decimalText } from "./decimal";

/** What a backslash in front does not make plain. In LaTeX's default fonts, `<`, `>`, `|` and `"` would print as other signs. */
const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': '\\texttt{"}',
};

/** `text` as LaTeX that prints it, on one line. */
export function latexText(text: string): string {
  return (
    text
      .replace(/\p{Cc}+/gu, " ")
      .replace(/[\\~^<>|`"#$%&_{}]/g, (char) => COMMANDS[char] ?? `\\${char}`)
      // Two of these would join into a dash or a quotation mark.
      .replace(/([-',])(?=\1)/g, "$1{}")
      // These would belong to the \\ that ends the row above.
      .replace(/^\s*[[*]/, "{}$&")
  );
}

/** A string as text, and a number or a formula as math. What LaTeX has no math for, such as a record, is text too. */
export function latexCell(term: Term): string {
  if (term.kind === "string" || isJsonConstant(term)) return latexText(term.value ?? term.name!);
  const decimal = decimalText(term);
  if (decimal !== undefined) return `$${decimal.replace(/e\+?(-?\d+)$/i, " \\cdot 10^{$1}")}$`;
  try {
    const math = writeRoots([["", term]], "lines", { notation: "latex" }).trimEnd();
    // The braces keep a matrix's & and \\ from the table.
    return /&|\\\\/.test(math) ? `{$${math}$}` : `$${math}$`;
  } catch (error) {
    if (!(error instanceof LivedagError) || error.code !== "cannot-hold") throw error;
    return latexText(String(term));
  }
}
