import { Buckets } from "../../dag/buckets";
import type { Flow } from "../../flow/flow";
import { Changes, EVERYTHING, type Operator } from "../../flow/operator";
import { Planner } from "../../flow/planner";
import { SortedList } from "../../flow/state/sorted-list";
import { TupleMap } from "../../flow/state/tuple-map";
import { comparatorOf, type Tuple, weightOf, withoutDetails } from "../../flow/tuple";
import { limited } from "../../query/plan/limit";
import { isPlaced } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { shownOf } from "../answers";
import { type Delta, type Row, RowMaker } from "../row";

/** The top of a live query: it turns the changes of the operators into values for a subscriber. */
export interface Report<T> {
  /** The first value. */
  start(version: number): T;
  /** Pushes a commit through, and gives a value if there is news. */
  update(version: number): T | undefined;
}

export type ReportMaker<T> = (plan: Plan, flow: Flow) => Report<T>;

/** For `watchCount`. It keeps one number. */
export const countReport: ReportMaker<number> = (plan, flow) => {
  const { operator, copies } = new Planner(flow).plan(plan.unlimited, true);
  let rows = 0;
  return {
    start() {
      operator.fetch(EVERYTHING, (tuple) => ((rows += weightOf(tuple, copies)), false));
      return shownOf(plan, rows);
    },
    update() {
      const before = shownOf(plan, rows);
      operator.push((tuple, sign) => (rows += sign * weightOf(tuple, copies)));
      return shownOf(plan, rows) === before ? undefined : shownOf(plan, rows);
    },
  };
};

/** For `watch`. */
export const deltaReport: ReportMaker<Delta> = (plan, flow) => {
  const answer = new LiveRows(plan, flow);
  const rowsOf = (entries: readonly LiveRow[]): readonly Row[] => Object.freeze(entries.map(({ row }) => row));
  const delta = (version: number, added: LiveRow[], removed: LiveRow[]): Delta =>
    Object.freeze({ version, added: rowsOf(added), removed: rowsOf(removed) });
  return {
    start: (version) => delta(version, answer.start(), []),
    update(version) {
      const change = answer.update();
      if (!change) return undefined;
      const [added, removed] = [change.come, change.gone].map((all) =>
        all.filter(({ stays }) => !stays).sort(answer.compare),
      );
      return added.length + removed.length > 0 ? delta(version, added, removed) : undefined;
    },
  };
};

/** For `live`. */
export const rowsReport: ReportMaker<readonly Row[]> = (plan, flow) => {
  const answer = new LiveRows(plan, flow);
  const entries = new SortedList(answer.compare);
  let shown: readonly Row[] = [];
  const rows = (): Row[] => entries.map(({ row }) => row);
  return {
    start() {
      for (const entry of answer.start()) entries.append(entry);
      return (shown = Object.freeze(rows()));
    },
    update() {
      const change = answer.update();
      if (!change) return undefined;
      const { gone, come } = change;
      // If every row stays, there is news only if they stand in another order.
      const before =
        gone.length === come.length && come.every(({ stays }) => stays) ? entries.map((entry) => entry) : undefined;
      for (const entry of gone) entries.delete(entry);
      for (const entry of come) entries.add(entry);
      let i = 0;
      if (before && !entries.some((entry) => !answer.isSameRow(entry, before[i++]))) {
        // Equal rows may have changed places, and each place keeps the object that the subscriber has for it.
        i = 0;
        return void entries.some((entry) => ((entry.row = shown[i++]), false));
      }
      return (shown = Object.freeze(rows()));
    },
  };
};

/** A row of the answer. */
interface LiveRow {
  readonly tuple: Tuple;
  row: Row;
  /** Whether the commit in hand has taken its tuple, but given another that makes the same row. */
  stays: boolean;
}

/** The rows of a live query. A row that goes and comes back in one commit stays the same object. */
class LiveRows {
  readonly compare: (a: LiveRow, b: LiveRow) => number;
  private readonly maker: RowMaker;
  private readonly operator: Operator;
  private readonly entries: TupleMap<LiveRow>;
  private readonly hasDetails: boolean;

  constructor(plan: Plan, flow: Flow) {
    const compare = comparatorOf(plan.order);
    this.compare = (a, b) => compare(a.tuple, b.tuple);
    this.maker = new RowMaker(plan, false);
    const { operator, columns } = new Planner(flow, this.maker.columns).plan(limited(plan, Infinity));
    this.operator = operator;
    this.entries = new TupleMap(columns);
    this.hasDetails = isPlaced(plan);
  }

  /** All the rows, in order. */
  start(): LiveRow[] {
    const all: LiveRow[] = [];
    this.operator.fetch(EVERYTHING, (tuple) => (all.push(this.add(tuple, undefined)), false));
    return all;
  }

  update(): { gone: LiveRow[]; come: LiveRow[] } | undefined {
    const changes = Changes.of(this.operator);
    if (!changes) return undefined;
    const { maker, entries } = this;
    const gone = changes.removed.map((tuple) => entries.take(tuple)!);
    const twins = gone.length > 0 && changes.added.length > 0 ? new Buckets<LiveRow>() : undefined;
    for (const entry of gone) {
      entry.stays = false;
      twins?.add(maker.hash(entry.tuple), entry);
    }
    const come = changes.added.map((tuple) => {
      const hash = twins ? maker.hash(tuple) : 0;
      const twin = twins?.find(hash, (entry) => maker.same(entry.tuple, tuple));
      if (twin) twins!.delete(hash, Object.assign(twin, { stays: true }));
      return this.add(tuple, twin);
    });
    return { gone, come };
  }

  isSameRow(a: LiveRow, b: LiveRow): boolean {
    return a.row === b.row || this.maker.same(a.tuple, b.tuple);
  }

  private add(tuple: Tuple, twin: LiveRow | undefined): LiveRow {
    const row = twin?.row ?? this.maker.rowOf(tuple);
    return this.entries.add({ tuple: this.hasDetails ? withoutDetails(tuple) : tuple, row, stays: twin !== undefined });
  }
}
