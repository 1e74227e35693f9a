import { LivedagError, type Spot } from "../../../dag/error";
import type { Token } from "../parser";
import { decoded, GREEK, SIGNS, spelledOut } from "./characters";

/** A token of the kind `name` is `own` if it cannot be the built-in symbol that its text spells, as with `\[CapitalPi]`. */
export interface MathematicaToken extends Token {
  readonly own?: boolean;
}

/** A letter by its name, or by its code. */
const ESCAPED = String.raw`${GREEK}|\\:0[03][\da-fA-F]{2}`;
const MARKS = String.raw`===|=!=|//[.@]|@@@|<\||\|>|[=!<>:+*/^-]=|[-:<]>|&&|\|\||/[;@/]|/\.(?!\d)|@@|;;|\+\+|--|\*\*|!!|\.\.+|::|##?\d*|_+\.?`;
const KINDS = ["name", "number", "string", "mark"];

let tokenPattern: RegExp | undefined;
const pattern = (): RegExp =>
  (tokenPattern ??= new RegExp(
    [
      String.raw`((?:(?![ⅇⅈⅉ])[\p{L}$]|${ESCAPED})(?:(?![ⅇⅈⅉ])[\p{L}\p{M}\d$\x60]|${ESCAPED})*|∞)`,
      String.raw`((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:\x60\x60?[\d.]*)?(?:\*\^[+-]?\d+)?)`,
      String.raw`("[^"\\]*(?:\\[^][^"\\]*)*"?)`,
      String.raw`(${MARKS}|\\\[[A-Za-z]+\]|[^])`,
    ].join("|"),
    "uy",
  ));

/** The offset after the comment that opens at `start`, or -1 if it is never closed. Comments nest. */
export function endOfComment(text: string, start: number): number {
  const brackets = /\(\*|\*\)/g;
  brackets.lastIndex = start;
  for (let found, depth = 0; (found = brackets.exec(text));) {
    depth += found[0] === "(*" ? 1 : -1;
    if (depth === 0) return brackets.lastIndex;
  }
  return -1;
}

/** The tokens from `at` to the end of its text, without comments. */
export function tokensOf(at: Spot): MathematicaToken[] {
  const { text } = at;
  const tokens: MathematicaToken[] = [];
  const token = pattern();
  for (let start = at.offset; start < text.length;) {
    const char = text[start];
    if (char === "(" && text[start + 1] === "*") {
      const end = endOfComment(text, start);
      if (end < 0) throw new LivedagError("syntax", "This comment is never closed.", { at: { ...at, offset: start } });
      start = end;
    } else if ("()[]{},".includes(char)) {
      tokens.push({ kind: "mark", text: char, start, end: ++start });
    } else if (char.trim() === "" || (char === "\\" && text[start + 1] === "\n")) {
      start++;
    } else {
      token.lastIndex = start;
      const found = token.exec(text)!;
      const kind = KINDS[found.indexOf(found[0], 1) - 1];
      const plain = { kind, text: found[0], start, end: token.lastIndex };
      const spelled = (kind === "name" || kind === "mark") && /[\\`\u0080-\uffff]/.test(plain.text);
      tokens.push(spelled ? respelled(plain) : plain);
      start = plain.end;
    }
  }
  const end = tokens.at(-1)?.end ?? at.offset;
  tokens.push({ kind: "end", text: "", start: end, end });
  return tokens;
}

/** A token in its one spelling. A named character that is not known stays a mark, and so is refused. */
function respelled(token: Token): MathematicaToken {
  const written = decoded(token.text);
  // Mathematica puts the user's symbols in the context Global, and the built-in ones in System.
  const [, context, text] = /^(?:(Global|System)`(?=[^`]+$))?([^]*)/.exec(written)!;
  const sign = SIGNS.get(text);
  if (sign) return { ...token, kind: /^\w/.test(sign) ? "name" : "mark", text: sign };
  if (token.kind !== "name" || !/^[\p{L}$\\∞][\p{L}\p{M}\d$`\\[\]]*$/u.test(text)) return { ...token, kind: "mark" };
  const name = spelledOut(text);
  return { ...token, text: name, own: context === "Global" || name !== text };
}

/** The first two names in a formula that Mathematica tells apart and a term does not, such as `mu` and `\[Mu]`. */
export function firstCollision(text: string): [before: string, after: string, offset: number] | undefined {
  if (!/[\\\u0080-\uffff]|\bpi\b/.test(text)) return undefined;
  const seen = new Map<string, { written: string; greek: boolean }>();
  for (const { kind, text: name, start, end } of tokensOf({ file: "", text, offset: 0 })) {
    if (kind !== "name" || /^(?:E|I|Infinity|Degree)$/.test(name)) continue;
    const written = text.slice(start, end);
    const isPi = name === "Pi" && !/Capital|Π/.test(written);
    const [key, greek] = [isPi ? "pi" : name, isPi || written.replace(/^(?:Global|System)`/, "") !== name];
    const before = seen.get(key);
    if (before && before.greek !== greek) return [before.written, written, start];
    seen.set(key, { written, greek });
  }
  return undefined;
}
