import { Buckets } from "../../dag/buckets";
import { equal } from "../../dag/equality";
import { SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { plainSpelling } from "../../dag/value/spelling";
import { asTerm } from "../../dag/value/value";
import type { AggregateNode } from "../../query/plan/logical";
import type { Flow } from "../flow";
import { Changes, type Emit, type Operator, type Request, type Visit } from "../operator";
import type { Parameters, Partition } from "../parameters";
import { accumulatorOf, type InputShape, type RowAccumulator } from "../state/accumulators";
import { comparatorOf, copyColumns, hashTuple, sameTuple, type Tuple, weightOf } from "../tuple";

interface Group {
  /** The partition's columns and the group's. */
  readonly tuple: Tuple;
  readonly accumulators: readonly RowAccumulator[];
  rows: number;
  /** Its row, as it was last given out. */
  output: Tuple | undefined;
}

interface AggregateInput {
  readonly operator: Operator;
  readonly columns: readonly number[];
  /** The columns that hold `Copies`. */
  readonly copies: readonly number[];
}

const isNull = ({ label }: Term): boolean => label.kind === SYMBOL && label.name === "null";

/** One row for each group of the input's rows. It keeps each group's accumulators, and no rows but those that `list` needs. */
export class Aggregate implements Operator {
  private readonly partitions: Map<Partition, Buckets<Group>>;
  private readonly shape: InputShape;
  private readonly results: readonly number[];

  constructor(
    private readonly input: AggregateInput,
    private readonly flow: Flow,
    private readonly node: AggregateNode,
    private readonly parameters: Parameters,
  ) {
    this.partitions = parameters.states();
    this.shape = { incremental: flow.mode !== "once", columns: input.columns, compare: comparatorOf(node.order) };
    this.results = node.aggregates.map(({ column }) => column);
  }

  fetch(request: Request, visit: Visit): boolean {
    const partition = this.parameters.partitionIn(request)!;
    const groups = this.partitions.get(partition) ?? this.load(partition);
    return groups.items().some((group) => visit((group.output ??= this.rowOf(group))));
  }

  drain(emit: Emit): void {
    let touched: Map<Group, Buckets<Group>> | undefined;
    this.input.operator.drain((tuple, sign) => {
      const partition = this.parameters.partitionOf(tuple);
      const groups = this.partitions.get(partition);
      if (groups) (touched ??= new Map()).set(this.add(partition, groups, tuple, sign), groups);
    });
    if (!touched) return;
    const changes = new Changes();
    for (const [group, groups] of touched) {
      const before = group.output;
      // Without a group there is one row, even over nothing.
      const after = group.rows > 0 || this.node.group.length === 0 ? this.rowOf(group) : undefined;
      if (!after) groups.delete(hashTuple(group.tuple, this.node.group), group);
      if (before && after && sameTuple(before, after, this.results)) continue;
      if (before) changes.add(before, -1);
      if (after) changes.add((group.output = after), 1);
    }
    changes.replay(emit);
  }

  estimate(request: Request): number {
    if (this.node.group.length === 0) return 1;
    const partition = this.parameters.partitionIn(request);
    return (
      (partition && this.partitions.get(partition)?.size) ?? this.input.operator.estimate(partition?.request ?? request)
    );
  }

  sorts(): number {
    return 0;
  }

  private load(partition: Partition): Buckets<Group> {
    const groups = new Buckets<Group>();
    if (this.node.group.length === 0) this.groupFor(partition, groups, partition.tuple);
    this.input.operator.fetch(partition.request, (tuple) => (this.add(partition, groups, tuple, 1), false));
    if (this.flow.mode === "once") return groups;
    for (const group of groups.items()) group.output = this.rowOf(group);
    this.partitions.set(partition, groups);
    return groups;
  }

  private groupFor(partition: Partition, groups: Buckets<Group>, tuple: Tuple): Group {
    const { group: columns, aggregates, asSpelled } = this.node;
    const hash = hashTuple(tuple, columns);
    for (const group of groups.get(hash)) if (isInGroup(tuple, group.tuple, columns)) return group;
    const own = copyColumns(partition.tuple, this.flow.blank(), this.parameters.columns);
    for (const column of columns)
      own[column] = asSpelled || !tuple[column] ? tuple[column] : plainSpelling(tuple[column] as Term);
    const accumulators = aggregates.map((call) => accumulatorOf(call, this.shape, this.flow.runtime));
    return groups.add(hash, { tuple: own, accumulators, rows: 0, output: undefined });
  }

  private add(partition: Partition, groups: Buckets<Group>, tuple: Tuple, sign: number): Group {
    const group = this.groupFor(partition, groups, tuple);
    const rows = sign * weightOf(tuple, this.input.copies);
    const { aggregates } = this.node;
    this.flow.runtime.meter.tick(1);
    group.rows += rows;
    for (let i = 0; i < aggregates.length; i++) {
      const { argument } = aggregates[i];
      const value = argument === undefined ? undefined : (tuple[argument] as Term | undefined);
      if (argument === undefined || (value && !isNull(value))) group.accumulators[i].add(value!, rows, tuple);
    }
    return group;
  }

  private rowOf({ tuple, accumulators }: Group): Tuple {
    const row = tuple.slice();
    this.results.forEach((column, i) => {
      const result = (row[column] = asTerm(accumulators[i].result()));
      if (this.node.aggregates[i].aggregate.name === "list") this.flow.runtime.meter.tick(result!.arity);
    });
    return row;
  }
}

/** Groups are told apart by `equals`, and "no value" is a group too. */
function isInGroup(tuple: Tuple, group: Tuple, columns: readonly number[]): boolean {
  for (let i = 0; i < columns.length; i++) {
    const a = tuple[columns[i]] as Term | undefined;
    const b = group[columns[i]] as Term | undefined;
    if (a !== b && !(a && b && equal(a, b))) return false;
  }
  return true;
}
