import type { Term } from "../../../dag/term";
import { type MatchContext, MatchState, type Values } from "../../../query/match/state";
import type { Meter } from "../../../query/meter";
import type { LeftAloneTerms } from "../left-alone";
import { MIN_OPERANDS } from "./operand-list/list-rules";
import { OperandList } from "./operand-list/operand-list";
import { replacement } from "../replacement";
import { bitOf, PLAIN, ROOT } from "./contexts";
import { BUSY, isPlainIn, type MemoEntry, MemoTable, normalIn } from "./memo-table";
import type { RuleSet } from "./rule-set";
import type { StepCounter } from "./step-counter";

/** A term on its way to its normal form. */
interface Frame {
  entry: MemoEntry;
  readonly context: number;
  /** What must be in normal form before the next step: the entry's children, or the new operands of `list`. */
  needed: readonly MemoEntry[];
  /** Their normal forms so far. */
  done: MemoEntry[];
  /** The terms that it has passed through. They all get its normal form. */
  readonly former: MemoEntry[];
  /** The rules that have applied, or whose conditions are being worked on. */
  readonly rules: number[];
  /** Whether a guard's `normal(…)` has asked for this term. Otherwise it is a child of the frame below. */
  readonly asked: boolean;
  /** Whether the last step was a local rule's on a long list, so that more of the kind are likely. */
  usesList: boolean;
  list: OperandList | undefined;
}

/** Thrown through a guard that needs a normal form which is not known yet. The rule is tried again once it is. */
class NormalFormNeeded {
  constructor(readonly entry: MemoEntry) {}
}

// Rules that grow a term without end would take too long to reach the limit on steps. So the reducer watches for record
// steps: steps that build more children than the root has, and than any step before. It gives up if one record beats
// the last by more than GROWTH_AT_ONCE times the limit, or if all the records add up to more than GROWTH_IN_ALL times
// the limit.
const GROWTH_AT_ONCE = 1;
const GROWTH_IN_ALL = 16;

/** Normalizes by rules of any kind, with the matcher that queries use. It sees terms as trees. */
export class Reducer implements MatchContext {
  private readonly entries: MemoTable;
  /** By rule, once it has been tried. */
  private readonly states = new Map<number, MatchState>();
  /**
   * The most children that one step on this root has built, and the sum of `built` over all the steps that set such a
   * record.
   */
  private largest = 0;
  private growth = 0;

  constructor(
    private readonly set: RuleSet,
    private readonly context: MatchContext,
    private readonly meter: Meter,
    private readonly budget: number,
    private readonly leftAlone: LeftAloneTerms,
  ) {
    this.entries = new MemoTable(meter);
  }

  ask(subquery: object, values: Values): Term | undefined {
    return this.context.ask(subquery, values);
  }

  normal(term: Term): Term {
    const entry = this.entries.of(term);
    const normal = entry.normal[PLAIN];
    if (normal === undefined || normal === BUSY) throw new NormalFormNeeded(entry);
    return normal.term;
  }

  /** The normal form of `root`, or undefined if no rule touches it. */
  run(root: Term, steps: StepCounter): Term | undefined {
    this.entries.built = this.growth = 0;
    const start = this.entries.of(root);
    this.largest = this.entries.built;
    const frames = [frameOf(start, steps.key !== undefined && this.set.hasRootRule ? ROOT : PLAIN, false)];
    let conditions = 0;
    for (;;) {
      const frame = frames[frames.length - 1];
      const { entry, context, needed, done, former } = frame;
      const isNew = former.at(-1) !== entry;
      let normal = isNew ? normalIn(entry, context) : undefined;
      if (normal === BUSY || conditions > steps.allowance) throw steps.looping(rulesSince(entry, frames));
      this.meter.tick(1);
      if (normal === undefined) {
        if (isNew) former.push(entry);
        entry.normal[context] = BUSY;
        if (done.length < needed.length) {
          const [child, below] = [needed[done.length], this.set.contexts.below(entry.term, done.length)];
          const known = normalIn(child, below);
          if (known && known !== BUSY) done.push(known);
          else frames.push(frameOf(child, below, false));
          continue;
        }
        const next = this.advance(frame, steps);
        if (next instanceof NormalFormNeeded) {
          conditions++;
          frames.push(frameOf(next.entry, PLAIN, true));
        } else if (next === entry) throw steps.looping(frame.rules);
        else if (next && next !== "again") [frame.entry, frame.needed, frame.done] = [next, next.children, []];
        if (next) continue;
        normal = entry;
      }
      this.remember(frame, normal);
      frames.pop();
      if (frames.length === 0) return normal === start ? undefined : normal.term;
      if (frame.asked) conditions--;
      else frames[frames.length - 1].done.push(normal);
    }
  }

  /**
   * Notes the normal form for each term that a frame has passed through. It is noted as the plain one too, with the
   * contexts in which it does not hold, since some rule would be skipped there.
   */
  private remember({ entry, context, former }: Frame, normal: MemoEntry): void {
    const wasKnown = former.at(-1) !== entry;
    let exceptions = !wasKnown ? bitOf(ROOT) : isPlainIn(entry, context) ? entry.exceptions : -1;
    for (let i = former.length - 1; i >= 0; i--) {
      const was = former[i];
      exceptions |= this.set.contexts.excludedIn(was.term);
      was.normal[context] = normal;
      if ((exceptions & bitOf(context)) !== 0) continue;
      was.normal[PLAIN] = normal;
      was.exceptions = exceptions;
    }
  }

  /** What a frame becomes, now that all that it needed is in normal form. Undefined if it is in normal form itself. */
  private advance(frame: Frame, steps: StepCounter): MemoEntry | NormalFormNeeded | "again" | undefined {
    const { entry, needed, done, list } = frame;
    if (list) return this.stepInList(frame, list, steps);
    if (done.some((child, i) => child !== needed[i])) {
      const rebuilt = this.fitted(entry, this.entries.over(entry.term, done));
      if (rebuilt !== entry) return rebuilt;
    }
    if (!frame.usesList) return this.step(frame, steps);
    const rules = this.set.forOperandsOf(entry.term.label);
    frame.list = new OperandList(entry.term, rules, frame.context === ROOT, this.stateOf, this.meter);
    [frame.usesList, frame.needed, frame.done] = [false, [], []];
    return "again";
  }

  /** Code is fitted to its place. What cannot stand there is taken back, which may give `before` again. */
  private fitted(before: MemoEntry, after: MemoEntry): MemoEntry {
    const fitted = this.set.code?.refit!(before.term, after.term, (old, reason) => {
      if (reason) this.leftAlone.note(before.term, old, reason);
    });
    return fitted ? this.entries.of(fitted) : after;
  }

  /** Applies the first rule that matches, if any does. */
  private step(frame: Frame, steps: StepCounter): MemoEntry | NormalFormNeeded | undefined {
    const { term } = frame.entry;
    const { set } = this;
    let refusal: string | undefined;
    for (const index of set.candidates(term, steps.key ?? "", frame.context)) {
      const [rule, state] = [set.rules[index], this.stateOf(index)];
      try {
        // The search stops at its first match, and leaves that one's bindings in the state.
        const [match] = rule.source.matchesAt(term, undefined, state, 1);
        if (!match) continue;
        const result = replacement(rule, term, match.chain, state);
        if (typeof result === "string") {
          refusal ??= result;
          continue;
        }
        noteRule(frame, index);
        steps.take(index);
        const mayBeLong = result.label.equals(term.label) && Math.max(result.depth, result.arity) >= MIN_OPERANDS;
        frame.usesList = mayBeLong && set.forOperandsOf(term.label).isLocal(index);
        return this.grown(result, steps);
      } catch (error) {
        if (!(error instanceof NormalFormNeeded)) throw error;
        noteRule(frame, index);
        return error;
      }
    }
    if (refusal) this.leftAlone.note(term, term, refusal);
    return undefined;
  }

  private stepInList(frame: Frame, list: OperandList, steps: StepCounter): MemoEntry | NormalFormNeeded | "again" {
    list.settle(frame.done.map(({ term }) => term));
    let operands: Term[] | undefined;
    try {
      operands = list.step();
    } catch (error) {
      if (!(error instanceof NormalFormNeeded)) throw error;
      noteRule(frame, list.rule);
      [frame.needed, frame.done] = [[], []];
      return error;
    }
    if (operands) {
      noteRule(frame, list.rule);
      steps.take(list.rule);
      [frame.needed, frame.done] = [operands.map((operand) => this.grown(operand, steps)), []];
      return "again";
    }
    const closed = list.close();
    [frame.list, frame.needed, frame.done] = [undefined, [], []];
    return closed ? this.grown(closed, steps) : "again";
  }

  private readonly stateOf = (rule: number): MatchState => {
    let state = this.states.get(rule);
    if (!state) {
      this.states.set(rule, (state = new MatchState(this.set.rules[rule].slotCount, this, this.meter, this.budget)));
    }
    return state;
  };

  /** Takes in the result of a step. */
  private grown(result: Term, steps: StepCounter): MemoEntry {
    this.entries.built = 0;
    const entry = this.entries.of(result);
    const [{ built }, { largest }] = [this.entries, this];
    if (built <= largest) return entry;
    this.largest = built;
    this.growth += built;
    if (built - largest > GROWTH_AT_ONCE * steps.allowance || this.growth > GROWTH_IN_ALL * steps.allowance)
      throw steps.overgrown();
    return entry;
  }
}

function frameOf(entry: MemoEntry, context: number, asked: boolean): Frame {
  const needed = entry.children;
  return { entry, context, needed, done: [], former: [], rules: [], asked, usesList: false, list: undefined };
}

function noteRule({ rules }: Frame, rule: number): void {
  if (!rules.includes(rule)) rules.push(rule);
}

/** The rules at work since `entry` was first taken up. */
function rulesSince(entry: MemoEntry, frames: readonly Frame[]): number[] {
  const first = frames.findIndex(({ former }) => former.includes(entry));
  return frames.slice(Math.max(0, first)).flatMap(({ rules }) => rules);
}
