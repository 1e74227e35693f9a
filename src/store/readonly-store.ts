import type { Observable } from "rxjs";
import type { Path } from "../dag/path";
import type { Term } from "../dag/term";
import type { Group } from "../engine/once/prepared-query";
import type { Delta, Row } from "../engine/rows/row";
import type { QueryLike, SlotsOf } from "../query/plan/query";
import type { Params } from "../query/plan/specialization";
import type { Commit } from "./commit/feeds";
import type { Diagnosis, Explanation } from "./diagnosis";
import type { DeltaOf, RowOf } from "./row-types";

/**
 * A program's own `ReadonlyStore` may give rows without `values`, and yet callers should find them typed. So the methods
 * that give rows have two signatures. A call takes the first. An implementation is compared to both with `any` for `Q`,
 * which is how TypeScript compares overloads, and there this type asks for no more than a `Row`.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Given<Q> = 0 extends 1 & Q ? Row<any> : RowOf<Q>;

export interface FindOptions {
  /** The most rows to give; the lower of this and the query's own `limit` counts. */
  readonly limit?: number;
  /** The step budget for this query, in place of the store's. */
  readonly budget?: number;
}

export interface Stats {
  readonly roots: number;
  /** In all the roots, a shared node once. */
  readonly nodes: number;
  /** The distinct subterms, which are what takes memory. */
  readonly distinct: number;
  /** The subscriptions to live queries. */
  readonly watchers: number;
  /** A running count of the nodes that writes, queries and watchers have visited. */
  readonly work: number;
}

/** All that a store does without changing. A string is source text as a query, and a string value in `params`. */
export interface ReadonlyStore {
  /** The number of roots. */
  readonly size: number;
  /** The number of the last commit. */
  readonly version: number;
  /** Each commit from now on. */
  readonly changes$: Observable<Commit>;

  get(key: string): Term | undefined;
  has(key: string): boolean;
  /** In the order in which they were added. */
  keys(): IterableIterator<string>;
  stats(): Stats;

  /**
   * The rows of a query: by root, and then in pre-order.
   *
   * @example
   * store.find("User{name: $name, age: ?age}", { name: "Ada" })[0].bindings.age;
   */
  find<Q extends QueryLike>(query: Q, params?: Params, options?: FindOptions): Given<Q>[];
  find<Q extends QueryLike>(query: Q, params?: Params, options?: FindOptions): Row<SlotsOf<Q>>[];

  /** The number of rows, without building them. */
  count(query: QueryLike, params?: Params): number;

  /**
   * The number of rows for each set of values of some slots, largest first.
   *
   * @example
   * store.countBy("_ ^ ?n", ["n"]); // [{ group: { n: 2 }, count: 7 }, …]
   */
  countBy<Q extends QueryLike, Slot extends SlotsOf<Q>>(
    query: Q,
    slots: readonly Slot[],
    params?: Params,
  ): Group<Slot>[];

  /**
   * All present rows at once, and then what each commit adds and removes.
   *
   * @example
   * store.watch("?base ^ 2").subscribe(({ added, removed }) => {});
   */
  watch<Q extends QueryLike>(query: Q, params?: Params): Observable<DeltaOf<Given<Q>>>;
  watch<Q extends QueryLike>(query: Q, params?: Params): Observable<Delta<SlotsOf<Q>>>;

  /** What `find` gives, at once and whenever it changes. A row that has not changed keeps its identity. */
  live<Q extends QueryLike>(query: Q, params?: Params): Observable<readonly Given<Q>[]>;
  live<Q extends QueryLike>(query: Q, params?: Params): Observable<readonly Row<SlotsOf<Q>>[]>;

  /** What `count` gives, at once and whenever it changes. */
  watchCount(query: QueryLike, params?: Params): Observable<number>;

  /** Why a query has no row at a node, which is the root by default. */
  why(query: QueryLike, key: string, path?: Path, params?: Params): Diagnosis;

  /** How a query will run. */
  explain(query: QueryLike, params?: Params): Explanation;
}
