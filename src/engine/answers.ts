import { Flow, type Runtime } from "./flow";
import { EVERYTHING, type Visit } from "./operator";
import { Planner } from "./planner";
import { COUNT } from "./state/accumulators";
import { type Tuple, weightOf } from "./tuple";
import type { Term } from "../dag/term";
import { limited } from "../query/plan/limit";
import { type AggregateNode, ascending, type Layout, type PlanNode } from "../query/plan/logical";
import type { Plan } from "../query/plan/plan";
import { compareOrder } from "../query/values/value";
import { bindingsOf, type Row, RowMaker } from "./rows/row";

// The queries that run once: each builds its operators, fetches from them, and lets them go.

/** The rows that have one set of values for some slots. */
export interface Group<Slot extends string = string> {
  readonly group: Readonly<Record<Slot, Term>>;
  readonly count: number;
}

/** Visits the tuples of a plan, until `visit` gives true. They have at least the `wanted` columns. */
export function eachTuple(
  runtime: Runtime,
  layout: Layout,
  node: PlanNode,
  wanted: readonly number[],
  visit: Visit,
): void {
  new Planner(new Flow(runtime, layout), wanted).plan(node).operator.fetch(EVERYTHING, visit);
}

/** The first `most` rows. */
export function findRows(plan: Plan, most: number, runtime: Runtime): Row[] {
  const maker = new RowMaker(plan, true);
  const rows: Row[] = [];
  if (plan.onlySource) plan.onlySource.most = plan.offset + Math.min(plan.limit, most);
  eachTuple(
    runtime,
    plan.layout,
    limited(plan, most),
    maker.columns,
    (tuple) => (rows.push(maker.rowOf(tuple)), false),
  );
  return rows;
}

/** How many of `rows` rows a query's offset and limit leave. */
export function shownOf({ offset, limit }: Plan, rows: number): number {
  return Math.max(0, Math.min(rows - offset, limit));
}

export function countRows(plan: Plan, runtime: Runtime): number {
  // Under a limit it is quicker to stop early than to count copies. Their order does not change their number.
  const { unlimited } = plan;
  const node =
    unlimited.op === "match" && plan.limit !== Infinity
      ? limited({ node: unlimited, order: [ascending(unlimited.place)], written: 0 }, plan.offset + plan.limit)
      : unlimited;
  const { operator, copies } = new Planner(new Flow(runtime, plan.layout)).plan(node, true);
  let rows = 0;
  if (plan.limit > 0)
    operator.fetch(EVERYTHING, (tuple) => (rows += weightOf(tuple, copies)) >= plan.offset + plan.limit);
  return shownOf(plan, rows);
}

/** Largest first; groups of one size come in the order of their values. */
export function countGroups(plan: Plan, named: readonly (readonly [string, number])[], runtime: Runtime): Group[] {
  const group = [...new Set(named.map(([, column]) => column))];
  const column = plan.layout.names.length;
  const layout = { ...plan.layout, names: [...plan.layout.names, undefined] };
  const aggregates = [{ aggregate: COUNT, distinct: false, argument: undefined, column }];
  const node: AggregateNode = { op: "aggregate", input: plan.node, group, aggregates, order: [], asSpelled: true };
  const groups: { tuple: Tuple; count: number }[] = [];
  eachTuple(
    runtime,
    layout,
    node,
    group,
    (tuple) => (groups.push({ tuple, count: Number(String(tuple[column])) }), false),
  );
  const byValues = (a: Tuple, b: Tuple): number =>
    group.reduce((sign, at) => sign || compareOrder(a[at] as Term, b[at] as Term), 0);
  return groups
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count || byValues(a.tuple, b.tuple))
    .map(({ tuple, count }) => Object.freeze({ group: bindingsOf(named, tuple), count }));
}
