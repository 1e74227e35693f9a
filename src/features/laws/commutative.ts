import { list, make } from "../../dag/build";
import { equal } from "../../dag/equality";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Laws } from "../../query/match/laws";
import { OperandIndex } from "../../query/match/operands/operand-index";
import {
  ELEMENTS_A_STEP,
  isSequence,
  type Next,
  type Operands,
  type Part,
  type SequencePart,
} from "../../query/match/part";
import { NONE, type Pattern, slotsIn } from "../../query/match/pattern";
import type { MatchState } from "../../query/match/state";
import type { InAnyOrder } from "../../query/match/theory";

/** Up to this many operands, looking ahead and hashing cost more than they save. */
const FEW = 4;

/** A part, with what is known of it before any operand is seen. */
interface PlannedPart {
  readonly part: Part;
  readonly slots: readonly number[];
  /** The term that it stands for, if it leaves nothing open. */
  readonly constant: Term | undefined;
  /** Equal constants take their operands from left to right, since any other order gives the same matches again. */
  readonly earlierTwin: number;
  laterTwins: number;
  /** Whether neither it nor a later part binds a slot. */
  restBindsNothing: boolean;
}

function constantOf(pattern: Pattern): Term | undefined {
  if (pattern.type === "value") return pattern.term;
  if (pattern.type !== "shape" || pattern.label.kind === RECORD || pattern.headSlot !== NONE) return undefined;
  // Under algebra, `-(2 * x)` also matches `-1 * 2 * x`, which is not the same term.
  const [last] = pattern.children.slice(-1);
  if (pattern.label.name === "-" && last && !(last.type === "value" && last.term.first === undefined)) return undefined;
  const children = pattern.children.map(constantOf);
  return children.every((child) => child !== undefined) ? make(pattern.label, children) : undefined;
}

function plan(items: readonly (Part | SequencePart)[], patterns: readonly Pattern[], laws: Laws): PlannedPart[] {
  const planned: PlannedPart[] = [];
  const lastByHash = new Map<number, number>();
  items.forEach((part, i) => {
    if (isSequence(part)) return;
    const constant = laws.strict ? undefined : constantOf(patterns[i]);
    const last = constant && lastByHash.get(constant.hash);
    const earlierTwin = last !== undefined && equal(planned[last].constant!, constant!) ? last : NONE;
    if (constant) lastByHash.set(constant.hash, planned.length);
    planned.push({ part, slots: slotsIn(patterns[i]), constant, earlierTwin, laterTwins: 0, restBindsNothing: false });
  });
  for (let i = planned.length - 1; i >= 0; i--) {
    const entry = planned[i];
    entry.restBindsNothing = entry.part.bindsNothing && (planned[i + 1]?.restBindsNothing ?? true);
    if (entry.earlierTwin !== NONE) planned[entry.earlierTwin].laterTwins = entry.laterTwins + 1;
  }
  return planned;
}

/**
 * Each part takes one operand, earlier ones first, and the sequences divide the others. `patterns` are those of the items.
 * With `restCounts`, `next` looks at the operands that are left.
 */
export function inAnyOrder(
  items: readonly (Part | SequencePart)[],
  patterns: readonly Pattern[],
  laws: Laws,
  restCounts = false,
): InAnyOrder {
  const planned = plan(items, patterns, laws);
  const sequences = items.filter((item): item is SequencePart => isSequence(item) && item.slot !== NONE);
  const hasUnnamed = items.some((item) => isSequence(item) && item.slot === NONE);
  const all = planned.map((_, i) => i);
  return (operands, state, next) => {
    const { length } = operands.terms;
    if (sequences.length > 0 || hasUnnamed ? length < planned.length : length !== planned.length) return false;
    const assignment = new Assignment(planned, restCounts || sequences.length > 0, operands, state, laws);
    const finish: Next = () => next(assignment.taken);
    const divide: Next = () =>
      sequences[0].admits?.(state) !== false && assignment.divide(sequences, 0, hasUnnamed, finish);
    return assignment.possible() && assignment.assign(all, 0, true, sequences.length > 0 ? divide : finish);
  };
}

/** How far one part has come in trying operands. */
interface Choice {
  /** The part's place in the order of the search. */
  readonly at: number;
  /** The positions of the operands to try; undefined stands for all. */
  readonly options: readonly number[] | undefined;
  cursor: number;
  readonly end: number;
  /** The operand that it holds, and the one that it held last. */
  held: number;
  last: number;
  /** The operands that it has tried, by hash, where an identical one would only repeat them. */
  tried: Map<number, Term> | undefined;
  readonly mark: number;
  readonly finishedBefore: number;
}

/** The search for one call. */
class Assignment {
  readonly taken: number[] = [];
  private readonly used: boolean[];
  /** For each part, the operands that fit it. Undefined stands for all. */
  private readonly candidates: (readonly number[] | undefined)[] = [];
  /** For each part, how many of its options it has tried. A later equal constant starts from there. */
  private readonly cursors: number[] = [];
  private indexes: OperandIndex[] | undefined;
  private finished = 0;
  /** Set once some part is known to match no operand. */
  private hopeless = false;

  constructor(
    private readonly planned: readonly PlannedPart[],
    /**
     * Whether the caller looks at the operands that are left over, so that matches which differ only in those count
     * apart.
     */
    private readonly restCounts: boolean,
    private readonly operands: Operands,
    private readonly state: MatchState,
    private readonly laws: Laws,
  ) {
    this.used = operands.terms.map(() => false);
  }

  possible(): boolean {
    const { planned, candidates, laws } = this;
    const { terms } = this.operands;
    let byHash: Map<number, number[]> | undefined;
    for (const { part, constant, earlierTwin, laterTwins } of planned) {
      let fitting = earlierTwin === NONE ? undefined : candidates[earlierTwin];
      if (!fitting && constant && planned.length > FEW) {
        fitting = (byHash ??= this.operandsByHash()).get(laws.hash(constant)) ?? [];
      } else if (!fitting && part.plainSlot === undefined) {
        const found: number[] = (fitting = []);
        for (let i = 0; i < terms.length; i++) if (part.fits(terms[i])) found.push(i);
        if (terms.length > FEW) this.state.meter.tick(terms.length);
      }
      if (fitting && fitting.length <= laterTwins) return false;
      candidates.push(fitting);
    }
    return true;
  }

  private operandsByHash(): Map<number, number[]> {
    const byHash = new Map<number, number[]>();
    for (const { constant } of this.planned) if (constant) byHash.set(this.laws.hash(constant), []);
    this.operands.terms.forEach((term, i) => byHash.get(this.laws.hash(term))?.push(i));
    this.state.meter.tick(this.operands.terms.length);
    return byHash;
  }

  /** Whether a part can refuse an operand. A slot that is still unbound takes any. */
  private isSelective({ plainSlot }: Part): boolean {
    return plainSlot === undefined || (plainSlot !== NONE && this.state.values[plainSlot] !== undefined);
  }

  /** The operands that a part could take now. */
  private options(index: number): readonly number[] | undefined {
    const { part, slots } = this.planned[index];
    const { terms } = this.operands;
    const fitting = this.candidates[index];
    if (slots.length === 0 || !OperandIndex.suits(fitting?.length ?? terms.length)) return fitting;
    const operands = ((this.indexes ??= [])[index] ??= new OperandIndex(part, slots, terms, this.laws));
    const positions = operands.positions(this.state);
    this.hopeless ||= operands.isEmpty;
    return positions ?? fitting;
  }

  /** Whether the selective parts from `at` on can all be placed. Without this, free slots would be permuted in vain. */
  private selectiveOnesFit(order: readonly number[], at: number): boolean {
    const selective = order.slice(at).filter((index) => this.isSelective(this.planned[index].part));
    const mark = this.state.mark();
    const fit = this.assign(selective, 0, false, () => true);
    this.state.undo(mark);
    return fit;
  }

  /**
   * Gives operands to the parts that `order` lists from `from` on. A parameter can have thousands of operands, so the
   * choices stand on a stack of their own. Only a part that matches in several ways makes this recurse.
   * `inEarnest` is false during the look-ahead of `selectiveOnesFit`, whose assignments are no matches.
   */
  assign(order: readonly number[], from: number, inEarnest: boolean, done: Next): boolean {
    const { planned, used, state } = this;
    const { terms, sites } = this.operands;
    const choices: Choice[] = [];
    let stop = false;
    // `at` is the part to start on; NONE means to go on with the last choice.
    for (let at = from; !stop;) {
      if (at === order.length) {
        if (inEarnest) this.finished++;
        if ((stop = done())) break;
      } else if (at !== NONE) {
        const looksAhead = inEarnest && terms.length > FEW && !this.isSelective(planned[order[at]].part);
        if (!looksAhead || this.selectiveOnesFit(order, at + 1)) choices.push(this.choiceFor(order[at], at));
      }
      at = NONE;
      if (choices.length === 0) break;
      const choice = choices[choices.length - 1];
      const { part, restBindsNothing } = planned[order[choice.at]];
      state.undo(choice.mark);
      const repeats = inEarnest && restBindsNothing && !this.restCounts && this.finished > choice.finishedBefore;
      const i = this.moveOn(choice, order[choice.at], repeats || this.hopeless);
      if (i === NONE) choices.pop();
      else if (part.test) at = part.test(terms[i], state, sites?.[i]) ? choice.at + 1 : NONE;
      else stop = part.search(terms[i], state, sites?.[i], () => this.assign(order, choice.at + 1, inEarnest, done));
    }
    for (const { held } of choices) used[held] = false;
    return stop;
  }

  private choiceFor(index: number, at: number): Choice {
    const { earlierTwin, laterTwins } = this.planned[index];
    const options = this.options(index);
    return {
      at,
      options,
      cursor: earlierTwin === NONE ? 0 : this.cursors[earlierTwin],
      end: (options ?? this.operands.terms).length - laterTwins,
      held: NONE,
      last: NONE,
      tried: undefined,
      mark: this.state.mark(),
      finishedBefore: this.finished,
    };
  }

  /** Lets go of a choice's operand and, unless it `givesUp`, takes the next that is worth trying. */
  private moveOn(choice: Choice, index: number, givesUp: boolean): number {
    const { used } = this;
    if (choice.held !== NONE) used[(choice.last = choice.held)] = false;
    choice.held = NONE;
    while (!givesUp && choice.cursor < choice.end) {
      const i = choice.options ? choice.options[choice.cursor++] : choice.cursor++;
      if (used[i]) continue;
      this.state.step(1);
      if (choice.last !== NONE && this.wouldRepeat(choice, i)) continue;
      used[i] = true;
      this.cursors[index] = choice.cursor;
      return (choice.held = this.taken[index] = i);
    }
    return NONE;
  }

  /** Whether taking the operand `i` gives only the matches that an identical one has given. */
  private wouldRepeat(choice: Choice, i: number): boolean {
    const { terms, sites } = this.operands;
    if (sites || this.laws.strict || terms.length <= FEW) return false;
    const last = terms[choice.last];
    if (!this.restCounts) return (choice.tried ??= new Map()).set(last.hash, last).get(terms[i].hash) === terms[i];
    // Only between neighbours does it make no difference to the order of those that are left.
    if (i !== choice.last + 1 || terms[i] !== last) return false;
    choice.last = i;
    return true;
  }

  /** Divides the operands that are left among the sequences from `at` on. An unnamed one takes what they leave. */
  divide(sequences: readonly SequencePart[], at: number, hasUnnamed: boolean, done: Next): boolean {
    if (at === sequences.length) return done();
    const { used, state } = this;
    const { terms, site } = this.operands;
    const sequence = sequences[at];
    const free: number[] = [];
    for (let i = 0; i < terms.length; i++) if (!used[i]) free.push(i);
    const offer = (chosen: readonly number[]): boolean => {
      state.step(1 + Math.floor(terms.length / ELEMENTS_A_STEP));
      const mark = state.mark();
      for (const i of chosen) used[i] = true;
      const value = list(chosen.map((i) => terms[i]));
      const stop = sequence.accept(value, state, site, true) && this.divide(sequences, at + 1, hasUnnamed, done);
      for (const i of chosen) used[i] = false;
      if (!stop) state.undo(mark);
      return stop;
    };
    if (at === sequences.length - 1 && !hasUnnamed) return offer(free);
    const bound = state.values[sequence.slot];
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
