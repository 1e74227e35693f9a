import type { Flow } from "./flow";
import { EVERYTHING, type Operator, type Request, type Visit } from "./operator";
import { TupleTable } from "./state/tuple-table";
import { copyColumns, type Token, type Tuple } from "./tuple";

let serials = 0;

/**
 * One run of an inner query, for one set of outer values. Every tuple of that run holds its partition in a column, and
 * operators keep separate state for each partition.
 */
export class Partition implements Token {
  readonly hash = (serials = (serials + 1) & 0x3fffffff);
  /** The request for all of its rows. */
  readonly request: Request;

  /** `tuple` has the outer values. The whole query is a partition too, which needs no column. */
  constructor(
    readonly tuple: Tuple,
    column: number | undefined,
  ) {
    this.request =
      column === undefined ? EVERYTHING : { bounds: [{ column, operator: "==", value: this, equality: undefined }] };
    if (column !== undefined) tuple[column] = this;
  }

  isSame(other: Token): boolean {
    return this === other;
  }
}

/**
 * The source that gives an inner query its outer values: it has one tuple for each partition. The other sources are
 * joined with it. So one plan serves all outer values, and a change in a source finds the partitions that it concerns
 * as in any join.
 */
export class Parameters implements Operator {
  private readonly table: TupleTable;
  private readonly openers: ((partition: Partition) => void)[] = [];
  private readonly closers: ((partition: Partition) => void)[] = [];
  /** Without a column there is just one partition. */
  private only: Partition | undefined;

  constructor(
    private readonly flow: Flow,
    readonly column: number | undefined,
    readonly columns: readonly number[],
  ) {
    this.table = new TupleTable(columns);
  }

  /** Starts a partition for the outer values in `outer`. Its rows are not pushed: the caller fetches them. */
  open(outer: Tuple): Partition {
    const partition = new Partition(copyColumns(outer, this.flow.blank(), this.columns), this.column);
    if (this.column === undefined) this.only = partition;
    else if (this.flow.incremental) this.table.add(partition.tuple);
    for (const opener of this.openers) opener(partition);
    return partition;
  }

  close(partition: Partition): void {
    if (this.flow.incremental) this.table.delete(partition.tuple);
    for (const closer of this.closers) closer(partition);
  }

  onOpen(opener: (partition: Partition) => void): void {
    this.openers.push(opener);
  }

  onClose(closer: (partition: Partition) => void): void {
    this.closers.push(closer);
  }

  /** A map for an operator's state, from which a partition is deleted when it is closed. */
  states<T>(dispose?: (state: T) => void): Map<Partition, T> {
    const states = new Map<Partition, T>();
    this.onClose((partition) => {
      if (dispose && states.has(partition)) dispose(states.get(partition)!);
      states.delete(partition);
    });
    return states;
  }

  partitionOf(tuple: Tuple): Partition {
    return this.only ?? (tuple[this.column!] as Partition);
  }

  /** The partition that a request is for, if it names one. */
  partitionIn({ bounds }: Request): Partition | undefined {
    return this.only ?? (bounds.find(({ column }) => column === this.column)?.value as Partition | undefined);
  }

  fetch(request: Request, visit: Visit): boolean {
    const partition = this.partitionIn(request);
    if (partition) return visit(partition.tuple);
    for (const tuple of this.table.lookUp(request)) if (visit(tuple)) return true;
    return false;
  }

  drain(): void {}

  estimate(request: Request): number {
    return this.partitionIn(request) ? 0 : this.table.count(request);
  }

  sorts(): number {
    return 0;
  }
}
