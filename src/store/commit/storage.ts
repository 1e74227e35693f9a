import type { Term } from "../../dag/term";

/** A root as the store keeps it. Keys come in the order of their ranks; a new key ranks above all others. */
export interface Root {
  readonly key: string;
  readonly term: Term;
  readonly rank: number;
}

/** One key's net change in a commit. A key that only moved in the order has the same term before and after. */
export interface Write {
  readonly op: "put" | "set" | "delete";
  readonly key: string;
  readonly path: readonly (number | string)[];
  readonly before: Root | undefined;
  readonly after: Root | undefined;
}

/** What a back end does for its store. The store calls `begin`, and then either `commit` or `rollback`. */
export interface Storage {
  /** Before a transaction runs: take the write lock, and bring the store up to date through its `absorb`. */
  begin(): void;
  /** Make the writes last as `version`, and let go of the lock. If this throws, the store calls `rollback`. */
  commit(version: number, writes: readonly Write[]): void;
  /** Let go of the lock; the transaction failed, or changed nothing. */
  rollback(): void;
  close(): void;
}
