import type { Meter } from "../../query/meter";
import type { Plan } from "../../query/plan/plan";
import type { Write } from "../../table/root";
import type { Snapshot } from "../../table/snapshot";
import type { Indexes } from "../access/indexes";
import { type Dependent, Flow } from "../flow";
import { StoreRuntime } from "../runtime";
import { Listeners } from "../sources/listeners";
import type { Report, ReportMaker } from "./reports";

/** Where a watcher's values go. */
interface Outlet<T> {
  next(value: T): void;
  /** The watcher has failed, and has been removed. */
  error(error: unknown): void;
}

/** One subscription to a live query. */
export class Watcher<T> implements Dependent {
  /** Above every view. */
  readonly level = Infinity;
  private readonly flow: Flow;
  private report: Report<T> | undefined;

  constructor(
    private readonly watchers: Watchers,
    private readonly plan: Plan,
    private readonly outlet: Outlet<T>,
  ) {
    this.flow = new Flow(watchers, plan.layout, this);
  }

  /** Builds its operators, and gives the first value. */
  start(makeReport: ReportMaker<T>): T {
    try {
      const report = makeReport(this.plan, this.flow);
      const first = report.start(this.watchers.version);
      this.report = report;
      this.watchers.size++;
      return first;
    } catch (error) {
      this.flow.dispose();
      throw error;
    }
  }

  update(): void {
    try {
      const value = this.report?.update(this.watchers.version);
      if (value !== undefined) this.outlet.next(value);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    if (this.stop()) this.outlet.error(error);
  }

  /** Lets go of all that it holds, and tells whether it was running. */
  stop(): boolean {
    if (!this.report) return false;
    this.report = undefined;
    this.watchers.size--;
    this.flow.dispose();
    return true;
  }
}

/** The runtime of all the live queries of a store. They always see it as of the last commit. */
export class Watchers extends StoreRuntime {
  override readonly listeners: Listeners = new Listeners(() => this.tick());
  /** The number of subscriptions. */
  size = 0;
  version = 0;
  private readonly awakeViews = new Set<Dependent>();
  private awake = new Set<Dependent>();
  private cleanups: (() => void)[] = [];

  /** `current` is the store as it is, which during a commit is as of that commit. */
  constructor(
    private readonly current: Snapshot,
    indexes: Indexes,
    meter: Meter,
    budget: number,
  ) {
    super(current, indexes, meter, budget);
  }

  override wake = (dependent: Dependent): void =>
    void (dependent.level === Infinity ? this.awake : this.awakeViews).add(dependent);

  override afterTurn = (work: () => void): void => void this.cleanups.push(work);

  /** Runs the start of a subscription. */
  subscribing<T>(committed: Snapshot, version: number, start: () => T): T {
    // A guard of the user's may subscribe, in the middle of another turn.
    const outer = this.snapshot;
    this.snapshot = committed;
    this.version = version;
    try {
      return this.inTurn(start);
    } finally {
      this.snapshot = outer;
    }
  }

  /** Brings the live queries up to date with a commit, whose old terms must still be in the table. */
  follow(version: number, writes: readonly Write[]): void {
    this.indexes.catchUp();
    if (this.size === 0) return this.awakeViews.clear();
    this.snapshot = this.current;
    this.version = version;
    this.inTurn(() => {
      this.listeners.announce(writes);
      // A view wakes only those of a higher level.
      for (const { awakeViews } = this; awakeViews.size > 0;) {
        const level = Math.min(...Array.from(awakeViews, (view) => view.level));
        for (const view of [...awakeViews]) if (view.level === level && awakeViews.delete(view)) view.update();
      }
      const { awake } = this;
      this.awake = new Set();
      for (const watcher of awake) watcher.update();
    });
  }

  private inTurn<T>(work: () => T): T {
    this.turn++;
    try {
      return work();
    } finally {
      if (this.cleanups.length > 0) for (const cleanup of this.cleanups.splice(0)) cleanup();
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
