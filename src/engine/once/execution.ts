import type { ParameterValues } from "../../query/match/state";
import type { Meter } from "../../query/meter";
import type { PlanNode } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import type { Snapshot } from "../../table/snapshot";
import type { Indexes } from "../access/indexes";
import { Flow, type Runtime } from "../flow";
import { EVERYTHING, type Visit } from "../operator";
import { type Built, Planner } from "../planner";
import { StoreRuntime } from "../runtime";
import type { Tuple } from "../tuple";

/** What the queries of one store run against. */
export interface Database {
  readonly indexes: Indexes;
  readonly meter: Meter;
  /** The store as it is, at any time. */
  readonly snapshot: Snapshot;
}

/** Visits the tuples of a plan that runs just this once, until `visit` gives true. They have at least the `wanted` columns. */
export function eachTuple(runtime: Runtime, plan: Plan, node: PlanNode, wanted: readonly number[], visit: Visit): void {
  try {
    new Planner(new Flow(runtime, plan.layout), wanted).plan(node).operator.fetch(EVERYTHING, visit);
  } catch (error) {
    throw plan.explainError(error);
  }
}

interface OperatorTree extends Built {
  readonly runtime: StoreRuntime;
  readonly flow: Flow;
}

/** The operators for one plan, which are built once and then run again and again, with other parameters and other data. */
export class Execution {
  /** Undefined while it runs, so that a guard function which asks the same query gets operators of its own. */
  private idle: OperatorTree | undefined;

  constructor(
    private readonly database: Database,
    private readonly plan: Pick<Plan, "layout" | "explainError">,
    private readonly node: PlanNode,
    private readonly wanted: readonly number[],
    private readonly counted = false,
  ) {}

  /** Visits the tuples until `visit` gives true. `copies` are the columns that hold `Copies`. */
  run(parameters: ParameterValues, budget: number, visit: (tuple: Tuple, copies: readonly number[]) => boolean): void {
    try {
      const tree = this.idle ?? this.build();
      const { runtime, flow, operator, copies } = tree;
      this.idle = undefined;
      runtime.parameters = parameters;
      runtime.budget = budget;
      flow.bind();
      operator.fetch(EVERYTHING, (tuple) => visit(tuple, copies));
      flow.reset();
      runtime.reset();
      this.idle = tree;
    } catch (error) {
      // The operators may now be in any state, and are not used again.
      throw this.plan.explainError(error);
    }
  }

  private build(): OperatorTree {
    const { database, plan, wanted, node, counted } = this;
    const runtime = new StoreRuntime(database.snapshot, database.indexes, database.meter, 0);
    const flow = new Flow(runtime, plan.layout);
    return { ...new Planner(flow, wanted).plan(node, counted), runtime, flow };
  }
}
