import type { ParameterValues } from "../query/match/state";
import { PARAMETERS } from "../query/plan/logical";
import { EVERYTHING, type Operator, type Request, type Visit } from "./operator";
import { TupleTable } from "./state/tuple-table";
import { Tally } from "./tally";
import type { Token, Tuple } from "./tuple";

let serials = 0;

/**
 * One run of a plan: of an inner query for one set of outer values, or of a shared query for one set of parameters.
 * Every tuple of that run holds its partition in a column, and operators keep separate state for each partition.
 */
export class Partition implements Token {
  readonly hash = (serials = (serials + 1) & 0x3fffffff);

  /** `tuple` has the outer values. What reads none is a partition too, which needs no column. */
  constructor(
    readonly tuple: Tuple,
    private readonly column: number | undefined,
  ) {
    if (column !== undefined) tuple[column] = this;
  }

  /** The request for all of its rows. */
  get request(): Request {
    const { column } = this;
    return column === undefined
      ? EVERYTHING
      : { bounds: [{ column, operator: "==", value: this, equality: undefined }] };
  }

  isSame(other: Token): boolean {
    return this === other;
  }
}

/** The values of the `$names` with which some watchers have subscribed. Its column is `PARAMETERS`. */
export class ParameterSet extends Partition {
  readonly tally = new Tally();

  constructor(readonly values: ParameterValues) {
    super([undefined], PARAMETERS);
  }
}

/** The set of parameters that a tuple belongs to, if it belongs to just one. */
export function setOf(tuple: Tuple): ParameterSet | undefined {
  return tuple[PARAMETERS] as ParameterSet | undefined;
}

/**
 * The source that has one tuple for each partition. The other sources are joined with it. So one tree of operators
 * serves all outer values, or all watchers, and a change in a source finds the partitions that it concerns as in any join.
 */
export class Parameters<P extends Partition = Partition> implements Operator {
  private readonly table: TupleTable | undefined;
  private readonly openers: ((partition: P) => void)[] = [];
  private readonly closers: ((partition: P) => void)[] = [];
  /** Without a column there is just one partition. */
  private only: P | undefined;

  /** Unless it `follows` changes, it is only ever asked for one partition at a time, and keeps none. */
  constructor(
    readonly column: number | undefined,
    readonly columns: readonly number[],
    follows: boolean,
  ) {
    this.table = follows && column !== undefined ? new TupleTable(columns) : undefined;
  }

  get size(): number {
    return this.table?.size ?? 1;
  }

  /** Starts a partition. Its rows are not reported as changes: the caller fetches them, and closes it if this throws. */
  open(partition: P): void {
    if (this.column === undefined) this.only = partition;
    this.table?.add(partition.tuple);
    for (const opener of this.openers) opener(partition);
  }

  close(partition: P): void {
    this.table?.delete(partition.tuple);
    for (const closer of this.closers) closer(partition);
  }

  onOpen(opener: (partition: P) => void): void {
    this.openers.push(opener);
  }

  onClose(closer: (partition: P) => void): void {
    this.closers.push(closer);
  }

  /** A map for an operator's state, from which a partition is deleted when it is closed. */
  states<T>(dispose?: (state: T) => void): Map<P, T> {
    const states = new Map<P, T>();
    this.onClose((partition) => {
      if (dispose && states.has(partition)) dispose(states.get(partition)!);
      states.delete(partition);
    });
    return states;
  }

  /** Visits the open partitions, and tells whether `visit` has stopped it. */
  some(visit: (partition: P) => boolean): boolean {
    return this.fetch(EVERYTHING, (tuple) => visit(this.partitionOf(tuple)));
  }

  partitionOf(tuple: Tuple): P {
    return this.only ?? (tuple[this.column!] as P);
  }

  /** The partition that a request is for, if it names one. */
  partitionIn({ bounds }: Request): P | undefined {
    if (this.only) return this.only;
    for (let i = 0; i < bounds.length; i++) if (bounds[i].column === this.column) return bounds[i].value as P;
    return undefined;
  }

  fetch(request: Request, visit: Visit): boolean {
    const partition = this.partitionIn(request);
    if (partition) return visit(partition.tuple);
    for (const tuple of this.table?.lookUp(request) ?? []) if (visit(tuple)) return true;
    return false;
  }

  drain(): void {}

  estimate(request: Request): number {
    return this.partitionIn(request) ? 0 : (this.table?.count(request) ?? 0);
  }

  sorts(): number {
    return 0;
  }
}

/** The sets of parameters of a shared query or view, with none open yet. */
export function parameterSets(): Parameters<ParameterSet> {
  return new Parameters(PARAMETERS, [PARAMETERS], true);
}
