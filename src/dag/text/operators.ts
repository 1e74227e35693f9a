// The one precedence table. The data reader, the query grammar's reader and the printer all go by it.

export const LET = 0;
const OR = 2;
const AND = 3;
export const NOT = 4;
export const COMPARISON = 5;
const SUM = 6;
const PRODUCT = 7;
export const NEGATION = 8;
export const POWER = 9;
export const FACTORIAL = 10;
export const ATOM = 11;

/** The heads that are written between two operands, with their precedence. */
export const INFIX: ReadonlyMap<string, number> = new Map([
  ["or", OR],
  ["and", AND],
  ...["=", "==", "!=", "<", "<=", ">", ">="].map((head): [string, number] => [head, COMPARISON]),
  ["+", SUM],
  ["-", SUM],
  ["*", PRODUCT],
  ["/", PRODUCT],
  ["%", PRODUCT],
  ["^", POWER],
]);

/** Other ways to write an operator, with the head that they give. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ["||", "or"],
  ["&&", "and"],
  ["**", "^"],
  ["×", "*"],
  ["·", "*"],
  ["−", "-"],
  ["÷", "/"],
]);

/** The words that are a symbol only in backticks. */
export const RESERVED: ReadonlySet<string> = new Set(["and", "or", "not", "let", "in", "_"]);

/** Whether a waiting operator takes its right operand before the infix operator `next` takes its left one. */
export function goesFirst(waiting: number, next: number): boolean {
  return waiting > next || (waiting === next && next !== POWER);
}
