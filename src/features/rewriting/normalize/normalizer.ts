import { MAX_NODES } from "../../../dag/limits";
import { hasSharing, share } from "../../../dag/sharing";
import type { Term } from "../../../dag/term";
import type { MatchContext } from "../../../query/match/state";
import type { Meter } from "../../../query/meter";
import { LeftAloneTerms } from "../left-alone";
import { Machine } from "./machine/machine";
import type { Rule } from "../rule";
import { Reducer } from "./reducer";
import { RuleSet } from "./rule-set";
import { StepCounter } from "./step-counter";

/** What works on the roots that one set of rules reaches. It remembers the normal forms that they have given. */
interface Engines {
  readonly machine: Machine | undefined;
  reducer: Reducer | undefined;
  readonly steps: StepCounter;
}

/** Applies rules innermost first, in the order given, until none applies. After an error it is of no further use. */
export class Normalizer {
  /** The steps taken on all roots. */
  steps = 0;
  readonly leftAlone = new LeftAloneTerms();
  private readonly engines = new Map<RuleSet, Engines>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly limit: number,
    private readonly context: MatchContext,
    private readonly meter: Meter,
    private readonly budget: number,
  ) {}

  /** The normal form of the root under `key`, or without a key that of a term in a guard; undefined if no rule touches it. */
  normalize(key: string | undefined, term: Term): Term | undefined {
    const set = RuleSet.of(this.rules).reaching(key);
    if (set.rules.length === 0) return undefined;
    const engines = this.enginesFor(set);
    const { machine, steps } = engines;
    steps.restart(key);
    const normal = machine?.takes(term)
      ? machine.run(term, steps)
      : (engines.reducer ??= new Reducer(set, this.context, this.meter, this.budget, this.leftAlone)).run(term, steps);
    this.steps += steps.taken;
    const root = normal && set.code ? set.code.close(normal) : normal;
    return root && (root.weight > MAX_NODES || hasSharing(term)) ? share(root) : root;
  }

  private enginesFor(set: RuleSet): Engines {
    if (!this.engines.has(set)) {
      const machine = set.program && new Machine(set.program, this.meter);
      this.engines.set(set, { machine, reducer: undefined, steps: new StepCounter(set.rules, this.limit) });
    }
    return this.engines.get(set)!;
  }
}
