import { list } from "../../dag/build";
import { equal } from "../../dag/equality";
import { LIST } from "../../dag/label";
import type { Term } from "../../dag/term";
import { equalValues } from "../../dag/value/value";
import { alternativesOf, toElement } from "../../query/match/index-key";
import { trailsTo } from "../../query/match/lookup";
import { NONE } from "../../query/match/pattern";
import { EQUALS } from "../../query/plan/equality";
import { type FactsNode, PARAMETERS, type View } from "../../query/plan/logical";
import { ValueSet } from "../../query/values/value-set";
import { joinedBounds } from "../constraints";
import { FEW_SETS, MAX_NARROWER_DEMANDS, VIEW_BY_CONSTANTS, VIEW_BY_JOIN } from "../costs";
import { sortedRows } from "../facts/order";
import { type Relation, SHOWN } from "../facts/relation";
import type { FactReader, Flow, ViewState } from "../flow";
import { type Bound, Changes, type Emit, EVERYTHING, type Request, type Visit } from "../operator";
import type { ParameterSet } from "../parameters";
import { fetchSetBySet, placementsIn, SetIndex } from "../set-index";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { Copies, type Tuple } from "../tuple";
import { Demands, valuesAt } from "./demands";
import { FactSource, type Known } from "./fact-source";
import { hasParameterKey, parameterKey } from "./parameter-key";
import { wholeViewSize } from "./view-size";

/** Stands for the `parameterKey` among the columns that a set of parameters puts bounds on. */
const KEY = NONE;

/** The facts of a view. It has them computed when they are first asked for, and only for the values that are known. */
export class ViewSource extends FactSource implements FactReader {
  private readonly demands = new Demands(this.flow, this);
  private readonly setIndex: SetIndex | undefined;
  /** The sets for which the view has not been computed by their own values alone. */
  private readonly undemanded = new Set<ParameterSet>();
  private readonly hasKey: boolean;
  /** Whether its consumer only counts all the facts. It then gives one tuple, with their number as `Copies`. */
  private readonly counts: boolean;
  private requests = 0;
  /** The facts that it has heard of, as tuples of their arguments. */
  private news: Changes | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    node: FactsNode,
    flow: Flow,
    columns: readonly number[],
    private readonly view: View,
  ) {
    super(node, flow, columns);
    this.hasKey = hasParameterKey(view, flow.runtime);
    this.counts = columns.includes(node.round);
    flow.onReset(() => (this.requests = 0));
    if (!columns.includes(PARAMETERS)) return;
    const alternatives = alternativesOf(node.source).map(({ routes }) => ({
      routes: new Map([...routes, ...[...node.args, KEY].map((column, i) => [column, toElement(i)] as const)]),
    }));
    this.setIndex = new SetIndex(flow.sets!, (set) => {
      const bounds = this.constraints.own(set.values);
      if (this.hasKey) bounds?.push({ column: KEY, operator: "==", value: this.keyOf(set)!, equality: EQUALS });
      return placementsIn(alternatives, (columns) => trailsTo(columns, node.source), node.source.laws.any, bounds);
    });
    flow.sets!.onOpen((set) => this.undemanded.add(set));
    flow.sets!.onClose((set) => {
      this.undemanded.delete(set);
      this.demands.releaseAll(set);
    });
  }

  /** Whether each of its tuples belongs to one set of parameters. */
  get belongsToSets(): boolean {
    return this.setIndex !== undefined;
  }

  /** Whether it hears of all its facts, whatever a join has asked it for. */
  get hearsAll(): boolean {
    const bounds = this.setIndex ? undefined : this.constraints.common;
    return !!bounds && this.demands.holds(this.known(bounds, undefined));
  }

  fetch(request: Request, visit: Visit): boolean {
    const set = this.setIn(request);
    if (this.setIndex && !set) return this.fetchForAll(request, visit);
    const bounds = this.boundsFor(set, request);
    if (!bounds) return false;
    return this.demandsFor(bounds, set).some((known) => {
      const state = this.demands.covering(known) ?? this.newState(known, set);
      this.demands.add(state, known, set);
      const { facts } = state;
      if (this.counts) return facts.shown > 0 && visit(this.copies(facts.shown));
      const found = facts.lookUp(known.positions, known.values, SHOWN);
      const rows = request.order ? sortedRows(found, facts) : found;
      for (let i = 0; i < rows.length; i++) if (this.read(facts, rows[i], set, visit)) return true;
      return false;
    });
  }

  drain(emit: Emit): void {
    if (this.failure) throw this.failure.error;
    const { news } = this;
    this.news = undefined;
    if (!news) return;
    if (this.counts) {
      const change = news.added.length - news.removed.length;
      return change === 0 ? undefined : emit(this.copies(Math.abs(change)), change > 0 ? 1 : -1);
    }

    for (const [facts, sign] of [
      [news.removed, -1],
      [news.added, 1],
    ] as const) {
      const visit: Visit = (tuple) => (emit(tuple, sign), false);
      // A fact may have been asked for from both ends, and then it has been heard of twice.
      const seen = this.demands.overlaps ? this.factSet() : undefined;
      for (const values of facts) {
        if (seen?.get(values)) continue;
        seen?.add({ tuple: values });
        this.route(values as Term[], visit);
      }
    }
  }

  estimate(request: Request): number {
    if (this.counts) return 1;
    const set = this.setIn(request);
    if (this.setIndex && !set) return VIEW_BY_JOIN * (request.bounds.length > 0 ? 1 : this.flow.sets!.size);
    const bounds = this.boundsFor(set, request);
    if (!bounds) return 0;
    const known = this.known(bounds, this.keyOf(set));
    const state = this.demands.covering(known);
    if (state) return state.facts.count(known.positions, known.values);
    const list = this.listIn(bounds);
    if (list) return VIEW_BY_JOIN * (list.value as Term).arity;
    if (this.narrowingBy(known).length === 0)
      return wholeViewSize(this.view, this.flow.runtime, this.flow.parametersOf(set));
    return known.positions.length > this.fixed(set).length + +this.hasKey ? VIEW_BY_JOIN : VIEW_BY_CONSTANTS;
  }

  /** Its own order is quicker to sort by, on ids. But it reads all its facts for that, so a live limit had better keep them. */
  sorts(request: Request): number {
    const { args } = this.node;
    const { keys, wanted } = request.order!;
    const own = args.every((column, i) => keys[i]?.column === column && keys[i].byText && !keys[i].descending);
    return own && wanted === Infinity && !this.listIn(this.boundsFor(this.setIn(request), request) ?? [])
      ? args.length
      : 0;
  }

  /**
   * Stops following the facts that were computed for this value of a column, which no row can be joined with any more:
   * in one set of parameters, or with undefined in any.
   */
  release(bound: Bound, within: ParameterSet | undefined): void {
    const position = this.positions.get(bound.column)!;
    for (const set of within ? [within] : this.demands.holders) {
      const known = this.known(this.boundsFor(set, { bounds: [bound] }) ?? [bound], this.keyOf(set));
      if (!equalValues(valuesAt([position], known)[0], bound.value as Term)) continue;
      if (this.demands.release(known, position, set) && set) this.undemanded.add(set);
    }
  }

  hear(values: readonly Term[], sign: 1 | -1): void {
    (this.news ??= new Changes()).add(values as Tuple, sign);
    this.flow.wake();
  }

  fail(error: unknown): void {
    this.failure = { error };
    this.flow.wake();
  }

  private setIn(request: Request): ParameterSet | undefined {
    return this.setIndex && this.flow.sets!.partitionIn(request);
  }

  private keyOf(set: ParameterSet | undefined): Term | undefined {
    return this.hasKey ? parameterKey(this.view, set!.values) : undefined;
  }

  /** All that is known of the columns, or undefined if its guard can never hold. */
  private boundsFor(set: ParameterSet | undefined, { bounds }: Request): readonly Bound[] | undefined {
    const own = this.constraints.for(this.flow.parametersOf(set));
    return own && joinedBounds(own, bounds);
  }

  /** What to have the view computed for: the known values, or those with each element of a list that narrows it. */
  private demandsFor(bounds: readonly Bound[], set: ParameterSet | undefined): Known[] {
    const key = this.keyOf(set);
    const list = this.listIn(bounds);
    if (!list) return [this.known(bounds, key)];
    const values = new ValueSet((list.value as Term).childArray()).distinct();
    return values.map((value) => this.known([...bounds, { ...list, operator: "==", value }], key));
  }

  /** An `in` that narrows the view, if nothing else does. */
  private listIn(bounds: readonly Bound[]): Bound | undefined {
    const list = bounds.find(
      ({ operator, column, value }) =>
        operator === "in" &&
        this.positions.has(column) &&
        (value as Term).label.kind === LIST &&
        this.view.narrowing([this.positions.get(column)!]).length > 0,
    );
    return list && this.narrowingBy(this.known(bounds, undefined)).length === 0 ? list : undefined;
  }

  private narrowingBy({ positions }: Known): readonly number[] {
    return this.view.narrowing(positions.at(-1) === this.view.arity ? positions.slice(0, -1) : positions);
  }

  /** The arguments that its constants and `$names` narrow the view by. */
  private fixed(set: ParameterSet | undefined): readonly number[] {
    return this.narrowingBy(this.known(this.boundsFor(set, EVERYTHING) ?? [], undefined));
  }

  private newState(known: Known, set: ParameterSet | undefined): ViewState {
    const [fixed, bound] = [this.fixed(set), this.narrowingBy(known)];
    const isWider = (): boolean => !fixed.every((position) => bound.includes(position));
    const useFixed = fixed.length > 0 && (++this.requests > MAX_NARROWER_DEMANDS || isWider());
    return this.flow.runtime.view(this.view, useFixed ? fixed : bound);
  }

  /**
   * The tuples of all sets of parameters, as a change in another input of a join asks for. A few sets are asked one by
   * one. For more, the view is computed for each set's own values, and each fact that fits the request leads to its sets.
   */
  private fetchForAll(request: Request, visit: Visit): boolean {
    const sets = this.flow.sets!;
    const { common } = this.constraints;
    if (!common) return false;
    if (sets.size <= FEW_SETS || !this.demandForAll()) return fetchSetBySet(this, sets, request, visit);
    const known = this.known(joinedBounds(common, request.bounds), undefined);
    const seen = this.factSet();
    return this.demands.relations.some((facts) =>
      facts.lookUp(known.positions, known.values, SHOWN).some((row) => {
        const values = facts.values(row);
        this.flow.runtime.meter.tick(1);
        return !seen.get(values) && this.route(seen.add({ tuple: values }).tuple as Term[], visit);
      }),
    );
  }

  /** Has the view computed for each set's own values. False if that could be endless, since those do not narrow it. */
  private demandForAll(): boolean {
    for (const set of this.undemanded) {
      const bounds = this.boundsFor(set, EVERYTHING);
      for (const known of bounds ? this.demandsFor(bounds, set) : []) {
        const bound = this.narrowingBy(known);
        if (bound.length === 0 && this.view.recursive) return false;
        this.demands.add(this.demands.covering(known) ?? this.flow.runtime.view(this.view, bound), known, set);
      }
      this.undemanded.delete(set);
    }
    return true;
  }

  /** Visits the tuples for a fact, in each set of parameters that it concerns. */
  private route(values: readonly Term[], visit: Visit): boolean {
    const { args } = this.node;
    const concerned = this.setIndex?.concerned(list([...values])) ?? [undefined];
    return concerned.some((set) => {
      if (this.hasKey && !equal(this.keyOf(set)!, values[args.length])) return false;
      const tuple = this.blank(set);
      for (let i = 0; i < args.length; i++) tuple[args[i]] = values[i];
      return this.match(tuple, visit);
    });
  }

  private read(facts: Relation, row: number, set: ParameterSet | undefined, visit: Visit): boolean {
    const { args } = this.node;
    const tuple = this.blank(set);
    for (let i = 0; i < args.length; i++) tuple[args[i]] = facts.value(row, i);
    return this.match(tuple, visit);
  }

  /** An empty set for facts, as arrays of their arguments. */
  private factSet(): TupleMap<TupleItem> {
    return new TupleMap([...Array(this.view.arity + +this.hasKey).keys()]);
  }

  private copies(facts: number): Tuple {
    return this.flow.blank().with(this.node.round, new Copies(facts));
  }
}
