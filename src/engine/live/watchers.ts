import type { ParameterValues } from "../../query/match/state";
import type { Meter } from "../../query/meter";
import type { Plan } from "../../query/plan/plan";
import type { Write } from "../../table/root";
import type { Snapshot } from "../../table/snapshot";
import type { Indexes } from "../access/indexes";
import type { Dependent } from "../flow";
import { StoreRuntime } from "../runtime";
import { Listeners } from "../sources/listeners";
import type { Audience, Outlet } from "./audience";
import { Dataflow, type LiveRuntime } from "./dataflow";
import type { ReportKind } from "./reports";

/** One subscription to a live query. */
class Watcher<T> {
  constructor(
    private readonly dataflow: Dataflow<T>,
    private readonly audience: Audience<T>,
    private readonly outlet: Outlet<T>,
  ) {}

  /** Lets go of all that it holds. */
  unsubscribe(): void {
    this.dataflow.unsubscribe(this.audience, this.outlet);
  }
}

/** What live queries need of the store's transactions. */
export interface Commits {
  version(): number;
  /** The store as of the last commit, whatever transaction is open. */
  committed(): Snapshot;
  /** Runs `work`, during which nothing can be written. */
  reading<T>(work: () => T): T;
}

/** The runtime of all the live queries of a store. They always see it as of the last commit. */
export class Watchers extends StoreRuntime implements LiveRuntime {
  override readonly listeners: Listeners = new Listeners(() => this.tick());
  size = 0;
  sharedFailure: number | undefined;
  private readonly dataflows = new Map<Plan, Map<ReportKind<unknown>, Dataflow<unknown>>>();
  private readonly awakeViews = new Set<Dependent>();
  private awake = new Set<Dependent>();
  /** How many turns are under way, one inside the other. */
  private depth = 0;
  private readonly cleanups: (() => void)[] = [];
  private readonly waiting: (() => void)[] = [];

  /** `current` is the store as it is, which during a commit is as of that commit. */
  constructor(
    private readonly current: Snapshot,
    private readonly commits: Commits,
    indexes: Indexes,
    meter: Meter,
    budget: number,
  ) {
    super(current, indexes, meter, budget);
  }

  get version(): number {
    return this.commits.version();
  }

  override wake = (dependent: Dependent): void =>
    void (dependent.level === Infinity ? this.awake : this.awakeViews).add(dependent);

  override afterTurn = (work: () => void): void => void this.cleanups.push(work);

  override failTogether = (steps: number): void => void (this.sharedFailure = (this.sharedFailure ?? 0) + steps);

  /** Adds a watcher, and gives its first value. */
  subscribe<T>(
    plan: Plan,
    parameters: ParameterValues,
    kind: ReportKind<T>,
    outlet: Outlet<T>,
  ): { first: T; watcher: Watcher<T> } {
    // If a guard function subscribes, the shared operators may be in the middle of their work.
    const dataflow = this.depth > 0 ? new Dataflow(this, plan, kind, () => {}) : this.shared(plan, kind);
    const { first, audience } = this.inTurn(() => dataflow.subscribe(parameters, outlet));
    return { first, watcher: new Watcher(dataflow, audience, outlet) };
  }

  /** Brings the live queries up to date with a commit, whose old terms must still be in the table. */
  follow(writes: readonly Write[]): void {
    // Most commits write one root, which changes no estimate much. Then the indexes wait until they are read, or until
    // the subscribers have been told.
    if (writes.length > 1) this.indexes.catchUp();
    if (this.size === 0) return this.awakeViews.clear();
    this.snapshot = this.current;
    this.sharedFailure = undefined;
    this.take(0, () => {
      this.listeners.announce(writes);
      // A view wakes only those of a higher level, unless it gives up its demands on others.
      for (const { awakeViews } = this; awakeViews.size > 0;) {
        let level = Infinity;
        for (const view of awakeViews) level = Math.min(level, view.level);
        for (const view of [...awakeViews]) if (view.level === level && awakeViews.delete(view)) view.update();
      }
      const { awake } = this;
      if (awake.size > 0) this.awake = new Set();
      for (const dataflow of awake) dataflow.update();
    });
  }

  inTurn<T>(work: () => T, allowance = 0): T {
    if (this.depth > 0) return this.take(allowance, work);
    this.snapshot = this.commits.committed();
    try {
      return this.commits.reading(() => this.take(allowance, work));
    } finally {
      this.snapshot = this.current;
    }
  }

  whenIdle(work: () => void): void {
    if (this.depth > 0) this.waiting.push(work);
    else work();
  }

  private shared<T>(plan: Plan, kind: ReportKind<T>): Dataflow<T> {
    const { dataflows } = this;
    const byKind = dataflows.get(plan) ?? new Map<ReportKind<unknown>, Dataflow<unknown>>();
    const forget = (): void => void (byKind.delete(kind) && byKind.size === 0 && dataflows.delete(plan));
    if (!byKind.has(kind)) dataflows.set(plan, byKind.set(kind, new Dataflow<unknown>(this, plan, kind, forget)));
    return byKind.get(kind) as Dataflow<T>;
  }

  /** Takes a turn on the present snapshot. */
  private take<T>(allowance: number, work: () => T): T {
    const outer = this.allowance;
    this.allowance = allowance;
    this.turn++;
    this.depth++;
    try {
      return work();
    } finally {
      this.allowance = outer;
      if (this.depth === 1) {
        // Each of these may add to either list.
        const { cleanups, waiting } = this;
        while (cleanups.length + waiting.length > 0) (cleanups.pop() ?? waiting.shift())!();
      }
      this.depth--;
    }
  }

  /** The commit is made. So if following it fills the heap, the queries that it has reached end, and it goes on. */
  private tick(): void {
    try {
      this.meter.tick(1);
    } catch (error) {
      for (const awake of [this.awakeViews, this.awake]) {
        for (const dependent of awake) dependent.fail(error);
        awake.clear();
      }
    }
  }
}
