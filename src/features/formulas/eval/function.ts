import { leaf } from "../../../dag/build";
import { numberLabel, RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Builtin } from "../../../query/values/scope";
import { StepBudget } from "../../../query/values/step-budget";
import { recordArgument, termArgument } from "../arguments";
import { Evaluator } from "./evaluator";

/** `eval(v, {x: 0.5})`: the value of a formula in doubles. */
export const EVAL: Builtin = {
  usage: "eval(v), or eval(v, {x: 0.5})",
  arity: [1, 2],
  need: "costly",
  compile(args) {
    const termIn = termArgument(args, 0);
    const givenIn = args.syntax.length > 1 ? recordArgument(args, 1, "eval(?f, {x: 0.5})") : undefined;
    // Most queries give all rows the same record.
    let last: { readonly given: Term; readonly evaluator: Evaluator } | undefined;
    return {
      type: "number",
      value: (state) => {
        const [term, given] = [termIn(state), givenIn?.(state)];
        if (!term || (givenIn && given?.label.kind !== RECORD)) return undefined;
        const budget = new StepBudget(state, "eval");
        if (given && given !== last?.given) last = { given, evaluator: Evaluator.for(given, budget) };
        const value = (last?.evaluator ?? Evaluator.NOTHING_GIVEN).valueOf(term, budget);
        return Number.isFinite(value) ? termFor(value) : undefined;
      },
    };
  },
};

/** A computed value seldom comes again, so its label is kept out of the cache of labels, which also saves time. */
function termFor(value: number): Term {
  return leaf(numberLabel(String(value)));
}
