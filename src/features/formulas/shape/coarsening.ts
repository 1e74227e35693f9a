// The options `numbers` and `depth`, which make more terms look alike.
import { Buckets } from "../../../dag/buckets";
import { placeholder, symbol } from "../../../dag/build";
import { equal } from "../../../dag/equality";
import { NUMBER, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Laws } from "../../../query/match/laws";
import type { StepBudget } from "../../../query/values/step-budget";
import { foldTree, isSmall, plainNode } from "../trees";

/** The name of the symbol that stands for any number. */
export const ANY_NUMBER = "n";

export function withoutNumbers(root: Term, budget: StepBudget): Term {
  const anyNumber = symbol(ANY_NUMBER);
  return foldTree<Term>(root, (term, children) => {
    budget.spend(1);
    return term.label.kind === NUMBER ? anyNumber : plainNode(term, children);
  });
}

/** A node whose children are being cut. */
interface Frame {
  readonly term: Term;
  /** The levels that are left for it and for all below it. */
  readonly levels: number;
  readonly children: Term[];
}

/** The first `depth` levels of a term, with a variable for each different subterm below them. A chain is one level. */
export function cutAt(root: Term, depth: number, laws: Laws, budget: StepBudget): Term {
  const variables = new Buckets<{ readonly term: Term; readonly variable: Term }>();
  // The results for large subterms, by term and then by the levels that are left, since copies may stand at several
  // depths.
  const done = new Map<Term, Map<number, Term>>();
  const frames: Frame[] = [];

  /** What a subterm becomes, or undefined if a frame has been opened for it. */
  function enter(term: Term, levels: number): Term | undefined {
    budget.spend(1);
    if (term.depth <= levels || term.label.kind === SYMBOL) return term;
    if (levels === 0) {
      const known = variables.find(term.hash, (each) => equal(each.term, term));
      return (known ?? variables.add(term.hash, { term, variable: placeholder(`below ${variables.size}`) })).variable;
    }
    return done.get(term)?.get(levels) ?? void frames.push({ term, levels, children: [] });
  }

  let result = enter(root, depth);
  for (let frame; (frame = frames.at(-1));) {
    const { term, levels, children } = frame;
    if (result) children.push(result);
    const next = children.length;
    if (next < term.arity) {
      result = enter(term.child(next), laws.links(term, next) ? levels : levels - 1);
      continue;
    }
    frames.pop();
    result = plainNode(term, children);
    if (!isSmall(term)) done.set(term, (done.get(term) ?? new Map()).set(levels, result));
  }
  return result!;
}
