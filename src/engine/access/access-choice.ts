import { globPieces } from "../../dag/glob";
import { CALL, LIST, RECORD } from "../../dag/label";
import { Term } from "../../dag/term";
import { indexingOf, type IndexKey, type Position, positionOf } from "../../query/match/index-key";
import { callPattern, hasHead, NONE, type Shape, unbound } from "../../query/match/pattern";
import { Source } from "../../query/match/source";
import type { MatchState } from "../../query/match/state";
import { ascending, type MatchNode } from "../../query/plan/logical";
import { isAtomic, rankOf } from "../../query/values/value";
import { groupOf, type IndexSpec, type OrderedIndex, type RangeEnd, type Span } from "../../table/ordered-index";
import type { Place } from "../../table/place";
import type { Snapshot } from "../../table/snapshot";
import type { Bound, Ordering } from "../operator";
import { type Access, accessOf } from "./access-path";
import type { Start } from "./candidates";
import type { Indexes } from "./indexes";
import { requiredConstants } from "./required-constants";
import { climbSample, sampled, type SampledAccess } from "./sampling";

/** How a source is read: by a scan from `start`, or along a span of an ordered index. */
export type Choice = {
  /** About how many nodes it is tried at. */
  readonly rows: number;
  /** How many of the wanted sort keys its rows come in. */
  readonly sorted: number;
} & ({ readonly start: Start; readonly index?: undefined } | { readonly index: OrderedIndex; readonly span: Span });

/** Reading and sorting this many nodes costs too little for an index to be worth having. */
const FEW = 32;
/** An index has an entry for each copy of a term. These are the most copies that a range, and an order, are worth. */
const COPIES_FOR_A_RANGE = 1024;
const COPIES_FOR_AN_ORDER = 1 << 20;
/** A value with this many parents may be worth an index on the field that it is sought in. */
const COMMON = 128;
const MAX_EQUAL_PARTS = 4;
/** Matching a list with runs costs about as much as testing this many nodes for its constants. */
const TESTS_A_MATCH = 16;

/** Chooses how to read one source in the store, for given bounds and order. */
export class AccessChooser {
  constructor(
    private readonly node: MatchNode,
    private readonly indexes: Indexes,
    private readonly state: MatchState,
  ) {}

  choose(snapshot: Snapshot, bounds: readonly Bound[], order: Ordering | undefined): Choice {
    const inPlaceOrder = order?.keys[0].column === this.node.place;
    const isLimited = order !== undefined && order.wanted !== Infinity;
    const access = this.access(snapshot, bounds, isLimited && !inPlaceOrder);
    const sorted = inPlaceOrder && !order.resumable ? 1 : 0;
    const scan = this.scan(snapshot, access, inPlaceOrder && isLimited);
    const byField = this.byField(snapshot, bounds, access);
    let best: Choice = byField ? { ...byField, sorted } : { start: scan.start, rows: scan.rows, sorted };
    const { rows } = best;
    if (rows <= FEW || (!order && bounds.every(({ operator }) => operator === "==")) || !this.top()) return best;
    const ranges = bounds.filter(({ operator, value }) => /^[<>]/.test(operator) && isAtomic(value as Term));
    const wantsOrder = order !== undefined && !sorted && order.wanted < rows / 2;
    for (const column of new Set(ranges.map((range) => range.column))) {
      if (wantsOrder && column === order.keys[0].column) continue;
      const keys = [ascending(column)];
      const choice = this.ordered(snapshot, bounds, ranges, { keys }, 4 * rows + COPIES_FOR_A_RANGE);
      if (choice && 2 * choice.rows < best.rows) best = { ...choice, sorted: 0 };
    }
    if (!wantsOrder || best.rows <= Math.max(FEW, 2 * order.wanted)) return best;
    const choice = this.ordered(snapshot, bounds, ranges, order, 4 * rows + COPIES_FOR_AN_ORDER);
    if (!choice) return best;
    // Along the index, it passes over the nodes that the other way would not have read.
    const matches = best.rows * (access?.selectivity ?? 1);
    const passed = choice.rows * Math.min(1, order.wanted / matches);
    return passed <= best.rows + matches * (this.parts().length > 0 ? TESTS_A_MATCH : 1) ? choice : best;
  }

  /** The constants that a node can be tested for before it is matched. */
  parts(): readonly IndexKey[] {
    return requiredConstants(indexingOf(this.node.source).keys);
  }

  /** A sample costs too much for each row of a join. It is taken for a top k, and where a list must hold a constant. */
  private access({ table, size }: Snapshot, bounds: readonly Bound[], isTop: boolean): SampledAccess | undefined {
    const { source } = this.node;
    const access = accessOf(source, bounds, table);
    if (!access || !(isTop || (bounds.length === 0 && this.parts().length > 1))) return access;
    const top = this.top();
    return top ? sampled(access, source.atRoot ? size : table.withHead(top.label, false).length, table) : access;
  }

  /**
   * The way up from a value leads to all that holds it, in any field: from `id: 1`, also to each `quantity: 1`. When such
   * detours have cost a good part of what an index on the field would, that index is built.
   */
  private byField(snapshot: Snapshot, bounds: readonly Bound[], access: Access | undefined): Choice | undefined {
    if (!access || access.rows < COMMON || access.paths.length > 1 || access.paths[0].indexKey.route.length !== 1)
      return;
    const { table, size } = snapshot;
    const top = this.top();
    if (top?.label.kind !== RECORD || this.node.source.glob !== undefined) return undefined;
    const records = hasHead(top) ? table.withHead(top.label, false).length : size;
    const isDue = (name: string): boolean =>
      8 * climbSample(access.paths[0], table).rows < access.rows && this.indexes.waste(name, access.rows) > records / 2;
    const keys = [ascending(this.node.place)];
    const choice = this.ordered(snapshot, bounds, [], { keys }, 4 * records + COPIES_FOR_A_RANGE, isDue);
    return choice && 2 * choice.rows < access.rows ? choice : undefined;
  }

  /** With `early`, the scan is likely to stop after a few rows. */
  private scan(snapshot: Snapshot, access: Access | undefined, early: boolean): { start: Start; rows: number } {
    const { source } = this.node;
    const { table } = snapshot;
    const [key, more] = source.glob === undefined ? ["", "*"] : globPieces(source.glob);
    if (more === undefined) {
      const root = snapshot.get(key);
      const nodes = !root ? 0 : source.atRoot ? 1 : root.term.pinned ? Infinity : root.term.weight;
      if (access && nodes > 1 && access.cost < nodes) return { start: { access }, rows: access.rows };
      return { start: { roots: root ? [root] : [] }, rows: Math.min(nodes, access?.rows ?? table.size) };
    }
    const sweep = source.atRoot ? snapshot.size : early ? table.size / 16 : Infinity;
    const rows = Math.min(access?.rows ?? table.size, source.atRoot ? snapshot.size : Infinity);
    if (access && access.cost < Math.max(sweep, FEW)) return { start: { access }, rows };
    return { start: { roots: { [Symbol.iterator]: () => snapshot.ordered()[Symbol.iterator]() } }, rows };
  }

  /** The top of the pattern, if the nodes with its head can be indexed. Under laws, a part has no one position. */
  private top(): Shape | undefined {
    const { pattern, laws } = this.node.source;
    const top = unbound(pattern);
    if (laws.any || top.type !== "shape") return undefined;
    const { kind } = top.label;
    return kind === RECORD || (hasHead(top) && (kind === CALL || kind === LIST)) ? top : undefined;
  }

  private ordered(
    snapshot: Snapshot,
    bounds: readonly Bound[],
    ranges: readonly Bound[],
    { keys, from }: Pick<Ordering, "keys"> & Partial<Ordering>,
    most: number,
    isDue?: (name: string) => boolean,
  ): Choice | undefined {
    const { source, place } = this.node;
    const { routes } = indexingOf(source);
    const order: IndexSpec["order"][number][] = [];
    for (const { column, descending, byText } of keys) {
      const position = byText ? undefined : positionOf(routes.get(column));
      if (!position?.length) break;
      order.push({ position, descending });
    }
    const byPlace = keys[order.length]?.column === place;
    if (order.length === 0 && !byPlace) return undefined;
    const equal = this.equalParts(bounds);
    const top = this.top()!;
    const positions = equal.map(([position]) => position);
    const name = JSON.stringify([top.label.kind, top.label.name, source.atRoot, positions, order]);
    if (isDue && !this.indexes.has(name) && !isDue(name)) return undefined;
    const index = this.indexes.get(
      name,
      () => ({ nodes: allLike(top, source), equal: positions, order }),
      most,
      snapshot,
      this.state,
    );
    if (!index) return undefined;
    const group = groupOf(equal.map(([, value]) => value));
    const own = ranges.filter(({ column }) => column === keys[0].column);
    const span = index.span(
      group,
      own.filter(({ value }) => rankOf(value as Term) === rankOf(own[0].value as Term)) as RangeEnd[],
    );
    const values = from && order.map((_, i) => from[keys[i].column] as Term | undefined);
    const start = values
      ? Math.max(span.from, index.seek(group, values, byPlace ? (from[place] as Place) : undefined))
      : span.from;
    return { index, span: { from: start, to: span.to }, rows: span.to - span.from, sorted: order.length + +byPlace };
  }

  /** The parts of the pattern that have one value, with those values. */
  private equalParts(bounds: readonly Bound[]): [Position, Term][] {
    const { keys, routes } = indexingOf(this.node.source);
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

/** A source for all the nodes with the head of `top`. */
function allLike({ label }: Shape, { laws, atRoot }: Source): Source {
  const children = label.kind === RECORD ? [] : [{ type: "sequence", slot: NONE } as const];
  const pattern = callPattern(label, children);
  return new Source({ pattern, setting: { laws: laws.lenient(), bags: new Set() }, slots: [], outer: [], atRoot });
}
