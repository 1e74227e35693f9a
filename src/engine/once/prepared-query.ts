import { Term } from "../../dag/term";
import { compareOrder } from "../../dag/value/value";
import type { ParameterValues } from "../../query/match/state";
import { endOf, limited, rowsWithin } from "../../query/plan/clauses/limit";
import { type AggregateNode, ascending, type PlanNode } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import type { Signature } from "../../query/plan/specialization";
import type { Visit } from "../operator";
import { bindingsOf, type Row, RowMaker } from "../rows/row";
import { COUNT } from "../state/accumulators";
import { type Tuple, weightOf } from "../tuple";
import { type Database, Execution } from "./execution";

/** The rows that have one set of values for some slots. */
export interface Group<Slot extends string = string> {
  readonly group: Readonly<Record<Slot, Term>>;
  readonly count: number;
}

/** The parameter that carries `find`'s option `limit`. No text can name it. */
const MOST = "·most";

/** A plan, with the operators for each way in which it has been run. */
export class PreparedQuery {
  readonly signature: Signature;
  private maker: RowMaker | undefined;
  private allRows: Execution | undefined;
  private someRows: Execution | undefined;
  private modifying: Execution | undefined;
  private counting: Execution | undefined;
  /** By the columns of the group. */
  private groupings: Map<string, Execution> | undefined;

  constructor(
    readonly plan: Plan,
    private readonly database: Database,
  ) {
    this.signature = plan.signature;
  }

  /** The first `most` rows. */
  find(parameters: ParameterValues, budget: number, most: number): Row[] {
    const { plan } = this;
    const maker = (this.maker ??= new RowMaker(plan));
    // V8 takes a new `[]` for an array of numbers, and would discard the compiled scan when that adds the first row.
    const rows = [undefined].slice(1) as unknown as Row[];
    const visit: Visit = (tuple) => (rows.push(maker.rowOf(tuple)), false);
    if (most === Infinity) {
      (this.allRows ??= this.prepare(limited(plan), maker.columns)).run(parameters, budget, visit);
    } else {
      this.someRows ??= this.prepare(limited(plan, MOST), maker.columns);
      this.someRows.run(new Map(parameters).set(MOST, Term.fromJS(most)), budget, visit);
    }
    return rows;
  }

  count(parameters: ParameterValues, budget: number): number {
    const { unlimited, window } = this.plan;
    const end = endOf(window, parameters);
    let rows = 0;
    if (end === 0) return 0;
    // Under a limit it is quicker to stop early than to count copies. Their order does not change their number.
    const stopsEarly = unlimited.op === "match" && window.limits.length > 0;
    this.counting ??= this.prepare(
      stopsEarly ? limited({ node: unlimited, order: [ascending(unlimited.place)], written: 0 }, MOST) : unlimited,
      [],
      true,
    );
    const all = stopsEarly ? new Map(parameters).set(MOST, Term.fromJS(Math.min(end, Number.MAX_VALUE))) : parameters;
    this.counting.run(all, budget, (tuple, copies) => (rows += weightOf(tuple, copies)) >= end);
    return rowsWithin(window, parameters, rows);
  }

  /** Largest first; groups of one size come in the order of their values. */
  countBy(parameters: ParameterValues, budget: number, named: readonly (readonly [string, number])[]): Group[] {
    const { plan } = this;
    const group = [...new Set(named.map(([, column]) => column))];
    const column = plan.layout.names.length;
    const groupings = (this.groupings ??= new Map());
    if (!groupings.has(String(group))) {
      const layout = { ...plan.layout, names: [...plan.layout.names, undefined] };
      const aggregates = [{ aggregate: COUNT, distinct: false, argument: undefined, column }];
      const node: AggregateNode = { op: "aggregate", input: plan.node, group, aggregates, order: [], asSpelled: true };
      groupings.set(String(group), new Execution(this.database, { ...plan, layout }, node, group));
    }
    const groups: { tuple: Tuple; count: number }[] = [];
    const visit: Visit = (tuple) => (groups.push({ tuple, count: Number(String(tuple[column])) }), false);
    groupings.get(String(group))!.run(parameters, budget, visit);
    const byValues = (a: Tuple, b: Tuple): number =>
      group.reduce((sign, at) => sign || compareOrder(a[at] as Term, b[at] as Term), 0);
    return groups
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count || byValues(a.tuple, b.tuple))
      .map(({ tuple, count }) => Object.freeze({ group: bindingsOf(named, tuple), count }));
  }

  /** Visits the rows of a `modify`, in order. */
  eachToModify(parameters: ParameterValues, budget: number, visit: (tuple: Tuple) => void): void {
    (this.modifying ??= this.prepare(this.plan.modification!.node, [])).run(
      parameters,
      budget,
      (tuple) => (visit(tuple), false),
    );
  }

  private prepare(node: PlanNode, wanted: readonly number[], counted = false): Execution {
    return new Execution(this.database, this.plan, node, wanted, counted);
  }
}
