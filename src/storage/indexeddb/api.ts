// The part of IndexedDB that this back end uses. TypeScript's library "dom" would declare it too, but also give every
// other file of the project globals such as `name` and `length`, which hide slips.

type Handler = (() => void) | null;
declare const brand: unique symbol;

interface KeyRange {
  readonly [brand]: true;
}

interface Request<T> {
  readonly result: T;
  readonly error: Error | null;
  onsuccess: Handler;
  onerror: Handler;
}

interface OpenRequest extends Request<Database> {
  readonly transaction: Transaction | null;
  onupgradeneeded: Handler;
}

export interface Database {
  readonly version: number;
  readonly objectStoreNames: { contains(name: string): boolean };
  onversionchange: Handler;
  onclose: Handler;
  createObjectStore(name: string): unknown;
  transaction(names: string[], mode: "readonly" | "readwrite", options: { durability: "strict" }): Transaction;
  close(): void;
}

export interface Transaction {
  readonly error: Error | null;
  oncomplete: Handler;
  onabort: Handler;
  objectStore<T>(name: string): ObjectStore<T>;
  commit?(): void;
  abort(): void;
}

interface ObjectStore<T> {
  get(key: number): Request<T | undefined>;
  getAll(range?: KeyRange): Request<T[]>;
  count(key: number): Request<number>;
  add(value: T, key: number): unknown;
  put(value: T, key: number): unknown;
  delete(range: KeyRange): unknown;
  clear(): unknown;
}

/** The global scope of a page or a worker. */
export const scope = globalThis as unknown as {
  readonly indexedDB?: { open(name: string): OpenRequest };
  readonly IDBKeyRange: {
    lowerBound(key: number, open: boolean): KeyRange;
    upperBound(key: number, open: boolean): KeyRange;
  };
};

/** What `request` gives. A transaction stays open across this, as long as nothing else is awaited. */
export function resultOf<T>(request: Request<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
