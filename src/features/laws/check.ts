import type { Laws } from "../../query/match/laws";
import { type Pattern, partsBelow } from "../../query/match/pattern";
import { chainPatternOf, negatedWhole, optionalPower, PATTERNS, spansOperands } from "./chain-pattern";
import { isReciprocal } from "./written";

type Fault = [reason: string, hint: string];

const MISPLACED: Fault = [
  "A slot like ?a? stands only among the operands of a sum or a product, or as an exponent.",
  "a divisor and what is subtracted stay whole, so there write ?a; without algebra, the chain's head needs ac",
];
const TWO: Fault = [
  "A slot like ?a? takes all that is left of a chain, so the chain cannot have a second one, or a sequence slot.",
  "write ?a for one operand",
];
const NAMED_PART: Fault = [
  "Part of a sum or a product is no node, so @ and let cannot name it.",
  "a slot like ?a? binds several operands as one term",
];

/** What is wrong with the sums, products and `?a?`s of a pattern, if anything is. */
export function algebraFault(root: Pattern, laws: Laws): Fault | undefined {
  for (let pending = [root], pattern; (pattern = pending.pop());) {
    if (pattern.type === "optional") return MISPLACED;
    const chain = pattern.type === "shape" && !isReciprocal(pattern, PATTERNS) && chainPatternOf(pattern, laws);
    const power = optionalPower(pattern);
    if (chain) {
      const { head, items, optional } = chain;
      const sequences = items.filter(({ type }) => type === "sequence");
      if (optional.length > 0 && optional.length + sequences.length > 1) return TWO;
      if (optional.length > 0 && items.length === 0) return MISPLACED;
      const namesPart = (item: Pattern): boolean =>
        item.type === "either" ? item.options.some(namesPart) : item.type === "bind" && spansOperands(item, head, laws);
      if (!negatedWhole(chain) && items.some(namesPart)) return NAMED_PART;
    }
    for (const part of chain ? chain.items : power ? [power.base] : partsBelow(pattern)) pending.push(part);
  }
  return undefined;
}
