import type { ParameterValues } from "../../query/match/state";
import { limited, rowsWithin } from "../../query/plan/clauses/limit";
import { isPlaced, PARAMETERS, type Window } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { SortedList } from "../../table/sorted-list";
import type { Flow } from "../flow";
import type { Changes, Operator } from "../operator";
import { Planner } from "../planner";
import { type Delta, type Row, RowMaker } from "../rows/row";
import { comparatorOf, type Tuple, weightOf } from "../tuple";
import { type LiveRow, LiveRows, type RowFormat } from "./live-rows";

/** The answer of a live query for one set of parameters. It turns the changes of the operators into values for subscribers. */
export interface Report<T> {
  /** Takes the first rows, in order, and gives the first value. */
  start(tuples: readonly Tuple[], version: number): T;
  /** The first value for a subscriber who comes later. */
  current(version: number): T;
  /** Takes in a commit, and gives a value if the answer has changed. */
  update(changes: Changes, version: number): T | undefined;
  /** The same for a commit that is known only by the rows that it has left. */
  replace(tuples: readonly Tuple[], version: number): T | undefined;
}

/** One of the ways to follow a query: it builds the operators, and gives what makes the report for a set of parameters. */
export type ReportKind<T> = (
  plan: Plan,
  flow: Flow,
) => { operator: Operator; report(parameters: ParameterValues): Report<T> };

/** For `watchCount`. */
export const countReport: ReportKind<number> = (plan, flow) => {
  const { operator, copies } = new Planner(flow).plan(plan.unlimited, true);
  return { operator, report: (parameters) => new CountReport(plan.window, parameters, copies) };
};

/** For `watch`. */
export const deltaReport: ReportKind<Delta> = (plan, flow) => {
  const { operator, format } = rowsOf(plan, flow);
  return { operator, report: () => new DeltaReport(format) };
};

/** For `live`. */
export const rowsReport: ReportKind<readonly Row[]> = (plan, flow) => {
  const { operator, format } = rowsOf(plan, flow);
  return { operator, report: () => new RowsReport(format) };
};

function rowsOf(plan: Plan, flow: Flow): { operator: Operator; format: RowFormat } {
  const maker = new RowMaker(plan, new WeakMap());
  const compare = comparatorOf(plan.order);
  const { operator, columns } = new Planner(flow, maker.columns).plan(limited(plan));
  const format: RowFormat = {
    maker,
    compare: (a, b) => compare(a.tuple, b.tuple),
    // A report outlasts its operators if those are built afresh, and with them its set of parameters.
    columns: columns.filter((column) => column !== PARAMETERS),
    hasDetails: isPlaced(plan),
  };
  return { operator, format };
}

/** It keeps one number. */
class CountReport implements Report<number> {
  private rows = 0;

  constructor(
    private readonly window: Window,
    private readonly parameters: ParameterValues,
    private readonly copies: readonly number[],
  ) {}

  start(tuples: readonly Tuple[]): number {
    this.rows = this.weigh(tuples);
    return this.current();
  }

  current(): number {
    return rowsWithin(this.window, this.parameters, this.rows);
  }

  update({ added, removed }: Changes): number | undefined {
    const before = this.current();
    this.rows += this.weigh(added) - this.weigh(removed);
    return this.current() === before ? undefined : this.current();
  }

  replace(tuples: readonly Tuple[]): number | undefined {
    const before = this.current();
    return this.start(tuples) === before ? undefined : this.current();
  }

  private weigh(tuples: readonly Tuple[]): number {
    let rows = 0;
    for (let i = 0; i < tuples.length; i++) rows += weightOf(tuples[i], this.copies);
    return rows;
  }
}

const NO_ROWS: readonly Row[] = Object.freeze([]);

function delta(version: number, added: readonly Row[], removed: readonly Row[]): Delta {
  return Object.freeze({ version, added, removed });
}

class DeltaReport extends LiveRows<Delta> implements Report<Delta> {
  start(tuples: readonly Tuple[], version: number): Delta {
    return delta(version, Object.freeze(tuples.map((tuple) => this.add(tuple).row)), NO_ROWS);
  }

  current(version: number): Delta {
    const entries = this.entries.items().sort(this.format.compare);
    return delta(version, Object.freeze(entries.map(({ row }) => row)), NO_ROWS);
  }

  update(changes: Changes, version: number): Delta | undefined {
    const { gone, come } = this.apply(changes);
    const added = this.net(come);
    const removed = this.net(gone);
    return added === NO_ROWS && removed === NO_ROWS ? undefined : delta(version, added, removed);
  }

  /** The rows of those entries that do not stay, in order. */
  private net(entries: LiveRow[]): readonly Row[] {
    const rows: Row[] = [];
    if (entries.length > 1) entries.sort(this.format.compare);
    for (const { row, stays } of entries) if (!stays) rows.push(row);
    return rows.length === 0 ? NO_ROWS : Object.freeze(rows);
  }
}

class RowsReport extends LiveRows<readonly Row[]> implements Report<readonly Row[]> {
  private readonly sorted = new SortedList(this.format.compare);
  private shown = NO_ROWS;

  start(tuples: readonly Tuple[]): readonly Row[] {
    for (const tuple of tuples) this.sorted.append(this.add(tuple));
    return this.show();
  }

  current(): readonly Row[] {
    return this.shown;
  }

  update(changes: Changes): readonly Row[] | undefined {
    const { sorted, shown } = this;
    const { gone, come } = this.apply(changes);
    // If every row stays, the answer has changed only if they stand in another order.
    const allStay = gone.length === come.length && come.every(({ stays }) => stays);
    const before = allStay ? sorted.map((entry) => entry) : undefined;
    for (const entry of gone) sorted.delete(entry);
    for (const entry of come) sorted.add(entry);
    const isSameRow = (a: LiveRow, b: LiveRow): boolean => a.row === b.row || this.format.maker.same(a.tuple, b.tuple);
    let i = 0;
    if (!before || sorted.some((entry) => !isSameRow(entry, before[i++]))) return this.show();
    // Equal rows may have changed places, and each place keeps the object that the subscriber has for it.
    i = 0;
    return void sorted.some((entry) => ((entry.row = shown[i++]), false));
  }

  private show(): readonly Row[] {
    return (this.shown = Object.freeze(this.sorted.map(({ row }) => row)));
  }
}
