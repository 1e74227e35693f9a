import { sizeOf } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { Flow } from "../flow";
import { type Bound, boundOf, type Emit, type Operator, type Request, type Visit } from "../operator";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { type Cell, Detail, type Tuple } from "../tuple";
import type { Source } from "../../query/match/source";
import type { MatchState } from "../../query/match/state";
import type { MatchNode } from "../../query/plan/logical";
import type { Snapshot } from "../../table/snapshot";
import { accessOf } from "../access/access-path";
import { Candidates } from "../access/candidates";
import type { Listeners } from "./listeners";
import { PendingChanges } from "./pending-changes";
import type { Cursor } from "../../table/cursor";
import type { Indexes } from "../access/indexes";
import { Ancestor } from "./ancestor";
import { Scan, walkBelow } from "../access/scan";

/** What a source reads the store by. */
export interface StoreAccess {
  readonly snapshot: Snapshot;
  readonly indexes: Indexes;
  /** Present if the store may change. */
  readonly listeners: Listeners | undefined;
}

const NO_DETAILS: readonly Detail[] = [];
/** A subtree up to this size is walked without a look at the index. */
const SMALL = 64;

/**
 * An operator that matches a pattern in the store. It keeps nothing: the rows that a commit takes are found by matching
 * the old nodes, which are still in the table, just as those that it gives are found by matching the new ones.
 */
export abstract class StoreSource implements Operator {
  protected readonly source: Source;
  protected readonly state: MatchState;
  /** What the guard says of the slots, or undefined if it can never hold. */
  protected readonly bounds: readonly Bound[] | undefined;
  // The columns that it fills, by kind.
  private readonly slots: readonly number[];
  private readonly nodes: readonly (readonly [slot: number, column: number])[];
  private readonly hasTerm: boolean;
  private readonly hasDetail: boolean;
  private readonly pending: PendingChanges | undefined;

  constructor(
    protected readonly node: MatchNode,
    protected readonly flow: Flow,
    private readonly columns: readonly number[],
    protected readonly store: StoreAccess,
    listens: boolean,
  ) {
    this.source = node.source;
    this.state = flow.state();
    const bounds = node.comparisons.map((comparison) => boundOf(comparison, this.state));
    this.bounds = bounds.every((bound) => bound !== undefined) ? bounds : undefined;
    this.slots = node.source.slots.filter((slot) => columns.includes(slot));
    this.nodes = [...node.nodes].filter(([, column]) => columns.includes(column));
    this.hasTerm = columns.includes(node.term);
    this.hasDetail = columns.includes(node.detail);
    this.pending =
      (listens && store.listeners && this.bounds && new PendingChanges(node, this.bounds, store.listeners, flow)) ||
      undefined;
  }

  abstract fetch(request: Request, visit: Visit): boolean;
  abstract estimate(request: Request): number;
  abstract sorts(request: Request): number;
  /** Visits the tuples that a commit has given or taken with the node at `cursor`. */
  protected abstract changedAt(cursor: Cursor, visit: Visit): void;

  drain(emit: Emit): void {
    const sides = this.pending?.take(this.state);
    if (!sides) return;
    const { laws, atRoot } = this.source;
    const [removed, added] = [0, 1].map((side) => {
      const tuples: Tuple[] = [];
      const collect: Visit = (tuple) => (tuples.push(tuple), false);
      const visit = (cursor: Cursor): boolean => (this.changedAt(cursor, collect), false);
      for (const cursor of sides.nodes[side]) if (!laws.isLink(cursor)) visit(cursor);
      for (const cursor of sides.subtrees[side]) {
        if (!laws.isLink(cursor) && (!atRoot || cursor.depth === 0)) visit(cursor);
        if (!atRoot) this.scanBelow(cursor, this.bounds!, visit);
      }
      return tuples;
    });
    // An edit to what nothing reads changes no tuple. But the surroundings of a node are not in its tuple.
    if (removed.length > 0 && added.length > 0 && !this.hasTerm && !this.node.contextual)
      return this.emitNet(removed, added, emit);
    for (const tuple of removed) emit(tuple, -1);
    for (const tuple of added) emit(tuple, 1);
  }

  protected allBounds({ bounds }: Request): readonly Bound[] {
    return bounds.length === 0 ? this.bounds! : this.bounds!.length === 0 ? bounds : [...this.bounds!, ...bounds];
  }

  /** The matches at a node. A source that asks where its slots are needs the `cursor`. */
  protected matchesAt(term: Term, cursor: Cursor | undefined): readonly Detail[] {
    const matches = this.source.matchesAt(term, cursor, this.state, this.node.most);
    return matches.length === 0 ? NO_DETAILS : matches.map((match) => new Detail(match));
  }

  protected tupleOf(detail: Detail, term: Term, place: Cell): Tuple {
    const { slots, nodes, node } = this;
    const { values, ways } = detail.match;
    const tuple = this.flow.blank();
    tuple[node.place] = place;
    for (let i = 0; i < slots.length; i++) tuple[slots[i]] = values[slots[i]];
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
    const access = size > SMALL ? accessOf(source, bounds, snapshot.table) : undefined;
    if (!access || access.cost > size) return walkBelow(top, source, state.meter, visit);
    const candidates = new Candidates({ access }, source, snapshot, state);
    try {
      return new Scan(source, candidates, state.meter, (cursor) => (visit(cursor) ? "stop" : "on")).below(top);
    } finally {
      candidates.release();
    }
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
