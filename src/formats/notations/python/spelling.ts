// How names and numbers are spelled, so that SymPy takes them for what the term means.
import { decimalOf } from "../../../dag/decimal";
import { quote } from "../../../dag/error";
import { NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { PYTHON_NAMES } from "../names";
import { translated } from "../special-functions";
import { isSymPyName } from "./sympy-names";
import { CONSTRUCTORS, KEYWORDS, NAME } from "./words";

/** SymPy's constants, which a term calls by the same names. */
const CONSTANT =
  /^(?:E|I|zoo|nan|EulerGamma|GoldenRatio|Catalan|TribonacciConstant|Naturals0?|Integers|Rationals|Reals|Complexes|(?:Empty|Universal)Set)$/;
/** Names of SymPy's and Python's whose call is no formula. A function of that name is the user's own, as in `N(t)`. */
const NO_FORMULA =
  /^(?:N|Q|pi|oo|true|false|__\w+__|eval|exec|compile|open|input|breakpoint|print|format|id|dir|hash|next|iter|vars?|test|source|field|ring|group|use|take|public|capture|plot|preview|python|timed)$/;

let namePattern: RegExp | undefined;

/** Whether `text` can stand as a name in Python's source, which would take `ℓ` for `l`. */
export function isName(text: string): boolean {
  if (/^[A-Za-z_]\w*$/.test(text)) return !KEYWORDS.has(text);
  namePattern ??= new RegExp(`^${NAME}$`, "u");
  return namePattern.test(text) && text.normalize("NFKC") === text;
}

/** Whether the reader gives `name` back as it is. */
export function isPlainName(name: string): boolean {
  return isName(name) && PYTHON_NAMES.headOf(name, 0) === undefined;
}

export function spellSymbol(name: string): string {
  const known = PYTHON_NAMES.nameOf(name, 0) ?? translated(name, 0, "SymPy");
  return known ?? (isPlainName(name) && (!isSymPyName(name) || CONSTANT.test(name)) ? name : `Symbol(${quote(name)})`);
}

export function spellFunction(head: string, operands: readonly Term[]): string {
  const { length } = operands;
  const known = length > 0 ? (PYTHON_NAMES.nameOf(head, length) ?? translated(head, length, "SymPy")) : undefined;
  return known ?? (isName(head) && !isTaken(head, operands) ? head : undefinedFunction(head));
}

/** A function of which SymPy assumes nothing. */
export function undefinedFunction(head: string): string {
  return `Function(${quote(head)})`;
}

/**
 * Whether SymPy would give a call of `head` a meaning that the term does not have, so that it must be written as
 * `Function("…")`. A term's `Add(a, b)` is no sum, but its `asin` or `besselj` does mean SymPy's.
 */
function isTaken(head: string, operands: readonly Term[]): boolean {
  if (CONSTRUCTORS.has(head) || CONSTANT.test(head) || NO_FORMULA.test(head)) return true;
  if (/^[A-Z]/.test(head)) return PYTHON_NAMES.isFunction(head) || /^(?:True|False|None)$/.test(head);
  if (operands.length !== 1) return false;
  // To SymPy, beta(t) is beta(t, t), and prime(y) the yth prime number. The others are LaTeX's accents and operators.
  return /^(?:beta|div|cancel)$/.test(head) || (head === "prime" && operands[0].label.kind !== NUMBER);
}

/** The most digits that a float is printed with, and a power of ten within its range. */
const [FLOAT_DIGITS, FLOAT_RANGE] = [17, 300];

export function spellNumber(text: string): string {
  // Python takes no zero in front of an integer.
  const literal = text.replace(/^(-?)0+(?=\d)/, "$1");
  if (!/[.e]/i.test(literal)) return literal;
  const { digits, exponent } = decimalOf(literal);
  const fits = digits.replace("-", "").length <= FLOAT_DIGITS && Math.abs(exponent + digits.length) <= FLOAT_RANGE;
  return fits ? literal : `Float(${quote(literal)})`;
}
