import { LIST } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { MatchState } from "../../query/match/state";
import { MATCHES_AN_ELEMENT, type UnnestNode } from "../../query/plan/logical";
import { type Flow, withParametersOf } from "../flow";
import { type Emit, type Operator, type Request, Unary, type Visit } from "../operator";
import { copyColumns, type Tuple } from "../tuple";

/** `P in V`: each tuple, once for each match of a pattern at an element of its list. */
export class Unnest extends Unary {
  private readonly state: MatchState;

  constructor(
    input: Operator,
    flow: Flow,
    private readonly node: UnnestNode,
  ) {
    super(input);
    this.state = flow.state();
  }

  fetch(request: Request, visit: Visit): boolean {
    return this.input.fetch(request, (tuple) => this.expand(tuple, visit));
  }

  drain(emit: Emit): void {
    this.input.drain((tuple, sign) => this.expand(tuple, (result) => (emit(result, sign), false)));
  }

  private expand(tuple: Tuple, visit: Visit): boolean {
    const { list: column, source, place, term } = this.node;
    const list = tuple[column] as Term | undefined;
    if (list?.label.kind !== LIST) return false;
    for (let index = 0; index < list.arity; index++) {
      const matches = source.matchesAt(list.child(index), undefined, withParametersOf(tuple, this.state));
      for (let ordinal = 0; ordinal < matches.length; ordinal++) {
        const result = copyColumns(matches[ordinal].values, tuple.slice(), source.slots);
        result[place] = index * MATCHES_AN_ELEMENT + ordinal;
        result[term] = list.child(index);
        if (visit(result)) return true;
      }
    }
    return false;
  }
}
