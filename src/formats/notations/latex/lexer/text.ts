// What the text in `\text{…}`, `\mathrm{…}` and the like stands for.
import { LATEX_NAMES } from "../../names";
import { FUNCTIONS } from "../commands";
import type { Kind } from "./token";

const SPACING = /\\[,;:! ]|\\q?quad|~/g;
const JOINING_WORD =
  /\b(?:if|for|is|are|where|when|with|then|and|or|not|all|such|so|since|but|by|as|otherwise|has|squared|cubed|factorial|th|st|nd|rd)\b/i;
const WORD_MARKS = new Map([
  ["and", "and"],
  ["or", "or"],
  ["if", "if"],
  ["for", "if"],
  ["when", "if"],
  ["otherwise", "otherwise"],
  ["else", "otherwise"],
  ["mod", "\\bmod"],
  ["\\%", "\\%"],
  ["\\$", "\\$"],
]);

/** A token without its offsets. */
type Piece = readonly [kind: Kind, text: string, startsWithSpace?: boolean];

/** `raw` with a plain space for each spacing command. */
export function withSpaces(raw: string): string {
  return raw.replace(SPACING, " ");
}

/** The name that `raw` spells, if it is one. */
export function nameIn(raw: string): string | undefined {
  return /^(?:\p{L}|\\[_%$])(?:[\p{L}\p{M}\p{N}'.]|\\[_%$])*$/u.test(raw) ? unescaped(raw) : undefined;
}

/** The tokens for a text, which may have punctuation at either end. After a number, `min` is a unit and no function. */
export function piecesOf(raw: string, afterNumber: boolean): Piece[] {
  const quoted = /^``([^]*)''$/.exec(raw)?.[1];
  if (quoted !== undefined) return [["text", unescaped(quoted)]];
  const spaced = withSpaces(raw);
  const [, before, text, after] = /^([,.;]?)([^]*?)([,.;]?)$/.exec(spaced.trim().replace(/\s+/g, " "))!;
  const pieces: Piece[] = [["mark", before], wordsOf(text.trim(), spaced[0] === " ", afterNumber), ["mark", after]];
  return pieces.filter(([, text]) => text !== "");
}

function wordsOf(text: string, startsWithSpace: boolean, afterNumber: boolean): Piece {
  const mark = WORD_MARKS.get(text.toLowerCase());
  if (mark) return ["mark", mark];
  if (/^\d+(?:\.\d+)?$/.test(text)) return ["number", text];
  if (/[$\\]/.test(text.replace(/\\[$%&#_]/g, ""))) return ["bad", "This text holds commands or formulas of its own."];
  if (JOINING_WORD.test(text) || !/^\p{L}/u.test(text)) return ["prose", unescaped(text)];
  if (!/^\p{L}[\p{L}\p{M}\d]*$/u.test(text)) return ["text", unescaped(text)];
  const unit = startsWithSpace || (afterNumber && /^(?:min|sec|deg)$/.test(text));
  if (!unit && (FUNCTIONS.has(text) || LATEX_NAMES.isFunction(text))) return ["function", text];
  return text.length === 1 && !startsWithSpace ? ["letter", text] : ["word", text, startsWithSpace];
}

function unescaped(text: string): string {
  return text.replace(/\\([$%&#_{}])/g, "$1");
}
