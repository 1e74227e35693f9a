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
  /**
   * For a connection, which rehearses a transaction and takes it back: the drops that the rehearsal has made so far
   * will take effect when the commit `version` lands.
   */
  deferDrops(version: number): void;
  /**
   * For a connection: its commits up to `version` have been stored, and any later ones have failed. A write that a
   * failed commit was to drop is pending again. It may have been hidden meanwhile, if another process's commit took
   * that version.
   */
  settleDrops(version: number): void;
  /** Throws if a pending function is running. `call` is the name of the method that it must not call, for the error. */
  expectOutside(call: string): void;
}
