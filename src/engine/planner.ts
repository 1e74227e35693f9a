import { type JoinNode, type PlanNode, type Subquery, subqueriesOf, takesAllFacts } from "../query/plan/logical";
import { Aggregate } from "./operators/aggregate";
import { Apply } from "./operators/apply";
import { Filter } from "./operators/filter";
import type { Flow } from "./flow";
import { InnerQuery } from "./inner-query";
import { Join, type JoinInput } from "./operators/join";
import { Lateral } from "./operators/lateral";
import { Materialize } from "./operators/materialize";
import type { Operator } from "./operator";
import { Parameters } from "./parameters";
import { canSeek, isParameters, keepsState, placeOf, readsOnDemand, sourceOf } from "./plan-properties";
import { Project } from "./operators/project";
import { type OuterRow, OuterRows } from "./state/outer-rows";
import { Top } from "./operators/top";
import { Union } from "./operators/union";
import { Unnest } from "./operators/unnest";
import { keepsRows } from "./state/accumulators";
import { CycleSource } from "./views/cycle-source";
import { releaseOf } from "./views/release";
import { ViewCount } from "./views/view-count";
import { ViewSource } from "./views/view-source";

/** An operator, with what its consumer must know of its tuples. */
export interface Built {
  readonly operator: Operator;
  /** The columns that it fills, and by which its tuples are told apart. */
  readonly columns: readonly number[];
  /** Those of them that hold `Copies`. */
  readonly copies: readonly number[];
}

/** Chooses the operators for a logical plan. */
export class Planner {
  /** The one partition of all that reads no outer values. */
  private readonly whole: Parameters;
  private readonly views = new Map<PlanNode, ViewSource>();

  /** `wanted` are the columns that the consumer reads. */
  constructor(
    private readonly flow: Flow,
    private readonly wanted: readonly number[] = [],
  ) {
    this.whole = new Parameters(flow, undefined, []);
  }

  /** The operators for a whole plan. With `counted`, the consumer needs neither the order of its rows nor their places. */
  plan(node: PlanNode, counted = false): Built {
    const built = this.build(node, this.whole, counted);
    this.whole.open([]);
    return built;
  }

  /** The operators for an inner query that is asked from outside a plan. */
  planInner(subquery: Subquery): InnerQuery<OuterRow> {
    const query = this.inner(subquery);
    this.whole.open([]);
    return query;
  }

  /** `around` has the partitions of the inner query that the node is part of. */
  private build(node: PlanNode, around: Parameters, counted: boolean): Built {
    const { flow } = this;
    switch (node.op) {
      case "parameters": {
        const operator = node.key === undefined ? this.whole : around;
        return { operator, columns: operator.columns, copies: [] };
      }
      case "match": {
        const { source, place, ancestor } = node;
        const own = [...source.slots, node.term, node.detail, ...node.nodes.values()].filter((column) =>
          this.isRead(column),
        );
        const columns = [place, ...own, ...(ancestor === undefined ? [] : [ancestor])];
        counted &&= !source.placed && ancestor === undefined && !this.isRead(node.detail);
        return { operator: flow.runtime.source(node, flow, columns, counted), columns, copies: counted ? [place] : [] };
      }
      case "facts": {
        const { view, args, direct, source, term } = node;
        const columns = [
          ...args,
          ...(direct ? [] : [...source.slots, node.ordinal]),
          ...(this.isRead(term) ? [term] : []),
        ];
        if (typeof view !== "number" && counted && takesAllFacts(node) && !columns.some((each) => this.isRead(each)))
          return { operator: new ViewCount(flow, view, node.rank), columns: [node.rank], copies: [node.rank] };
        if (typeof view !== "number") {
          this.views.set(node, new ViewSource(node, flow, columns, view));
          return { operator: this.views.get(node)!, columns, copies: [] };
        }
        columns.push(node.rank);
        return { operator: new CycleSource(node, flow, columns, flow.relations![view]), columns, copies: [] };
      }
      case "join":
        return this.join(node, around, counted);
      case "union": {
        const inputs = node.inputs.map((input) => this.build(input, around, false));
        const columns = [...new Set([...inputs.flatMap((input) => input.columns), node.tag])];
        return {
          operator: new Union(
            inputs.map(({ operator }) => operator),
            node.tag,
          ),
          columns,
          copies: [],
        };
      }
      case "unnest": {
        const input = this.build(node.input, around, counted);
        const columns = [...input.columns, node.place, node.term, ...node.source.slots];
        return { ...input, operator: new Unnest(input.operator, flow, node), columns };
      }
      case "lateral": {
        const input = this.build(node.input, around, counted && !flow.incremental);
        const query = this.inner(node.subquery);
        const added = query.plan.columns.filter((column) => !query.plan.parameters.columns.includes(column));
        const outerRows = query.follows ? new OuterRows(input.columns, this.partitioning(input, around)) : undefined;
        const operator = new Lateral(input.operator, flow, query, added, node.optional, outerRows);
        return { ...input, operator, columns: [...input.columns, ...added] };
      }
      case "filter":
      case "project": {
        const subqueries = subqueriesOf(node);
        const remembers = subqueries.length > 0 && flow.runtime.live;
        const input = this.build(node.input, around, counted && !remembers);
        const added = node.op === "project" ? node.columns.map(({ column }) => column) : [];
        const step =
          node.op === "project"
            ? new Project(input.operator, flow, node.columns)
            : new Filter(input.operator, flow, node.conditions);
        const columns = [...input.columns, ...added];
        if (subqueries.length === 0) return { ...input, operator: step, columns };
        const queries = new Map(subqueries.map((subquery) => [subquery, this.inner(subquery)]));
        const outerRows = remembers ? new OuterRows(input.columns, this.partitioning(input, around)) : undefined;
        return { ...input, operator: new Apply(step, flow, queries, added, outerRows), columns };
      }
      case "aggregate": {
        const input = this.build(node.input, around, !node.aggregates.some(keepsRows));
        const parameters = this.partitioning(input, around);
        const columns = [
          ...new Set([...parameters.columns, ...node.group, ...node.aggregates.map(({ column }) => column)]),
        ];
        return { operator: new Aggregate(input, flow, node, parameters), columns, copies: [] };
      }
      case "top": {
        const input = this.build(node.input, around, false);
        return {
          ...input,
          operator: new Top(input.operator, flow, node, input.columns, this.partitioning(input, around)),
        };
      }
    }
  }

  private isRead(column: number): boolean {
    return this.flow.layout.used.has(column) || this.wanted.includes(column);
  }

  /** What reads no outer values is computed once, for all partitions. */
  private partitioning({ columns }: Built, around: Parameters): Parameters {
    return columns.includes(around.column!) ? around : this.whole;
  }

  private inner(subquery: Subquery): InnerQuery<OuterRow> {
    const { key, columns } = subquery.parameters;
    const parameters = new Parameters(this.flow, key, [key!, ...columns]);
    return new InnerQuery(
      subquery,
      { ...this.build(subquery.plan, parameters, subquery.kind === "exists"), parameters },
      this.flow,
    );
  }

  private join(node: JoinNode, around: Parameters, counted: boolean): Built {
    const { flow } = this;
    // To take a change apart from what has stayed, a join of inputs that change must tell their rows apart.
    const changing = node.inputs.filter((input) => !isParameters(input)).length;
    const built = node.inputs.map((input) =>
      this.build(input, around, counted && (!flow.incremental || changing === 1)),
    );
    const joined = [
      ...node.links.flatMap(({ a, b }) => [a, b]),
      ...node.comparisons.flatMap(({ column, operator, operand }) =>
        operator === "==" && operand.used.size > 0 ? [column] : [],
      ),
    ];
    // A lookup that names no partition can be answered from a table alone.
    const needsTable = node.inputs.map(
      (input, i) =>
        keepsState(input) || joined.some((column) => built[i].columns.includes(column) && !canSeek(input, column)),
    );
    const views = new Map<PlanNode, ViewSource>();
    for (const input of flow.runtime.live ? node.inputs.filter((_, i) => !needsTable[i]) : [])
      if (this.views.has(sourceOf(input))) views.set(input, this.views.get(sourceOf(input))!);
    const inputs = node.inputs.map((input, i): JoinInput => {
      const { columns, copies } = built[i];
      const parameters = this.partitioning(built[i], around);
      const seeks = (column: number): boolean => canSeek(input, column);
      const always = needsTable[i];
      const direct = !always && (parameters !== this.whole || readsOnDemand(input));
      const options = { columns, copies: copies.length === 1 ? copies[0] : undefined, parameters, seeks, always };
      const operator =
        direct || input.op === "parameters" ? built[i].operator : new Materialize(built[i].operator, flow, options);
      const onRemoved = views.size > 0 ? releaseOf(node, input, built[i], views) : undefined;
      const single = isParameters(input);
      if (onRemoved && single) around.onClose(({ tuple }) => onRemoved(tuple));
      return { operator, columns, place: copies.length > 0 ? undefined : placeOf(input), single, onRemoved };
    });
    const columns = [...new Set(built.flatMap((input) => input.columns))];
    return {
      operator: new Join(inputs, flow, node, around.column),
      columns,
      copies: built.flatMap((input) => input.copies),
    };
  }
}
