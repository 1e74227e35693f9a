import { globTest } from "../../dag/glob";
import { partAt } from "../../dag/path";
import { sizeOf } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { Source } from "../../query/match/source";
import type { MatchState, ParameterValues } from "../../query/match/state";
import { endOf } from "../../query/plan/clauses/limit";
import { type MatchNode, PARAMETERS } from "../../query/plan/logical";
import type { Cursor } from "../../table/cursor";
import type { Snapshot } from "../../table/snapshot";
import { accessOf } from "../access/access-path";
import { Candidates } from "../access/candidates";
import type { Indexes } from "../access/indexes";
import { Scan, walkBelow } from "../access/scan";
import { Constraints } from "../constraints";
import { SMALL_SUBTREE } from "../costs";
import type { Flow } from "../flow";
import type { Bound, Emit, Operator, Request, Visit } from "../operator";
import type { ParameterSet } from "../parameters";
import { type SetIndex, setIndexOf } from "../set-index";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { type Cell, Detail, type Tuple } from "../tuple";
import { Ancestor } from "./ancestor";
import type { Listeners } from "./listeners";
import { PendingChanges, type Side } from "./pending-changes";

/** What a source reads the store by. */
export interface StoreAccess {
  readonly snapshot: Snapshot;
  readonly indexes: Indexes;
  /** Present if the store may change. */
  readonly listeners: Listeners | undefined;
}

const NO_DETAILS: readonly Detail[] = [];

/**
 * An operator that matches a pattern in the store. It keeps nothing: the rows that a commit takes are found by matching
 * the old nodes, which are still in the table, just as those that it gives are found by matching the new ones.
 */
export abstract class StoreSource implements Operator {
  protected readonly source: Source;
  protected readonly state: MatchState;
  protected readonly constraints: Constraints;
  /** Present if it reads a `$name` and several sets of parameters share it. Each of its tuples then belongs to one. */
  protected readonly setIndex: SetIndex | undefined;
  // The columns that it fills, by kind.
  private readonly slots: readonly number[];
  private readonly nodes: readonly (readonly [slot: number, column: number])[];
  private readonly hasTerm: boolean;
  private readonly hasDetail: boolean;
  private readonly pending: PendingChanges | undefined;
  /** What `given` has made last. */
  private last: { readonly parameters: ParameterValues; readonly source: Source } | undefined;

  constructor(
    protected readonly node: MatchNode,
    protected readonly flow: Flow,
    private readonly columns: readonly number[],
    protected readonly store: StoreAccess,
    listens: boolean,
  ) {
    this.source = node.source;
    this.state = flow.state();
    this.constraints = new Constraints(node.comparisons, node.source.parameters, flow);
    this.setIndex = columns.includes(PARAMETERS) ? setIndexOf(node.source, this.constraints, flow.sets!) : undefined;
    this.slots = node.source.slots.filter((slot) => columns.includes(slot));
    this.nodes = [...node.nodes].filter(([, column]) => columns.includes(column));
    this.hasTerm = columns.includes(node.term);
    this.hasDetail = columns.includes(node.detail);
    const { common } = this.constraints;
    if (listens && store.listeners && common)
      this.pending = new PendingChanges(node, common, store.listeners, flow, this.setIndex);
    flow.onReset(() => (this.last = undefined));
  }

  abstract fetch(request: Request, visit: Visit): boolean;
  abstract estimate(request: Request): number;
  abstract sorts(request: Request): number;
  /** Visits the tuples that a commit has given or taken with the node at `cursor`. */
  protected abstract changedAt(cursor: Cursor, set: ParameterSet | undefined, visit: Visit): boolean;

  drain(emit: Emit): void {
    const sides = this.pending?.take(this.state);
    if (!sides) return;
    const removed = this.tuplesOf(sides.gone);
    const added = this.tuplesOf(sides.come);
    // An edit to what nothing reads changes no tuple. But the surroundings of a node are not in its tuple.
    if (removed.length > 0 && added.length > 0 && !this.hasTerm && !this.node.contextual)
      return this.emitNet(removed, added, emit);
    for (const tuple of removed) emit(tuple, -1);
    for (const tuple of added) emit(tuple, 1);
  }

  /** The set of parameters that a request names, if its tuples belong to one. */
  protected setIn(request: Request): ParameterSet | undefined {
    return this.setIndex && this.flow.sets!.partitionIn(request);
  }

  /** Visits each set of parameters that a node could concern; or just undefined, if its tuples belong to none. */
  protected forEachSet(cursor: Cursor, visit: (set: ParameterSet | undefined) => boolean): boolean {
    const { setIndex, source } = this;
    if (!setIndex) return visit(undefined);
    const { key, term } = cursor;
    const { globParameter } = source;
    for (const set of setIndex.concerned(term, key)) {
      if (globParameter !== undefined && !globTest(set.values.get(globParameter)!.label.name)(key)) continue;
      if (visit(set)) return true;
    }
    return false;
  }

  /** The source with the values of its `$names` as constants, from which the most can be told about where it matches. */
  protected given(parameters: ParameterValues): Source {
    if (this.last?.parameters !== parameters) this.last = { parameters, source: this.source.given(parameters) };
    return this.last.source;
  }

  /** The matches at a node. A source that asks where its slots are needs the `cursor`. */
  protected matchesAt(term: Term, cursor: Cursor | undefined, set: ParameterSet | undefined): readonly Detail[] {
    const { state } = this;
    const { window } = this.node;
    if (set) state.parameters = set.values;
    const matches = this.source.matchesAt(term, cursor, state, window && endOf(window, state.parameters));
    if (matches.length === 0) return NO_DETAILS;
    return matches.length === 1 ? [new Detail(matches[0])] : matches.map((match) => new Detail(match));
  }

  protected tupleOf(detail: Detail, term: Term, place: Cell, set: ParameterSet | undefined): Tuple {
    const { slots, nodes, node } = this;
    const { fields } = this.source;
    const { values, ways } = detail.match;
    const tuple = this.flow.blank();
    tuple[PARAMETERS] = set;
    tuple[node.place] = place;
    for (let i = 0; i < slots.length; i++) tuple[slots[i]] = values[slots[i]];
    for (let i = 0; i < fields.length; i++) {
      const record = values[fields[i].slot];
      tuple[fields[i].column] = record && partAt(record, fields[i].path);
    }
    if (this.hasTerm) tuple[node.term] = term;
    if (this.hasDetail) tuple[node.detail] = detail;
    for (let i = 0; i < nodes.length; i++) {
      const [slot, column] = nodes[i];
      tuple[column] = values[slot] && Ancestor.of(values[slot], ways![0][slot], node.contextual);
    }
    return tuple;
  }

  /** Visits the nodes strictly below one, which must be in the table, where the source could match. */
  protected scanBelow(top: Cursor, bounds: readonly Bound[], visit: (cursor: Cursor) => boolean): boolean {
    const { source, state } = this;
    const { snapshot } = this.store;
    const size = sizeOf(top.term);
    const access = size > SMALL_SUBTREE ? accessOf(source, bounds, snapshot.table) : undefined;
    if (!access || access.cost > size) return walkBelow(top, source, state.meter, visit);
    const candidates = new Candidates({ access }, source, snapshot, state.meter, this.setIndex ? undefined : state);
    try {
      return new Scan(source, candidates, state.meter, (cursor) => (visit(cursor) ? "stop" : "on")).below(top);
    } finally {
      candidates.release();
    }
  }

  /** The tuples at the nodes that a commit has taken, or at those that it has given. */
  private tuplesOf({ nodes, subtrees }: Side): Tuple[] {
    const { laws, atRoot } = this.source;
    const tuples: Tuple[] = [];
    if (nodes.length + subtrees.length === 0) return tuples;
    const collect: Visit = (tuple) => (tuples.push(tuple), false);
    const visit = (cursor: Cursor): boolean => this.forEachSet(cursor, (set) => this.changedAt(cursor, set, collect));
    for (const cursor of nodes) if (!laws.isLink(cursor)) visit(cursor);
    for (const cursor of subtrees) {
      if (!laws.isLink(cursor) && (!atRoot || cursor.depth === 0)) visit(cursor);
      if (!atRoot) this.scanBelow(cursor, this.constraints.common!, visit);
    }
    return tuples;
  }

  /** Emits the changes, less the tuples that have both gone and come. */
  private emitNet(removed: readonly Tuple[], added: readonly Tuple[], emit: Emit): void {
    const gone = new TupleMap<TupleItem & { count: number }>(this.columns);
    for (const tuple of removed) (gone.get(tuple) ?? gone.add({ tuple, count: 0 })).count++;
    const come = added.filter((tuple) => {
      const twin = gone.get(tuple);
      return !twin || twin.count-- <= 0;
    });
    for (const { tuple, count } of gone.items()) for (let i = 0; i < count; i++) emit(tuple, -1);
    for (const tuple of come) emit(tuple, 1);
  }
}
