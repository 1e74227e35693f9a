import { keyOf, keysAt } from "../../../../query/match/operands/operand-index";
import type { MatchState } from "../../../../query/match/state";
import { type Cell, CellSet } from "./cells";
import type { LocalRule } from "./local-rule";

// These searches find the match that the matcher would find first in the list as it is now. They remember where the
// rule has failed, and look there again only after an edit that could change the outcome.

/** Seeks one local rule in a list that changes. */
export interface ListSearch {
  added(cell: Cell): void;
  /** Is told of a cell that has left the list. Its `previous` and `next` are still those that it had. */
  removed(cell: Cell): void;
  /**
   * The cells that the parts take in the first match, whose bindings are left in the state. It gives up, for good, where
   * the matcher would do better; trying more than `effort` cells is a sign of that.
   */
  find(effort: number): readonly Cell[] | "none" | "given up";
}

export function listSearchOf(local: LocalRule, state: MatchState): ListSearch {
  return local.inAnyOrder ? new SearchInAnyOrder(local, state) : new SearchInOrder(local, state);
}

/** For a head that is not commutative: the rule's parts must match neighbouring operands, in order. */
class SearchInOrder implements ListSearch {
  /** The cells at which a match could start. */
  private readonly untried = new CellSet();

  constructor(
    private readonly local: LocalRule,
    private readonly state: MatchState,
  ) {}

  added(cell: Cell): void {
    this.untried.add(cell);
    this.retryBefore(cell);
  }

  removed(cell: Cell): void {
    if (cell.next) this.untried.add(cell.next);
    this.retryBefore(cell);
  }

  find(): readonly Cell[] | "none" {
    const { untried, state, local } = this;
    for (let start; (start = untried.first()); untried.dropFirst()) {
      state.reset();
      const taken: Cell[] = [];
      if (!(local.fromStart && start.previous) && this.matchFrom(0, start, taken)) return taken;
    }
    return "none";
  }

  private retryBefore({ previous }: Cell): void {
    for (let left = this.local.parts.length; previous && left > 0; left--, previous = previous.previous) {
      this.untried.add(previous);
    }
  }

  private matchFrom(at: number, cell: Cell | undefined, taken: Cell[]): boolean {
    const { local, state } = this;
    if (at === local.parts.length) return !(local.toEnd && cell) && local.accepts(state);
    if (!cell) return false;
    state.step(1);
    taken[at] = cell;
    return local.parts[at].search(cell.term, state, undefined, () => this.matchFrom(at + 1, cell.next, taken));
  }
}

/** What is known of the cells for one part after the first. */
interface LaterPart {
  /** Its slots that earlier parts bind, and the cells that it could take, by the key of those. */
  readonly boundSlots: readonly number[];
  readonly candidates: Map<number, CellSet>;
  /** Its slots that the first part binds, and the cells at which the first part has failed, by the key of those. */
  readonly sharedSlots: readonly number[];
  readonly failed: Map<number, Set<Cell>>;
}

/** For a commutative head: each part of the rule may take any operand, and tries the leftmost first. */
class SearchInAnyOrder implements ListSearch {
  /** The cells that the first part could take in a match. */
  private readonly untried = new CellSet();
  private readonly later: LaterPart[];
  private givenUp = false;
  private effort = 0;

  constructor(
    private readonly local: LocalRule,
    private readonly state: MatchState,
  ) {
    const { slots } = local;
    this.later = slots.slice(1).map((own, i) => ({
      boundSlots: own.filter((slot) => slots.slice(0, i + 1).some((earlier) => earlier.includes(slot))),
      candidates: new Map(),
      sharedSlots: own.filter((slot) => slots[0].includes(slot)),
      failed: new Map(),
    }));
  }

  added(cell: Cell): void {
    if (this.givenUp) return;
    if (this.local.parts[0].fits(cell.term)) this.untried.add(cell);
    this.later.forEach(({ boundSlots, candidates, sharedSlots, failed }, i) => {
      const keys = this.keys(i + 1, cell, boundSlots);
      for (const key of keys) (candidates.get(key) ?? candidates.set(key, new CellSet()).get(key)!).add(cell);
      if (keys.length === 0 || failed.size === 0) return;
      // A match that was not there before has the new cell in it. So only the cells that agree with it get another try.
      for (const key of this.keys(i + 1, cell, sharedSlots)) {
        for (const waiting of failed.get(key) ?? []) if (!waiting.removed) this.untried.add(waiting);
        failed.delete(key);
      }
    });
  }

  /** Fewer operands make no new match. */
  removed(): void {}

  find(effort: number): readonly Cell[] | "none" | "given up" {
    const { untried, later } = this;
    if (this.givenUp) return "given up";
    if (later.some(({ boundSlots, candidates }) => boundSlots.length === 0 && !candidates.get(0)?.first()))
      return "none";
    this.effort = effort;
    for (let cell; (cell = untried.first()); untried.dropFirst()) {
      this.state.reset();
      const taken: Cell[] = [];
      const found = this.take(0, cell, taken);
      if (!found) this.noteFailure(cell);
      if (this.givenUp) return "given up";
      if (found) return taken;
    }
    return "none";
  }

  private noteFailure(cell: Cell): void {
    this.later.forEach(({ sharedSlots, failed }) => {
      for (const key of this.keys(0, cell, sharedSlots))
        (failed.get(key) ?? failed.set(key, new Set()).get(key)!).add(cell);
    });
  }

  private keys(part: number, cell: Cell, slots: readonly number[]): readonly number[] {
    const { parts, rule } = this.local;
    const guarded = part === 0 || this.later[part - 1].boundSlots.length === 0;
    const keys = keysAt(parts[part], cell.term, slots, guarded, this.state, rule.source.laws);
    this.givenUp ||= !keys;
    return keys ?? [];
  }

  /** Gives `cell` to the part `at`, and goes on. True ends the search. */
  private take(at: number, cell: Cell, taken: Cell[]): boolean {
    const { state } = this;
    const { parts, rule } = this.local;
    if (--this.effort < 0) return (this.givenUp = true);
    state.step(1);
    taken.push(cell);
    const stop = parts[at].search(cell.term, state, undefined, () => {
      if (at + 1 === parts.length) return this.local.accepts(state);
      const { boundSlots, candidates } = this.later[at];
      const key = keyOf(boundSlots, state.values, rule.source.laws);
      if (key === undefined) return (this.givenUp = true);
      return candidates.get(key)?.some((next) => !taken.includes(next) && this.take(at + 1, next, taken)) ?? false;
    });
    if (!stop) taken.pop();
    return stop;
  }
}
