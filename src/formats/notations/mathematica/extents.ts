// Where each formula of a Mathematica file starts and ends.
import { endOfComment } from "./tokens";

/** A line that ends in one of these goes on, if the next is indented. */
const OPERATOR_AT_END = /[-+*/^=<>|@\\]|&&/y;

/**
 * The start and the end of each formula. A formula ends with its line, unless a bracket is open.
 * A bracket that is never closed does not count, so that one bad formula does not take the rest of the file with it.
 */
export function* extentsOf(text: string): Generator<[start: number, end: number]> {
  const open: number[] = [];
  for (const [start] of pieces(text)) {
    if ("([{".includes(text[start])) open.push(start);
    else if (")]}".includes(text[start])) open.pop();
  }
  const neverClosed = new Set(open);
  let [first, last, depth] = [-1, 0, 0];
  for (const [start, end] of pieces(text)) {
    const char = text[start];
    if (char !== "\n") {
      if (first < 0) first = start;
      last = end;
      if ("([{".includes(char) && !neverClosed.has(start)) depth++;
      else if (")]}".includes(char) && depth > 0) depth--;
    } else if (first >= 0 && depth === 0 && !goesOn(text, last, end)) {
      yield [first, last];
      first = -1;
    }
  }
  if (first >= 0) yield [first, last];
}

function goesOn(text: string, endOfLine: number, nextLine: number): boolean {
  if (text[endOfLine - 1] === "\\") return true;
  OPERATOR_AT_END.lastIndex = endOfLine - (text[endOfLine - 1] === "&" ? 2 : 1);
  return OPERATOR_AT_END.test(text) && (text[nextLine] === " " || text[nextLine] === "\t");
}

/** Each bracket, line feed, string and run of other characters, outside of comments. */
function* pieces(text: string): Generator<[start: number, end: number]> {
  const piece = /[()[\]{}\n]|"[^"\\]*(?:\\[^][^"\\]*)*"?|[^\s()[\]{}"]+/g;
  for (let found; (found = piece.exec(text));) {
    if (!text.startsWith("(*", found.index)) {
      yield [found.index, piece.lastIndex];
      continue;
    }
    piece.lastIndex = endOfComment(text, found.index);
    if (piece.lastIndex <= 0) return yield [found.index, text.length];
  }
}
