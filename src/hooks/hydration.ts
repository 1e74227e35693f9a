// React hydrates what is under `Suspense` late, after the effects above it have run. If one of those has written to
// the store, the late part must still first render what the server did. So the roots are noted when hydration begins.
import type { Term } from "../dag/term";
import type { ReadonlyStore } from "../store/readonly-store";
import { type HasTwin, revisionOf, TWIN } from "../store/twin";

/** What a store held when the server's page was true. Terms are immutable, so this copies only references. */
interface ServerState {
  readonly revision: number;
  readonly roots: readonly (readonly [string, Term])[];
  /** A store of these roots. It is made only if a part hydrates after a write, and need not outlive that. */
  twin?: WeakRef<ReadonlyStore>;
}

const states = new WeakMap<ReadonlyStore, ServerState>();

/** Takes the store's present roots for those that the server has rendered. */
export function noteServerState(store: ReadonlyStore): void {
  states.set(store, { revision: revisionOf(store), roots: Array.from(store.keys(), (key) => [key, store.get(key)!]) });
}

/** Like `noteServerState`, unless the store's state has been noted before. */
export function noteFirstServerState(store: ReadonlyStore): void {
  if (!states.has(store) && TWIN in store) noteServerState(store);
}

/** A store with the data that the server has rendered: `store` itself, if that has not been written since. */
export function asOnServer(store: ReadonlyStore): ReadonlyStore {
  const state = states.get(store);
  if (!state || state.revision === revisionOf(store) || !(TWIN in store)) return store;
  const twin = state.twin?.deref() ?? (store as ReadonlyStore & HasTwin)[TWIN](state.roots);
  state.twin = new WeakRef(twin);
  return twin;
}
