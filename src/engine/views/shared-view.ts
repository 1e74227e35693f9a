import { Buckets } from "../../dag/buckets";
import type { Term } from "../../dag/term";
import type { View } from "../../query/plan/logical";
import { byValue, equalValues } from "../../query/values/value";
import type { Dependent, FactReader, Runtime, ViewState } from "../flow";
import { Fixpoint } from "./fixpoint";
import { hashOfValues, type Relation } from "./facts/relation";

/** One set of values for the bound arguments, and who has asked for it. */
interface Demand {
  readonly values: readonly Term[];
  readonly readers: Set<FactReader>;
}

/** The views that one runtime has computed, each for some of its arguments being known. */
export class SharedViews {
  private readonly byView = new Map<View, Map<string, SharedView>>();

  constructor(private readonly runtime: Runtime) {}

  get(view: View, bound: readonly number[]): ViewState {
    const states = this.byView.get(view) ?? new Map<string, SharedView>();
    const key = String(bound);
    const forget = (): void => void (states.delete(key) && states.size === 0 && this.byView.delete(view));
    if (!states.has(key)) states.set(key, new SharedView(view, bound, this.runtime, forget));
    this.byView.set(view, states);
    return states.get(key)!;
  }
}

/** A view's facts for all the values that its readers have asked for. Each hears of the changes for its own values. */
class SharedView implements ViewState, Dependent {
  readonly level: number;
  private fixpoint: Fixpoint;
  private readonly demands = new Buckets<Demand>();
  private readonly byReader = new Map<FactReader, Set<Demand>>();
  private closed = false;

  constructor(
    private readonly view: View,
    readonly bound: readonly number[],
    private readonly runtime: Runtime,
    private readonly forget: () => void,
  ) {
    this.level = view.level;
    this.fixpoint = new Fixpoint(view.program(bound), runtime, this);
  }

  get facts(): Relation {
    return this.fixpoint.output;
  }

  has(values: readonly Term[]): boolean {
    return this.find(values) !== undefined;
  }

  demand(values: readonly Term[], reader: FactReader): void {
    const demand = this.find(values) ?? this.compute(values);
    if (!this.runtime.live || demand.readers.has(reader)) return;
    demand.readers.add(reader);
    if (!this.byReader.get(reader)?.add(demand)) this.byReader.set(reader, new Set([demand]));
  }

  release(values: readonly Term[], reader: FactReader): void {
    const demand = this.find(values);
    if (demand && this.byReader.get(reader)?.delete(demand)) this.drop(demand, reader);
  }

  leave(reader: FactReader): void {
    const demands = this.byReader.get(reader) ?? [];
    this.byReader.delete(reader);
    if (this.byReader.size === 0) return this.close();
    for (const demand of demands) this.drop(demand, reader);
  }

  update(): void {
    if (this.closed) return;
    const { facts, bound } = this;
    try {
      this.fixpoint.run((row, sign) => {
        const readers = this.find(facts.values(row, bound))?.readers;
        const values = readers && facts.values(row);
        for (const reader of readers ?? []) reader.hear(values!, sign);
      });
    } catch (error) {
      this.fail(error);
    }
  }

  private drop(demand: Demand, reader: FactReader): void {
    demand.readers.delete(reader);
    if (demand.readers.size > 0 || this.closed) return;
    this.demands.delete(hashOfValues(demand.values), demand);
    this.fixpoint.seed(demand.values, -1);
    this.runtime.wake(this);
  }

  private find(values: readonly Term[]): Demand | undefined {
    return this.demands.find(hashOfValues(values), (demand) =>
      demand.values.every((value, i) => equalValues(value, values[i])),
    );
  }

  /** The facts for earlier demands are complete, so a new one changes nothing that anybody has read. */
  private compute(given: readonly Term[]): Demand {
    const values = given.map(byValue);
    try {
      this.fixpoint.seed(values, 1);
      this.fixpoint.run();
    } catch (error) {
      this.recover();
      throw error;
    }
    return this.demands.add(hashOfValues(values), { values, readers: new Set() });
  }

  /** One reader's demand has failed, or been interrupted, halfway. The others' facts are computed anew. */
  private recover(): void {
    if (this.byReader.size === 0) return this.close();
    const { fixpoint: broken, runtime } = this;
    const { muted } = runtime.meter;
    runtime.meter.muted = true;
    try {
      this.fixpoint = new Fixpoint(this.view.program(this.bound), runtime, this);
      for (const { values } of this.demands.items()) this.fixpoint.seed(values, 1);
      this.fixpoint.run();
    } catch (error) {
      this.fail(error);
    } finally {
      runtime.meter.muted = muted;
      broken.dispose();
    }
  }

  fail(error: unknown): void {
    this.close();
    for (const reader of this.byReader.keys()) reader.fail(error);
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    this.forget();
    this.fixpoint.dispose();
  }
}
