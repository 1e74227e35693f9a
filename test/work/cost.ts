import type { Store } from "../../src/index";

/** The nodes, index entries and rows that the store visits for `action`. */
export function workOf(store: Store, action: () => unknown): number {
  const { work } = store.stats();
  action();
  return store.stats().work - work;
}

export const numbered = <T>(length: number, make: (i: number) => T) => Array.from({ length }, (_, i) => make(i));

/** The text of a binary tree of calls of `n`. */
export const balanced = (from: number, to: number, leaf: (i: number) => string): string =>
  to - from === 1
    ? leaf(from)
    : `n(${balanced(from, (from + to) >> 1, leaf)}, ${balanced((from + to) >> 1, to, leaf)})`;

/** Holds that something costs about as much at the large size as at the small one. Gives the larger cost. */
export function expectFlat(cost: (size: number) => number, small: number, large: number): number {
  const [few, many] = [cost(small), cost(large)];
  expect(few).toBeGreaterThan(0);
  expect(many).toBeLessThan(1.5 * few + 10);
  return many;
}

/** Subscribes in all three ways. Gives the number of rows that have come or gone since, or throws what ended one. */
export function followed(store: Store, query: string, params = {}): () => number {
  const errors: unknown[] = [];
  const error = (thrown: unknown) => errors.push(thrown);
  let changes = 0;
  store
    .watch(query, params)
    .subscribe({ next: ({ added, removed }) => (changes += added.length + removed.length), error });
  store.live(query, params).subscribe({ error });
  store.watchCount(query, params).subscribe({ error });
  changes = 0;
  return () => {
    if (errors.length > 0) throw errors[0];
    return changes;
  };
}
