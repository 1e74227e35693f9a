import type { Term } from "../../../dag/term";
import type { MatchState } from "../../match/state";
import { type Arguments, condition, type Expression } from "../scope";
import { asTerm } from "../../../dag/value/value";

/** A condition on the term that the first argument gives. It is false if there is none. */
export function ofTerm(args: Arguments, test: (term: Term, state: MatchState) => boolean): Expression {
  const value = args.value(0);
  return condition((state) => {
    const term = asTerm(value(state));
    return term !== undefined && test(term, state);
  });
}
