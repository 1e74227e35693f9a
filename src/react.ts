"use client";

import { useEffect, useInsertionEffect, useRef, useSyncExternalStore, useTransition } from "react";
import { EMPTY, map } from "rxjs";
import { LivedagError } from "./dag/error";
import type { Term } from "./dag/term";
import { noteFirstServerState, noteServerState } from "./hooks/hydration";
import { type Answers, LiveAnswer } from "./hooks/live-answer";
import { checkStore, Request } from "./hooks/request";
import { rootChanges } from "./hooks/root-changes";
import { rowKeeper } from "./hooks/row-keeper";
import type { Params } from "./query/plan/specialization";
import type { QueryLike } from "./query/plan/query";
import type { ReadonlyStore } from "./store/readonly-store";
import type { Row } from "./engine/rows/row";
import type { RowOf } from "./store/row-types";
import type { ReadonlyCollection } from "./store/schema/collection";
import { type HasItemSource, ITEM_SOURCE, type ItemSource } from "./store/schema/item-source";
import type { Schema } from "./store/schema/schema";
import type { Checked, HasSchema, ParamsOf } from "./store/schema/typed-query";

type Readable<S extends Schema> = ReadonlyStore & HasSchema<S>;

type Nothing = null | undefined;

/** Where a query may be nothing, so may the values of its `$names`. */
type LackIn<Q> = Q extends Nothing ? Nothing : never;

const ROWS: Answers<readonly Row[]> = {
  now: ({ store, query, params }) => Object.freeze(store.find(query, params)),
  live: ({ store, query, params }) => store.live(query, params),
  keeper: rowKeeper,
};

const COUNT: Answers<number> = {
  now: ({ store, query, params }) => store.count(query, params),
  live: ({ store, query, params }) => store.watchCount(query, params),
  keeper: () => (count) => count,
};

const NO_ROWS = always<readonly Row[]>(Object.freeze([]));
const ZERO = always(0);
const NO_ROOT = always<Term | null>(null);

/** For a hook that has been given nothing to ask. */
function always<T>(answer: T): Answers<T> {
  return { now: () => answer, live: () => EMPTY, keeper: () => () => answer };
}

/** A request for a root has its key in the place of a query. */
function rootsOf({ announced }: ItemSource): Answers<Term | null> {
  return {
    now: ({ store, query }) => store.get(query as string) ?? null,
    live: ({ store, query }) => rootChanges(store, query as string).pipe(map(() => announced(query as string) ?? null)),
    keeper: () => (root) => root,
  };
}

/**
 * Whether this render makes HTML, as `renderToString` does in a browser too. React asks for the server's snapshot both
 * then and to hydrate, and does not say which. But where nothing can be updated, all transitions share one stub.
 */
function useMakesHtml(): boolean {
  return useTransition()[1] === useTransition()[1];
}

function useAnswer<T>(answers: Answers<T>, request: Request): T {
  // It is set only by an effect, so a render that React throws away leaves no trace.
  const shown = useRef<LiveAnswer<T> | undefined>(undefined);
  const last = shown.current;
  const answer = last?.request.equals(request) ? last : new LiveAnswer(answers, request, last?.value);
  useEffect(() => void (shown.current = answer), [answer]);
  // This kind of effect runs before all those that may write.
  useInsertionEffect(() => {
    if (answer.hydratedWith !== undefined) noteFirstServerState(answer.request.store);
  }, [answer]);
  return useSyncExternalStore(answer.subscribe, answer.read, useMakesHtml() ? answer.read : answer.readAsOnServer);
}

/**
 * Says that the store now has the data that the server has rendered. Components hydrate with that data, however late
 * they do so, and then catch up. Without this call, the data counts as it is when the first hook has been hydrated.
 *
 * @example
 * store.putAll(serverData);
 * beginHydration(store);
 * hydrateRoot(container, app);
 */
export function beginHydration(store: ReadonlyStore): void {
  noteServerState(checkStore(store, "beginHydration's argument"));
}

/**
 * The rows of a query, kept current from the first render on, also on a server. A row that has not changed keeps its
 * identity, so `memo` skips it. `params` count by value. A query that fails throws to the nearest error boundary.
 * A query that is `null` or `undefined` has no rows, and subscribes to nothing.
 *
 * @example
 * const rows = useLive(store, "{owner: $owner, title: ?title}", { owner });
 */
export function useLive<Q extends QueryLike, S extends Schema = Schema>(
  store: Readable<S>,
  query: Checked<Q, S>,
  ...rest: ParamsOf<Q, S>
): readonly RowOf<Q, S>[];
export function useLive<Q extends QueryLike | Nothing, S extends Schema = Schema>(
  store: Readable<S>,
  query: Checked<Q, S>,
  ...rest: ParamsOf<Q, S, [], LackIn<Q>>
): readonly RowOf<NonNullable<Q>, S>[];
export function useLive(store: ReadonlyStore, query: QueryLike | Nothing, params?: Params): unknown {
  const request = new Request(store, query, params);
  return useAnswer(request.isEmpty ? NO_ROWS : ROWS, request);
}

/**
 * The number of a query's rows, kept current as by `useLive`.
 *
 * @example
 * const left = useCount(store, "{done: false}");
 */
export function useCount<Q extends QueryLike | Nothing, S extends Schema = Schema>(
  store: Readable<S>,
  query: Checked<Q, S>,
  ...rest: ParamsOf<Q, S, [], LackIn<Q>>
): number;
export function useCount(store: ReadonlyStore, query: QueryLike | Nothing, params?: Params): number {
  const request = new Request(store, query, params);
  return useAnswer(request.isEmpty ? ZERO : COUNT, request);
}

/**
 * One item of a collection, kept current as by `useLive`. It is `undefined` while there is no such item, or no id.
 *
 * @example
 * const card = useItem(store.collection("Card"), id);
 */
export function useItem<Item, Key>(
  collection: ReadonlyCollection<Item, Key>,
  id: (Key & {}) | null | undefined,
): Readonly<Item> | undefined {
  const source = (collection as Partial<HasItemSource> | undefined)?.[ITEM_SOURCE];
  if (!source) throw new LivedagError("bad-argument", 'useItem takes a collection, such as store.collection("Card").');
  const request = new Request(source.store, id === null || id === undefined ? null : source.keyOf(id));
  const root = useAnswer(request.isEmpty ? NO_ROOT : rootsOf(source), request);
  return root ? (source.itemOf(root) as Item) : undefined;
}
