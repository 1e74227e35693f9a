import type { Write } from "../../table/root";

/** What a back end does for its store. The store calls `begin`, and then either `commit` or `rollback`. */
export interface Storage {
  /** Before a transaction runs: take the write lock, and bring the store up to date through its `absorb`. */
  begin(): void;
  /** Make the writes last as `version`, and let go of the lock. If this throws, the store calls `rollback`. */
  commit(version: number, writes: readonly Write[]): void;
  /** Let go of the lock; the transaction failed, or changed nothing. */
  rollback(): void;
  /** Before a preview: take in others' commits, if that can be done at once and without the lock. */
  refresh?(): void;
  /** Keep the store's definitions. No transaction is open. */
  save(): void;
  close(): void;
}
