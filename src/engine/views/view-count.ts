import type { View } from "../../query/plan/logical";
import type { FactReader, Flow, ViewState } from "../flow";
import type { Emit, Operator, Request, Visit } from "../operator";
import { Copies, type Tuple } from "../tuple";

/** All the facts of a view, for a consumer that only counts them: one tuple, with their number as `Copies` in `column`. */
export class ViewCount implements Operator, FactReader {
  private state: ViewState | undefined;
  private change = 0;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly flow: Flow,
    private readonly view: View,
    private readonly column: number,
  ) {
    flow.onDispose(() => this.state?.leave(this));
  }

  fetch(_: Request, visit: Visit): boolean {
    const state = this.state ?? this.flow.runtime.view(this.view, []);
    state.demand([], this);
    this.state = state;
    return state.facts.shown > 0 && visit(this.tupleFor(state.facts.shown));
  }

  drain(emit: Emit): void {
    if (this.failure) throw this.failure.error;
    const { change } = this;
    this.change = 0;
    if (change !== 0) emit(this.tupleFor(Math.abs(change)), change > 0 ? 1 : -1);
  }

  estimate(): number {
    return 1;
  }

  sorts(): number {
    return 0;
  }

  hear(_: unknown, sign: 1 | -1): void {
    this.change += sign;
    this.flow.wake();
  }

  fail(error: unknown): void {
    this.failure = { error };
    this.flow.wake();
  }

  private tupleFor(facts: number): Tuple {
    return this.flow.blank().with(this.column, new Copies(facts));
  }
}
