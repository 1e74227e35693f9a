import { LivedagError, type Spot } from "../../../dag/error";
import type { Token } from "../parser";

const GREEK = String.raw`\\\[(?:Capital|Curly)?(?:Alpha|Beta|Gamma|Delta|Epsilon|Zeta|Eta|Theta|Iota|Kappa|Lambda|Mu|Nu|Xi|Omicron|Pi|Rho|Sigma|Tau|Upsilon|Phi|Chi|Psi|Omega)\]`;
const MARKS = String.raw`===|=!=|//[.@]|@@@|<\||\|>|[=!<>:+*/^-]=|[-:<]>|&&|\|\||/[;@/]|/\.(?!\d)|@@|;;|\+\+|--|\*\*|!!|\.\.+|::|##?\d*|_+\.?`;
const KINDS = ["name", "number", "string", "mark"];

let tokenPattern: RegExp | undefined;
const pattern = (): RegExp =>
  (tokenPattern ??= new RegExp(
    [
      String.raw`((?:[\p{L}$]|${GREEK})(?:[\p{L}\p{M}\d$\x60]|${GREEK})*|∞)`,
      String.raw`((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:\x60\x60?[\d.]*)?(?:\*\^[+-]?\d+)?)`,
      String.raw`("[^"\\]*(?:\\[^][^"\\]*)*"?)`,
      String.raw`(${MARKS}|\\\[[A-Za-z]+\]|[^])`,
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
      tokens.push(char > "~" || (kind !== "string" && plain.text.includes("\\")) ? spelledOut(plain) : plain);
      start = plain.end;
    }
  }
  const end = tokens.at(-1)?.end ?? at.offset;
  tokens.push({ kind: "end", text: "", start: end, end });
  return tokens;
}

/** `\[Alpha]` is the name `alpha`, as in LaTeX. A named character that is not known stays a mark, and so is refused. */
function spelledOut(token: Token): Token {
  const sign = SIGNS.get(token.text);
  if (sign) return { ...token, kind: /^\w/.test(sign) ? "name" : "mark", text: sign };
  if (token.kind !== "name") return token;
  const text = token.text.replace(/\\\[(Capital|Curly)?(\w+)\]/g, (_, style: string | undefined, letter: string) =>
    style === "Capital" ? letter : (style ? "var" : "") + letter.toLowerCase(),
  );
  return { ...token, text };
}
