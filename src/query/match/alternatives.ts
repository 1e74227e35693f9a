import { LivedagError } from "../../dag/error";
import type { Laws } from "./laws";
import { type Part, type Search, searchBy, type Test } from "./part";
import { hasHead, NONE, type Pattern, type Shape } from "./pattern";

/** `P | Q`: the ways of each option in turn. At the `top` of a pattern, an option may match part of a chain. */
export function anyOf(options: readonly Part[], top: boolean): Part {
  const fits: Part["fits"] = (term) => options.some((option) => option.fits(term));
  const search: Search = (term, state, site, next) => {
    for (const option of options) {
      if (top) state.chain = undefined;
      if (option.search(term, state, site, next)) return true;
    }
    return false;
  };
  if (!options.every(({ bindsNothing }) => bindsNothing))
    return { search, test: undefined, fits, bindsNothing: false, plainSlot: undefined };
  // No option binds anything, so the first that matches will do.
  const test: Test = (term, state, site) => search(term, state, site, () => true);
  return { search: searchBy(test), test, fits, bindsNothing: true, plainSlot: undefined };
}

/**
 * At most `most` patterns that together match what `pattern` does, with its alternatives multiplied out: `f(a | b)`
 * gives `f(a)` and `f(b)`. Alternatives that would give more than `most` stay as they are. The results are only for
 * indexes to read, so a record's optional fields are not multiplied out.
 */
export function variantsOf(pattern: Pattern, most: number): Pattern[] {
  if (pattern.type === "either") {
    if (pattern.options.length > most) return [pattern];
    return pattern.options.flatMap((option) => variantsOf(option, Math.floor(most / pattern.options.length)));
  }
  if (pattern.type === "bind") {
    const variants = variantsOf(pattern.pattern, most);
    return variants.length === 1 ? [pattern] : variants.map((variant) => ({ ...pattern, pattern: variant }));
  }
  if (pattern.type !== "shape") return [pattern];
  let shapes = [pattern];
  pattern.children.forEach((child, i) => {
    const variants = variantsOf(child, Math.floor(most / shapes.length));
    if (variants.length > 1)
      shapes = shapes.flatMap((shape) => variants.map((variant) => withChild(shape, i, variant)));
  });
  return shapes;
}

function withChild(shape: Shape, index: number, child: Pattern): Shape {
  return { ...shape, children: shape.children.with(index, child) };
}

const MAX_CHAINS = 1024;

/**
 * Under assoc, `x + (a + b | c)` has an option that is several operands, so it is matched as `x + a + b | x + c`.
 * This gives those chains for the `operands` of `shape`, or undefined if no option is of that kind.
 */
export function separateChains(shape: Shape, operands: readonly Pattern[], laws: Laws): Shape[] | undefined {
  if (shape.headSlot !== NONE || !laws.associates(shape.label)) return undefined;
  const isChain = (part: Pattern): boolean =>
    part.type === "either"
      ? part.options.some(isChain)
      : part.type === "value"
        ? part.term.label.equals(shape.label)
        : part.type === "shape" && hasHead(part) && part.label.equals(shape.label);
  const count = (part: Pattern): number => {
    if (!isChain(part)) return 1;
    if (part.type === "either") return part.options.reduce((sum, option) => sum + count(option), 0);
    return part.type === "shape" ? part.children.reduce((product, child) => product * count(child), 1) : 1;
  };
  const index = operands.findIndex(isChain);
  const choice = operands[index];
  if (choice?.type !== "either") return undefined;
  if (count(shape) > MAX_CHAINS) {
    throw new LivedagError("nesting-limit", `This chain of ${shape.label.name} has too many alternatives.`, {
      hint: "write the alternatives as the definitions of a view",
    });
  }
  return choice.options.map((option) => withChild({ ...shape, children: operands }, index, option));
}
