import type { Term } from "../../../dag/term";
import { asTerm, asText, type Value } from "../../../dag/value/value";
import type { MatchState } from "../../match/state";
import { type Arguments, condition, type Expression, fault, NOUNS, type Type } from "../scope";

/** A condition on the term that the first argument gives. It is false if there is none. */
export function ofTerm(args: Arguments, test: (term: Term, state: MatchState) => boolean): Expression {
  const value = args.value(0);
  return condition((state) => {
    const term = asTerm(value(state));
    return term !== undefined && test(term, state);
  });
}

/** An argument that should give text, or with `orList` a list. It is refused if it is sure to be of another kind. */
export function textArgument(args: Arguments, index: number, orList = false): Expression["value"] {
  const { type, value } = args.expression(index);
  if (type !== "number" && (type !== "compound" || orList)) return value;
  const reason = `This is ${NOUNS[type]}, and ${args.call.head} takes a string${orList ? ", a symbol or a list" : " or a symbol"}.`;
  throw fault(args.scope, args.syntax[index], "bad-guard", reason, "concat(…) gives the text of any value");
}

/** A function whose arguments are all texts. It has no value if one of them is anything else. */
export function ofTexts(
  args: Arguments,
  type: Type,
  compute: (texts: readonly string[], state: MatchState) => Value,
): Expression {
  const values = args.syntax.map((_, i) => textArgument(args, i));
  return {
    type,
    value: (state) => {
      const texts = values.map((value) => asText(value(state)));
      return texts.every((text) => text !== undefined) ? compute(texts, state) : undefined;
    },
  };
}
