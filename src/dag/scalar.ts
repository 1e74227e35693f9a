import { canonicalDecimal } from "./decimal";
import { hashDigits, hashText, mix } from "./hash";
import { Label, labelOf, NUMBER, STRING } from "./label";

/** A string or a number that stands for its leaf, in a packed record. A number stands for the text that JavaScript gives it. */
export type Scalar = string | number;

/** The fewest and the most fields of a record that may be packed. `Term.inline` has a bit for each. */
const [FEWEST_FIELDS, MOST_FIELDS] = [3, 30];

/** Whether a tree with this label may be a packed record. */
export function isPackable({ fields }: Label): boolean {
  return hasPackableSize(fields);
}

export function hasPackableSize({ length }: readonly string[]): boolean {
  return length >= FEWEST_FIELDS && length <= MOST_FIELDS;
}

/** A scalar is hashed anew whenever its record is edited, so a longer string is left a leaf, which knows its hash. */
const LONGEST = 256;

/** Whether a value is a `Scalar`. Negative zero and integers that a float may round are not. */
export function isScalar(value: unknown): value is Scalar {
  if (typeof value !== "number") return typeof value === "string" && value.length <= LONGEST;
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && !Object.is(value, -0);
}

/** The scalar for a leaf of this kind and name, if it has one. `1.50` has none, since its spelling would be lost. */
export function scalarOf(kind: number, name: string): Scalar | undefined {
  if (kind !== NUMBER) return kind === STRING && isScalar(name) ? name : undefined;
  const value = Number(name);
  return isScalar(value) && (SHORT_DECIMAL.test(name) || String(value) === name) ? value : undefined;
}

/** These have at most 15 digits, so they come back from a float as they were. Writing a float out is slow. */
const SHORT_DECIMAL = /^-?[1-9]\d{0,8}(?:\.\d{0,5}[1-9])?$/;

/** A label that is soon dropped is cheaper outside the cache, which would keep it alive. */
export function labelOfScalar(value: Scalar, isCached = true): Label {
  const isText = typeof value === "string";
  const kind = isText ? STRING : NUMBER;
  // JavaScript writes smaller numbers with an exponent.
  if (!isText && Math.abs(value) < 1e-6) return labelOf(kind, String(value), true);
  const hash = isText ? undefined : hashNumber(value);
  return isCached ? labelOf(kind, String(value), true, hash) : new Label(kind, String(value), hash);
}

/** The hash of a term, or of a scalar's leaf. */
export function hashOf(value: { hash: number } | Scalar): number {
  if (typeof value === "object") return value.hash;
  return mix(typeof value === "string" ? hashText(STRING, value) : hashNumber(value), 0);
}

/** How the canonical text of a number ends, by its decimal places. */
const EXPONENTS = ["", "e-1", "e-2", "e-3", "e-4"];

function hashNumber(value: number): number {
  // A few decimal places, as in a price, are found sooner by trying than by writing the float out.
  for (let places = 0, scale = 1; places < EXPONENTS.length && value >= 0 && value < 1e10; places++, scale *= 10) {
    const digits = Math.round(value * scale);
    if (digits / scale === value) return hashDigits(NUMBER, digits, EXPONENTS[places]);
  }
  return hashText(NUMBER, canonicalDecimal(String(value)));
}

/** Whether two children print alike, given that all but the trees without children do so only if they are one object. */
export function printAlike(a: { label: Label; weight: number } | Scalar, b: typeof a): boolean {
  if (a === b) return true;
  if (typeof a !== "object") return typeof b === "object" && printAlike(b, a);
  const { label } = a;
  if (typeof b === "object") return label.spelledAs(b.label) && a.weight === 1 && b.weight === 1;
  return a.weight === 1 && label.kind === (typeof b === "string" ? STRING : NUMBER) && label.name === String(b);
}
