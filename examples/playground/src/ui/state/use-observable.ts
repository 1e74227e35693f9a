import { useMemo, useSyncExternalStore } from "react";
import type { Observable } from "rxjs";

/**
 * The last value of an observable, or `initial` until it has one. Its error goes to the nearest error boundary.
 * Only React subscribes, so a render that StrictMode repeats or throws away leaves nothing behind.
 */
export function useObservable<T>(source: Observable<T>, initial: T): T {
  const { subscribe, read } = useMemo(() => externalStore(source, initial), [source]);
  return useSyncExternalStore(subscribe, read, read);
}

function externalStore<T>(source: Observable<T>, initial: T) {
  let last: { value: T } | { error: unknown } = { value: initial };
  return {
    subscribe(changed: () => void): () => void {
      const keep = (state: typeof last): void => {
        last = state;
        changed();
      };
      const subscription = source.subscribe({ next: (value) => keep({ value }), error: (error) => keep({ error }) });
      return () => subscription.unsubscribe();
    },
    read(): T {
      if ("error" in last) throw last.error;
      return last.value;
    },
  };
}
