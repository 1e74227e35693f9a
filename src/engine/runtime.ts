import type { Term } from "../dag/term";
import { type MatchContext, NO_PARAMETERS, type ParameterValues, type Values } from "../query/match/state";
import type { Meter } from "../query/meter";
import type { Layout, MatchNode, Subquery, View } from "../query/plan/logical";
import type { Snapshot } from "../table/snapshot";
import { AccessChooser } from "./access/access-choice";
import type { Indexes } from "./access/indexes";
import { Constraints } from "./constraints";
import { SharedViews } from "./fixpoint/shared-view";
import { type Dependent, Flow, type Runtime, type ViewState } from "./flow";
import type { InnerQuery } from "./inner/inner-query";
import type { Operator } from "./operator";
import { Planner } from "./planner";
import type { Listeners } from "./sources/listeners";
import { MatchSource } from "./sources/match-source";
import type { StoreAccess } from "./sources/store-source";
import { UnderSource } from "./sources/under-source";

/** Runs operators over one state of the store, which must not change meanwhile. */
export class StoreRuntime implements Runtime, StoreAccess, MatchContext {
  readonly listeners: Listeners | undefined = undefined;
  turn = 0;
  allowance = 0;
  parameters = NO_PARAMETERS;
  normal = (term: Term): Term => term;
  private views: SharedViews | undefined;
  private asked: Map<Subquery, Pick<InnerQuery<never>, "valueFor">> | undefined;

  constructor(
    public snapshot: Snapshot,
    readonly indexes: Indexes,
    readonly meter: Meter,
    public budget: number,
  ) {}

  get live(): boolean {
    return this.listeners !== undefined;
  }

  get cache(): WeakMap<object, object> | undefined {
    return this.live || this.snapshot.older ? undefined : this.snapshot.cache;
  }

  source(node: MatchNode, flow: Flow, columns: readonly number[], counted: boolean): Operator {
    return node.ancestor === undefined
      ? new MatchSource(node, flow, columns, this, counted)
      : new UnderSource(node, flow, columns, this);
  }

  estimate({ source, place, comparisons }: MatchNode, layout: Layout, parameters: ParameterValues): number {
    const bounds = new Constraints(comparisons, [], new Flow(this, layout)).for(parameters);
    return bounds ? AccessChooser.estimate(source.given(parameters), place, this, { bounds }).rows : 0;
  }

  view(view: View, bound: readonly number[]): ViewState {
    return (this.views ??= new SharedViews(this)).get(view, bound);
  }

  again(work: () => void): void {
    const { meter, allowance } = this;
    const { muted } = meter;
    meter.muted = true;
    this.allowance = Infinity;
    try {
      work();
    } finally {
      meter.muted = muted;
      this.allowance = allowance;
      // What it has taken does not count against the work that follows.
      this.turn++;
    }
  }

  /** Drops what the last run has computed, before the store may change. */
  reset(): void {
    this.views = this.asked = undefined;
    this.parameters = NO_PARAMETERS;
  }

  /** Runs an inner query for a rule, whose guard or template is computed outside a plan. */
  ask(given: object, values: Values): Term | undefined {
    const subquery = given as Subquery;
    const asked = (this.asked ??= new Map());
    if (!asked.has(subquery)) asked.set(subquery, new Planner(new Flow(this, subquery.layout)).planInner(subquery));
    return asked.get(subquery)!.valueFor(values);
  }

  // Nothing changes, so nothing is woken, and what a turn has made goes with the runtime.
  wake: (dependent: Dependent) => void = () => {};
  afterTurn: (work: () => void) => void = () => {};
  failTogether: (steps: number) => void = () => {};
}
