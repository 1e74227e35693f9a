import { globPieces } from "../../dag/glob";
import { CALL, LIST, RECORD } from "../../dag/label";
import { Term } from "../../dag/term";
import { hashOfValues, isAtomic, rankOf } from "../../dag/value/value";
import { indexingOf, type IndexKey, type Position, positionOf } from "../../query/match/index-key";
import { type Lookup, trailsTo } from "../../query/match/lookup";
import { callPattern, hasHead, NONE, type Shape, withoutBinders } from "../../query/match/pattern";
import { Source } from "../../query/match/source";
import { ascending } from "../../query/plan/logical";
import type { IndexMaker, LookupIndex, NodeIndex, Selection } from "../../table/node-index";
import { type IndexSpec, OrderedIndex, type RangeEnd } from "../../table/ordered-index";
import type { Place } from "../../table/place";
import type { Snapshot } from "../../table/snapshot";
import {
  COMMON_VALUE,
  COPIES_FOR_A_RANGE,
  COPIES_FOR_AN_ORDER,
  EARLY_END,
  FEW_NODES,
  TESTED_BEFORE_A_LOOKUP,
  TESTS_A_MATCH,
  UNINDEXED_ROWS,
} from "../costs";
import type { Bound, Ordering, Request } from "../operator";
import { type Access, accessOf } from "./access-path";
import type { Start } from "./candidates";
import type { Indexes } from "./indexes";
import { requiredConstants } from "./required-constants";
import { climbSample, sampled, type SampledAccess } from "./sampling";

/** What reading a source comes to. */
export interface Estimate {
  /** About how many nodes it is tried at. */
  readonly rows: number;
  /** How many of the wanted sort keys its rows come in. */
  readonly sorted: number;
}

/** How a source is read: by a scan from `start`, or along some entries of an index. */
export type Choice = Estimate & ({ readonly start: Start; readonly index?: undefined } | AlongIndex);

export interface AlongIndex {
  readonly index: NodeIndex;
  readonly entries: Selection;
  /** Whether the index only spares detours, so that a live query need not keep it. */
  readonly isDispensable?: boolean;
}

interface Readable {
  readonly snapshot: Snapshot;
  readonly indexes: Indexes;
}

const MAX_EQUAL_PARTS = 4;

/**
 * The usual case, which needs no weighing: a value that is known leads straight to a few nodes. Further down in a
 * pattern that is not enough, since one list may stand in thousands of records.
 */
export function directChoice(
  source: Source,
  bounds: readonly Bound[],
  { table }: Snapshot,
  order: Ordering | undefined,
  place: number,
): Choice | undefined {
  const access = bounds.length > 0 && source.glob === undefined ? accessOf(source, bounds, table) : undefined;
  if (!access || access.cost >= FEW_NODES || access.paths.some(({ indexKey }) => indexKey.route.length > 1)) return;
  return { start: { access }, rows: access.rows, sorted: sortedByScan(order, place) };
}

/** A scan goes by place, and cannot go on from where an earlier one has stopped. */
export function sortedByScan(order: Ordering | undefined, place: number): number {
  return order?.keys[0].column === place && !order.resumable ? 1 : 0;
}

/** Chooses how to read one source in the store, for given bounds and order. */
export class AccessChooser {
  /** `place` is the column of the source's places. An index is built only if `builds`; else its figures are guessed. */
  private constructor(
    private readonly source: Source,
    private readonly place: number,
    private readonly indexes: Indexes,
    private readonly snapshot: Snapshot,
    private readonly builds: boolean,
  ) {}

  static choose(source: Source, place: number, { indexes, snapshot }: Readable, { bounds, order }: Request): Choice {
    return new AccessChooser(source, place, indexes, snapshot, true).best(bounds, order) as Choice;
  }

  /** The figures of what `choose` would give. It builds nothing. */
  static estimate(
    source: Source,
    place: number,
    { indexes, snapshot }: Readable,
    { bounds, order }: Request,
  ): Estimate {
    return new AccessChooser(source, place, indexes, snapshot, false).best(bounds, order);
  }

  private best(bounds: readonly Bound[], order: Ordering | undefined): Estimate {
    const inPlaceOrder = order?.keys[0].column === this.place;
    const isLimited = order !== undefined && order.wanted !== Infinity;
    const access = this.access(bounds, (isLimited && !inPlaceOrder) || bounds.some(({ lookup }) => lookup));
    const way = this.byField(bounds, access) ?? this.scan(access, inPlaceOrder && isLimited);
    let best: Estimate = { ...way, sorted: sortedByScan(order, this.place) };
    for (const { lookup, value } of bounds) {
      const choice = lookup && best.rows > FEW_NODES && this.byLookup(lookup, value as Term, best.rows, !order);
      if (choice && choice.rows < best.rows) best = choice;
    }
    const { rows, sorted } = best;
    // Of the nodes that a lookup gives, about this share also has what the other way goes by.
    const share = rows < way.rows ? Math.min(1, way.rows / this.population()) : 1;
    if (rows <= FEW_NODES || (!order && bounds.every(({ operator }) => operator === "==")) || !this.top()) return best;

    const ranges = bounds.filter(({ operator, value }) => /^[<>]/.test(operator) && isAtomic(value as Term));
    const wantsOrder = order !== undefined && !sorted && order.wanted < rows / 2;
    for (const column of new Set(ranges.map((range) => range.column))) {
      if (wantsOrder && column === order.keys[0].column) continue;
      const choice = this.ordered(bounds, ranges, { keys: [ascending(column)] }, 4 * rows + COPIES_FOR_A_RANGE);
      if (choice && 2 * choice.rows < best.rows) best = { ...choice, sorted: 0 };
    }
    if (!wantsOrder || best.rows <= Math.max(FEW_NODES, 2 * order.wanted)) return best;
    const choice = this.ordered(bounds, ranges, order, 4 * rows + COPIES_FOR_AN_ORDER);
    if (!choice) return best;
    // Along the index, it passes over the nodes that the other way would not have read.
    const matches = best.rows * share * (access?.selectivity ?? 1);
    const passed = choice.rows * Math.min(1, order.wanted / matches);
    return passed <= best.rows + matches * (testedConstants(this.source).length > 0 ? TESTS_A_MATCH : 1)
      ? choice
      : best;
  }

  /** About how many nodes are of the kind of the pattern's top. */
  private population(): number {
    const { table, size } = this.snapshot;
    const top = this.top();
    return this.source.atRoot ? size : top ? table.withHead(top.label, false).length : table.size;
  }

  /**
   * A sample costs too much for each row of a join. It is taken where the way `isRivalled` by an index for a top k or a
   * lookup, and where a list must hold a constant.
   */
  private access(bounds: readonly Bound[], isRivalled: boolean): SampledAccess | undefined {
    const { source } = this;
    const { table } = this.snapshot;
    const access = accessOf(source, bounds, table);
    if (!access || !(isRivalled || (bounds.length === 0 && testedConstants(source).length > 1))) return access;
    return this.top() ? sampled(access, this.population(), table) : access;
  }

  /**
   * The way up from a value leads to all that holds it, in any field: from `id: 1`, also to each `quantity: 1`. When such
   * detours have cost a good part of what an index on the field would, that index is built.
   */
  private byField(bounds: readonly Bound[], access: Access | undefined): (Estimate & Partial<AlongIndex>) | undefined {
    if (
      !access ||
      access.rows < COMMON_VALUE ||
      access.paths.length !== 1 ||
      access.paths[0].indexKey.route.length !== 1
    )
      return;
    const { table, size } = this.snapshot;
    const top = this.top();
    if (top?.label.kind !== RECORD || this.source.glob !== undefined) return undefined;
    const records = hasHead(top) ? table.withHead(top.label, false).length : size;
    const isDue = (name: string): boolean =>
      this.builds &&
      8 * climbSample(access.paths[0], table).rows < access.rows &&
      this.indexes.waste(name, access.rows) > records / 2;
    const choice = this.ordered(bounds, [], { keys: [ascending(this.place)] }, 4 * records + COPIES_FOR_A_RANGE, isDue);
    return choice && 2 * choice.rows < access.rows ? { ...choice, isDispensable: true } : undefined;
  }

  /**
   * By the index that a function brings, where `rows` nodes would be tested without it. With `guesses`, an estimate
   * takes a missing index to give few rows. A request with an order must not guess, since sorting them may prove costly.
   */
  private byLookup(lookup: Lookup, operand: Term, rows: number, guesses: boolean): Choice | Estimate | undefined {
    const { source, indexes, snapshot, builds } = this;
    const method = lookup.method as IndexMaker;
    const trails = trailsTo(lookup.columns, source);
    if (!trails || snapshot.older || method.hashesFor(operand).length === 0) return undefined;
    const top = this.top();
    const name = JSON.stringify([method.name, top?.label.kind, top?.label.name, source.atRoot, trails]);
    const nodes = top && hasHead(top) ? snapshot.table.withHead(top.label, false).length : snapshot.table.size;
    const most = 4 * (source.atRoot ? snapshot.size : Math.max(nodes, rows)) + COPIES_FOR_A_RANGE;
    let index = indexes.peek<LookupIndex>(name);
    if (!index && (builds ? indexes.waste(name, rows) : rows) < nodes * TESTED_BEFORE_A_LOOKUP) return undefined;
    if (builds) index = indexes.get(name, () => method.create(allLike(top, source), trails), most, snapshot);
    else if (!index && guesses && indexes.wouldBuild(name, most, snapshot)) return { rows: UNINDEXED_ROWS, sorted: 0 };
    const entries = index?.select(operand, indexes.meter);
    return entries && { index: index!, entries, rows: entries.rows, sorted: 0 };
  }

  /** With `early`, the scan is likely to stop after a few rows. */
  private scan(access: Access | undefined, early: boolean): { start: Start; rows: number } {
    const { source, snapshot } = this;
    const { table } = snapshot;
    const [key, more] = source.glob === undefined ? ["", "*"] : globPieces(source.glob);
    if (more === undefined) {
      const root = snapshot.get(key);
      const nodes = !root ? 0 : source.atRoot ? 1 : root.term.pinned ? Infinity : root.term.weight;
      if (access && nodes > 1 && access.cost < nodes) return { start: { access }, rows: access.rows };
      return { start: { roots: root ? [root] : [] }, rows: Math.min(nodes, access?.rows ?? table.size) };
    }
    const sweep = source.atRoot ? snapshot.size : early ? table.size * EARLY_END : Infinity;
    const rows = Math.min(access?.rows ?? table.size, source.atRoot ? snapshot.size : Infinity);
    if (access && access.cost < Math.max(sweep, FEW_NODES)) return { start: { access }, rows };
    return { start: { roots: { [Symbol.iterator]: () => snapshot.ordered()[Symbol.iterator]() } }, rows };
  }

  /** The top of the pattern, if the nodes with its head can be indexed. Under laws, a part has no one position. */
  private top(): Shape | undefined {
    const { pattern, laws } = this.source;
    const top = withoutBinders(pattern);
    if (laws.any || top.type !== "shape") return undefined;
    const { kind } = top.label;
    return kind === RECORD || (hasHead(top) && (kind === CALL || kind === LIST)) ? top : undefined;
  }

  private ordered(
    bounds: readonly Bound[],
    ranges: readonly Bound[],
    { keys, from }: Pick<Ordering, "keys"> & Partial<Ordering>,
    most: number,
    isDue?: (name: string) => boolean,
  ): Choice | Estimate | undefined {
    const { source, place, indexes, snapshot } = this;
    // The indexes follow the writes of an open transaction, which such a snapshot leaves out.
    if (snapshot.older) return undefined;
    const { routes } = indexingOf(source);
    const order: IndexSpec["order"][number][] = [];
    for (const { column, descending, byText } of keys) {
      const position = byText ? undefined : positionOf(routes.get(column));
      if (!position?.length) break;
      order.push({ position, descending, optional: source.fields.some((field) => field.column === column) });
    }
    const byPlace = keys[order.length]?.column === place;
    if (order.length === 0 && !byPlace) return undefined;
    const sorted = order.length + +byPlace;
    const equal = this.equalParts(bounds);
    const top = this.top()!;
    const positions = equal.map(([position]) => position);
    const name = JSON.stringify([top.label.kind, top.label.name, source.atRoot, positions, order]);
    if (isDue && !indexes.peek(name) && !isDue(name)) return undefined;
    const empty = (): OrderedIndex => new OrderedIndex({ nodes: allLike(top, source), equal: positions, order });
    const index = this.builds ? indexes.get(name, empty, most, snapshot) : indexes.peek<OrderedIndex>(name);
    if (!index)
      return !this.builds && indexes.wouldBuild(name, most, snapshot) ? { rows: UNINDEXED_ROWS, sorted } : undefined;
    const group = hashOfValues(equal.map(([, value]) => value));
    const own = ranges.filter(({ column }) => column === keys[0].column) as RangeEnd[];
    const span = index.span(
      group,
      own.filter(({ value }) => rankOf(value) === rankOf(own[0].value)),
    );
    const values = from && order.map((_, i) => from[keys[i].column] as Term | undefined);
    const start = values
      ? Math.max(span.from, index.seek(group, values, byPlace ? (from[place] as Place) : undefined))
      : span.from;
    return { index, entries: index.select({ from: start, to: span.to }), rows: span.to - span.from, sorted };
  }

  /** The parts of the pattern that have one value, with those values. */
  private equalParts(bounds: readonly Bound[]): [Position, Term][] {
    const { keys, routes } = indexingOf(this.source);
    const parts = new Map<string, [Position, Term]>();
    const add = (position: Position | undefined, value: unknown): void => {
      if (position?.length && value instanceof Term && parts.size < MAX_EQUAL_PARTS)
        parts.set(JSON.stringify(position), [position, value]);
    };
    for (const { column, operator, value, equality } of bounds) {
      if (operator === "==" && equality?.kind !== "laws") add(positionOf(routes.get(column)), value);
    }
    for (const { route, term, spelledOut } of keys) if (!spelledOut || !term?.first) add(positionOf(route), term);
    return [...parts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, part]) => part);
  }
}

/** The constants that a node can be tested for before it is matched. */
export function testedConstants(source: Source): readonly IndexKey[] {
  return requiredConstants(indexingOf(source).keys);
}

/** A source for all the nodes with the head of `top`; without one, for all nodes. */
function allLike(top: Shape | undefined, { laws, atRoot }: Source): Source {
  const children = top?.label.kind === RECORD ? [] : [{ type: "sequence", slot: NONE } as const];
  const pattern = top ? callPattern(top.label, children) : ({ type: "any" } as const);
  return new Source({ pattern, setting: { laws: laws.lenient(), bags: new Set() }, slots: [], outer: [], atRoot });
}
