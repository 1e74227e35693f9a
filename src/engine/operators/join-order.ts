import {
  type Comparison,
  type CompiledExpression,
  type Condition,
  type Equality,
  type JoinNode,
  PARAMETERS,
} from "../../query/plan/logical";

/** A link, seen from the input that is joined next: its column `to` must agree with the known column `from`. */
interface JoinKey {
  readonly from: number;
  readonly to: number;
  readonly equality: Equality | undefined;
}

/** Joining one more input, after some others. */
export class JoinStep {
  /** The links between this input and those that have been joined. */
  readonly checks: JoinKey[] = [];
  /** One of the checks for each column, to look the input up by. */
  readonly probes: readonly JoinKey[];
  readonly comparisons: readonly Comparison[];
  /** The conditions that become decidable with this input. */
  readonly conditions: readonly Condition[];
  /** Whether its tuples count against the step budget. Those of the input that a join starts from do not. */
  readonly counts: boolean;
  /** Whether what is known narrows the input. If not, joining it is a cross product. */
  readonly isConnected: boolean;
  private following: Stage | undefined;

  constructor(
    private readonly stage: Stage,
    readonly input: number,
  ) {
    const { node, known } = stage;
    const own = new Set(stage.columns[input]);
    const isRows = (other: number): boolean => other < node.inputs.length && node.inputs[other].op !== "parameters";
    this.counts = input < node.inputs.length && stage.done.some(isRows);
    // Inputs that read the same outer values, or the `$names`, have the column of that partition in common.
    for (const column of new Set([stage.partition ?? PARAMETERS, PARAMETERS]))
      if (known.has(column) && own.has(column)) this.checks.push({ from: column, to: column, equality: undefined });
    for (const { a, b, equality } of node.links) {
      if (known.has(a) && own.has(b)) this.checks.push({ from: a, to: b, equality });
      else if (known.has(b) && own.has(a)) this.checks.push({ from: b, to: a, equality });
    }
    this.probes = this.checks.filter(({ to }, i) => this.checks.findIndex((other) => other.to === to) === i);
    const isKnown = (column: number): boolean => known.has(column);
    const readBy = ({ used, parameterized }: CompiledExpression): number[] =>
      parameterized && stage.columns.length > node.inputs.length ? [...used, PARAMETERS] : [...used];
    this.comparisons = node.comparisons.filter(
      ({ column, operand }) => own.has(column) && readBy(operand).every(isKnown),
    );
    this.conditions = node.conditions.filter((condition) => {
      const decided = stage.done.length > 0 && readBy(condition).every(isKnown);
      return !decided && readBy(condition).every((column) => known.has(column) || own.has(column));
    });
    this.isConnected =
      this.probes.some(({ to }) => to !== PARAMETERS) || this.comparisons.some(({ operand }) => operand.used.size > 0);
  }

  get next(): Stage {
    const { node, columns, partition, done } = this.stage;
    return (this.following ??= new Stage(node, columns, partition, [...done, this.input]));
  }
}

/**
 * A point in a join, at which some inputs have been joined. A join takes its inputs in whatever order is cheapest for
 * the row in hand, and the stages of each order are worked out when it is first taken.
 */
export class Stage {
  /** The columns that have their values. */
  readonly known: ReadonlySet<number>;
  /** One step for each input that has not been joined yet. */
  readonly steps: readonly JoinStep[];
  /** The steps to choose from: those that are no cross product, or all of them if each is one. */
  readonly choices: readonly JoinStep[];

  constructor(
    readonly node: JoinNode,
    /** The columns of each input. If the join reads a `$name` in a live query, the sets of parameters are one more input. */
    readonly columns: readonly (readonly number[])[],
    readonly partition: number | undefined,
    readonly done: readonly number[] = [],
  ) {
    this.known = new Set(done.flatMap((input) => columns[input]));
    this.steps = [...columns.keys()].filter((input) => !done.includes(input)).map((input) => new JoinStep(this, input));
    const connected = this.steps.filter((step) => step.isConnected);
    this.choices = connected.length > 0 ? connected : this.steps;
  }

  /** The step for the input that has a column, unless that has been joined. */
  stepFor(column: number): JoinStep | undefined {
    return this.known.has(column) ? undefined : this.steps.find(({ input }) => this.columns[input].includes(column));
  }
}
