import { placeholder, symbol } from "../../../dag/build";
import { PLACEHOLDER, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { StepBudget } from "../../../query/values/step-budget";
import { foldTree, plainNode } from "../trees";

/** Stands for a variable that occurs just once, and so needs no name. Each of its uses is another variable. */
export const ANONYMOUS = placeholder("_");

/** Whether a node is renamed. A placeholder is a variable that `shape` has made up, whose name no symbol can have. */
export function isVariable({ label }: Term, keep: ReadonlySet<string>): boolean {
  return label.kind === PLACEHOLDER || (label.kind === SYMBOL && !keep.has(label.name));
}

/** What tells a variable from the others. */
export function keyOf({ label }: Term): string | object {
  return label.kind === SYMBOL ? label.name : label;
}

/** The first few of `v1`, `v2` and so on. */
const NAMES: Term[] = [];
const nameAt = (index: number): Term => (index < 64 ? (NAMES[index] ??= symbol(`v${index}`)) : symbol(`v${index}`));

/** The term in plain spelling, with its variables named `v1`, `v2`, … in pre-order. */
export function renamed(root: Term, keep: ReadonlySet<string>, budget: StepBudget): Term {
  const names = new Map<string | object, Term>();
  let count = 0;
  return foldTree<Term>(root, (term, children) => {
    budget.spend(1);
    if (!isVariable(term, keep)) return plainNode(term, children);
    let name = names.get(keyOf(term));
    if (name) return name;
    do name = nameAt(++count);
    while (keep.has(name.label.name));
    if (term.label !== ANONYMOUS.label) names.set(keyOf(term), name);
    return name;
  });
}
