// The part of TanStack DB that the benchmark uses.

/** In a query's callbacks, a stand-in for each source, whose properties stand for its fields. */
type Sources = Record<string, Record<string, unknown>>;

export interface Builder {
  from(sources: object): Builder;
  where(test: (sources: Sources) => unknown): Builder;
  leftJoin(sources: object, on: (sources: Sources) => unknown): Builder;
  groupBy(key: (sources: Sources) => unknown): Builder;
  orderBy(key: (sources: Sources) => unknown, direction: string): Builder;
  limit(count: number): Builder;
  select(columns: (sources: Sources) => object): Builder;
}

interface Change {
  readonly type: "insert" | "update" | "delete";
  readonly key: number;
}

export type Listener = (changes: Change[]) => void;

export interface Transaction {
  readonly isPersisted: { promise: Promise<unknown> };
  mutate(work: () => void): void;
  commit(): Promise<unknown>;
  rollback(): void;
}

export interface Collection {
  readonly utils: { acceptMutations(transaction: Transaction): void };
  readonly toArray: Record<string, unknown>[];
  preload(): Promise<void>;
  createIndex(field: (row: Record<string, unknown>) => unknown, options: object): void;
  subscribeChanges(listener: Listener, options?: { includeInitialState: boolean }): void;
  update(key: number, edit: (draft: Record<string, number>) => void): { isPersisted: { promise: Promise<unknown> } };
}

export interface TanStack {
  BasicIndex: unknown;
  BTreeIndex: unknown;
  Query: new () => Builder;
  count(value: unknown): unknown;
  eq(a: unknown, b: unknown): unknown;
  createCollection(options: unknown): Collection;
  createTransaction(options: {
    autoCommit: false;
    mutationFn(given: { transaction: Transaction }): unknown;
  }): Transaction;
  createLiveQueryCollection(options: { query: Builder }): Collection;
  createLiveQueryObserver(value: unknown): {
    subscribe(listener: (changes?: Change[]) => void): void;
    preload(): Promise<void>;
  };
  resolveLiveQueryValue(query: Builder): unknown;
  localOnlyCollectionOptions(options: {
    getKey(row: { id: number }): number;
    initialData: object[];
    schema?: object;
  }): unknown;
}

/** A collection in memory, keyed by `id`, that is ready for queries. */
export async function localCollection(db: TanStack, initialData: object[], schema?: object): Promise<Collection> {
  const collection = db.createCollection(
    db.localOnlyCollectionOptions({ getKey: ({ id }) => id, initialData, schema }),
  );
  await collection.preload();
  return collection;
}
