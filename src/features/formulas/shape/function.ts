import { equal } from "../../../dag/equality";
import { MAX_NODES } from "../../../dag/limits";
import { share } from "../../../dag/sharing";
import type { Term } from "../../../dag/term";
import type { Laws } from "../../../query/match/laws";
import { type Builtin, fault } from "../../../query/values/scope";
import { StepBudget } from "../../../query/values/step-budget";
import { TermCache } from "../../../query/values/term-cache";
import { recordArgument, termArgument } from "../arguments";
import { foldTree } from "../trees";
import { ANY_NUMBER, cutAt, withoutNumbers } from "./coarsening";
import { FormGraph } from "./form-graph";
import { canonicalArrangement } from "./labelling";
import { EXAMPLE, NO_OPTIONS, optionsOf, type ShapeOptions } from "./options";
import { renamed } from "./renaming";

/** The shapes that have been computed, by `Shaper` and then by term. */
const shapes = new TermCache<Term>();

/** `shape(v, options)`: one term for all that are equal up to renaming, and under the query's laws. */
export const SHAPE: Builtin = {
  usage: "shape(v), or shape(v, {keep: [x], numbers: true, depth: 2})",
  arity: [1, 2],
  need: "costly",
  compile(args) {
    const { scope, syntax } = args;
    const termIn = termArgument(args, 0);
    const optionsIn = syntax.length > 1 ? recordArgument(args, 1, EXAMPLE) : undefined;
    const plain = new Shaper(NO_OPTIONS, scope.laws);
    // Most queries give all rows the same options.
    let last: { readonly given: Term; readonly shaper: Shaper } | undefined;
    const shaperFor = (given: Term): Shaper => {
      if (last && equal(last.given, given)) return last.shaper;
      const options = optionsOf(given, (reason, hint) => fault(scope, syntax[1], "bad-guard", reason, hint));
      return (last = { given, shaper: new Shaper(options, scope.laws) }).shaper;
    };
    return {
      type: "any",
      value: (state) => {
        const given = optionsIn?.(state);
        const shaper = optionsIn ? given && shaperFor(given) : plain;
        const term = termIn(state);
        if (!shaper || !term) return undefined;
        const known = shapes.get(shaper, term);
        if (known) return known;
        const shape = shaper.shapeOf(term, new StepBudget(state, "shape"));
        return shapes.set(shaper, term, shape.weight > MAX_NODES ? share(shape) : shape, shape.weight);
      },
    };
  },
};

/** Works out shapes for one set of options and laws. */
class Shaper {
  private readonly keepWithNumbers: ReadonlySet<string>;

  constructor(
    private readonly options: ShapeOptions,
    private readonly laws: Laws,
  ) {
    this.keepWithNumbers = options.numbers ? new Set([...options.keep, ANY_NUMBER]) : options.keep;
  }

  shapeOf(term: Term, budget: StepBudget): Term {
    const { keep, numbers, depth } = this.options;
    // Rename first. Then terms of one shape are one term before the options apply, and no variable is called `n` any
    // more.
    const shape = this.withNewNames(term, keep, budget);
    if (!numbers && shape.depth <= depth) return shape;
    // Operands that only their numbers told apart may now stand in any order.
    const general = numbers ? this.withNewNames(withoutNumbers(shape, budget), this.keepWithNumbers, budget) : shape;
    if (general.depth <= depth) return general;
    return this.withNewNames(cutAt(general, depth, this.laws, budget), this.keepWithNumbers, budget);
  }

  private withNewNames(term: Term, keep: ReadonlySet<string>, budget: StepBudget): Term {
    const { theory } = this.laws;
    if (!theory) return renamed(term, keep, budget);
    const arranged = canonicalArrangement(new FormGraph(theory.form(term), keep, theory, budget));
    const written = foldTree<Term>(arranged, (form, operands) =>
      operands.length === 0 ? form : theory.written(form.label, operands),
    );
    return renamed(written, keep, budget);
  }
}
