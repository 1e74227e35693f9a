import { Buckets } from "../../dag/buckets";
import { identical } from "../../dag/equality";
import { mix } from "../../dag/hash";
import type { ParameterValues } from "../../query/match/state";
import type { Plan } from "../../query/plan/plan";
import { DEMAND_GROWTH } from "../costs";
import { type Dependent, Flow, type Runtime } from "../flow";
import { Changes, EVERYTHING } from "../operator";
import { ParameterSet, parameterSets, setOf } from "../parameters";
import type { Tuple } from "../tuple";
import { Audience, type Outlet } from "./audience";
import type { ReportKind } from "./reports";

/** What a dataflow needs of the runtime of all live queries. */
export interface LiveRuntime extends Runtime {
  readonly version: number;
  /** The number of subscriptions. */
  size: number;
  /** If a view has failed for several demands at once in the commit in hand, the steps that its facts had taken. */
  readonly sharedFailure: number | undefined;
  /** Runs `work` in a turn of its own, on the store as of the last commit. */
  inTurn<T>(work: () => T, allowance?: number): T;
  /** Runs `work` at once, unless a guard function has called, in the middle of a turn. Then it waits for that to end. */
  whenIdle(work: () => void): void;
}

/** The operators of a dataflow, from the time that they are built until they are given up. */
interface Generation<T> extends ReturnType<ReportKind<T>> {
  readonly flow: Flow;
  readonly audiences: Map<ParameterSet | undefined, Audience<T>>;
  /** About how much work it would take to build it again, and how many demands on views it would then hold. */
  cost: number;
  demands: number;
  /** The meter's reading when it was built. */
  since: number;
}

/**
 * The operators that all the watchers of one query share, whatever their parameters. Watchers with equal parameters
 * share their answer too.
 */
export class Dataflow<T> implements Dependent {
  /** Above every view. */
  readonly level = Infinity;
  private readonly audiences = new Buckets<Audience<T>>();
  private generation: Generation<T> | undefined;

  /** `onEnd` is called when its last watcher has left. */
  constructor(
    private readonly runtime: LiveRuntime,
    private readonly plan: Plan,
    private readonly kind: ReportKind<T>,
    private readonly onEnd: () => void,
  ) {}

  /** Adds a watcher, in a turn of its own, and gives its first value. */
  subscribe(parameters: ParameterValues, outlet: Outlet<T>): { first: T; audience: Audience<T> } {
    const { runtime, audiences } = this;
    let audience = audiences.find(hashOf(parameters), (each) => isSame(each.parameters, parameters));
    let first: T;
    if (audience) first = audience.report.current(runtime.version);
    else {
      try {
        const generation = (this.generation ??= this.build());
        const opened = (audience = new Audience(parameters, generation.report(parameters)));
        first = this.open(generation, opened, (tuples) => opened.report.start(tuples, runtime.version));
      } catch (error) {
        if (audiences.size === 0) this.end();
        throw this.plan.explainError(error);
      }
      audiences.add(hashOf(parameters), audience);
    }
    audience.add(outlet);
    runtime.size++;
    return { first, audience };
  }

  unsubscribe(audience: Audience<T>, outlet: Outlet<T>): void {
    if (!audience.delete(outlet)) return;
    this.runtime.size--;
    this.runtime.whenIdle(() => {
      if (!audience.isEmpty) return;
      this.remove(audience);
      this.compact();
    });
  }

  update(): void {
    const { generation } = this;
    if (!generation) return;
    const touched: Audience<T>[] = [];
    try {
      generation.operator.drain((tuple, sign) => {
        const audience = generation.audiences.get(setOf(tuple))!;
        if (!audience.changes) touched.push(audience);
        (audience.changes ??= new Changes()).add(tuple, sign);
      });
    } catch (error) {
      for (const audience of touched) audience.changes = undefined;
      return this.recover(generation, error);
    }
    for (const audience of touched) {
      const { changes, report } = audience;
      audience.changes = undefined;
      try {
        audience.tell(report.update(changes!, this.runtime.version));
      } catch (error) {
        this.dismiss(audience, error);
      }
    }
    this.compact();
  }

  fail(error: unknown): void {
    for (const audience of this.audiences.items()) this.dismiss(audience, error);
  }

  private build(): Generation<T> {
    const { runtime, plan } = this;
    const sets = plan.signature.names.length > 0 ? parameterSets() : undefined;
    const flow = new Flow(runtime, plan.layout, { owner: this, sets });
    const since = runtime.meter.work;
    try {
      const top = this.kind(plan, flow);
      return { ...top, flow, audiences: new Map(), cost: runtime.meter.work - since, demands: flow.demands, since };
    } catch (error) {
      flow.dispose();
      throw error;
    }
  }

  /** Adds an audience to some operators, and hands its rows to `take`. If that fails, the operators are as they were. */
  private open<R>(generation: Generation<T>, audience: Audience<T>, take: (tuples: Tuple[]) => R): R {
    const { flow, operator } = generation;
    const { meter } = this.runtime;
    const [work, demands] = [meter.work, flow.demands];
    const set = flow.sets && new ParameterSet(audience.parameters);
    try {
      const tuples: Tuple[] = [];
      if (set) flow.sets!.open(set);
      operator.fetch(set?.request ?? EVERYTHING, (tuple) => (tuples.push(tuple), false));
      const result = take(tuples);
      generation.audiences.set(set, audience);
      if (generation === this.generation) audience.set = set;
      generation.cost += meter.work - work;
      generation.demands += flow.demands - demands;
      return result;
    } catch (error) {
      if (set) flow.sets!.close(set);
      throw error;
    }
  }

  /**
   * The operators have failed halfway through a commit, and it is not known for whose rows. So each set of parameters
   * is computed anew by itself, and only those end that fail then. To compute again what it had costs it no budget.
   */
  private recover(broken: Generation<T>, error: unknown): void {
    const { runtime } = this;
    const { turn, sharedFailure } = runtime;
    if (this.audiences.size === 1 && sharedFailure === undefined) return this.fail(error);
    const common = broken.flow.tally.before(turn) + (sharedFailure ?? 0);
    const failures = new Map<Audience<T>, unknown>();
    try {
      const generation = (this.generation = runtime.inTurn(() => this.build(), common));
      for (const [set, audience] of broken.audiences) {
        const replace = (tuples: Tuple[]): T | undefined => audience.report.replace(tuples, runtime.version);
        try {
          audience.tell(
            runtime.inTurn(() => this.open(generation, audience, replace), common + (set?.tally.before(turn) ?? 0)),
          );
        } catch (own) {
          failures.set(audience, own);
        }
      }
    } catch (shared) {
      return this.fail(shared);
    }
    // The new operators have taken over its demands on views, so their facts stay.
    broken.flow.dispose();
    for (const [audience, own] of failures) this.dismiss(audience, own);
  }

  /**
   * A join cannot always tell when it no longer needs the facts that it once asked a view for. So when those have
   * multiplied, and as much work has been done as it takes, the operators are built afresh.
   */
  private compact(): void {
    const { generation: old, runtime } = this;
    if (!old || old.flow.demands <= DEMAND_GROWTH * old.demands + 1 || runtime.meter.work - old.since < 2 * old.cost)
      return;
    let fresh: Generation<T> | undefined;
    try {
      const generation = (fresh = runtime.inTurn(() => this.build()));
      for (const audience of old.audiences.values()) runtime.inTurn(() => this.open(generation, audience, () => {}));
    } catch {
      // The old operators are sound, so no watcher need end for this.
      fresh?.flow.dispose();
      old.demands = old.flow.demands;
      return;
    }
    for (const [set, audience] of fresh.audiences) audience.set = set;
    this.generation = fresh;
    old.flow.dispose();
  }

  private dismiss(audience: Audience<T>, error: unknown): void {
    for (const outlet of audience.outlets) {
      audience.delete(outlet);
      this.runtime.size--;
      outlet.error(this.plan.explainError(error));
    }
    this.remove(audience);
  }

  private remove(audience: Audience<T>): void {
    const { audiences, generation } = this;
    if (audience.isEnded) return;
    audience.isEnded = true;
    audiences.delete(hashOf(audience.parameters), audience);
    if (audiences.size === 0) return this.end();
    if (!generation!.audiences.delete(audience.set)) return;
    generation!.flow.sets!.close(audience.set!);
    const share = audiences.size / (audiences.size + 1);
    generation!.cost *= share;
    generation!.demands *= share;
  }

  private end(): void {
    this.generation?.flow.dispose();
    this.generation = undefined;
    this.onEnd();
  }
}

function hashOf(parameters: ParameterValues): number {
  let hash = 0;
  for (const value of parameters.values()) hash = mix(hash, value.hash);
  return hash;
}

/** A row may show a parameter as it is spelled, so `1` and `1.0` are two sets. */
function isSame(a: ParameterValues, b: ParameterValues): boolean {
  for (const [name, value] of a) if (!identical(value, b.get(name)!)) return false;
  return true;
}
