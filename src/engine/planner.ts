import {
  type Comparison,
  type FactsNode,
  type JoinNode,
  PARAMETERS,
  type PlanNode,
  type ProjectNode,
  readsParameters,
  subqueriesOf,
  type Subquery,
  takesAllFacts,
  type TopNode,
} from "../query/plan/logical";
import { isComputed } from "./evaluation";
import type { Flow } from "./flow";
import { follows, InnerQuery } from "./inner/inner-query";
import { type OuterRow, OuterRows } from "./inner/outer-rows";
import type { Operator } from "./operator";
import { Aggregate } from "./operators/aggregate";
import { Apply } from "./operators/apply";
import { Filter } from "./operators/filter";
import { ForEachSet } from "./operators/for-each-set";
import { Join, type JoinInput } from "./operators/join";
import { Lateral } from "./operators/lateral";
import { Materialize } from "./operators/materialize";
import { Project } from "./operators/project";
import { Top, type TopByKey } from "./operators/top";
import { Union } from "./operators/union";
import { Unnest } from "./operators/unnest";
import { Parameters, Partition } from "./parameters";
import { canSeek, isParameters, keepsState, placeOf, readsOnDemand, sourceOf } from "./plan-properties";
import { keepsRows } from "./state/accumulators";
import { CycleSource } from "./views/cycle-source";
import { releaseOf } from "./views/release";
import { ViewSource } from "./views/view-source";

/** An operator, with what its consumer must know of its tuples. */
export interface Built {
  readonly operator: Operator;
  /** The columns that it fills, and by which its tuples are told apart. */
  readonly columns: readonly number[];
  /** The columns among those that hold `Copies`. */
  readonly copies: readonly number[];
}

/**
 * Chooses the operators for a logical plan.
 *
 * If several sets of parameters share the flow, an operator's tuples carry their set from the point on where a `$name`
 * is first read. All that lies below that point is computed once for all sets.
 */
export class Planner {
  /** The one partition of all that reads neither outer values nor parameters. */
  private readonly whole = new Parameters(undefined, [], false);
  private readonly views = new Map<PlanNode, ViewSource>();

  /** `wanted` are the columns that the consumer reads. */
  constructor(
    private readonly flow: Flow,
    private readonly wanted: readonly number[] = [],
  ) {}

  /** The operators for a whole plan. With `counted`, the consumer needs neither the order of its rows nor their places. */
  plan(node: PlanNode, counted = false): Built {
    const built = this.forEachSet(this.build(node, this.whole, counted));
    this.whole.open(new Partition(this.flow.blank(), undefined));
    return built;
  }

  /** The operators for an inner query that is asked from outside a plan. */
  planInner(subquery: Subquery): InnerQuery<OuterRow> {
    const query = this.inner(subquery);
    this.whole.open(new Partition(this.flow.blank(), undefined));
    return query;
  }

  /** `around` has the partitions of the inner query that the node is part of. */
  private build(node: PlanNode, around: Parameters, counted: boolean): Built {
    const { flow } = this;
    /** The input of the node, with the sets of parameters if the node reads those. */
    const inputOf = (input: PlanNode, counted: boolean): Built => {
      const built = this.build(input, around, counted);
      if (!(node.op === "lateral" ? this.isParameterized(node.subquery) : readsParameters(node))) return built;
      return this.forEachSet(
        built,
        node.op === "filter" ? node.conditions.flatMap((each) => each.comparisons ?? []) : [],
      );
    };
    switch (node.op) {
      case "parameters": {
        const operator = node.key === undefined ? this.whole : around;
        return { operator, columns: operator.columns, copies: [] };
      }
      case "match": {
        const { source, place, ancestor } = node;
        const fields = source.fields.map(({ column }) => column);
        const own = [...source.slots, ...fields, node.term, node.detail, ...node.nodes.values()].filter((column) =>
          this.isRead(column),
        );
        const columns = [
          place,
          ...own,
          ...(ancestor === undefined ? [] : [ancestor]),
          ...this.setColumn(readsParameters(node)),
        ];
        counted &&= !source.placed && ancestor === undefined && !this.isRead(node.detail);
        return { operator: flow.runtime.source(node, flow, columns, counted), columns, copies: counted ? [place] : [] };
      }
      case "facts":
        return this.facts(node, counted);
      case "join":
        return this.join(node, around, counted);
      case "union": {
        let inputs = node.inputs.map((input) => this.build(input, around, false));
        if (inputs.some(hasSets)) inputs = inputs.map((input) => this.forEachSet(input));
        const columns = [...new Set([...inputs.flatMap((input) => input.columns), node.tag])];
        const operators = inputs.map(({ operator }) => operator);
        return { operator: new Union(operators, node.tag), columns, copies: [] };
      }
      case "unnest": {
        const input = inputOf(node.input, counted);
        const columns = [...input.columns, node.place, node.term, ...node.source.slots];
        return { ...input, operator: new Unnest(input.operator, flow, node), columns };
      }
      case "lateral": {
        const input = inputOf(node.input, counted && flow.mode === "once");
        const query = this.inner(node.subquery);
        const added = query.plan.columns.filter((column) => !query.plan.parameters.columns.includes(column));
        const outerRows = query.follows ? new OuterRows(input.columns, this.partitioning(input, around)) : undefined;
        const operator = new Lateral(input.operator, flow, query, added, node.optional, outerRows);
        return { ...input, operator, columns: [...input.columns, ...added] };
      }
      case "filter":
      case "project": {
        const subqueries = subqueriesOf(node);
        const remembers = subqueries.length > 0 && flow.mode === "live";
        const input = inputOf(node.input, counted && !remembers);
        const added = node.op === "project" ? node.columns.map(({ column }) => column) : [];
        const step =
          node.op === "project"
            ? new Project(input.operator, flow, node.columns)
            : new Filter(input.operator, flow, node.conditions);
        const columns = [...input.columns, ...added];
        if (subqueries.length === 0) return { ...input, operator: step, columns };
        const queries = new Map(subqueries.map((subquery) => [subquery, this.inner(subquery)]));
        const outerRows = remembers ? new OuterRows(input.columns, this.partitioning(input, around)) : undefined;
        const thresholds = node.op === "filter" ? node.conditions.flatMap(({ threshold }) => threshold ?? []) : [];
        return { ...input, operator: new Apply(step, flow, queries, added, outerRows, thresholds), columns };
      }
      case "aggregate": {
        const input = inputOf(node.input, !node.aggregates.some(keepsRows));
        const parameters = this.partitioning(input, around);
        const columns = [
          ...new Set([...parameters.columns, ...node.group, ...node.aggregates.map(({ column }) => column)]),
        ];
        return { operator: new Aggregate(input, flow, node, parameters), columns, copies: [] };
      }
      case "top": {
        if (node.bounded) return this.boundedTop(node, around);
        const input = inputOf(node.input, false);
        return {
          ...input,
          operator: new Top(input.operator, flow, node, input.columns, this.partitioning(input, around)),
        };
      }
    }
  }

  private boundedTop(node: TopNode, around: Parameters): Built {
    const { input: rows, columns } = node.input as ProjectNode;
    const [{ column, computed }] = columns;
    const built = this.build(rows, around, false);
    const input = computed.parameterized || readsParameters(node) ? this.forEachSet(built) : built;
    const parameters = this.partitioning(input, around);
    const operator = new (computed.top as TopByKey)(
      input.operator,
      this.flow,
      node,
      input.columns,
      parameters,
      computed,
    );
    return { ...input, operator, columns: [...input.columns, column] };
  }

  private isRead(column: number): boolean {
    return this.flow.layout.used.has(column) || this.wanted.includes(column);
  }

  /** In a view's rule a join may read the facts of the cycle, each of which belongs to one set of parameters. */
  private isParameterized({ parameterized, kind }: Subquery): boolean {
    return parameterized || (kind === "join" && this.flow.relations !== undefined);
  }

  /** The column for the set of parameters, as a list, if what is `parameterized` needs one. */
  private setColumn(parameterized: boolean): number[] {
    return parameterized && this.flow.sets ? [PARAMETERS] : [];
  }

  private forEachSet(built: Built, comparisons: readonly Comparison[] = []): Built {
    if (!this.flow.sets || hasSets(built)) return built;
    const operator = new ForEachSet(built.operator, this.flow, comparisons);
    return { ...built, operator, columns: [...built.columns, PARAMETERS] };
  }

  /** State is kept for each run of an inner query, else for each set of parameters, else once. */
  private partitioning(built: Built, around: Parameters): Parameters {
    if (built.columns.includes(around.column!)) return around;
    return hasSets(built) ? (this.flow.sets as unknown as Parameters) : this.whole;
  }

  private inner(subquery: Subquery): InnerQuery<OuterRow> {
    const { flow } = this;
    const { key, columns } = subquery.parameters;
    const all = [key!, ...columns, ...this.setColumn(this.isParameterized(subquery))];
    const parameters = new Parameters(key, all, flow.mode !== "once");
    // An `exists` that is kept current must know its witness when that goes.
    const counted = subquery.kind === "exists" && !follows(subquery, flow);
    return new InnerQuery(subquery, { ...this.build(subquery.plan, parameters, counted), parameters }, flow);
  }

  private facts(node: FactsNode, counted: boolean): Built {
    const { flow } = this;
    const { args, direct, source, term, round } = node;
    let { view } = node;
    const columns = [...args, ...(direct ? [] : [...source.slots, node.ordinal]), ...(this.isRead(term) ? [term] : [])];
    if (typeof view === "number") {
      columns.push(round, ...this.setColumn(true));
      return { operator: new CycleSource(node, flow, columns, flow.relations![view], flow.keys), columns, copies: [] };
    }
    if (isComputed(view)) view = view.forSource(node, (column) => this.isRead(column));
    const sets = this.setColumn(readsParameters(node));
    if (counted && sets.length === 0 && takesAllFacts(node) && !columns.some((each) => this.isRead(each)))
      return { operator: new ViewSource(node, flow, [round], view), columns: [round], copies: [round] };
    columns.push(...sets);
    this.views.set(node, new ViewSource(node, flow, columns, view));
    return { operator: this.views.get(node)!, columns, copies: [] };
  }

  private join(node: JoinNode, around: Parameters, counted: boolean): Built {
    const { flow } = this;
    // To take a change apart from what has stayed, a join of inputs that change must tell their rows apart.
    const changing = node.inputs.filter((input) => !isParameters(input)).length;
    const built = node.inputs.map((input) =>
      this.build(input, around, counted && (flow.mode === "once" || changing === 1)),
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
    for (const input of flow.mode === "live" ? node.inputs.filter((_, i) => !needsTable[i]) : [])
      if (this.views.has(sourceOf(input))) views.set(input, this.views.get(sourceOf(input))!);
    const inputs = node.inputs.map((input, i): JoinInput => {
      const { columns, copies } = built[i];
      const parameters = this.partitioning(built[i], around);
      const seeks = (column: number): boolean => canSeek(input, column);
      const always = needsTable[i];
      const direct = !always && ((parameters === around && around !== this.whole) || readsOnDemand(input));
      const options = { columns, copies: copies.length === 1 ? copies[0] : undefined, parameters, seeks, always };
      const operator =
        direct || input.op === "parameters" ? built[i].operator : new Materialize(built[i].operator, flow, options);
      const onRemoved = views.size > 0 ? releaseOf(node, input, built[i], views) : undefined;
      const partitions = isParameters(input) ? around.column : undefined;
      if (onRemoved && partitions !== undefined) around.onClose(({ tuple }) => onRemoved(tuple));
      return { operator, columns, place: copies.length > 0 ? undefined : placeOf(input), partitions, onRemoved };
    });
    if (flow.sets && readsParameters(node))
      inputs.push({
        operator: flow.sets,
        columns: [PARAMETERS],
        place: undefined,
        partitions: PARAMETERS,
        onRemoved: undefined,
      });
    return {
      operator: new Join(inputs, flow, node, around.column),
      columns: [...new Set(inputs.flatMap((input) => input.columns))],
      copies: built.flatMap((input) => input.copies),
    };
  }
}

function hasSets({ columns }: Built): boolean {
  return columns.includes(PARAMETERS);
}
