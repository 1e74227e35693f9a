import { LivedagError } from "../../../dag/error";
import type { Runtime } from "../../../engine/flow";
import { Tally } from "../../../engine/tally";

/**
 * The steps of one path source. Each turn of the runtime, which is a subscription or a commit, has the whole budget
 * anew.
 */
export class Budget {
  /** The steps that its present results have taken. */
  readonly tally = new Tally();
  private turn = -1;
  private steps = 0;

  /** `advice` says what would take fewer steps. */
  constructor(
    private readonly runtime: Runtime,
    private readonly source: { readonly name: string; readonly advice: string },
  ) {}

  keep(steps: number): void {
    this.tally.add(steps, this.runtime.turn);
  }

  charge(steps: number): void {
    const { turn, budget, allowance } = this.runtime;
    if (this.turn !== turn) [this.turn, this.steps] = [turn, 0];
    if ((this.steps += steps) <= budget + allowance) return;
    const { name, advice } = this.source;
    const reason = `The source ${name} passed the step budget of ${budget.toLocaleString("en-US")}.`;
    throw new LivedagError("step-budget", reason, { hint: `${advice}, or raise the budget option` });
  }
}
