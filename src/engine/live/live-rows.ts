import { Buckets } from "../../dag/buckets";
import type { Flow } from "../flow";
import { Changes, EVERYTHING, type Operator } from "../operator";
import { Planner } from "../planner";
import { TupleMap } from "../state/tuple-map";
import { comparatorOf, type Tuple, withoutDetails } from "../tuple";
import { limited } from "../../query/plan/limit";
import { isPlaced } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { type Row, RowMaker } from "../rows/row";

/** A row of the answer. */
export interface LiveRow {
  readonly tuple: Tuple;
  row: Row;
  /** Whether the commit in hand has taken its tuple, but given another that makes the same row. */
  stays: boolean;
}

/** The rows of a live query. A row that goes and comes back in one commit stays the same object. */
export class LiveRows {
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
