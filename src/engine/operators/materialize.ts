import { PARAMETERS } from "../../query/plan/logical";
import { A_LOADED_ROW, A_LOOKUP, FAIR_LOOKUP } from "../costs";
import type { Flow } from "../flow";
import { type Emit, EVERYTHING, type Operator, type Request, Unary, type Visit, withoutSet } from "../operator";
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

/** What a request is for: one partition, or with undefined all of them. */
type Scope = Partition | undefined;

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
  private readonly loaded = new Set<Scope>();
  /** What lookups have wasted since the start. Most scopes have wasted nothing, and have no entry. */
  private readonly wasted = new Map<Scope, number>();
  // What the lookups in one scope have cost in this turn, and what they may cost before that scope is loaded.
  private scope: Scope;
  private turn = -1;
  private spent = 0;
  private limit = 0;

  constructor(
    input: Operator,
    private readonly flow: Flow,
    private readonly options: MaterializeOptions,
  ) {
    super(input);
    const { parameters, always } = options;
    if (always && flow.mode !== "once") this.loaded.add(undefined);
    parameters.onOpen((partition) => this.loaded.has(undefined) && this.load(partition));
    parameters.onClose((partition) => {
      this.unload(partition);
      this.wasted.delete(partition);
    });
    flow.onReset(() => {
      this.unload(undefined);
      if (this.wasted.size > 0) this.wasted.clear();
      this.turn = -1;
    });
  }

  fetch(request: Request, visit: Visit): boolean {
    if (request.order) return this.input.fetch(request, visit);
    const scope = this.options.parameters.partitionIn(request);
    if (!this.loaded.has(scope)) {
      if (!this.isWorthLoading(request, scope)) return this.metered(request, scope, visit);
      this.load(scope);
    }
    if (this.prefersInput(request, scope)) return this.input.fetch(request, visit);
    for (const tuple of this.table?.lookUp(request) ?? []) if (visit(tuple)) return true;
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
    const scope = this.table && this.options.parameters.partitionIn(request);
    const known = this.table && this.loaded.has(scope) && !this.prefersInput(request, scope);
    return known ? this.table!.count(request) : this.input.estimate(request);
  }

  /** A hash table is no help with a range or a lookup, but an index may be. */
  private prefersInput(request: Request, scope: Scope): boolean {
    const { seeks, always } = this.options;
    const { bounds } = withoutSet(request);
    if (always || bounds.length === 0 || bounds.some(({ operator }) => operator === "==")) return false;
    return (this.wasted.get(scope) ?? 0) <= this.limit && bounds.some(({ column, lookup }) => lookup || seeks(column));
  }

  private isWorthLoading(request: Request, scope: Scope): boolean {
    const { runtime, mode, relations } = this.flow;
    if (this.options.always || !this.canSeek(request)) return true;
    if (this.turn !== runtime.turn || this.scope !== scope) {
      this.turn = runtime.turn;
      this.scope = scope;
      this.spent = 0;
      // A few lookups are always cheaper than the estimate that would tell.
      this.limit = FAIR_LOOKUP;
    }
    const wasted = this.wasted.get(scope) ?? 0;
    if (this.spent + wasted <= this.limit) return false;
    this.limit = FAIR_LOOKUP + A_LOADED_ROW * this.input.estimate(scope?.request ?? EVERYTHING);
    if (wasted > this.limit) return true;
    if (this.spent <= this.limit || this.prefersInput(request, scope)) return false;
    if (mode === "live" && !relations && wasted < this.limit / 2) {
      // A partition stays in a table that has come to hold them all.
      runtime.afterTurn(() => (scope && this.loaded.has(undefined)) || this.unload(scope));
    }
    return true;
  }

  /** False if the request has equations, and the input could use none of them. */
  private canSeek({ bounds }: Request): boolean {
    let any = false;
    for (const { column, operator } of bounds) {
      if (operator !== "==" || column === PARAMETERS) continue;
      if (this.options.seeks(column)) return true;
      any = true;
    }
    return !any;
  }

  /** Fetches from the input, and notes what that costs apart from the visits. */
  private metered(request: Request, scope: Scope, visit: Visit): boolean {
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
    const wasted = cost - FAIR_LOOKUP * (rows + 1);
    if (wasted > 0) this.wasted.set(scope, wasted + (this.wasted.get(scope) ?? 0));
    return stopped;
  }

  private load(scope: Scope): void {
    if (!scope) {
      this.options.parameters.some((partition) => (this.loaded.has(partition) || this.load(partition), false));
      return void this.loaded.add(undefined);
    }
    this.table ??= new TupleTable(this.options.columns);
    this.loaded.add(scope);
    try {
      this.input.fetch(scope.request, (tuple) => (this.apply(tuple, 1), false));
    } catch (error) {
      // Other watchers go on with this operator.
      this.unload(scope);
      throw error;
    }
  }

  private unload(scope: Scope): void {
    const { table, loaded } = this;
    if (!table) return;
    if (scope && this.options.parameters.column !== undefined) {
      if (loaded.delete(scope)) for (const tuple of [...table.lookUp(scope.request)]) table.delete(tuple);
    } else {
      this.table = undefined;
      loaded.clear();
    }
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
