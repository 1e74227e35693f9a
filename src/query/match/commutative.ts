import { list } from "../../dag/build";
import type { MatchState } from "./state";
import type { Laws } from "./laws";
import { ELEMENTS_A_STEP, isRun, type Next, type Operands, type Part, type Run } from "./part";
import { NONE } from "./pattern";

/** Matches parts and runs against operands in any order. `next` is told which operand each part took. */
type InAnyOrder = (operands: Operands, state: MatchState, next: (taken: readonly number[]) => boolean) => boolean;

/** Up to this many operands, looking ahead and hashing cost more than they save. */
const FEW = 4;

/** Each part takes one operand, earlier ones first, and the runs divide the others. */
export function inAnyOrder(items: readonly (Part | Run)[], laws: Laws): InAnyOrder {
  const parts = items.filter((item): item is Part => !isRun(item));
  const runs = items.filter((item): item is Run => isRun(item) && item.slot !== NONE);
  const hasSink = items.some((item) => isRun(item) && item.slot === NONE);
  const all = parts.map((_, i) => i);
  return (operands, state, next) => {
    const { length } = operands.terms;
    if (runs.length > 0 || hasSink ? length < parts.length : length !== parts.length) return false;
    const assignment = new Assignment(parts, runs.length > 0, operands, state, laws);
    const divide: Next = () => assignment.divide(runs, 0, hasSink, () => next(assignment.taken));
    return assignment.possible() && assignment.assign(all, 0, true, divide);
  };
}

/** The search for one call. */
class Assignment {
  readonly taken: number[] = [];
  private readonly used: boolean[];
  /** For each part, the operands that fit it. */
  private readonly candidates: number[][] = [];
  private byHash: Map<number, number[]> | undefined;
  private finished = 0;

  constructor(
    private readonly parts: readonly Part[],
    /** Whether it shows which operands are left over. */
    private readonly restCounts: boolean,
    private readonly operands: Operands,
    private readonly state: MatchState,
    private readonly laws: Laws,
  ) {
    this.used = operands.terms.map(() => false);
  }

  possible(): boolean {
    const { terms } = this.operands;
    const every = terms.map((_, i) => i);
    for (const part of this.parts) {
      const fitting = part.loose === undefined ? every.filter((i) => part.fits(terms[i])) : every;
      if (fitting.length === 0) return false;
      this.candidates.push(fitting);
    }
    return true;
  }

  private isChoosy(part: Part): boolean {
    return part.loose === undefined || (part.loose !== NONE && this.state.values[part.loose] !== undefined);
  }

  /** The operands that a part could take now. A slot that is bound finds its value by hash. */
  private options(index: number): readonly number[] {
    const { loose } = this.parts[index];
    const { terms } = this.operands;
    const bound = loose === undefined || loose === NONE ? undefined : this.state.values[loose];
    if (!bound || terms.length <= FEW) return this.candidates[index];
    if (!this.byHash) {
      this.byHash = new Map();
      for (let i = 0; i < terms.length; i++) {
        const hash = this.laws.hash(terms[i]);
        if (this.byHash.get(hash)?.push(i) === undefined) this.byHash.set(hash, [i]);
      }
    }
    return this.byHash.get(this.laws.hash(bound)) ?? [];
  }

  /** Whether the choosy parts from `at` on can all be placed. Without this, free slots would be permuted in vain. */
  private choosyOnesFit(order: readonly number[], at: number): boolean {
    const choosy = order.slice(at).filter((index) => this.isChoosy(this.parts[index]));
    const mark = this.state.mark();
    const fit = this.assign(choosy, 0, false, () => true);
    this.state.undo(mark);
    return fit;
  }

  /** Gives operands to the parts that `order` lists from `at` on. */
  assign(order: readonly number[], at: number, inEarnest: boolean, done: Next): boolean {
    if (at === order.length) {
      if (inEarnest) this.finished++;
      return done();
    }
    const { parts, used, state } = this;
    const { terms, sites } = this.operands;
    const index = order[at];
    const part = parts[index];
    if (inEarnest && terms.length > FEW && !this.isChoosy(part) && !this.choosyOnesFit(order, at + 1)) return false;
    const once = inEarnest && !this.restCounts && order.every((later, i) => i < at || parts[later].silent);
    const twinsRepeat = !this.restCounts && !sites && !this.laws.strict && terms.length > FEW;
    const tried = twinsRepeat ? new Map<number, number>() : undefined;
    const before = this.finished;
    const next: Next = () => this.assign(order, at + 1, inEarnest, done);
    for (const i of this.options(index)) {
      if (used[i]) continue;
      state.step(1);
      const twin = tried?.get(terms[i].hash);
      if (twin !== undefined && terms[twin] === terms[i]) continue;
      tried?.set(terms[i].hash, i);
      used[i] = true;
      this.taken[index] = i;
      const stop = part.search(terms[i], state, sites?.[i], next);
      used[i] = false;
      if (stop) return true;
      if (once && this.finished > before) break;
    }
    return false;
  }

  /** Divides the operands that are left among the runs from `at` on. A sink takes what they leave. */
  divide(runs: readonly Run[], at: number, hasSink: boolean, done: Next): boolean {
    if (at === runs.length) return done();
    const { used, state } = this;
    const { terms, site } = this.operands;
    const run = runs[at];
    const free: number[] = [];
    for (let i = 0; i < terms.length; i++) if (!used[i]) free.push(i);
    const offer = (chosen: readonly number[]): boolean => {
      state.step(1 + Math.floor(terms.length / ELEMENTS_A_STEP));
      const mark = state.mark();
      for (const i of chosen) used[i] = true;
      const value = list(chosen.map((i) => terms[i]));
      const stop = run.accept(value, state, site, true) && this.divide(runs, at + 1, hasSink, done);
      for (const i of chosen) used[i] = false;
      if (!stop) state.undo(mark);
      return stop;
    };
    if (at === runs.length - 1 && !hasSink) return offer(free);
    const bound = state.values[run.slot];
    const wanted = bound && new Set(bound.childArray().map((term) => this.laws.hash(term)));
    const pool = wanted ? free.filter((i) => wanted.has(this.laws.hash(terms[i]))) : free;
    for (let size = bound?.arity ?? 0; size <= Math.min(bound?.arity ?? Infinity, pool.length); size++) {
      if (someSubset(pool, size, offer)) return true;
    }
    return false;
  }
}

/** Offers the subsets of one size in lexicographic order, until one is accepted. */
function someSubset(pool: readonly number[], size: number, offer: (chosen: number[]) => boolean): boolean {
  const positions = Array.from({ length: size }, (_, i) => i);
  while (!offer(positions.map((position) => pool[position]))) {
    const last = positions.findLastIndex((position, i) => position < pool.length - size + i);
    if (last < 0) return false;
    for (let i = last, position = positions[last]; i < size; i++) positions[i] = ++position;
  }
  return true;
}
