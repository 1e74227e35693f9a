import type { Laws } from "../../query/match/laws";
import type { Pattern } from "../../query/match/pattern";
import type { Site } from "../../query/match/site";
import type { MismatchCause } from "../../query/match/theory";
import { brief } from "../../query/plan/show";
import { chainPatternOf, isPower, negatedWhole, optionalPower, PATTERNS } from "./chain-pattern";
import { sitesIn } from "./nodes";
import { factorsOf, productOf, withoutMinus } from "./products";
import { summandsOf } from "./sums";
import { isReciprocal, readChain } from "./written";

/** Why a pattern that `algebra` or a `?a?` gives a meaning of its own fails at `site`. Undefined for any other pattern. */
export function algebraMismatch(
  pattern: Pattern,
  site: Site,
  isTop: boolean,
  laws: Laws,
  show: (pattern: Pattern) => string,
  fits: (part: Pattern, site: Site) => boolean,
): MismatchCause | undefined {
  const { term } = site;
  const power = optionalPower(pattern);
  if (power) return { part: power.base, site: isPower(term) ? site.child(0) : site };
  const chain = chainPatternOf(pattern, laws);
  if (!chain) return undefined;
  const { head, items, optional, negated } = chain;
  const nodes = sitesIn(site);
  if (isReciprocal(pattern, PATTERNS) && isReciprocal(site, nodes)) {
    return { part: PATTERNS.child(pattern, 1), site: site.child(1) };
  }
  let operands: readonly Site[] | undefined;
  if (!laws.algebra) operands = readChain(site, head, false, nodes).nodes;
  else operands = head === "+" ? summandsOf(site, nodes).operands : factorsOf(site, nodes);
  if (negated) operands = withoutMinus(operands, nodes);
  if (!operands) return `the pattern wants a negative number or a product with a minus, but the term is ${brief(term)}`;
  const whole = negatedWhole(chain);
  if (whole) return { part: whole, site: productOf(operands, nodes) };

  const parts = items.filter(({ type }) => type !== "sequence");
  if (laws.chainHeadOf(term) !== head) {
    if (optional.length > 0 && parts.length === 1) return { part: parts[0], site: operands[0] };
    return `the pattern wants a ${head === "+" ? "sum" : "product"}, but the term is the ${term.kind} ${brief(term)}`;
  }
  const listed = operands.slice(0, 6).map((operand) => brief(operand.term));
  const all = `${listed.join(", ")}${operands.length > listed.length ? ", …" : ""}`;
  const isOpen = isTop || optional.length > 0 || parts.length < items.length;
  if (isOpen ? operands.length < parts.length : operands.length !== parts.length) {
    const wanted = `${isOpen ? "at least " : ""}${parts.length} operand${parts.length === 1 ? "" : "s"}`;
    return `the pattern wants ${wanted}, but ${brief(term)} has ${operands.length}: ${all}`;
  }
  const lonely = parts.find((part) => !operands.some((operand) => fits(part, operand)));
  return lonely ? `${show(lonely)} matches none of the operands of ${brief(term)}, which are ${all}` : "apart";
}
