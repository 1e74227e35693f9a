import { checkHeap } from "../dag/heap";
import type { Term } from "../dag/term";
import type { Site } from "../query/match/site";
import { type MatchContext, MatchState, type ParameterValues, type Values } from "../query/match/state";
import type { Meter } from "../query/meter";
import type { Layout, MatchNode, View } from "../query/plan/logical";
import type { Relation } from "./facts/relation";
import type { Operator } from "./operator";
import { type Parameters, type ParameterSet, setOf } from "./parameters";
import { Tally } from "./tally";
import type { Detail, Tuple } from "./tuple";

/** Something that is updated after a commit: the dataflow of a live query, or a view that such queries share. */
export interface Dependent {
  /** Those of a lower level are updated first. */
  readonly level: number;
  /** Takes the commit's changes through its operators. */
  update(): void;
  /** Ends it, since it cannot follow the commit. */
  fail(error: unknown): void;
}

/** What reads the facts of a view. */
export interface FactReader {
  /** A fact that it has a demand for has come or gone. */
  hear(values: readonly Term[], sign: 1 | -1): void;
  /** The view could not be kept current. */
  fail(error: unknown): void;
}

/** One set of values for the bound arguments of a view, whose facts have been computed. */
export interface Demand {
  /** Has `reader` told of the changes of those facts, until it has released the demand as often as it has held it. */
  hold(reader: FactReader): void;
  /** Facts that nobody has a demand for are dropped. */
  release(reader: FactReader): void;
}

/** A view's facts for the values of some arguments. */
export interface ViewState {
  readonly bound: readonly number[];
  readonly facts: Relation;
  /** Whether it has been given up, since it has failed or nobody had a demand left. */
  readonly isClosed: boolean;
  /** The demand for these values of the bound arguments, if their facts have been computed. */
  find(values: readonly Term[]): Demand | undefined;
  /** Computes them if need be. `parameters` has the `$names` that the view reads. */
  demand(values: readonly Term[], parameters: ParameterValues): Demand;
}

/** What operators need of the store. There is one for each query that runs once, and one for all live queries. */
export interface Runtime {
  readonly meter: Meter;
  readonly budget: number;
  /** The steps that a join or a view may take beyond the budget, since it is computing again what it once had. */
  readonly allowance: number;
  /** Whether the store may change, so that sources must listen to it. */
  readonly live: boolean;
  /** The values of the `$names` of a query that runs once. In a live one, they come with each tuple. */
  readonly parameters: ParameterValues;
  /**
   * Counts the turns. A turn is the start of one subscription, or the handling of one commit. Each has a new budget.
   */
  readonly turn: number;
  /**
   * The operator for a source in the store, which fills `columns`. With `counted` the consumer needs no places, so the
   * operator may give one tuple for many equal rows, with their number as `Copies`.
   */
  source(node: MatchNode, flow: Flow, columns: readonly number[], counted: boolean): Operator;
  /** About how many rows a source in the store has for these parameters. No operator is made for it. */
  estimate(node: MatchNode, layout: Layout, parameters: ParameterValues): number;
  view(view: View, bound: readonly number[]): ViewState;
  /** Has `dependent` updated in the commit in hand, or else in the next one. */
  wake(dependent: Dependent): void;
  /** Runs `work` when the present turn ends. */
  afterTurn(work: () => void): void;
  /** Computes again what is known to be sound, with no budget and no interruption. */
  again(work: () => void): void;
  /** Notes that a view has failed for several demands at once, some of which may be sound. Its facts had taken `steps`. */
  failTogether(steps: number): void;
  /** A cache that the queries that run once share. It is emptied when the store changes. */
  readonly cache: WeakMap<object, object> | undefined;
  /** The normal form of a term, in a rule's guard. */
  normal(term: Term): Term;
}

/**
 * What may change under a tree of operators: nothing; only the facts of the view that it is a rule of; or the store too.
 * Unless it is "once", `drain` will be called, and operators keep what they need for it.
 */
type Mode = "once" | "fixpoint" | "live";

/** In the rules of a view that several sets of parameters share, the last argument of each fact names its set. */
export interface ParameterKeys {
  readonly sets: Parameters<ParameterSet>;
  /** Undefined once the set has been closed. */
  setFor(key: Term): ParameterSet | undefined;
  keyOf(set: ParameterSet): Term;
}

/** What a flow is part of, unless it is a query that runs once. */
interface Surroundings {
  readonly owner?: Dependent;
  /** The sets of parameters that share it. */
  readonly sets?: Parameters<ParameterSet>;
  /** The relations of the view that it is a rule of. */
  readonly relations?: readonly Relation[];
  readonly keys?: ParameterKeys;
}

/** The context that the operators of one plan share: the runtime, the columns, and what to clean up at the end. */
export class Flow {
  readonly mode: Mode;
  readonly sets: Parameters<ParameterSet> | undefined;
  readonly relations: readonly Relation[] | undefined;
  readonly keys: ParameterKeys | undefined;
  /** The steps of its joins that belong to no one set of parameters. */
  readonly tally = new Tally();
  /** How many demands on views its sources hold. */
  demands = 0;
  private readonly owner: Dependent | undefined;
  private readonly empty: Tuple;
  private readonly states: MatchState[] = [];
  private readonly resets: (() => void)[] = [];
  private readonly cleanups: (() => void)[] = [];

  constructor(
    readonly runtime: Runtime,
    readonly layout: Layout,
    { owner, sets, relations, keys }: Surroundings = {},
  ) {
    this.mode = runtime.live ? "live" : relations ? "fixpoint" : "once";
    this.owner = owner;
    this.sets = sets ?? keys?.sets;
    this.keys = keys;
    this.relations = relations;
    this.empty = new Array<undefined>(layout.names.length).fill(undefined);
  }

  /** A new tuple without values. */
  blank(): Tuple {
    return this.empty.slice();
  }

  /** The values of the `$names` for a set of parameters, or for the one run of a query that is not live. */
  parametersOf(set: ParameterSet | undefined): ParameterValues {
    return set ? set.values : this.runtime.parameters;
  }

  /** A state for matching and for computing values. Without a `context`, they must run no inner query. */
  state(context?: MatchContext): MatchState {
    const { runtime } = this;
    context ??= { ask: () => undefined, normal: (term) => runtime.normal(term) };
    const state = new MatchState(this.empty.length, context, runtime.meter, runtime.budget);
    state.parameters = runtime.parameters;
    state.isLive = runtime.live;
    // A state is as wide as the plan, and a wide plan has many. Such long arrays leave part of each page of the heap
    // empty, which counts towards its limit but not as used. `checkHeap` cannot tell that from room which smaller objects
    // could fill, so one more array for each state allows for it here.
    if (this.states.push(state) % 64 === 0) checkHeap(8 * this.empty.length * this.states.length);
    return state;
  }

  /** A source calls this when it has changes, so that the owner of the plan is updated. */
  wake(): void {
    this.runtime.wake(this.owner!);
  }

  /** Readies the operators of a query that runs once for another run, with what the runtime now has. */
  bind(): void {
    const { parameters, budget } = this.runtime;
    for (const state of this.states) {
      state.parameters = parameters;
      state.budget = budget;
    }
  }

  /** Has `reset` called after each run, to drop all that depends on the store or on the parameters. */
  onReset(reset: () => void): void {
    if (this.mode === "once") this.resets.push(reset);
  }

  reset(): void {
    for (const reset of this.resets) reset();
    for (const state of this.states) state.clear();
  }

  onDispose(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  dispose(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }
}

/** Makes a tuple's cells the values of `state`, so that expressions can be computed from it. */
export function load(state: MatchState, tuple: Tuple): MatchState {
  state.reset();
  state.values = tuple as Values;
  return withParametersOf(tuple, state);
}

/** Gives `state` the `$names` that go with a tuple. */
export function withParametersOf(tuple: Tuple, state: MatchState): MatchState {
  const set = setOf(tuple);
  if (set) state.parameters = set.values;
  return state;
}

/** The ways in which a source has matched, each with the sites of its slots. An absent source has one way, without sites. */
export function waysOf(source: MatchNode, tuple: Tuple): readonly (readonly (Site | undefined)[])[] {
  return (tuple[source.detail] as Detail | undefined)?.match.ways ?? [[]];
}

/** Tells `state` where a source's slots are. */
export function locate(state: MatchState, { source }: MatchNode, way: readonly (Site | undefined)[]): void {
  for (const slot of source.slots) state.sites[slot] = way[slot];
}
