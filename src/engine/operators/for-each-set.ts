import { list, placeholder } from "../../dag/build";
import type { Term } from "../../dag/term";
import { toElement } from "../../query/match/index-key";
import type { Trail } from "../../query/match/lookup";
import { type Comparison, PARAMETERS } from "../../query/plan/logical";
import { Constraints } from "../constraints";
import type { Flow } from "../flow";
import { type Emit, type Operator, type Request, Unary, type Visit, withoutSet } from "../operator";
import type { Parameters, ParameterSet } from "../parameters";
import { placementsIn, SetIndex } from "../set-index";
import type { Tuple } from "../tuple";

const ABSENT = placeholder("no value");

/**
 * Each tuple of an input that reads no `$name`, once for each set of parameters. It stands below the first operator that
 * does read one. `comparisons` are what that operator requires, by which a changed tuple finds the sets that it concerns.
 */
export class ForEachSet extends Unary {
  private readonly sets: Parameters<ParameterSet>;
  private readonly index: SetIndex;
  private readonly columns: readonly number[];

  constructor(
    input: Operator,
    private readonly flow: Flow,
    comparisons: readonly Comparison[],
  ) {
    super(input);
    this.sets = flow.sets!;
    this.columns = [...new Set(comparisons.flatMap(({ column, lookup }) => lookup?.columns ?? column))];
    const routes = new Map(this.columns.map((column, i) => [column, toElement(i)]));
    const trailsFor = (columns: readonly number[]): Trail[] => columns.map((column) => [this.columns.indexOf(column)]);
    const constraints = new Constraints(comparisons, [], flow);
    this.index = new SetIndex(this.sets, ({ values }) =>
      placementsIn([{ routes }], trailsFor, false, constraints.own(values)),
    );
  }

  fetch(request: Request, visit: Visit): boolean {
    const set = this.sets.partitionIn(request);
    return this.input.fetch(withoutSet(request), (tuple) =>
      set ? visit(tuple.with(PARAMETERS, set)) : this.copy(tuple, visit),
    );
  }

  drain(emit: Emit): void {
    this.input.drain((tuple, sign) => this.copy(tuple, (own) => (emit(own, sign), false)));
  }

  override estimate(request: Request): number {
    const sets = this.sets.partitionIn(request) || this.columns.length > 0 ? 1 : this.sets.size;
    return sets * this.input.estimate(withoutSet(request));
  }

  override sorts(request: Request): number {
    return this.input.sorts(withoutSet(request));
  }

  private copy(tuple: Tuple, visit: Visit): boolean {
    const sets = this.index.concerned(
      list(this.columns.map((column) => (tuple[column] as Term | undefined) ?? ABSENT)),
    );
    this.flow.runtime.meter.tick(sets.length);
    return sets.some((set) => visit(tuple.with(PARAMETERS, set)));
  }
}
