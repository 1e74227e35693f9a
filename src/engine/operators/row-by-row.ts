import type { MatchState } from "../../query/match/state";
import type { Flow } from "../flow";
import { type Emit, type Operator, type Request, Unary, type Visit } from "../operator";
import type { Tuple } from "../tuple";

/** An operator that makes at most one tuple of each, from that tuple alone. It keeps nothing. */
export abstract class RowByRow extends Unary {
  private readonly state: MatchState;

  constructor(input: Operator, flow: Flow) {
    super(input);
    this.state = flow.state();
  }

  abstract transform(tuple: Tuple, state: MatchState): Tuple | undefined;

  fetch(request: Request, visit: Visit): boolean {
    return this.input.fetch(request, (tuple) => {
      const result = this.transform(tuple, this.state);
      return result !== undefined && visit(result);
    });
  }

  drain(emit: Emit): void {
    this.input.drain((tuple, sign) => {
      const result = this.transform(tuple, this.state);
      if (result) emit(result, sign);
    });
  }
}
