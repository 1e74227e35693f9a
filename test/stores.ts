import type { Observable } from "rxjs";
import { type Row, Store, type StoreOptions, type Term } from "../src/index";

export function storeOf(roots: Record<string, string>, options?: StoreOptions) {
  const store = new Store(options);
  store.putAll(Object.entries(roots));
  return store;
}

/** A store with these roots, under the keys k0, k1 and so on. */
export function storeWith(...roots: Term[]) {
  const store = new Store();
  store.putAll(roots.map((root, i) => [`k${i}`, root]));
  return store;
}

/** Rules under the names r0, r1 and so on. */
export const byName = (texts: string[]) => Object.fromEntries(texts.map((text, i) => [`r${i}`, text]));

/** A row as `key [path] term | slot=value, …`. */
export function showRow({ key, path, term, bindings }: Row) {
  const values = Object.entries(bindings).map(([name, value]) => `${name}=${value}`);
  return `${key} ${JSON.stringify(path)} ${term}${values.length > 0 ? ` | ${values.join(", ")}` : ""}`;
}

export const contents = (store: Store) =>
  Object.fromEntries([...store.keys()].map((key) => [key, String(store.get(key))]));

/** All that an observable emits from now on. Its end is "completed", or its error. */
export function recorded<T>(observable: Observable<T>) {
  const seen = [];
  observable.subscribe({
    next: (value) => seen.push(value),
    error: (error) => seen.push(error),
    complete: () => seen.push("completed"),
  });
  return seen;
}
