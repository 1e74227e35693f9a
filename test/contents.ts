import type { ReadonlyStore } from "../src/index";

/** A store's keys and texts, in order. This file runs in a browser too. */
export const contents = (store: ReadonlyStore) => Array.from(store.keys(), (key) => [key, String(store.get(key))]);
