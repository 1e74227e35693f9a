import type { Term } from "../../dag/term";
import { type MatchState, overBudget } from "../../query/match/state";
import type { JoinNode, SortKey } from "../../query/plan/logical";
import { FEW_JOINED } from "../costs";
import { type Flow, load } from "../flow";
import {
  type Bound,
  boundOf,
  Changes,
  type Emit,
  EVERYTHING,
  type Operator,
  type Request,
  type Visit,
} from "../operator";
import { setOf } from "../parameters";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { TupleTable } from "../state/tuple-table";
import { comparatorOf, copyColumns, sameCell, type Tuple } from "../tuple";
import { type JoinStep, Stage } from "./join-order";

export interface JoinInput {
  readonly operator: Operator;
  readonly columns: readonly number[];
  /** The column of its places, if it has one. No two of its tuples have the same place. */
  readonly place: number | undefined;
  /** If it is a source with just one tuple for each partition, the column of those. */
  readonly partitions: number | undefined;
  /** Is told of each tuple that has gone from it, once the join has dealt with that. */
  readonly onRemoved: ((tuple: Tuple) => void) | undefined;
}

/**
 * An input's changes in the present commit. Its rows before the commit are its present rows, without those that were
 * added, and with those that were removed.
 */
class InputChanges {
  private addedSet: TupleMap<TupleItem> | undefined;
  private removedTable: TupleTable | undefined;

  constructor(
    readonly changes: Changes,
    private readonly columns: readonly number[],
  ) {}

  isAdded(tuple: Tuple): boolean {
    if (!this.addedSet) {
      this.addedSet = new TupleMap(this.columns);
      for (const added of this.changes.added) this.addedSet.add({ tuple: added });
    }
    return this.addedSet.get(tuple) !== undefined;
  }

  get removed(): TupleTable {
    if (!this.removedTable) {
      this.removedTable = new TupleTable(this.columns);
      for (const tuple of this.changes.removed) this.removedTable.add(tuple);
    }
    return this.removedTable;
  }
}

/** One search for combinations. */
interface Search {
  /** The combination so far. */
  readonly row: Tuple;
  /** The bounds of the request that the join's consumer has made. */
  readonly bounds: readonly Bound[];
  visit: Visit;
  /** In a drain: the changes of each input, the input whose change is being joined, and whether that has come or gone. */
  readonly changed: readonly (InputChanges | undefined)[] | undefined;
  origin: number;
  sign: 1 | -1;
}

/**
 * The combinations of one tuple from each input that pass the links and conditions. It keeps nothing: a change of one
 * input looks its partners up in the others. For each partial combination it goes on with the input that has the fewest
 * rows for it, so the written order does not matter, and a triangle around a hub does not enumerate the hub's paths.
 */
export class Join implements Operator {
  private readonly start: Stage;
  private readonly state: MatchState;
  /** The combinations tried in this fetch or drain. */
  private spent = 0;

  constructor(
    private readonly inputs: readonly JoinInput[],
    private readonly flow: Flow,
    node: JoinNode,
    partition: number | undefined,
  ) {
    this.start = new Stage(
      node,
      inputs.map(({ columns }) => columns),
      partition,
    );
    this.state = flow.state();
  }

  fetch(request: Request, visit: Visit): boolean {
    this.spent = 0;
    const search = this.search(request.bounds, visit);
    const stage = this.enter(search);
    if (!stage) return false;
    const { order } = request;
    if (!order) return this.extend(stage, search);
    const step = stage.stepFor(order.keys[0].column)!;
    const own = this.ownKeys(step, order.keys);
    const asked = this.requestFor(step, search);
    const later = order.keys.slice(own.length);
    const next = (): boolean =>
      later.length > 0 ? this.extendInOrder(step.next, search, later) : this.extend(step.next, search);
    const { operator } = this.inputs[step.input];
    return (
      !!asked &&
      operator.fetch(
        { ...asked, order: { ...order, keys: own } },
        (tuple) => this.accept(step, search, tuple) && next(),
      )
    );
  }

  drain(emit: Emit): void {
    let changed: (InputChanges | undefined)[] | undefined;
    for (let i = 0; i < this.inputs.length; i++) {
      const changes = Changes.of(this.inputs[i].operator);
      if (changes) (changed ??= [])[i] = new InputChanges(changes, this.inputs[i].columns);
    }
    if (!changed) return;
    this.spent = 0;
    const search: Search = this.search(EVERYTHING.bounds, (tuple) => (emit(tuple, search.sign), false), changed);
    for (const sign of [-1, 1] as const) {
      for (const step of this.start.steps) {
        const changes = changed[step.input]?.changes;
        search.origin = step.input;
        search.sign = sign;
        for (const tuple of (sign > 0 ? changes?.added : changes?.removed) ?? []) {
          if (this.accept(step, search, tuple)) this.extend(step.next, search);
        }
      }
    }
    this.inputs.forEach(({ onRemoved }, i) => onRemoved && changed![i]?.changes.removed.forEach(onRemoved));
  }

  estimate(request: Request): number {
    const search = this.search(request.bounds, () => false);
    const stage = this.enter(search);
    return stage?.steps.length ? Math.min(...stage.choices.map((step) => this.cost(step, search))) : 1;
  }

  /** It starts from the input that has the first key, unless starting from another and sorting is clearly cheaper. */
  sorts(request: Request): number {
    const { keys, wanted } = request.order!;
    const search = this.search(request.bounds, () => false);
    const stage = this.enter(search);
    const step = stage?.stepFor(keys[0].column);
    const asked = step && this.requestFor(step, search);
    if (!stage || !asked) return 0;
    const { operator, place } = this.inputs[step.input];
    const rows = operator.estimate(asked);
    if (rows > FEW_JOINED) {
      const fewest = Math.min(...stage.choices.map((each) => this.cost(each, search)));
      if (rows === Infinity || Math.min(rows, (wanted * rows) / Math.max(1, fewest)) > 2 * fewest + FEW_JOINED)
        return 0;
    }
    const own = this.ownKeys(step, keys);
    const sorted = operator.sorts({ ...asked, order: { ...request.order!, keys: own } });
    if (wanted === Infinity || sorted < own.length || own.at(-1)!.column !== place) return sorted;
    const foreign = keys.findIndex(({ column }) => !this.inputs.some(({ columns }) => columns.includes(column)));
    return foreign < 0 ? keys.length : foreign;
  }

  private search(bounds: readonly Bound[], visit: Visit, changed?: Search["changed"]): Search {
    return { row: this.flow.blank(), bounds, visit, changed, origin: -1, sign: 1 };
  }

  /**
   * The stage to start at. If the request names a partition, its outer values or parameters are joined first. Gives
   * undefined if they already fail a condition.
   */
  private enter(search: Search): Stage | undefined {
    let stage = this.start;
    for (const { column } of search.bounds) {
      const step = stage.steps.find(({ input }) => this.inputs[input].partitions === column);
      if (!step) continue;
      const { operator } = this.inputs[step.input];
      if (!operator.fetch({ bounds: search.bounds }, (tuple) => this.accept(step, search, tuple))) return undefined;
      stage = step.next;
    }
    return stage;
  }

  /** The leading keys that are columns of a step's input. */
  private ownKeys({ input }: JoinStep, keys: readonly SortKey[]): readonly SortKey[] {
    const other = keys.findIndex(({ column }) => !this.inputs[input].columns.includes(column));
    return other < 0 ? keys : keys.slice(0, other);
  }

  /** What to ask a step's input for, or undefined if a value that it must agree with is missing. */
  private requestFor({ probes, comparisons, input }: JoinStep, { row, bounds: outer }: Search): Request | undefined {
    const bounds: Bound[] = [];
    for (let i = 0; i < probes.length; i++) {
      const value = row[probes[i].from];
      if (value === undefined) return undefined;
      bounds.push({ column: probes[i].to, operator: "==", value, equality: probes[i].equality });
    }
    for (let i = 0; i < comparisons.length; i++) {
      const bound = boundOf(comparisons[i], load(this.state, row));
      if (!bound) return undefined;
      bounds.push(bound);
    }
    for (const bound of outer) if (this.inputs[input].columns.includes(bound.column)) bounds.push(bound);
    return { bounds };
  }

  private cost(step: JoinStep, search: Search): number {
    const request = this.requestFor(step, search);
    return request ? this.inputs[step.input].operator.estimate(request) : 0;
  }

  /** Puts a tuple into the combination, if it agrees with it. */
  private accept(step: JoinStep, { row, sign }: Search, tuple: Tuple): boolean {
    const { flow } = this;
    const { runtime } = flow;
    if (this.inputs[step.input].partitions === undefined) runtime.meter.tick(1);
    if (step.counts) {
      if (++this.spent > runtime.budget + runtime.allowance) throw overBudget("This join", runtime.budget);
      if (flow.mode === "live") (setOf(tuple) ?? setOf(row) ?? flow).tally.add(sign, runtime.turn);
    }
    const { checks, conditions } = step;
    for (let i = 0; i < checks.length; i++) {
      const { from, to, equality } = checks[i];
      const a = row[from];
      const b = tuple[to];
      if (a === undefined || b === undefined) return false;
      if (a !== b && !(equality ? equality.same(a as Term, b as Term) : sameCell(a, b))) return false;
    }
    copyColumns(tuple, row, this.inputs[step.input].columns);
    for (let i = 0; i < conditions.length; i++) if (!conditions[i].holds(load(this.state, row))) return false;
    return true;
  }

  /** Visits the combinations that complete the one in hand. */
  private extend({ choices }: Stage, search: Search): boolean {
    if (choices.length === 0) return search.visit(search.row.slice());
    let step = choices[0];
    if (choices.length > 1) {
      let least = Infinity;
      for (let i = 0; i < choices.length && least > 1; i++) {
        const cost = this.cost(choices[i], search);
        if (cost < least) {
          step = choices[i];
          least = cost;
        }
      }
    }
    const request = this.requestFor(step, search);
    if (!request) return false;
    const { operator } = this.inputs[step.input];
    const visit: Visit = (tuple) => this.accept(step, search, tuple) && this.extend(step.next, search);
    const own = search.changed?.[step.input];
    if (!own) return operator.fetch(request, visit);
    // Each combination is found from its first changed input, so the inputs before that one give only what has stayed.
    // The later ones give their rows as they are now, or for a combination that has gone, as they were.
    const later = step.input > search.origin;
    if (later && search.sign > 0) return operator.fetch(request, visit);
    operator.fetch(request, (tuple) => !own.isAdded(tuple) && visit(tuple));
    if (later) for (const tuple of own.removed.lookUp(request)) visit(tuple);
    return false;
  }

  /** Like `extend`, but in the order of `keys`, so that a limit can stop it before it has found them all. */
  private extendInOrder(stage: Stage, search: Search, keys: readonly SortKey[]): boolean {
    const step = stage.stepFor(keys[0].column);
    const own = step ? this.ownKeys(step, keys) : [];
    const found: Tuple[] = [];
    const collect: Visit = (tuple) => (found.push(tuple), false);
    const isNext = step && own.length < keys.length && own.at(-1)!.column === this.inputs[step.input].place;
    if (
      !isNext ||
      this.cost(step, search) > 2 * Math.min(...stage.choices.map((each) => this.cost(each, search))) + 8
    ) {
      this.extend(stage, { ...search, visit: collect });
      return found.sort(comparatorOf(keys)).some(search.visit);
    }
    const request = this.requestFor(step, search);
    if (request) this.inputs[step.input].operator.fetch(request, collect);
    const later = keys.slice(own.length);
    return found
      .sort(comparatorOf(own))
      .some((tuple) => this.accept(step, search, tuple) && this.extendInOrder(step.next, search, later));
  }
}
