// LaTeX that has one usual meaning, and is read so, though its author may well have meant another.
import type { Misreading } from "../../../dag/text/misreading";

/** The first doubt of each kind about `text`, if there is one. */
export function latexDoubts(text: string): (Misreading | undefined)[] {
  const hasBracket = text.includes("(");
  return hasBracket ? [likelyCall(text), likelyProduct(text), signOfRemainder(text)] : [signOfRemainder(text)];
}

const LETTER = String.raw`[A-Za-ei-z]|\\(?:alpha|beta|gamma|delta|zeta|eta|theta|lambda|mu|nu|xi|rho|sigma|tau|(?:var)?phi|chi|psi|omega|Phi|Psi|Theta|Omega)`;
const ACCENT = String.raw`\\(?:vec|hat|bar|tilde|d?dot|mathbf|boldsymbol)`;
/** A letter other than f, g and h, with its accent and its subscript. */
const CALLEE = String.raw`(?<![A-Za-z\\_^])(?:${ACCENT}\{(?=\\?\w+\}))?(${LETTER})(?:(?<=${ACCENT}\{\\?\w+)\})?(?:_\w|_\{\w{1,9}\})?`;
const inBrackets = (inside: string): string => String.raw`(?:\\left|\{)?\((${inside}) ?(?:\\right)?\)`;
const LIKELY_CALLS = [
  // Nobody puts a lone factor in brackets after a letter.
  new RegExp(CALLEE + inBrackets(String.raw`-?\d+|[A-Za-z](?:_\w)?`)),
  // These letters are more often functions than factors.
  new RegExp(String.raw`(?<![A-Za-z\\_^])(O|\\(?:zeta|delta|Theta))` + inBrackets("[^(),<>=|]{1,40}?")),
];

/** LaTeX's `p(x)` is a product, like `a(x + 1)`. */
function likelyCall(text: string): Misreading | undefined {
  const found = LIKELY_CALLS.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!found) return undefined;
  const [whole, letter, operand] = found;
  const name = letter.replace("\\", "");
  return {
    offset: found.index,
    code: "taken-for-product",
    reason:
      whole.startsWith(letter + "(") || whole.startsWith(letter + "\\left(")
        ? `${whole} is read as the product ${name} * ${/^-?\w+$/.test(operand) ? operand : `(${operand})`}.`
        : `${whole} is read as a product.`,
    hint: `only f, g and h take one argument in brackets; for a call, write \\operatorname{${name}}(${operand})`,
  };
}

/** SymPy prints the product of `g` and a sum as `g \left(a + b\right)`, with a space that it never puts in a call. */
function likelyProduct(text: string): Misreading | undefined {
  const found = /(?<![A-Za-z\\_^])([fgh]) \\left\((?! )[^(),]{1,40} [-+] [^(),]{1,40}\\right\)/.exec(text);
  if (!found) return undefined;
  return {
    offset: found.index,
    code: "taken-for-call",
    reason: `${found[0]} is read as a call of ${found[1]}.`,
    hint: "for a product, write \\cdot before the bracket",
  };
}

/** SymPy prints both `Mod(-x, 3)` and `-Mod(x, 3)` as `- x \bmod 3`. */
function signOfRemainder(text: string): Misreading | undefined {
  const found = text.includes("\\bmod") ? /(?<=^|[({=] ?)- (?:(?!\\equiv)[^-+=]){1,60}\\bmod/.exec(text) : null;
  if (!found) return undefined;
  return {
    offset: found.index,
    code: "ambiguous-sign",
    reason: "This minus is read as a part of the dividend, though it may be meant for the remainder.",
    hint: "add brackets",
  };
}
