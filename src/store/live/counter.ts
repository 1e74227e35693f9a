import type { Term } from "../../dag/term";
import { MatchState, type MatchContext } from "../../query/match/state";
import type { Plan } from "../../query/plan/plan";
import type { Collection } from "../sources/candidates";
import { countMatches } from "../sources/multiplicity";
import { counting, type Grounds, type Listener, type Watcher } from "./watcher";

/** The guards that a counter serves ask nothing of the context. */
const NO_CONTEXT: MatchContext = { exists: () => false, normal: (term) => term };

/** A live count that keeps one number, however many rows it stands for. Its query must go by terms. */
export class Counter implements Watcher<number> {
  readonly listeners: readonly Listener[];
  private readonly state: MatchState;
  private count = 0;
  private shown = 0;

  constructor(
    private readonly plan: Plan,
    { meter, budget }: Grounds,
  ) {
    const state = (this.state = new MatchState(plan.slotCount, NO_CONTEXT, meter, budget));
    const [source] = plan.sources;
    const matches = (term: Term): number => source.matchesAt(term, undefined, state, plan.limit).length;
    this.listeners = [counting(source, ({ term }, sign) => (this.count += sign * matches(term)))];
  }

  start(collection: Collection): number {
    countMatches(this.plan.sources[0], collection, this.state, (_, places) => (this.count += places), this.plan.limit);
    return (this.shown = Math.min(this.count, this.plan.limit));
  }

  finish(): number | undefined {
    const count = Math.min(this.count, this.plan.limit);
    return count === this.shown ? undefined : (this.shown = count);
  }

  dispose(): void {}
}
