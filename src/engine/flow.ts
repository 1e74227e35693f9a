import type { Term } from "../dag/term";
import type { Site } from "../query/match/site";
import { type MatchContext, MatchState, type Values } from "../query/match/state";
import type { Meter } from "../query/meter";
import type { Layout, MatchNode, View } from "../query/plan/logical";
import type { Operator } from "./operator";
import type { Detail, Tuple } from "./tuple";
import type { Relation } from "./views/facts/relation";

/** Something that is updated after a commit: a watcher, or a view that watchers share. */
export interface Dependent {
  /** Those of a lower level are updated first. */
  readonly level: number;
  /** Pushes the commit's changes through its operators. */
  update(): void;
  /** Ends it, since it cannot follow the commit. */
  fail(error: unknown): void;
}

/** What reads the facts of a view. */
export interface FactReader {
  /** A fact that it has asked for has come or gone. */
  hear(values: readonly Term[], sign: 1 | -1): void;
  /** The view could not be kept current. */
  fail(error: unknown): void;
}

/** A view's facts for the values of some arguments. */
export interface ViewState {
  readonly bound: readonly number[];
  readonly facts: Relation;
  /** Whether the facts for these values of the bound arguments have been computed. */
  has(values: readonly Term[]): boolean;
  /** Computes them if need be, and tells `reader` of their changes until it leaves. */
  demand(values: readonly Term[], reader: FactReader): void;
  /** Takes one demand back. Facts that nobody has a demand for are dropped. */
  release(values: readonly Term[], reader: FactReader): void;
  /** Takes back all of a reader's demands. */
  leave(reader: FactReader): void;
}

/** What operators need of the store. There is one for each query that runs once, and one for all live queries. */
export interface Runtime {
  readonly meter: Meter;
  readonly budget: number;
  /** Whether the store may change, so that sources must listen to it. */
  readonly live: boolean;
  /**
   * Counts the turns. A turn is the start of one subscription, or the handling of one commit. Each has a new budget.
   */
  readonly turn: number;
  /**
   * The operator for a source in the store, which fills `columns`. With `counted` the consumer needs no places, so the
   * operator may give one tuple for many equal rows, with their number as `Copies`.
   */
  source(node: MatchNode, flow: Flow, columns: readonly number[], counted: boolean): Operator;
  view(view: View, bound: readonly number[]): ViewState;
  /** Has `dependent` updated in the commit in hand, or else in the next one. */
  wake(dependent: Dependent): void;
  /** Runs `work` when the present turn ends. */
  afterTurn(work: () => void): void;
  /** A cache that the queries that run once share. It is emptied when the store changes. */
  readonly cache: WeakMap<object, object> | undefined;
  /** The normal form of a term, in a rule's guard. */
  normal(term: Term): Term;
}

/** The context that the operators of one plan share: the runtime, the columns, and what to clean up at the end. */
export class Flow {
  /** Whether `drain` will be called, so that operators must keep what they need for it. */
  readonly incremental: boolean;
  private readonly empty: Tuple;
  private readonly cleanups: (() => void)[] = [];

  /** `relations` are given if the plan is a rule of a view. */
  constructor(
    readonly runtime: Runtime,
    readonly layout: Layout,
    private readonly owner?: Dependent,
    readonly relations?: readonly Relation[],
  ) {
    this.incremental = runtime.live || relations !== undefined;
    this.empty = new Array<undefined>(layout.names.length).fill(undefined);
  }

  /** A new tuple without values. */
  blank(): Tuple {
    return this.empty.slice();
  }

  /** A state for matching and for computing values. Without a `context`, they must run no inner query. */
  state(context?: MatchContext): MatchState {
    const { runtime } = this;
    context ??= { ask: () => undefined, normal: (term) => runtime.normal(term) };
    return new MatchState(this.empty.length, context, runtime.meter, runtime.budget);
  }

  /** A source calls this when it has changes to push, so that the owner of the plan is updated. */
  wake(): void {
    this.runtime.wake(this.owner!);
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
