import { Changes, type Emit, type Operator, type Request, type Visit } from "../operator";

/** The tuples of all inputs, each with the number of its input in the column `tag`. */
export class Union implements Operator {
  constructor(
    private readonly inputs: readonly Operator[],
    private readonly tag: number,
  ) {}

  fetch(request: Request, visit: Visit): boolean {
    return this.inputs.some((input, i) => input.fetch(request, (tuple) => visit(tuple.with(this.tag, i))));
  }

  drain(emit: Emit): void {
    const changes = new Changes();
    this.inputs.forEach((input, i) => input.drain((tuple, sign) => changes.add(tuple.with(this.tag, i), sign)));
    changes.replay(emit);
  }

  estimate(request: Request): number {
    return this.inputs.reduce((sum, input) => sum + input.estimate(request), 0);
  }

  sorts(): number {
    return 0;
  }
}
