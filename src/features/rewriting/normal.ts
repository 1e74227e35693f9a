import { type Builtin, fault } from "../../query/values/scope";

/** The guard function `normal`. Whatever applies the rule puts the way to a normal form into the match's context. */
export const NORMAL: Builtin = {
  usage: "normal(template)",
  quotes: true,
  need: "normal",
  compile({ scope, call, template }) {
    if (!scope.isRule) {
      const hint = "canonical(v) gives one term for all that are equal under the laws";
      throw fault(scope, call, "bad-guard", "normal has a meaning only in a rule.", hint);
    }
    const build = template(0);
    return {
      type: "any",
      value: (state) => {
        const term = build(state);
        return term && state.context.normal(term);
      },
    };
  },
};
