import { CALL, type Label, NUMBER } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Laws } from "../../query/match/laws";
import { NONE, type Pattern, type Shape, withoutBinders } from "../../query/match/pattern";
import { chainPatternOf, matchesOneOperand, optionalPower, PATTERNS } from "./chain-pattern";
import { chainHeadOf, headsOf, isReciprocal, MINUS, OVER, PLUS, TIMES } from "./written";

// What an index can rely on under `algebra`. The heads of sums and products vary, as in `a - b` and `-b + a`, and so do
// numbers, whose signs move. Every other operand is a stored node somewhere below the chain, and can be looked up.

/** Whether a term can be the same as one with another label. */
export function hasOtherSpellings({ label, arity }: Term): boolean {
  return label.kind === NUMBER || chainHeadOf(label, arity) !== undefined;
}

/** For a part of a pattern whose own label the index cannot go by: the parts below that it can. See `Theory`. */
export function looseStepOf(
  shape: Shape,
  laws: Laws,
  isOperand: boolean,
): { parts: readonly Pattern[]; through: readonly Label[] } | undefined {
  const power = optionalPower(shape);
  if (power) return { parts: [power.base], through: [shape.label] };
  const chain = chainPatternOf(shape, laws);
  if (chain) {
    const through = laws.algebra ? headsOf(chain.head) : [shape.label];
    return {
      parts: laws.algebra && isReciprocal<Pattern>(shape, PATTERNS) ? [shape.children[1]] : chain.items,
      through,
    };
  }
  if (!laws.algebra) return undefined;
  const mayBeChain = shape.headSlot !== NONE || [PLUS, MINUS, TIMES, OVER].some((head) => head.equals(shape.label));
  const isUnsure = shape.label.kind === NUMBER || (isOperand && shape.label.kind === CALL && mayBeChain);
  return isUnsure ? { parts: [], through: [] } : undefined;
}

/** If a pattern matches only sums, or only products, the heads that those can have. */
export function topHeadsOf(pattern: Pattern, laws: Laws): readonly Label[] | undefined {
  const chain = laws.algebra ? chainPatternOf(withoutBinders(pattern), laws) : undefined;
  return chain && !matchesOneOperand(chain) ? headsOf(chain.head) : undefined;
}
