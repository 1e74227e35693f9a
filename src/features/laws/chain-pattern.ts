import { number } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { CALL, type Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Laws } from "../../query/match/laws";
import { callPattern, checkRoomFor, NONE, type Pattern, valuePattern, withoutBinders } from "../../query/match/pattern";
import { type ChainHead, chainHeadOf, isReciprocal, MINUS, numberIn, OVER, readChain, type Tree } from "./written";

/** A sum or a product in a pattern, under `algebra` or with a `?a?` in it. */
export interface ChainPattern {
  readonly head: ChainHead;
  /** Its operands other than a `?a?`. Each takes one operand of the term, or is a sequence slot. */
  readonly items: readonly Pattern[];
  /** The `?a?`s. Only a faulty pattern has several. */
  readonly optional: readonly (Pattern & { type: "optional" })[];
  /** Whether it matches a product with a minus, by matching it without the minus. */
  readonly negated: boolean;
}

/**
 * Reads a pattern as a tree. A `$name`'s value is read as if it were written out. A `-` or `/` with a sequence slot is
 * opaque.
 */
export const PATTERNS: Tree<Pattern> = {
  label(pattern): Label | undefined {
    if (pattern.type === "value") return pattern.term.label;
    if (pattern.type !== "shape" || pattern.headSlot !== NONE) return undefined;
    const hasSequence = pattern.children.some(({ type }) => type === "sequence");
    return hasSequence && (pattern.label.name === "-" || pattern.label.name === "/") ? undefined : pattern.label;
  },
  arity: (pattern) =>
    pattern.type === "value" ? pattern.term.arity : pattern.type === "shape" ? pattern.children.length : 0,
  child: (pattern, index) =>
    pattern.type === "shape"
      ? pattern.children[index]
      : valuePattern((pattern as Pattern & { type: "value" }).term.child(index)),
};

/** The kind of chain that a pattern is written as, under `laws`. */
function headOf(pattern: Pattern, laws: Laws): ChainHead | undefined {
  const label = PATTERNS.label(pattern);
  const head = chainHeadOf(label, PATTERNS.arity(pattern));
  return head && (laws.algebra || (label!.name === head && laws.commutes(label!) && laws.associates(label!)))
    ? head
    : undefined;
}

/** Undefined for a pattern that the ordinary matcher takes. */
export function chainPatternOf(pattern: Pattern, laws: Laws): ChainPattern | undefined {
  const head = laws.any ? headOf(pattern, laws) : undefined;
  if (!head || (!laws.algebra && pattern.type !== "shape")) return undefined;
  const { nodes, inverse, minuses } = readChain(pattern, head, laws.algebra, PATTERNS);
  checkRoomFor(nodes.length);
  const inverted = (node: Pattern): Pattern =>
    head === "+" ? callPattern(MINUS, [node]) : callPattern(OVER, [valuePattern(number("1")), node]);
  const operands = nodes.map((node, i) => (inverse[i] ? inverted(node) : node));
  const optional = operands.filter((operand) => operand.type === "optional");
  if (!laws.algebra && optional.length === 0) return undefined;
  const items = operands.filter((operand) => operand.type !== "optional");
  return { head, items, optional, negated: minuses > 0 && keepsMinus(items, minuses % 2 === 1) };
}

/**
 * Whether a product with minuses should match by taking one minus off the term, as `-?x * ?y` does. That would fail for
 * `-(-?x)` or `-(-2 * ?x)`, whose terms have no negative factor left. For those, this moves the sign into the first
 * number of `items`, as `factorsOf` does for a term, and gives false.
 */
function keepsMinus(items: Pattern[], isOdd: boolean): boolean {
  const at = items.findIndex((item) => (numberIn(item, PATTERNS) ?? "0") !== "0");
  if (at < 0 && !isOdd) items.unshift(valuePattern(number("1")));
  if (at < 0 || !isOdd) return isOdd;
  const value = numberIn(items[at], PATTERNS)!;
  if (value !== "1" && !value.startsWith("-")) return true;
  items[at] = valuePattern(number(value === "1" ? "-1" : value.slice(1)));
  return false;
}

/** For `-P`, where `P` is no product: `P`, which must match all that is left without the minus. */
export function negatedWhole({ negated, items: [item, another], optional }: ChainPattern): Pattern | undefined {
  const isWhole = negated && item && !another && optional.length === 0;
  return isWhole && item.type !== "sequence" && !isReciprocal(item, PATTERNS) ? item : undefined;
}

/** Whether a chain can match a node that is no such chain: `?a? + x` matches `x`, and `-?a` and `-(2)` match `-2`. */
export function matchesOneOperand({ head, optional, negated, items }: ChainPattern): boolean {
  if (optional.length > 0) return true;
  if (negated) return items.filter(({ type }) => type !== "sequence").length <= 1;
  return head === "*" && items.length === 1 && numberIn(items[0], PATTERNS) !== undefined;
}

/** Whether, among the operands of a chain of `head`, a pattern could stand for several of them or for a minus. */
export function spansOperands(operand: Pattern, head: ChainHead, laws: Laws): boolean {
  const part = withoutBinders(operand);
  if (part.type === "either") return part.options.some((option) => spansOperands(option, head, laws));
  return headOf(part, laws) === head && !isReciprocal(part, PATTERNS);
}

const MAX_CHAINS = 1024;

/** `x + (a - b | c)` is matched as `x + a - b | x + c`. Undefined if no alternative among the operands is a chain. */
export function spreadAlternatives(pattern: Pattern, laws: Laws): Pattern[] | undefined {
  if (pattern.type !== "shape") return undefined;
  const spread = (each: Pattern): Pattern[] | undefined => {
    const chain = chainPatternOf(each, laws);
    if (!chain || negatedWhole(chain)) return undefined;
    const choice = chain.items.find((item) => item.type === "either" && spansOperands(item, chain.head, laws));
    return choice?.type === "either" ? choice.options.map((option) => replaced(each, choice, option)) : undefined;
  };
  const pending = spread(pattern)?.reverse();
  const chains: Pattern[] = [];
  for (let next; (next = pending?.pop());) {
    const options = spread(next);
    if (!options) chains.push(next);
    else for (const option of options.reverse()) pending!.push(option);
    if (chains.length > MAX_CHAINS)
      throw new LivedagError("nesting-limit", "This chain has too many alternatives.", {
        hint: "write the alternatives as the definitions of a view",
      });
  }
  return pending && chains;
}

function replaced(pattern: Pattern, old: Pattern, now: Pattern): Pattern {
  if (pattern === old) return now;
  if (pattern.type !== "shape" || pattern.label.kind !== CALL) return pattern;
  return { ...pattern, children: pattern.children.map((child) => replaced(child, old, now)) };
}

export function isPower({ label, arity }: Term): boolean {
  return label.name === "^" && label.kind === CALL && arity === 2;
}

/** For `P ^ ?n?`: `P`, and the slot. */
export function optionalPower(pattern: Pattern): { base: Pattern; slot: number } | undefined {
  if (pattern.type !== "shape" || pattern.label.kind !== CALL || pattern.label.name !== "^") return undefined;
  const [base, exponent, another] = pattern.children;
  const hasThatForm = exponent?.type === "optional" && !another && base.type !== "sequence";
  return hasThatForm ? { base, slot: exponent.slot } : undefined;
}

/**
 * For each alternative at the top of a pattern, the kind of chain whose operands it must not be tried at, if any.
 * `?a? + x` matches a lone `x`, but must not also match the `x` inside `x + y`.
 */
export function wholeChainsOf(pattern: Pattern, laws: Laws): (ChainHead | undefined)[] {
  const top = withoutBinders(pattern);
  if (top.type === "either") return top.options.flatMap((option) => wholeChainsOf(option, laws));
  const chain = chainPatternOf(top, laws);
  return [chain && matchesOneOperand(chain) ? chain.head : undefined];
}
