import { list } from "../../dag/build";
import type { MatchState } from "./state";
import { ELEMENTS_A_STEP, isRun, type Next, type Operands, type Part, type Run } from "./part";
import { NONE } from "./pattern";

/** Matches a row of parts and runs against operands, in order. `next` is told where each item starts. */
type InOrder = (operands: Operands, state: MatchState, next: (starts: readonly number[]) => boolean) => boolean;

/** A run takes as few operands as it can first. */
export function inOrder(items: readonly (Part | Run)[]): InOrder {
  const count = items.length;
  const fixed = items.filter((item) => !isRun(item)).length;
  const lastRun = items.findLastIndex(isRun);
  const lastVocal = items.findLastIndex((item) => (isRun(item) ? item.slot !== NONE : !item.silent));
  const named = items.flatMap((item, i) => (isRun(item) && item.slot !== NONE ? [i] : []));

  return ({ terms, sites, site }, state, next) => {
    if (lastRun < 0 ? terms.length !== fixed : terms.length < fixed) return false;
    // The last position at which each item can start, going by looks alone.
    const latest = new Array<number>(count + 1).fill(terms.length);
    for (let i = count - 1; i >= 0; i--) {
      const item = items[i];
      latest[i] = latest[i + 1];
      if (isRun(item)) continue;
      while (--latest[i] >= 0 && !item.fits(terms[latest[i]])) if (i > lastRun) return false;
      if (latest[i] < 0) return false;
    }
    const starts = new Array<number>(count + 1).fill(terms.length);
    let finished = 0;

    // Runs are bound last, so that a split which fails builds no list.
    const finish: Next = () => {
      finished++;
      for (const i of named) {
        const bound = state.values[(items[i] as Run).slot];
        if (bound && bound.arity !== starts[i + 1] - starts[i]) return false;
        const earlier = named.find((j) => (items[j] as Run).slot === (items[i] as Run).slot)!;
        if (starts[earlier + 1] - starts[earlier] !== starts[i + 1] - starts[i]) return false;
      }
      const accepted = named.every((i) => {
        state.step(Math.ceil((starts[i + 1] - starts[i]) / ELEMENTS_A_STEP));
        return (items[i] as Run).accept(list(terms.slice(starts[i], starts[i + 1])), state, site, false);
      });
      return accepted && next(starts);
    };

    function from(i: number, at: number): boolean {
      const mark = state.mark();
      for (; i < count; i++, at++) {
        const item = items[i];
        starts[i] = at;
        if (at > latest[i] || isRun(item) || !item.test || !item.test(terms[at], state, sites?.[at])) break;
      }
      if (i === count ? at === terms.length && finish() : at <= latest[i] && choose(i, at)) return true;
      state.undo(mark);
      return false;
    }

    function choose(i: number, at: number): boolean {
      const item = items[i];
      if (!isRun(item)) return !item.test && item.search(terms[at], state, sites?.[at], () => from(i + 1, at + 1));
      const bound = item.slot === NONE ? undefined : state.values[item.slot];
      const first = i === lastRun ? latest[i + 1] : at + (bound?.arity ?? 0);
      const last = bound ? Math.min(first, latest[i + 1]) : latest[i + 1];
      const before = finished;
      for (let end = first; end <= last; end++) {
        state.step(1);
        if (from(i + 1, end)) return true;
        // Nothing from here on binds a slot, so another split would only repeat this one.
        if (i > lastVocal && finished > before) break;
      }
      return false;
    }

    return from(0, 0);
  };
}
