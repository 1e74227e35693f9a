"use client";

import { useEffect, useRef, useSyncExternalStore } from "react";
import { type Answers, LiveAnswer } from "./hooks/live-answer";
import { Request } from "./hooks/request";
import { rowKeeper } from "./hooks/row-keeper";
import type { Params } from "./query/plan/compiler";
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

function useAnswer<T>(answers: Answers<T>, request: Request): T {
  // It is set only by an effect, so a render that React throws away leaves no trace.
  const shown = useRef<LiveAnswer<T> | undefined>(undefined);
  const last = shown.current;
  const answer = last?.request.equals(request) ? last : new LiveAnswer(answers, request, last?.value);
  useEffect(() => void (shown.current = answer), [answer]);
  return useSyncExternalStore(answer.subscribe, answer.read, answer.read);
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
