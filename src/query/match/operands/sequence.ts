import { list } from "../../../dag/build";
import type { Laws } from "../laws";
import { ELEMENTS_A_STEP, isSequence, type Next, type Operands, type Part, type SequencePart } from "../part";
import { NONE, type Pattern, slotsIn } from "../pattern";
import type { MatchState } from "../state";
import { OperandIndex } from "./operand-index";

/** Matches a list of parts and sequences against operands, in order. `next` is told where each item starts. */
type InOrder = (operands: Operands, state: MatchState, next: (starts: readonly number[]) => boolean) => boolean;

/** A sequence takes as few operands as it can first. With the items' `patterns`, a long list may be indexed for a part. */
export function inOrder(
  items: readonly (Part | SequencePart)[],
  source?: { patterns: readonly Pattern[]; laws: Laws },
): InOrder {
  const count = items.length;
  const fixed = items.filter((item) => !isSequence(item)).length;
  const lastSequence = items.findLastIndex(isSequence);
  const lastBinding = items.findLastIndex((item) => (isSequence(item) ? item.slot !== NONE : !item.bindsNothing));
  const named = items.flatMap((item, i) => (isSequence(item) && item.slot !== NONE ? [i] : []));

  return ({ terms, sites, site }, state, next) => {
    if (lastSequence < 0 ? terms.length !== fixed : terms.length < fixed) return false;
    // The last position at which each item can start, as far as `fits` can tell.
    const latest = new Array<number>(count + 1).fill(terms.length);
    for (let i = count - 1; i >= 0; i--) {
      const item = items[i];
      latest[i] = latest[i + 1];
      if (isSequence(item)) continue;
      while (--latest[i] >= 0 && !item.fits(terms[latest[i]])) if (i > lastSequence) return false;
      if (latest[i] < 0) return (state.meter.tick(terms.length), false);
    }
    if (lastSequence >= 0) state.meter.tick(terms.length - latest[0]);
    const indexes: OperandIndex[] = [];
    const starts = new Array<number>(count + 1).fill(terms.length);
    let finished = 0;

    // Sequences are bound last, so that a split which fails builds no list.
    const finish: Next = () => {
      finished++;
      for (const i of named) {
        const bound = state.values[(items[i] as SequencePart).slot];
        if (bound && bound.arity !== starts[i + 1] - starts[i]) return false;
        const earlier = named.find((j) => (items[j] as SequencePart).slot === (items[i] as SequencePart).slot)!;
        if (starts[earlier + 1] - starts[earlier] !== starts[i + 1] - starts[i]) return false;
      }
      if (named.length > 0 && (items[named[0]] as SequencePart).admits?.(state) === false) return false;
      const accepted = named.every((i) => {
        state.step(Math.ceil((starts[i + 1] - starts[i]) / ELEMENTS_A_STEP));
        return (items[i] as SequencePart).accept(list(terms.slice(starts[i], starts[i + 1])), state, site, false);
      });
      return accepted && next(starts);
    };

    function from(i: number, at: number): boolean {
      const mark = state.mark();
      const start = i;
      for (; i < count; i++, at++) {
        const item = items[i];
        starts[i] = at;
        if (at > latest[i] || isSequence(item) || !item.test || !item.test(terms[at], state, sites?.[at])) break;
      }
      if (i - start >= ELEMENTS_A_STEP) state.meter.tick(i - start);
      if (i === count ? at === terms.length && finish() : at <= latest[i] && choose(i, at)) return true;
      state.undo(mark);
      return false;
    }

    function choose(i: number, at: number): boolean {
      const item = items[i];
      if (!isSequence(item)) return !item.test && item.search(terms[at], state, sites?.[at], () => from(i + 1, at + 1));
      const bound = item.slot === NONE ? undefined : state.values[item.slot];
      const first = i === lastSequence ? latest[i + 1] : at + (bound?.arity ?? 0);
      const last = bound ? Math.min(first, latest[i + 1]) : latest[i + 1];
      const before = finished;
      const positions = first < last ? positionsFor(i + 1) : undefined;
      for (let k = positions ? firstFrom(positions, first) : first; ; k++) {
        const end = positions ? (positions[k] ?? Infinity) : k;
        if (end > last) break;
        state.step(1);
        if (from(i + 1, end)) return true;
        // Nothing from here on binds a slot, so another split would only repeat this one.
        if (i > lastBinding && finished > before) break;
      }
      return false;
    }

    /** Where the item `i` could stand, if it is a part that has been sought often enough to be worth an index. */
    function positionsFor(i: number): readonly number[] | undefined {
      const item = items[i];
      if (!source || isSequence(item) || !OperandIndex.suits(terms.length)) return undefined;
      return (indexes[i] ??= new OperandIndex(item, slotsIn(source.patterns[i]), terms, source.laws)).positions(state);
    }

    return from(0, 0);
  };
}

/** The index of the first of some ascending numbers that is at least `least`. */
function firstFrom(numbers: readonly number[], least: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
