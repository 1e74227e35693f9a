import { placeholder } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import type { Term } from "../../dag/term";
import type { Meter } from "../meter";
import type { Site } from "./site";

/** The steps that one match may take, unless an option says otherwise. */
export const DEFAULT_BUDGET = 10_000_000;

/** Each slot's value, by number. */
export type Values = (Term | undefined)[];

/** The value of each `$name`. */
export type ParameterValues = ReadonlyMap<string, Term>;
export const NO_PARAMETERS: ParameterValues = new Map();

/** The operands of a chain that a pattern matched only in part, and the positions that it took. */
export interface PartOfChain {
  readonly operands: readonly Term[];
  readonly taken: readonly number[];
  /**
   * Set for a chain with `-` or `/` in it, under `algebra`. Gives the chain with `built` in place of the operands
   * taken.
   */
  readonly rebuild?: (built: Term, keep: (operand: Term) => Term) => Term;
}

/** A pattern in a guard, as in `contains(?x, P)`. `Source` implements this. */
export interface Probe {
  /** Its slots that belong to the query around it. */
  readonly outer: readonly number[];
  /** Whether it matches at `term`, with what is bound so far. It may leave bindings behind. */
  matches(term: Term, state: MatchState): boolean;
}

/** What guards can ask of the context outside the node in hand. */
export interface MatchContext {
  /** The value of one of the plan's inner queries, for the outer values among these. */
  ask(subquery: object, values: Values): Term | undefined;
  /** The normal form of a term, in a rule. */
  normal(term: Term): Term;
}

/** The context for code that runs no inner query and asks for no normal form. */
export const NO_CONTEXT: MatchContext = { ask: () => undefined, normal: (term) => term };

/** Equal to no term. Bound to a slot that has no value, it keeps a pattern from binding that slot afresh. */
export const NO_VALUE = placeholder("no value");

/** The steps that a trial match of one operand may take. */
const TRIAL_BUDGET = 1000;

/** On the trail, in place of a slot: a node was taken. */
const TAKEN = -1;

/** The state of a match in progress: what is bound so far, how to take it back, and the steps spent. */
export class MatchState {
  /** Whether it serves a live query, which must get the same value for a node each time that it asks. */
  isLive = false;
  values: Values;
  parameters = NO_PARAMETERS;
  /** Where each slot was first bound, if the match was given a site. */
  readonly sites: (Site | undefined)[];
  /** Set by a chain at the top of a pattern. */
  chain: PartOfChain | undefined;
  /** What guards such as `inside` have found out about sites. It is valid until the store changes. */
  readonly notes = new Map<object, unknown>();
  spent = 0;
  /** Which early guards are tried. A `trial` binds only some of the slots, so it tries at most the harmless ones. */
  earlyGuards: "all" | "harmless" | "none" = "all";
  /** The state's own array for `values`. An operator may point `values` at a tuple, and `clear` points it back here. */
  private readonly own: Values;
  private forTrials: MatchState | undefined;
  /** The slots in the order in which they were bound, for `undo`. */
  private readonly trail: number[] = [];
  /**
   * Under `strict`, the pinned nodes that `take` has claimed. A guard's pattern sees only those from `takenFrom` on.
   */
  private readonly taken: Term[] = [];
  private takenFrom = 0;

  constructor(
    slots: number,
    readonly context: MatchContext,
    readonly meter: Meter,
    public budget: number,
  ) {
    this.values = this.own = new Array<Term | undefined>(slots).fill(undefined);
    this.sites = new Array<Site | undefined>(slots).fill(undefined);
  }

  step(steps: number): void {
    this.meter.tick(steps);
    if ((this.spent += steps) > this.budget) throw overBudget("A match", this.budget);
  }

  bind(slot: number, value: Term, site: Site | undefined): void {
    this.values[slot] = value;
    this.sites[slot] = site;
    this.trail.push(slot);
  }

  /** Under `strict`, claims a node for one node of the pattern. Only a pinned node can be reached twice, and so refused. */
  take(term: Term): boolean {
    if (!term.pinned) return true;
    if (this.taken.includes(term, this.takenFrom)) return false;
    this.taken.push(term);
    this.trail.push(TAKEN);
    return true;
  }

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const slot = trail.pop()!;
      if (slot === TAKEN) this.taken.pop();
      else this.values[slot] = undefined;
    }
  }

  /** Prepares for a new match, even if the last one has thrown or left bindings behind. */
  reset(): void {
    this.undo(0);
    this.spent = this.takenFrom = 0;
    this.chain = undefined;
  }

  /** Lets go of every term, so that a state which waits for its next use keeps none alive. */
  clear(): void {
    this.reset();
    if (this.notes.size > 0) this.notes.clear();
    this.parameters = NO_PARAMETERS;
    this.forTrials = undefined;
    this.values = this.own;
    const { sites } = this;
    for (let slot = 0; slot < sites.length; slot++) sites[slot] = undefined;
  }

  /** A state with nothing bound and a small budget, to see what a part would bind. It is good until the next call. */
  trial(guarded: boolean): MatchState {
    const trial = (this.forTrials ??= new MatchState(this.values.length, this.context, this.meter, TRIAL_BUDGET));
    trial.reset();
    trial.parameters = this.parameters;
    trial.earlyGuards = guarded && this.earlyGuards !== "none" ? "harmless" : "none";
    return trial;
  }

  /** Whether a guard's pattern matches at `term`. The bindings so far hold in it, and it leaves no trace. */
  probe(pattern: Probe, term: Term): boolean {
    const { chain, takenFrom } = this;
    const mark = this.mark();
    this.takenFrom = this.taken.length;
    this.meter.tick(1);
    for (const slot of pattern.outer) if (this.values[slot] === undefined) this.bind(slot, NO_VALUE, undefined);
    const found = pattern.matches(term, this);
    this.undo(mark);
    this.chain = chain;
    this.takenFrom = takenFrom;
    return found;
  }
}

/** The error for `what`, which took too many steps. `remedy` tells how to ask for less. */
export function overBudget(what: string, budget: number, remedy = "narrow the pattern, add a limit"): LivedagError {
  return new LivedagError("step-budget", `${what} passed the step budget of ${budget.toLocaleString("en-US")}.`, {
    hint: `${remedy}, or raise the budget option`,
  });
}
