import { list, number, record, string } from "../../dag/build";
import { equal } from "../../dag/equality";
import { fieldOf, type Step } from "../../dag/path";
import { copy } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { Builtin } from "../../query/values/scope";
import { StepBudget } from "../../query/values/step-budget";
import { termArgument } from "./arguments";
import { areAlike, areLikeRecords } from "./trees";

/** `diff(a, b)`: the places where two terms differ, as a list of `{path, before, after}`. */
export const DIFF: Builtin = {
  usage: "diff(a, b)",
  need: "costly",
  compile(args) {
    const [beforeIn, afterIn] = [termArgument(args, 0), termArgument(args, 1)];
    return {
      type: "compound",
      value: (state) => {
        const [before, after] = [beforeIn(state), afterIn(state)];
        return before && after && list(differences(before, after, new StepBudget(state, "diff")));
      },
    };
  },
};

/** What stands at one path in each of the two terms. A record may lack a field that the other has. */
interface Pair {
  readonly before: Term | undefined;
  readonly after: Term | undefined;
  /** The length of the path, and its last step. */
  readonly depth: number;
  readonly step: Step;
}

/**
 * What one difference costs against the budget, besides the length of its path. The budget must bound the answer's
 * size, since two small DAGs with much sharing can have more differences than memory holds.
 */
const STEPS_AN_ENTRY = 8;

function differences(left: Term, right: Term, budget: StepBudget): Term[] {
  const found: Term[] = [];
  const path: Term[] = [];
  const pending: Pair[] = [{ before: left, after: right, depth: 0, step: 0 }];
  for (let pair; (pair = pending.pop());) {
    const { before, after, depth, step } = pair;
    budget.spend(1);
    if (before && after && equal(before, after)) continue;
    path.length = depth;
    if (depth > 0) path[depth - 1] = typeof step === "string" ? string(step) : number(String(step));
    if (before && after && areLikeRecords(before, after)) {
      for (const name of [...new Set([...before.label.fields, ...after.label.fields])].sort().reverse())
        pending.push({ before: fieldOf(before, name), after: fieldOf(after, name), depth: depth + 1, step: name });
    } else if (before && after && areAlike(before, after)) {
      for (let i = before.arity - 1; i >= 0; i--)
        pending.push({ before: before.child(i), after: after.child(i), depth: depth + 1, step: i });
    } else {
      budget.spend(STEPS_AN_ENTRY + depth);
      found.push(entryOf(path, pair));
    }
  }
  return found;
}

function entryOf(path: readonly Term[], pair: Pair): Term {
  const sides = (["before", "after"] as const).filter((side) => pair[side]);
  // Copies, so that the entries share no node with each other.
  return record("", ["path", ...sides], [list([...path]), ...sides.map((side) => copy(pair[side]!))]);
}
