import { overBudget } from "../match/state";
import type { Meter } from "../meter";

/** What bounds a long computation: the store's meter, which can interrupt it, and the most steps that it may take. */
export interface Limits {
  readonly meter: Meter;
  readonly budget: number;
}

/** Counts the steps of one call of a function that may take long. Each call has the whole budget, as each match has. */
export class StepBudget {
  private spent = 0;

  /** `name` is the function's, and `remedy` tells how to ask it for less. */
  constructor(
    private readonly limits: Limits,
    private readonly name: string,
    private readonly remedy = "leave out the largest terms with a guard on size(…)",
  ) {}

  spend(steps: number): void {
    const { meter, budget } = this.limits;
    if ((this.spent += steps) > budget) throw overBudget(`${this.name}(…)`, budget, this.remedy);
    meter.tick(steps);
  }
}
