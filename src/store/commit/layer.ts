import type { Write } from "../../table/root";

/**
 * Something that shows readers more than the committed roots, and that must step aside during each transaction. The
 * only such layer is that of the optimistic writes.
 */
export interface Layer {
  /** A transaction is about to begin, or another process's commit to be taken in. */
  lift(): void;
  /** A transaction, or one inside another, has been taken back. */
  rollBack(transaction: object): void;
  /**
   * A commit has been made, and its level of the journal is still open. Gives true if the layer has closed the level
   * and announced the commit itself, and false if the caller must.
   */
  publish(version: number, committed: readonly Write[], origin: unknown): boolean;
  /** Throws if a live node of this root must not be edited. */
  expectEditable(key: string): void;
}

/** What `changes$` is to say of a step that the layer had a part in. */
export interface LayerStep {
  readonly changes: readonly Write[];
  readonly committed: readonly Write[];
}
