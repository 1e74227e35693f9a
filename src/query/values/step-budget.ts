import { LivedagError } from "../../dag/error";
import type { Meter } from "../meter";

/** What long work answers to: the store's meter, which can interrupt it, and the most steps that it may take. */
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
    if ((this.spent += steps) > budget) {
      const reason = `${this.name}(…) passed the step budget of ${budget.toLocaleString("en-US")}.`;
      throw new LivedagError("step-budget", reason, { hint: `${this.remedy}, or raise the budget option` });
    }
    meter.tick(steps);
  }
}
