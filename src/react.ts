"use client";

import { useEffect, useInsertionEffect, useRef, useSyncExternalStore, useTransition } from "react";
import { noteFirstServerState, noteServerState } from "./hooks/hydration";
import { type Answers, LiveAnswer } from "./hooks/live-answer";
import { checkStore, Request } from "./hooks/request";
import { rowKeeper } from "./hooks/row-keeper";
import type { Params } from "./query/plan/specialization";
import type { QueryLike } from "./query/plan/query";
import type { ReadonlyStore } from "./store/readonly-store";
import type { Row } from "./engine/rows/row";
import type { RowOf } from "./store/row-types";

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
 *
 * @example
 * const rows = useLive(store, "{owner: $owner, title: ?title}", { owner });
 */
export function useLive<Q extends QueryLike>(store: ReadonlyStore, query: Q, params?: Params): readonly RowOf<Q>[] {
  return useAnswer(ROWS, new Request(store, query, params)) as readonly RowOf<Q>[];
}

/**
 * The number of a query's rows, kept current as by `useLive`.
 *
 * @example
 * const left = useCount(store, "{done: false}");
 */
export function useCount(store: ReadonlyStore, query: QueryLike, params?: Params): number {
  return useAnswer(COUNT, new Request(store, query, params));
}
