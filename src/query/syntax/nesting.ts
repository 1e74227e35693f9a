import { placing } from "../../dag/error";
import { checkHeap } from "../../dag/heap";
import { ALIASES, ATOM, INFIX } from "../../dag/text/operators";
import { faultAt, querySpot } from "./syntax";

/** Ohm recurses, and would overflow the stack on deeper text. */
const MAX_NESTING = 64;
/** Patterns are compiled by recursion. Only a long chain of operators, or a pattern built by hand, gets this deep. */
export const MAX_PATTERN_DEPTH = 1000;
export const TOO_DEEP = "This query passes the limit of 1,000 levels of operators.";
export const USE_A_PARAMETER = "a large term can be passed as a $parameter";

/**
 * The memory that Ohm needs for each token and character, with a margin. It is checked first, as a parse cannot be
 * stopped.
 */
const BYTES_A_TOKEN = 4000;
const BYTES_A_CHARACTER = 800;
/** Shorter text neither has too long a chain, nor needs much memory. */
const LONG_TEXT = MAX_PATTERN_DEPTH;

/** Strings and comments must end where the grammar ends them, or brackets could hide in them. */
const TOKENS =
  /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?|`[^`\\\n]*(?:\\[^][^`\\\n]*)*`?|#[^\n]*|\.?\d[\d.]*(?:[eE][+-]?\d+)?|[?$][\p{L}\p{N}_'.]+|[\p{L}\p{N}_']+|<?=>|[=!<>]=|\*\*|\|\||&&|\S/gu;

/** Finds a lower bound for the depth of the term within one pair of brackets: `a + b + c` is at least two deep. */
class OperatorDepth {
  /** By precedence, the infix operators since the last looser one. */
  private readonly infixes = new Array<number>(ATOM).fill(0);
  /** The signs before the operand in hand, and the `!`s and lists of arguments after it. */
  private affixes = 0;
  private afterOperand = false;

  /**
   * Takes the next token, and gives a lower bound for the depth. An opening bracket stands for all that it encloses.
   */
  next(token: string): number {
    const precedence = INFIX.get(ALIASES.get(token) ?? token);
    if (this.afterOperand && precedence !== undefined) {
      this.affixes = 0;
      this.afterOperand = false;
      return ++this.infixes.fill(0, precedence + 1)[precedence];
    }
    if (this.afterOperand ? token === "!" || token === "(" : /^(-|−|not)$/.test(token)) return ++this.affixes;
    if (this.afterOperand && token === "{") return 0;
    // Any other token after an operand is a comma, a keyword or the like, and ends the row.
    if (this.afterOperand) [this.affixes] = this.infixes.fill(0);
    this.afterOperand = !this.afterOperand;
    return 0;
  }
}

/**
 * Refuses query text that nests too deeply, or is too large to read, before the parser spends time and memory on it.
 * A bracket opens a level, and so do `let` and `@`.
 */
export function checkNesting(text: string): void {
  if (text.length <= MAX_NESTING) return;
  const levels: string[] = [];
  const depths = text.length > LONG_TEXT ? [new OperatorDepth()] : [];
  let tokens = 0;
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token.startsWith("#")) continue;
    tokens++;
    const opens = /^[([{]$/.test(token);
    const closes = /^[)\]}]$/.test(token);
    if (opens || token === "let" || token === "@") levels.push(token);
    else if (token === ",") while (levels.at(-1) === "@") levels.pop();
    else if (token === ";") levels.length = 0;
    else if (closes) while (/let|@/.test(levels.pop() ?? ""));
    if (levels.length > MAX_NESTING) {
      const reason = "This query passes the limit of 64 levels of nesting.";
      throw faultAt(text, index, "nesting-limit", reason, USE_A_PARAMETER);
    }
    if (depths.length === 0) continue;
    if (closes) depths.length = Math.max(1, depths.length - 1);
    // One more is allowed, since the sign of a number is no operator.
    else if (depths.at(-1)!.next(token) > MAX_PATTERN_DEPTH + 1) {
      throw faultAt(text, index, "nesting-limit", TOO_DEEP, USE_A_PARAMETER);
    }
    if (opens) depths.push(new OperatorDepth());
  }
  if (depths.length === 0) return;
  placing(querySpot(text, 0), () => checkHeap(tokens * BYTES_A_TOKEN + text.length * BYTES_A_CHARACTER));
}

/** Firefox has an error of its own for a full stack. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}
