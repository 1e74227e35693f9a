import type { Term } from "../../dag/term";
import type { Relation } from "../facts/relation";
import type { Demand, FactReader, Flow, ViewState } from "../flow";
import type { ParameterSet } from "../parameters";
import type { Known } from "./fact-source";

/** What one source has had a view computed for. In a live query it holds those demands, and so hears of their facts. */
export class Demands {
  private readonly states = new Set<ViewState>();
  /** For each set of parameters, if the source's tuples belong to one. */
  private readonly held = new Map<ParameterSet | undefined, Set<Demand>>();

  constructor(
    private readonly flow: Flow,
    private readonly reader: FactReader,
  ) {
    flow.onDispose(() => this.holders.forEach((set) => this.releaseAll(set)));
    flow.onReset(() => this.states.clear());
  }

  get holders(): (ParameterSet | undefined)[] {
    return [...this.held.keys()];
  }

  /** The facts of each state in use. One fact may be in several, as when it has been asked for from both ends. */
  get relations(): Relation[] {
    return [...this.states].flatMap(({ facts, isClosed }) => (isClosed ? [] : [facts]));
  }

  /** Whether it may hear of one fact twice. */
  get overlaps(): boolean {
    return this.states.size > 1;
  }

  /** A state in use that has the facts for these values already. */
  covering(known: Known): ViewState | undefined {
    for (const state of this.states) if (demandIn(state, known)) return state;
    return undefined;
  }

  /** Whether it hears of all the facts for these values, apart from any set of parameters. */
  holds(known: Known): boolean {
    return [...this.states].some((state) => this.held.get(undefined)?.has(demandIn(state, known)!));
  }

  /** Has `state` computed for these values, and follows its facts from now on. */
  add(state: ViewState, known: Known, set: ParameterSet | undefined): void {
    const { flow, states, held } = this;
    const demand = state.demand(valuesAt(state.bound, known), flow.parametersOf(set));
    if (!states.has(state)) {
      for (const old of states) if (old.isClosed) states.delete(old);
      states.add(state);
    }
    if (flow.mode !== "live" || held.get(set)?.has(demand)) return;
    if (!held.get(set)?.add(demand)) held.set(set, new Set([demand]));
    flow.demands++;
    demand.hold(this.reader);
  }

  /** Gives up a set's demands for these values that the argument at `position` narrows. Tells whether it had any. */
  release(known: Known, position: number, set: ParameterSet | undefined): boolean {
    let any = false;
    for (const state of this.states) {
      const demand = state.bound.includes(position) && demandIn(state, known);
      if (!demand || !this.held.get(set)?.delete(demand)) continue;
      this.drop(demand);
      any = true;
    }
    return any;
  }

  releaseAll(set: ParameterSet | undefined): void {
    for (const demand of this.held.get(set) ?? []) this.drop(demand);
    this.held.delete(set);
  }

  private drop(demand: Demand): void {
    this.flow.demands--;
    demand.release(this.reader);
  }
}

function demandIn(state: ViewState, known: Known): Demand | undefined {
  const fits = !state.isClosed && state.bound.every((position) => known.positions.includes(position));
  return fits ? state.find(valuesAt(state.bound, known)) : undefined;
}

export function valuesAt(wanted: readonly number[], { positions, values }: Known): Term[] {
  return wanted.map((position) => values[positions.indexOf(position)]);
}
