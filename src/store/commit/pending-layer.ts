import type { Snapshot } from "../../table/snapshot";
import type { Layer } from "./layer";

/** One call of `optimistic`, until it is dropped or confirmed. `S` is the store that its function is given. */
export interface Pending<S, T = unknown> {
  readonly work: (tx: S) => T;
}

/** The optimistic writes of one store, as the store and a connection use them. The feature `optimistic` makes it. */
export interface PendingLayer<S> extends Layer {
  readonly size: number;
  /** Reads the roots as they are stored, without the pending writes. */
  readonly overlay: Pick<Snapshot, "get" | "ordered">;
  add<T>(work: (tx: S) => T): Pending<S, T>;
  drop(write: Pending<S>): void;
  /** Gives the function for a transaction that confirms `write`. `endConfirming` must follow, once that has succeeded or failed. */
  beginConfirming<T>(write: Pending<S, T>): (tx: S) => T;
  /** A write whose transaction has failed is dropped all the same. */
  endConfirming(write: Pending<S>): void;
  /** For a connection: the drops so far, in a transaction that will be taken back, are to happen with the commit `version`. */
  deferDrops(version: number): void;
  /**
   * For a connection: its commits up to `version` have been stored, and any later ones have failed. Another process may
   * have used their numbers, so a write that they were to drop may have to come back.
   */
  settleDrops(version: number): void;
  /** Throws if one of the functions is running, which must not make this call. */
  expectOutside(call: string): void;
}
