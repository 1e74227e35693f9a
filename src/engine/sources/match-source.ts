import type { Term } from "../../dag/term";
import { indexingOf } from "../../query/match/index-key";
import { NONE } from "../../query/match/pattern";
import type { Source } from "../../query/match/source";
import type { ParameterValues } from "../../query/match/state";
import type { MatchNode } from "../../query/plan/logical";
import { Cursor } from "../../table/cursor";
import type { IndexEntry, NodeIndex } from "../../table/node-index";
import { PathNode, Place } from "../../table/place";
import {
  AccessChooser,
  type AlongIndex,
  type Choice,
  directChoice,
  type Estimate,
  sortedByScan,
  testedConstants,
} from "../access/access-choice";
import { candidatesOf } from "../access/access-path";
import { Candidates } from "../access/candidates";
import { countPlaces } from "../access/multiplicity";
import { hasParts, isSmallestConstant } from "../access/required-constants";
import { Scan } from "../access/scan";
import { joinedBounds } from "../constraints";
import { A_LOOKUP, FEW_NODES } from "../costs";
import type { Flow } from "../flow";
import { type Bound, type Ordering, type Request, type Visit, withoutSet } from "../operator";
import type { ParameterSet } from "../parameters";
import { fetchSetBySet } from "../set-index";
import { comparatorOf, Copies, type Detail, type Tuple } from "../tuple";
import { type StoreAccess, StoreSource } from "./store-source";

const ONE_COPY = new Copies(1);
const NOTHING: Estimate = { rows: 0, sorted: 0 };

/** The matches of a pattern anywhere in the store. */
export class MatchSource extends StoreSource {
  private indexes: Set<NodeIndex> | undefined;
  /** A consumer asks for an estimate and then fetches. While the store cannot change, both get the same choice. */
  private recent: { readonly bounds: readonly Bound[]; readonly order?: Ordering; readonly choice: Choice } | undefined;

  /** With `counted`, a tuple has `Copies` for its place. */
  constructor(
    node: MatchNode,
    flow: Flow,
    columns: readonly number[],
    store: StoreAccess,
    private readonly counted: boolean,
  ) {
    super(node, flow, columns, store, true);
    flow.onReset(() => (this.recent = undefined));
  }

  /** How it would be read, or undefined if its guard can never hold. */
  choose(request: Request): Choice | undefined {
    return this.weigh(request, this.flow.runtime.parameters, AccessChooser.choose);
  }

  fetch(request: Request, visit: Visit): boolean {
    const set = this.setIn(request);
    if (this.setIndex && !set) return this.fetchForAll(request, visit);
    const parameters = (this.state.parameters = this.flow.parametersOf(set));
    const choice = this.weigh(request, parameters, AccessChooser.choose);
    if (!choice) return false;
    const source = choice.index || this.source.globParameter !== undefined ? this.given(parameters) : this.source;
    const { order } = request;
    if (!order || choice.sorted >= order.keys.length) return this.read(choice, source, set, visit);
    // `sorts` has counted on an index that turned out to be too large, or of too little use.
    const tuples: Tuple[] = [];
    this.read(choice, source, set, (tuple) => (tuples.push(tuple), false));
    this.state.meter.tick(tuples.length);
    return tuples.sort(comparatorOf(order.keys)).some(visit);
  }

  estimate(request: Request): number {
    const set = this.setIn(request);
    if (this.setIndex && !set) return Math.min(this.estimateForAll(request), A_LOOKUP * this.flow.sets!.size);
    const unordered = request.order ? { bounds: request.bounds } : request;
    return (this.weigh(unordered, this.flow.parametersOf(set), AccessChooser.estimate) ?? NOTHING).rows;
  }

  sorts(request: Request): number {
    const { keys, resumable } = request.order!;
    const isRange = ({ operator }: Pick<Bound, "operator">): boolean => operator[0] === "<" || operator[0] === ">";
    // Only a range could lead it away from the order of places.
    if (
      keys[0].column === this.node.place &&
      !resumable &&
      !this.node.comparisons.some(isRange) &&
      !request.bounds.some(isRange)
    )
      return 1;
    return (this.weigh(request, this.flow.parametersOf(this.setIn(request)), AccessChooser.estimate) ?? NOTHING).sorted;
  }

  /** Visits the tuples at one node. */
  changedAt(cursor: Cursor, set: ParameterSet | undefined, visit: Visit): boolean {
    return this.visitAll(this.matchesAt(cursor.term, cursor, set), cursor, set, visit);
  }

  private weigh<T extends Estimate>(
    request: Request,
    parameters: ParameterValues,
    weigh: (source: Source, place: number, store: StoreAccess, request: Request) => T,
  ): T | Choice | undefined {
    const { source, store } = this;
    const { place } = this.node;
    const own = this.constraints.for(parameters);
    if (!own) return undefined;
    const { order } = request;
    const bounds = joinedBounds(own, (this.setIndex ? withoutSet(request) : request).bounds);
    const { recent } = this;
    if (recent?.bounds === bounds && (recent.order === order || !recent.choice.index)) {
      return recent.order === order ? recent.choice : { ...recent.choice, sorted: sortedByScan(order, place) };
    }
    const direct =
      source.globParameter === undefined ? directChoice(source, bounds, store.snapshot, order, place) : undefined;
    const ofSlots = !direct && source.parameters.length > 0 ? bounds.filter(({ column }) => column > NONE) : bounds;
    const choice = direct ?? weigh(this.given(parameters), place, store, { bounds: ofSlots, order });
    const isFinal = direct || ((choice as Choice).index && store.indexes.isCurrent);
    if (isFinal && this.flow.mode === "once") this.recent = { bounds, order, choice: choice as Choice };
    return choice;
  }

  /** How many nodes fit a request if the `$names` may have any value. */
  private estimateForAll(request: Request): number {
    const { common } = this.constraints;
    if (!common) return 0;
    const bounds = joinedBounds(common, request.bounds);
    return AccessChooser.estimate(this.source, this.node.place, this.store, { bounds }).rows;
  }

  /**
   * The tuples of all sets of parameters, as a change in another input of a join asks for. Either each set is asked, or
   * the nodes are found without the `$names`, and each of them leads to its sets.
   */
  private fetchForAll(request: Request, visit: Visit): boolean {
    const { source, store, state } = this;
    const sets = this.flow.sets!;
    const { common } = this.constraints;
    if (!common) return false;
    if (sets.size === 1 || A_LOOKUP * sets.size <= this.estimateForAll(request))
      return fetchSetBySet(this, sets, request, visit);
    const choice = AccessChooser.choose(source, this.node.place, store, {
      bounds: joinedBounds(common, request.bounds),
    });
    const visitAt = (cursor: Cursor): boolean => this.forEachSet(cursor, (set) => this.changedAt(cursor, set, visit));
    if (choice.index) {
      return this.along(choice, source, (entry) => (state.meter.tick(1), visitAt(this.cursorAt(entry))));
    }
    const candidates = new Candidates(choice.start, source, store.snapshot, state.meter);
    try {
      return new Scan(source, candidates, state.meter, (cursor) => (visitAt(cursor) ? "stop" : "on")).roots();
    } finally {
      candidates.release();
    }
  }

  private read(choice: Choice, source: Source, set: ParameterSet | undefined, visit: Visit): boolean {
    if (choice.index) return this.along(choice, source, (entry) => this.visitEntry(entry, set, visit));
    const { state } = this;
    const { snapshot } = this.store;
    const { table } = snapshot;
    const { access } = choice.start;
    const ids = access && candidatesOf(access, table, state.meter);
    if (!source.placed && ids?.every((id) => table.standsAlone(id))) return this.readRoots(ids, source, set, visit);
    const candidates = new Candidates(ids ?? choice.start, source, snapshot, state.meter, state);
    try {
      if (!this.counted) return this.scan(source, candidates, set, visit);
      return countPlaces(source, candidates, table, state.meter, (term, places) =>
        this.matchesAt(term, undefined, set).some((detail) =>
          visit(this.tupleOf(detail, term, new Copies(places), set)),
        ),
      );
    } finally {
      candidates.release();
    }
  }

  /** For entries that are nobody's child, as records mostly are. No walk is needed to find their places. */
  private readRoots(ids: number[], source: Source, set: ParameterSet | undefined, visit: Visit): boolean {
    const { state } = this;
    const { snapshot } = this.store;
    // The index has gone by one constant. Any others may spare the sorting of many roots.
    if (ids.length >= FEW_NODES && indexingOf(source).keys.filter(isSmallestConstant).length > 1) {
      state.meter.tick(ids.length);
      ids = ids.filter((id) => source.mayMatch(snapshot.table.term(id), state));
    }
    const roots = snapshot.withTerms(ids);
    for (let r = 0; r < roots.length; r++) {
      const { key, rank, term } = roots[r];
      state.meter.tick(1);
      // An id may come twice.
      if ((r > 0 && roots[r] === roots[r - 1]) || source.takesKey?.(key) === false) continue;
      const details = this.matchesAt(term, undefined, set);
      for (let i = 0; i < details.length; i++)
        if (visit(this.tupleOf(details[i], term, this.counted ? ONE_COPY : new Place(key, rank, PathNode.TOP, i), set)))
          return true;
    }
    return false;
  }

  /** Visits the entries of an index that lie in the source's scope, and have its constants. */
  private along(
    { index, entries, isDispensable }: AlongIndex,
    source: Source,
    visit: (entry: IndexEntry) => boolean,
  ): boolean {
    index.upkeep = 0;
    if (!isDispensable) this.keep(index);
    const parts = testedConstants(source);
    const passes = ({ term, key }: IndexEntry): boolean =>
      hasParts(term, parts, 0) && source.takesKey?.(key!) !== false;
    return entries.some((entry) => (passes(entry) ? visit(entry) : (this.state.meter.tick(1), false)));
  }

  private visitAll(details: readonly Detail[], cursor: Cursor, set: ParameterSet | undefined, visit: Visit): boolean {
    for (let ordinal = 0; ordinal < details.length; ordinal++) {
      if (visit(this.tupleOf(details[ordinal], cursor.term, this.counted ? ONE_COPY : cursor.place(ordinal), set)))
        return true;
    }
    return false;
  }

  private visitEntry(entry: IndexEntry, set: ParameterSet | undefined, visit: Visit): boolean {
    if (this.source.placed) return this.changedAt(this.cursorAt(entry), set, visit);
    const { key, rank, path, term } = entry;
    return this.matchesAt(term, undefined, set).some((detail, ordinal) =>
      visit(this.tupleOf(detail, term, this.counted ? ONE_COPY : new Place(key, rank, path, ordinal), set)),
    );
  }

  private cursorAt({ key, path }: Place): Cursor {
    return Cursor.atTop(this.store.snapshot.get(key!)!).follow(path.steps())!;
  }

  /** Where places do not count, each distinct term is matched once. */
  private scan(source: Source, candidates: Candidates, set: ParameterSet | undefined, visit: Visit): boolean {
    const { meter } = this.state;
    if (source.placed)
      return new Scan(source, candidates, meter, (cursor) =>
        this.changedAt(cursor, set, visit) ? "stop" : "on",
      ).roots();
    const { table } = this.store.snapshot;
    const { integers } = table;
    // By id, where a term's matches are in `found`.
    const numbers = integers.borrow();
    const found: (readonly Detail[])[] = [[]];
    const ids: number[] = [];
    const matchesAt = (term: Term): readonly Detail[] => {
      // An inline value has no id.
      if (term.depth === 1 && !table.has(term)) return this.matchesAt(term, undefined, set);
      if (numbers[term.id] > 0) return found[numbers[term.id]];
      const details = this.matchesAt(term, undefined, set);
      if (details.length === 0) return details;
      ids.push(term.id);
      numbers[term.id] = found.push(details) - 1;
      return details;
    };
    try {
      return new Scan(source, candidates, meter, (cursor) => {
        const details = matchesAt(cursor.term);
        return details.length === 0 ? "never" : this.visitAll(details, cursor, set, visit) ? "stop" : "on";
      }).roots();
    } finally {
      integers.giveBack(numbers, ids);
    }
  }

  /** A live query may come back to an index at any time, so that is kept while the query lasts. */
  private keep(index: NodeIndex): void {
    if (this.flow.mode !== "live" || (this.indexes ??= new Set()).has(index)) return;
    this.indexes.add(index);
    index.users++;
    this.flow.onDispose(() => index.users--);
  }
}
