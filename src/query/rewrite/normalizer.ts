import { MAX_NODES } from "../../dag/limits";
import { hasSharing, share } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { MatchContext } from "../match/state";
import type { Meter } from "../meter";
import type { Rule } from "./rule";
import { Machine } from "./machine";
import { isClassical } from "./program";
import { Reducer } from "./reducer";
import { Steps } from "./steps";

/** The rules that reach some roots, with the normal forms that they have given. */
interface RuleSet {
  readonly rules: readonly Rule[];
  readonly machine: Machine | undefined;
  reducer: Reducer | undefined;
}

/** Applies rules innermost first, in the order given, until none applies. After an error it is of no further use. */
export class Normalizer {
  /** The steps taken on all roots. */
  steps = 0;
  private readonly sets = new Map<string, RuleSet>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly limit: number,
    private readonly context: MatchContext,
    private readonly meter: Meter,
    private readonly budget: number,
  ) {}

  /** The normal form of the root under `key`, or without a key of a loose term; undefined if no rule touches it. */
  normalize(key: string | undefined, term: Term): Term | undefined {
    const set = this.setFor(key);
    if (set.rules.length === 0) return undefined;
    const steps = new Steps(set.rules, key, this.limit);
    const normal = set.machine?.takes(term)
      ? set.machine.run(term, steps)
      : (set.reducer ??= new Reducer(set.rules, this.context, this.meter, this.budget)).run(term, steps);
    this.steps += steps.taken;
    return normal && (normal.weight > MAX_NODES || hasSharing(term)) ? share(normal) : normal;
  }

  private setFor(key: string | undefined): RuleSet {
    const reaches = this.rules.map(
      ({
        plan: {
          sources: [{ takesKey }],
        },
      }) => !takesKey || (key !== undefined && takesKey(key)),
    );
    let set = this.sets.get(String(reaches));
    if (!set) {
      const rules = this.rules.filter((_, i) => reaches[i]);
      const machine = rules.every(({ plan }) => isClassical(plan)) ? new Machine(rules, this.meter) : undefined;
      this.sets.set(String(reaches), (set = { rules, machine, reducer: undefined }));
    }
    return set;
  }
}
