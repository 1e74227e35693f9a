import type { ParameterValues } from "../../query/match/state";
import type { Changes } from "../operator";
import type { ParameterSet } from "../parameters";
import type { Report } from "./reports";

/** Where the values of one subscription go. */
export interface Outlet<T> {
  next(value: T): void;
  /** The subscription has failed, and has been removed. */
  error(error: unknown): void;
}

/** The subscriptions to one query that have equal parameters, and their answer. */
export class Audience<T> {
  /** Its place in the operators of the dataflow. A query without `$names` needs none. */
  set: ParameterSet | undefined = undefined;
  /** What the commit in hand has done to its rows. */
  changes: Changes | undefined = undefined;
  isEnded = false;
  // Most have one outlet, and a set would take more memory than all else here.
  private only: Outlet<T> | undefined = undefined;
  private others: Set<Outlet<T>> | undefined = undefined;

  constructor(
    readonly parameters: ParameterValues,
    readonly report: Report<T>,
  ) {}

  get outlets(): Outlet<T>[] {
    return [...(this.only ? [this.only] : []), ...(this.others ?? [])];
  }

  get isEmpty(): boolean {
    return !this.only && !this.others?.size;
  }

  add(outlet: Outlet<T>): void {
    if (this.only) (this.others ??= new Set()).add(outlet);
    else this.only = outlet;
  }

  /** Tells whether it had that outlet. */
  delete(outlet: Outlet<T>): boolean {
    if (this.only !== outlet) return this.others?.delete(outlet) ?? false;
    this.only = undefined;
    return true;
  }

  /** Passes a value on to every outlet, if there is a value. */
  tell(value: T | undefined): void {
    if (value === undefined) return;
    this.only?.next(value);
    if (this.others) for (const outlet of this.others) outlet.next(value);
  }
}
