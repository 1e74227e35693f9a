import type { Write } from "../../table/root";

/**
 * What shows readers more than the committed roots, and must be out of the way of each transaction. The pending writes
 * of a store are one.
 */
export interface Layer {
  /** A transaction is about to begin, or another process's commit to be taken in. */
  lift(): void;
  /** A transaction, or one inside another, has been taken back. */
  rollBack(transaction: object): void;
  /** A commit has been made, and its level of the journal is still open. Tells whether it has ended and announced that. */
  publish(version: number, committed: readonly Write[], origin: unknown): boolean;
  /** Throws if a live node of this root must not be edited. */
  expectEditable(key: string): void;
}

/** What `changes$` is to say of a step that the layer had a part in. */
export interface LayerStep {
  readonly changes: readonly Write[];
  readonly committed: readonly Write[];
}
