// How tightly the operators of LaTeX, Python and Mathematica bind, loosest first. Readers and writers both go by it.
// Where a notation has an operator that livedag's own text has too, the order is the same as there.

export const LOOSEST = 0;
/** Mathematica's `a; b`. */
export const SEQUENCE = 1;
/** `x = 1` in Python and Mathematica. */
export const ASSIGNMENT = 2;
/** Mathematica's `x // f`. */
export const AFTERTHOUGHT = 3;
/** Python's `lambda`, and Mathematica's `&`. */
export const FUNCTION = 4;
/** Mathematica's `/.`, `->` and `/;`. */
export const REPLACEMENT = 5;
export const RULE = 6;
export const CONDITION = 7;
/** Python's `a if c else b`, LaTeX's `\implies`, and Mathematica's `a | b`. */
export const CHOICE = 8;
export const OR = 9;
export const AND = 10;
export const NOT = 11;
/** LaTeX's `\pmod`, which qualifies a whole chain of relations. */
export const MODULUS = 12;
export const COMPARISON = 13;
/** LaTeX's `a : b`, and Mathematica's `a ;; b`. */
export const RATIO = 14;
/** Python's `|`, `&` and `<<`. */
export const BIT_OR = 15;
export const BIT_AND = 16;
export const SHIFT = 17;
export const SUM = 18;
export const PRODUCT = 19;
export const NEGATION = 20;
/** Mathematica's `a . b`. */
export const DOT = 21;
export const POWER = 22;
export const FACTORIAL = 23;
/** Mathematica's `/@` and `@@`. */
export const MAPPING = 24;
/** Mathematica's `f @ x`. */
export const APPLICATION = 25;
/** Calls, indexes and primes. */
export const POSTFIX = 26;
export const ATOM = 27;
