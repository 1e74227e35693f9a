import { LivedagError, type Spot } from "../../../dag/error";
import type { Token } from "../parser";

const LETTER = String.raw`(?:[\p{L}$]|\\\[[A-Za-z]+\])`;
const MARKS = String.raw`===|=!=|//[.@]|@@@|<\||\|>|[=!<>:+*/^-]=|[-:<]>|&&|\|\||/[.;@/]|@@|;;|\+\+|--|\*\*|!!|\.\.+|::|##?\d*|_+\.?`;
const KINDS = ["name", "number", "string", "mark"];

let tokenPattern: RegExp | undefined;
const pattern = (): RegExp =>
  (tokenPattern ??= new RegExp(
    [
      String.raw`([A-Za-z][A-Za-z\d]*(?![\p{L}\p{M}\d$\\\x60])|${LETTER}[\p{L}\p{M}\d$\x60]*|∞)`,
      String.raw`((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:\x60\x60?[\d.]*)?(?:\*\^[+-]?\d+)?)`,
      String.raw`("[^"\\]*(?:\\[^][^"\\]*)*"?)`,
      `(${MARKS}|[^])`,
    ].join("|"),
    "uy",
  ));

/** Characters that stand for an operator or a constant, as a front end shows them and as a file spells them. */
const SIGNS = new Map(
  `− -  × *  ÷ /  ≤ <=  ≥ >=  ≠ !=  ∧ &&  ∨ ||  ¬ !  → ->  \\[Times] *  \\[Divide] /  \\[Equal] ==  \\[NotEqual] !=
   \\[LessEqual] <=  \\[GreaterEqual] >=  \\[And] &&  \\[Or] ||  \\[Not] !  \\[Rule] ->  \\[RuleDelayed] :>  \\[Element] ∈
   \\[InvisibleTimes] *  \\[Pi] Pi  \\[Infinity] Infinity  \\[ExponentialE] E  \\[ImaginaryI] I  \\[Degree] Degree`
    .split(/\s\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);
const GREEK =
  /^\\\[(Capital|Curly)?(Alpha|Beta|Gamma|Delta|Epsilon|Zeta|Eta|Theta|Iota|Kappa|Lambda|Mu|Nu|Xi|Omicron|Pi|Rho|Sigma|Tau|Upsilon|Phi|Chi|Psi|Omega)\](.*)$/;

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
export function tokensOf(at: Spot): Token[] {
  const { text } = at;
  const tokens: Token[] = [];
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
      tokens.push(char === "\\" || char > "~" ? spelledOut(plain) : plain);
      start = tokens[tokens.length - 1].end;
    }
  }
  const end = tokens.at(-1)?.end ?? at.offset;
  tokens.push({ kind: "end", text: "", start: end, end });
  return tokens;
}

/** `\[Alpha]` is the name `alpha`, as in LaTeX. A named character that is not known is a mark, and so is refused. */
function spelledOut(token: Token): Token {
  const character = /^\\\[\w+\]/.exec(token.text)?.[0] ?? token.text;
  const sign = SIGNS.get(character);
  if (sign)
    return { ...token, kind: /^\w/.test(sign) ? "name" : "mark", text: sign, end: token.start + character.length };
  if (token.text[0] !== "\\") return token;
  const [, style, letter, rest] = GREEK.exec(token.text) ?? [];
  if (!letter) return { ...token, kind: "mark" };
  return { ...token, text: (style === "Capital" ? letter : (style ? "var" : "") + letter.toLowerCase()) + rest };
}
