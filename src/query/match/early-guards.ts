import { ARITHMETIC, Rational } from "../../dag/value/rational";
import { asCall, partsOf, type Syntax, usesIn } from "../syntax/syntax";
import type { Laws } from "./laws";
import { BEFORE_SEQUENCES } from "./part";
import { type Pattern, surelyBound, walk } from "./pattern";
import type { MatchState } from "./state";

// A pattern that backtracks can have far more ways to match than its guard lets through. So the conditions of a guard
// are also tried during the search, each as soon as its slots are bound. This only prunes: the whole guard still decides.

type Check = (state: MatchState) => boolean;

/** One of the conditions that `and` joins in a guard. */
interface Conjunct {
  readonly syntax?: Syntax;
  readonly holds: Check;
  /** The slots that it reads. */
  readonly used: ReadonlySet<number>;
  /** What else it relies on, as in `CompiledExpression`. */
  readonly needs: ReadonlyMap<string, unknown>;
}

/** The comparisons that are false if a side has no value. */
const STRICT_COMPARISONS = new Set(["=", "==", "<", "<=", ">", ">="]);

function headOf(syntax: Syntax): string {
  return asCall(syntax)?.head ?? "";
}

/**
 * Whether a condition may be tried on bindings that may never become a match. It must not throw or call a user's
 * function. `^` can throw, when its result passes the limit of digits.
 */
function isHarmless({ syntax, needs }: Conjunct): boolean {
  if (needs.size === 0) return true;
  if (!syntax || needs.size > 1 || !needs.has("costly")) return false;
  return [...usesIn(syntax).keys()].every((part) => headOf(part) !== "^");
}

/** The names of the slots that must be numbers for the guard to hold, or for a `$(…)` of the template to have a value. */
export function numericSlots(conjuncts: readonly Conjunct[], template: Syntax | undefined): string[] {
  const numeric = new Set<Syntax>();
  for (const { syntax } of conjuncts) {
    if (!syntax || !STRICT_COMPARISONS.has(headOf(syntax)) || partsOf(syntax).length !== 2) continue;
    for (const side of partsOf(syntax)) if (isArithmetic(side)) numeric.add(side);
  }
  const parts = template ? [...usesIn(template).keys()] : [];
  // An optional field is left out if it has no value, and the rule still applies.
  if (!parts.some((part) => part.type === "branch" && part.forms?.includes("optional"))) {
    for (const part of parts) if (part.type === "computed") numeric.add(part.value);
  }
  for (const part of numeric) if (isArithmetic(part)) for (const operand of partsOf(part)) numeric.add(operand);
  return [...numeric].flatMap((part) => (part.type === "slot" ? [part.name] : []));
}

function isArithmetic(syntax: Syntax): boolean {
  const head = headOf(syntax);
  const { length } = partsOf(syntax);
  return ARITHMETIC.has(head) && (length === 2 || (length === 1 && head === "-"));
}

/**
 * For each slot of `pattern`, what to check once it is bound. `conjuncts` must all hold for the pattern to have a row;
 * `template` is the right side, if this is a rule; and `slots` has the slots' numbers by name.
 */
export function earlyGuards(
  pattern: Pattern,
  laws: Laws,
  conjuncts: readonly Conjunct[],
  template: Syntax | undefined,
  slots: ReadonlyMap<string, number>,
): Map<number, Check> {
  const guards = new Map<number, Check>();
  if (!laws.any && !walk(pattern).some(({ type }) => type === "sequence")) return guards;
  const add = (slot: number, check: Check): void => {
    const earlier = guards.get(slot);
    guards.set(slot, earlier ? (state) => earlier(state) && check(state) : check);
  };
  for (const name of new Set(numericSlots(conjuncts, template))) {
    const slot = slots.get(name);
    // In a join, the value that counts may be another pattern's.
    if (slot === undefined || !conjuncts.some(({ used }) => used.has(slot))) continue;
    add(slot, ({ values }) => Rational.of(values[slot]!) !== undefined);
  }
  for (const { holds, used: reads } of conjuncts.filter((conjunct) => conjunct.syntax && isHarmless(conjunct))) {
    const used = [...reads];
    const whenBound: Check = (state) => used.some((slot) => state.values[slot] === undefined) || holds(state);
    for (const slot of used) add(slot, used.length === 1 ? holds : whenBound);
  }
  const late = beforeSequences(pattern, conjuncts);
  return late ? guards.set(BEFORE_SEQUENCES, late) : guards;
}

/**
 * The check to make just before the lists of sequence slots are built, which takes time in proportion to their length.
 * A condition that is not harmless, such as a user's function, waits until all the other slots are bound. But unless it
 * reads a sequence slot, it need not wait for those lists.
 */
function beforeSequences(pattern: Pattern, conjuncts: readonly Conjunct[]): Check | undefined {
  const sequences = new Set(walk(pattern).flatMap((part) => (part.type === "sequence" ? [part.slot] : [])));
  // In the order written, since an earlier condition may keep a function from a term that it cannot take.
  const end = conjuncts.findIndex(({ syntax, used }) => !syntax || [...used].some((slot) => sequences.has(slot)));
  const ready = end < 0 ? conjuncts : conjuncts.slice(0, end);
  if (sequences.size === 0 || ready.every(isHarmless)) return undefined;
  const needed = [...surelyBound(pattern), ...ready.flatMap(({ used }) => [...used])];
  const others = needed.filter((slot) => !sequences.has(slot));
  return (state) =>
    state.earlyGuards !== "all" ||
    others.some((slot) => state.values[slot] === undefined) ||
    ready.every(({ holds }) => holds(state));
}
