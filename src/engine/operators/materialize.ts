import type { Flow } from "../flow";
import { type Emit, EVERYTHING, type Operator, type Request, Unary, type Visit } from "../operator";
import type { Parameters, Partition } from "../parameters";
import { TupleTable } from "../state/tuple-table";
import { Copies, type Tuple } from "../tuple";

interface MaterializeOptions {
  readonly columns: readonly number[];
  /** The column that holds `Copies`, if exactly one does. */
  readonly copies: number | undefined;
  readonly parameters: Parameters;
  /** Whether the input can find the rows for a value of this column without reading the others. */
  readonly seeks: (column: number) => boolean;
  /** Whether it is known beforehand that the input will be asked for what it cannot seek. */
  readonly always: boolean;
}

// Costs, in units of the meter's work.
const A_LOOKUP = 8;
const A_ROW = 3;
/** A lookup may cost this much, and as much again for each row, before it counts as wasteful. */
const FAIR = 24;

/**
 * Wraps an input of a join, which is looked up once for each row of the other inputs. At first the lookups go to the
 * input. When they have cost as much as reading all of it would, it is read into a hash table: the join becomes a hash
 * join.
 *
 * A live query keeps that table past the present turn only if the lookups were wasteful, which means that they did much
 * work for the rows that they gave. If there were merely many of them, as for the first answer, it is dropped.
 */
export class Materialize extends Unary {
  private table: TupleTable | undefined;
  private readonly loaded = new Set<Partition>();
  private turn = -1;
  /** What lookups have cost in this turn, and what they have wasted since the start. */
  private spent = 0;
  private wasted = 0;
  private limit = 0;

  constructor(
    input: Operator,
    private readonly flow: Flow,
    private readonly options: MaterializeOptions,
  ) {
    super(input);
    const { parameters, always } = options;
    if (always && flow.incremental) parameters.onOpen((partition) => this.load(partition));
    parameters.onClose((partition) => {
      if (this.loaded.delete(partition))
        for (const tuple of [...this.table!.lookUp(partition.request)]) this.table!.delete(tuple);
    });
  }

  fetch(request: Request, visit: Visit): boolean {
    if (request.order) return this.input.fetch(request, visit);
    const partition = this.options.parameters.partitionIn(request);
    if (partition && !this.loaded.has(partition)) {
      if (!this.isWorthLoading(request)) return this.metered(request, visit);
      this.load(partition);
    }
    if (!this.table) return !this.options.always && this.input.fetch(request, visit);
    if (this.prefersInput(request)) return this.input.fetch(request, visit);
    for (const tuple of this.table.lookUp(request)) if (visit(tuple)) return true;
    return false;
  }

  drain(emit: Emit): void {
    if (!this.table) return this.input.drain(emit);
    this.input.drain((tuple, sign) => {
      if (this.loaded.has(this.options.parameters.partitionOf(tuple))) this.apply(tuple, sign);
      emit(tuple, sign);
    });
  }

  override estimate(request: Request): number {
    const partition = this.options.parameters.partitionIn(request);
    const known = this.table && (!partition || this.loaded.has(partition)) && !this.prefersInput(request);
    return known ? this.table!.count(request) : this.input.estimate(request);
  }

  /** A hash table is no help with a range, but an ordered index may be. */
  private prefersInput({ bounds }: Request): boolean {
    const { seeks, always } = this.options;
    if (always || bounds.length === 0 || bounds.some(({ operator }) => operator === "==")) return false;
    return this.wasted <= this.limit && bounds.some(({ column }) => seeks(column));
  }

  private isWorthLoading(request: Request): boolean {
    const { runtime, incremental, relations } = this.flow;
    const { seeks, parameters, always } = this.options;
    if (parameters.column !== undefined) return always;
    const equations = request.bounds.filter(({ operator }) => operator === "==");
    if (equations.length > 0 && !equations.some(({ column }) => seeks(column))) return true;
    if (this.turn !== runtime.turn) {
      this.turn = runtime.turn;
      this.spent = 0;
    }
    if (this.spent + this.wasted <= this.limit) return false;
    this.limit = FAIR + A_ROW * this.input.estimate(EVERYTHING);
    if (this.wasted > this.limit) return true;
    if (this.spent <= this.limit || this.prefersInput(request)) return false;
    if (incremental && !relations && this.wasted < this.limit / 2) runtime.afterTurn(() => this.drop());
    return true;
  }

  /** Fetches from the input, and notes what that costs apart from the visits. */
  private metered(request: Request, visit: Visit): boolean {
    const { meter } = this.flow.runtime;
    let cost = -meter.work;
    let rows = 0;
    const stopped = this.input.fetch(request, (tuple) => {
      rows++;
      cost += meter.work;
      const stop = visit(tuple);
      cost -= meter.work;
      return stop;
    });
    cost += meter.work;
    this.spent += cost + A_LOOKUP;
    this.wasted += Math.max(0, cost - FAIR * (rows + 1));
    return stopped;
  }

  private load(partition: Partition): void {
    this.table ??= new TupleTable(this.options.columns);
    this.loaded.add(partition);
    this.input.fetch(partition.request, (tuple) => (this.apply(tuple, 1), false));
  }

  private drop(): void {
    this.table = undefined;
    this.loaded.clear();
  }

  private apply(tuple: Tuple, sign: 1 | -1): void {
    const table = this.table!;
    const { copies } = this.options;
    this.flow.runtime.meter.tick(1);
    const known = sign < 0 || copies !== undefined ? table.find(tuple) : undefined;
    if (known) table.delete(known);
    if (copies === undefined) return sign > 0 ? table.add(tuple) : undefined;
    // Tuples that differ only in what nothing reads are joined as one.
    const count = ((known?.[copies] as Copies | undefined)?.count ?? 0) + sign * (tuple[copies] as Copies).count;
    if (count > 0) table.add(known ? tuple.with(copies, new Copies(count)) : tuple);
  }
}
