import { endOf, isLimited, startOf } from "../../query/plan/clauses/limit";
import type { Computed, TopNode } from "../../query/plan/logical";
import { SPARE_ROWS } from "../costs";
import type { Flow } from "../flow";
import { Changes, type Emit, type Operator, type Ordering, type Request, type Visit } from "../operator";
import { type Parameters, type Partition, setOf } from "../parameters";
import { SortedTuples } from "../state/sorted-tuples";
import type { TupleItem } from "../state/tuple-map";
import { type Comparator, comparatorOf, type Tuple } from "../tuple";

/** The rows that a live query keeps of one partition: its first ones in order, with none left out between them. */
export interface Kept {
  /** The rows from the index `offset` up to `end` are shown. */
  readonly offset: number;
  readonly end: number;
  readonly rows: SortedTuples<TupleItem>;
  /** Whether they are all of its rows. */
  complete: boolean;
  /** When it has this many rows, it tries to drop some. */
  crowded: number;
}

/** Hears that a row has entered the part that is shown (1), or left it (-1). */
export type Note = (row: TupleItem | undefined, sign: number) => void;

/** A `Top` that a function brings for itself. It computes the first `key`, which the rows of its input lack. */
export type TopByKey = new (...all: [...ConstructorParameters<typeof Top>, key: Computed]) => Operator;

/**
 * Rows in order, from an offset up to a limit. In a live query it keeps the rows that it has had to read: if the input
 * can give them in order, that is a few more than it shows, and it fetches the next ones when those run out.
 */
export class Top implements Operator {
  protected readonly compare: Comparator;

  private readonly windows: Map<Partition, Kept> | undefined;

  constructor(
    protected readonly input: Operator,
    private readonly flow: Flow,
    private readonly node: TopNode,
    private readonly columns: readonly number[],
    private readonly parameters: Parameters,
  ) {
    this.compare = comparatorOf(node.order);

    this.windows = flow.mode === "live" && isLimited(node.window) ? parameters.states() : undefined;
  }

  fetch(request: Request, visit: Visit): boolean {
    const { windows } = this;
    const partition = this.parameters.partitionIn(request)!;
    const parameters = this.flow.parametersOf(setOf(partition.tuple));
    const [offset, end] = [startOf(this.node.window, parameters), endOf(this.node.window, parameters)];
    if (end === 0) return false;
    if (!windows) {
      if (offset === 0 && end === Infinity) return !this.read(partition, this.ordering(end, false), visit);
      let index = 0;
      let stopped = false;
      this.read(
        partition,
        this.ordering(end, false),
        (tuple) => (index++ >= offset && (stopped = visit(tuple))) || index === end,
      );
      return stopped;
    }
    if (!windows.has(partition)) {
      const rows = new SortedTuples(this.columns, this.compare);
      const window = { offset, end, rows, complete: false, crowded: 0 };
      this.refill(partition, window);
      windows.set(partition, window);
    }
    return windows.get(partition)!.rows.list.some(({ tuple }) => visit(tuple), offset, end);
  }

  drain(emit: Emit): void {
    const { windows, parameters } = this;
    if (!windows) return this.input.drain(emit);
    const byPartition = new Map<Partition, Changes>();
    this.input.drain((tuple, sign) => {
      const partition = parameters.partitionOf(tuple);
      if (!windows.has(partition)) return;
      if (!byPartition.has(partition)) byPartition.set(partition, new Changes());
      byPartition.get(partition)!.add(tuple, sign);
    });
    if (byPartition.size === 0) return;
    // A row may enter the shown part and leave it again in one commit.
    const net = new Map<TupleItem, number>();
    const note: Note = (row, sign) => void (row && net.set(row, (net.get(row) ?? 0) + sign));
    for (const [partition, changes] of byPartition) this.update(partition, windows.get(partition)!, changes, note);
    for (const wanted of [-1, 1] as const)
      for (const [{ tuple }, sign] of net) if (sign === wanted) emit(tuple, wanted);
  }

  estimate(request: Request): number {
    const partition = this.parameters.partitionIn(request);
    const rows = this.input.estimate(partition?.request ?? request);
    return partition ? Math.min(rows, endOf(this.node.window, this.flow.parametersOf(setOf(partition.tuple)))) : rows;
  }

  sorts(): number {
    return 0;
  }

  private ordering(wanted: number, resumable: boolean, from?: Tuple): Ordering {
    return { keys: this.node.order, wanted, resumable, from };
  }

  protected update(partition: Partition, window: Kept, { removed, added }: Changes, note: Note): void {
    const { offset, end } = window;
    const { list, map } = window.rows;
    this.flow.runtime.meter.tick(removed.length + added.length);
    for (const tuple of removed) {
      const row = map.take(tuple);
      const index = row ? list.delete(row, true) : end;
      if (index >= end) continue;
      note(index >= offset ? row : list.at(offset - 1), -1);
      note(list.at(end - 1), 1);
    }
    // What lies past the last row is not known, so a new row there is left for a refill to find.
    const last = list.at(list.size - 1)?.tuple;
    for (const tuple of added) {
      if (!window.complete && (!last || this.compare(tuple, last) > 0)) continue;
      const index = window.rows.add({ tuple }, true);
      if (index >= end) continue;
      note(list.at(Math.max(index, offset)), 1);
      note(list.at(end), -1);
    }
    const had = list.size;
    if (had < end && !window.complete) {
      this.refill(partition, window);
      list.some((row) => (note(row, 1), false), Math.max(had, offset), end);
    } else if (had >= window.crowded) {
      this.trim(partition, window);
    }
  }

  private refill(partition: Partition, window: Kept): void {
    const { list, map } = window.rows;
    const wanted = window.end + SPARE_ROWS - list.size;
    const from = list.at(list.size - 1)?.tuple;
    window.complete = this.read(
      partition,
      this.ordering(wanted, true, from),
      (tuple) => (list.append(map.add({ tuple })), false),
    );
    window.crowded = 2 * Math.max(list.size, window.end + SPARE_ROWS);
  }

  /** Drops the rows far past the limit, if they could be fetched again cheaply. */
  private trim(partition: Partition, window: Kept): void {
    const keep = window.end + SPARE_ROWS;
    if (this.canRefill(partition, keep)) this.cut(window, keep);
    window.crowded = 2 * window.rows.list.size;
  }

  protected canRefill({ request }: Partition, rows: number): boolean {
    return this.input.sorts({ ...request, order: this.ordering(rows, true) }) === this.node.order.length;
  }

  protected cut(window: Kept, keep: number): void {
    const { list, map } = window.rows;
    while (list.size > keep) map.delete(list.pop());
    window.complete = false;
  }

  /**
   * Gives `take` the rows in order, and tells whether it got to the last one. The input follows as many keys as it can;
   * each run of rows that tie in those is sorted here. It stops when `take` says so, or after the run that fills the order.
   */
  protected read({ request }: Partition, order: Ordering, take: Visit): boolean {
    const { keys, wanted, resumable, from } = order;
    const { compare, input } = this;
    const sorted = keys.length > 0 ? input.sorts({ bounds: request.bounds, order }) : 0;
    const followed = sorted === keys.length ? order : { keys: keys.slice(0, sorted), wanted, resumable, from };
    const asked = sorted > 0 ? { bounds: request.bounds, order: followed } : request;
    if (sorted === keys.length && !from && wanted === Infinity) return !input.fetch(asked, take);
    const isNew = (tuple: Tuple): boolean => !from || compare(tuple, from) > 0;
    let taken = 0;
    if (sorted === keys.length)
      return !input.fetch(asked, (tuple) => isNew(tuple) && (take(tuple) || ++taken >= wanted));
    const tie = comparatorOf(keys.slice(0, sorted));
    let run: Tuple[] = [];
    const flush = (): boolean => {
      this.flow.runtime.meter.tick(run.length);
      taken += run.length;
      const stop = run.sort(compare).some(take);
      run = [];
      return stop;
    };
    const stopped = input.fetch(asked, (tuple) => {
      if (!isNew(tuple)) return false;
      if (run.length > 0 && tie(run[0], tuple) !== 0 && (flush() || taken >= wanted)) return true;
      if (run.push(tuple) > 2 * wanted + 1024 && !resumable) run = run.sort(compare).slice(0, wanted);
      return false;
    });
    return !stopped && !flush();
  }
}
