import type { Term } from "../dag/term";
import type { ReadonlyStore } from "./readonly-store";

/** The key of a method of stores and connections. It is a symbol so that no subclass has a method of its name. */
export const TWIN: unique symbol = Symbol.for("livedag.twin");

/** What can make a new store in memory that has its functions, features and definitions, but other roots. */
export interface HasTwin {
  [TWIN](roots: Iterable<readonly [string, Term]>): ReadonlyStore;
}
