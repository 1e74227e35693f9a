import type { Term } from "../dag/term";
import type { ReadonlyStore } from "./readonly-store";

/** The key of a method of stores and connections. It is a symbol so that no subclass has a method of its name. */
export const TWIN: unique symbol = Symbol.for("livedag.twin");

/** The key of a number that changes whenever readers see other data. The version does not, for an optimistic write. */
export const REVISION: unique symbol = Symbol.for("livedag.revision");

/** A store that a program has built itself has only its version to go by. */
export function revisionOf(store: ReadonlyStore): number {
  return (store as Partial<HasTwin>)[REVISION] ?? store.version;
}

/**
 * A store or a connection that can make a twin: a new store in memory with the same functions, features and
 * definitions, but other roots. The hooks use one to render what the server did.
 */
export interface HasTwin {
  readonly [REVISION]: number;
  [TWIN](roots: Iterable<readonly [string, Term]>): ReadonlyStore;
}
