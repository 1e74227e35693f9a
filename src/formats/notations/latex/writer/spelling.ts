// How names and strings are spelled.
import type { Term } from "../../../../dag/term";
import { cannotHold } from "../../../output";
import { FUNCTIONS, LETTERS } from "../commands";
import { nameIn } from "../lexer/text";
import { isLetter } from "./shapes";

function escaped(text: string): string {
  return text.replace(/[$%&#_{}]/g, "\\$&");
}

/** `term` is the node that has the name, for the error. */
export function spellSymbol(name: string, term: Term): string {
  if (name === "infinity") return "\\infty";
  if (name === "dots") return "\\dots";
  const [, base = name, index] = /^([A-Za-z]+)_([A-Za-z\d]+)$/.exec(name) ?? [];
  const letter = LETTERS.has(base) ? "\\" + base : isLetter(base) ? base : `\\mathit{${spellName(base, term)}}`;
  return index === undefined ? letter : `${letter}_{${LETTERS.has(index) ? "\\" + index : index}}`;
}

export function spellFunction(head: string, term: Term): string {
  if (FUNCTIONS.has(head)) return "\\" + head;
  if (/^[fgh](?:_[A-Za-z\d]+)?$|^Gamma$/.test(head)) return spellSymbol(head, term);
  if (head === "mod") throw cannotHold("a function that LaTeX would take for the operator mod", term);
  return `\\operatorname{${spellName(head, term)}}`;
}

function spellName(name: string, term: Term): string {
  if (nameIn(escaped(name)) !== name) throw cannotHold("a name that LaTeX cannot spell", term);
  return escaped(name);
}

/** The quotes tell a string from a name. */
export function spellString(value: string, term: Term): string {
  if (/[\\^~\p{Cc}]/u.test(value)) throw cannotHold("a string that LaTeX cannot spell", term);
  return `\\text{\`\`${escaped(value)}''}`;
}
