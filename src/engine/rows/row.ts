import { hashText } from "../../dag/hash";
import { define } from "../../dag/js/to-js";
import { type Path, TOP } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { MatchNode } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { rowRecord } from "../../query/plan/row-record";
import type { Place } from "../../table/place";
import { type Detail, hashTuple, sameTuple, type Tuple } from "../tuple";
import { type Conversions, freezeRow } from "./row-values";

/** A node of the store: its root's key, the path to it, and the term there. */
export interface RowSite {
  readonly key: string;
  /** Child indexes, and field names in records. A shared node has its first path in pre-order. */
  readonly path: Path;
  readonly term: Term;
}

/**
 * One match of a query. Rows are frozen values.
 *
 * @example
 * const [{ key, path, bindings }] = store.find("?base ^ 2");
 * String(bindings.base); // "v"
 */
export interface Row<Slot extends string = string> extends RowSite {
  /** Each slot's value, by its name without `?`. */
  readonly bindings: Readonly<Record<Slot, Term>>;
  /** `bindings` as plain JavaScript. Every row from a store has it, as the type `RowOf` says. */
  readonly values?: Readonly<Partial<Record<Slot, unknown>>>;
  /** In a join, the node of each source. */
  readonly sites?: readonly RowSite[];
}

/** Longer paths are made when they are read, or the rows along a chain would take the square of its length. */
const EAGER_DEPTH = 48;

/** The values of some columns by name. One without a value is left out. */
export function bindingsOf(slots: readonly (readonly [string, number])[], tuple: Tuple): Row["bindings"] {
  const bindings: Record<string, Term> = {};
  for (let i = 0; i < slots.length; i++) {
    const value = tuple[slots[i][1]];
    // A test for truth would fetch the term, which is seldom in the processor's cache.
    if (value !== undefined) define(bindings, slots[i][0], value);
  }
  return Object.freeze(bindings);
}

function rowSite({ key, path }: Place, term: Term): RowSite {
  if (path.depth <= EAGER_DEPTH) return { key: key!, path: path.steps(), term };
  return {
    key: key!,
    get path(): Path {
      return path.steps();
    },
    term,
  };
}

/** Makes the rows of a query from its tuples. */
export class RowMaker {
  /** The columns that it reads. */
  readonly columns: readonly number[];
  private readonly slots: readonly (readonly [string, number])[];
  /** The columns of the terms that a row shows. */
  private readonly terms: readonly number[];
  private readonly isJoin: boolean;
  /** The column of the `Detail` in which the rows for all copies of one term keep a common object for `bindings`. */
  private readonly shared: number | undefined;

  /**
   * A live query gives its `conversions`. Without them, the rows for the copies of one term have one object for their
   * bindings.
   */
  constructor(
    private readonly plan: Plan,
    private readonly conversions?: Conversions,
  ) {
    const { slots, sites, term, onlySource, statement } = plan;
    this.slots = [...slots];
    this.terms = [
      ...new Set([...slots.values(), ...sites.map((site) => site.term), ...(term === undefined ? [] : [term])]),
    ];
    this.isJoin = statement.sources.length > 1 || sites.length > 1;
    this.shared = !conversions && sites.length > 0 ? onlySource?.detail : undefined;
    this.columns = this.shared === undefined ? this.terms : [...this.terms, this.shared];
  }

  rowOf(tuple: Tuple): Row {
    const { plan, slots, shared, conversions } = this;
    const detail = shared === undefined ? undefined : (tuple[shared] as Detail);
    const bindings = detail
      ? ((detail.made ??= bindingsOf(slots, tuple)) as Row["bindings"])
      : bindingsOf(slots, tuple);
    const term = plan.term === undefined ? rowRecord(slots, tuple) : (tuple[plan.term] as Term);
    if (plan.sites.length === 0) return freezeRow({ key: "", path: TOP, term, bindings }, conversions);
    const place = tuple[plan.sites[0].place] as Place;
    if (!this.isJoin && place.path.depth <= EAGER_DEPTH)
      return freezeRow({ key: place.key!, path: place.path.steps(), term, bindings }, conversions);
    if (!this.isJoin) return freezeRow(Object.assign(rowSite(place, term), { bindings }), conversions);
    const sites: RowSite[] = [];
    for (const site of plan.sites) {
      const own = tuple[site.place] as Place | undefined;
      if (own?.key !== undefined) sites.push(Object.freeze(rowSite(own, tuple[site.term] as Term)));
    }
    return freezeRow(Object.assign(rowSite(place, term), { bindings, sites: Object.freeze(sites) }), conversions);
  }

  /** The same for tuples that make the same row. */
  hash(tuple: Tuple): number {
    let hash = hashTuple(tuple, this.terms);
    for (const site of this.plan.sites) {
      const place = tuple[site.place] as Place | undefined;
      if (place?.key !== undefined) hash = hashText(hash ^ place.path.hash, place.key);
    }
    return hash;
  }

  /** Whether two tuples make the same row. They may differ in where that stands in the order. */
  same(a: Tuple, b: Tuple): boolean {
    const atOneNode = ({ place }: MatchNode): boolean => {
      const x = a[place] as Place | undefined;
      const y = b[place] as Place | undefined;
      return x?.key === undefined || !y ? x?.key === y?.key : x.isAt(y);
    };
    return this.plan.sites.every(atOneNode) && sameTuple(a, b, this.terms);
  }
}

/**
 * What one commit has done to the rows of a query. Each list is in `find`'s order.
 *
 * @example
 * store.watch("?base ^ 2").subscribe(({ added, removed }) => console.log(added.length - removed.length));
 */
export interface Delta<Slot extends string = string> {
  readonly version: number;
  readonly added: readonly Row<Slot>[];
  readonly removed: readonly Row<Slot>[];
}
