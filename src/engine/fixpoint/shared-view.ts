import { Buckets } from "../../dag/buckets";
import type { Term } from "../../dag/term";
import { byValue, equalValues, hashOfValues } from "../../dag/value/value";
import type { ParameterValues } from "../../query/match/state";
import type { View } from "../../query/plan/logical";
import { type Evaluation, isComputed } from "../evaluation";
import type { Relation } from "../facts/relation";
import type { Demand, Dependent, FactReader, Runtime, ViewState } from "../flow";
import { hasParameterKey } from "../views/parameter-key";
import { Fixpoint } from "./fixpoint";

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

class SharedDemand implements Demand {
  /** How often each reader holds it. */
  readonly readers = new Map<FactReader, number>();

  constructor(
    private readonly view: SharedView,
    readonly values: readonly Term[],
    readonly parameters: ParameterValues,
  ) {}

  hold(reader: FactReader): void {
    this.readers.set(reader, (this.readers.get(reader) ?? 0) + 1);
  }

  release(reader: FactReader): void {
    const holds = this.readers.get(reader)! - 1;
    if (holds > 0) this.readers.set(reader, holds);
    else if (this.readers.delete(reader) && this.readers.size === 0) this.view.drop(this);
  }
}

/** A view's facts for all the values that its readers have asked for. Each hears of the changes for its own values. */
class SharedView implements ViewState, Dependent {
  readonly level: number;
  /** With the position of the `parameterKey`, if its facts have one. */
  readonly bound: readonly number[];
  private evaluation: Evaluation;
  private readonly start: () => Evaluation;
  private readonly demands = new Buckets<SharedDemand>();
  isClosed = false;

  constructor(
    view: View,
    bound: readonly number[],
    private readonly runtime: Runtime,
    private readonly forget: () => void,
  ) {
    this.level = view.level;
    this.bound = hasParameterKey(view, runtime) ? [...bound, view.arity] : bound;
    this.start = () =>
      isComputed(view) ? view.evaluate(bound, runtime, this) : new Fixpoint(view.program(bound), runtime, this);
    this.evaluation = this.start();
  }

  get facts(): Relation {
    return this.evaluation.output;
  }

  find(values: readonly Term[]): SharedDemand | undefined {
    return this.demands.find(hashOfValues(values), (demand) =>
      demand.values.every((value, i) => equalValues(value, values[i])),
    );
  }

  /** The facts for earlier demands are complete, so a new one changes nothing that anybody has read. */
  demand(given: readonly Term[], parameters: ParameterValues): Demand {
    const known = this.find(given);
    if (known) return known;
    const values = given.map(byValue);
    try {
      this.evaluation.demand(values, parameters);
      this.evaluation.run();
    } catch (error) {
      this.recover();
      throw error;
    }
    return this.demands.add(hashOfValues(values), new SharedDemand(this, values, parameters));
  }

  update(): void {
    if (this.isClosed) return;
    const { facts, bound } = this;
    try {
      this.evaluation.run((row, sign) => {
        const readers = this.find(facts.values(row, bound))?.readers;
        const values = readers && facts.values(row);
        for (const reader of readers?.keys() ?? []) reader.hear(values!, sign);
      });
    } catch (error) {
      if (this.demands.size > 1) this.runtime.failTogether(this.evaluation.tally.before(this.runtime.turn));
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.close();
    for (const { readers } of this.demands.items()) for (const reader of readers.keys()) reader.fail(error);
  }

  drop(demand: SharedDemand): void {
    if (this.isClosed) return;
    this.demands.delete(hashOfValues(demand.values), demand);
    if (this.demands.size === 0) return this.close();
    this.evaluation.release(demand.values);
    this.runtime.wake(this);
  }

  /** One demand has failed, or been interrupted, halfway. The facts of the others are computed anew. */
  private recover(): void {
    const { evaluation: broken, runtime } = this;
    if (this.demands.size === 0 || !runtime.live) return this.close();
    try {
      runtime.again(() => {
        this.evaluation = this.start();
        for (const { values, parameters } of this.demands.items()) this.evaluation.demand(values, parameters);
        this.evaluation.run();
      });
    } catch (error) {
      this.fail(error);
    } finally {
      broken.dispose();
    }
  }

  private close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.forget();
    this.evaluation.dispose();
  }
}
