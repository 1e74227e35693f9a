// The way to a normal form, step by step. It takes the steps that the normalizer would if that remembered nothing.
import { list, number, record, string } from "../../../dag/build";
import { mapPinned } from "../../../dag/fold";
import { stepTo } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { withChildren } from "../../../dag/tree";
import { type MatchContext, MatchState } from "../../../query/match/state";
import { type Limits, StepBudget } from "../../../query/values/step-budget";
import { PLAIN } from "./contexts";
import { replacement } from "../replacement";
import type { RuleSet } from "./rule-set";

/** A node above the one in hand. */
interface Ancestor {
  readonly term: Term;
  readonly context: number;
  /**
   * Its children as they now are, except that the child in hand is out of date. `position` is that child's, in written
   * order.
   */
  readonly children: Term[];
  position: number;
}

/** Each step keeps a copy of the nodes above its place. The budget pays for that memory too. */
const STEPS_A_KEPT_NODE = 8;

/** A shared node becomes copies, so that a step changes one place. */
const asTree = (term: Term): Term => mapPinned(term, (node, children) => node.over(children, false));

/** Applies rules innermost first and from the left, and lists each step as `{rule, path, term}`. */
export class Trace {
  private readonly budget: StepBudget;
  private readonly ancestors: Ancestor[] = [];
  private readonly steps: Term[] = [];
  /** By context, the terms in which no rule applies. A slot's value need not be searched again after each step. */
  private readonly irreducible: Set<Term>[] = [];
  /** By rule. */
  private readonly states: MatchState[] = [];

  /** `context` answers a `normal(…)` in a guard. The steps to that are not listed. */
  constructor(
    private readonly set: RuleSet,
    private readonly limits: Limits,
    private readonly context: MatchContext,
  ) {
    this.budget = new StepBudget(limits, "steps", "ask for normal(…), which takes each distinct subterm only once");
  }

  /** The rules must come to an end on this term. */
  from(root: Term): Term {
    const { ancestors, set } = this;
    let [term, context, isNew] = [asTree(root), PLAIN, true];
    for (;;) {
      this.budget.spend(1);
      const irreducible = (this.irreducible[context] ??= new Set());
      if (!irreducible.has(term)) {
        if (isNew && term.arity > 0) {
          ancestors.push({ term, context, children: term.childArray(), position: 0 });
          [term, context] = [term.child(term.label.indexAt(0)), set.contexts.below(term, term.label.indexAt(0))];
          continue;
        }
        const result = this.step(term, context);
        if (result) {
          [term, isNew] = [result, true];
          continue;
        }
        irreducible.add(term);
      }
      const parent = ancestors.at(-1);
      if (!parent) return list(this.steps);
      const { label } = parent.term;
      parent.children[label.indexAt(parent.position++)] = term;
      isNew = parent.position < parent.children.length;
      if (isNew) {
        const index = label.indexAt(parent.position);
        [term, context] = [parent.children[index], set.contexts.below(parent.term, index)];
      } else {
        ancestors.pop();
        [term, context] = [this.rebuilt(parent.term, parent.children), parent.context];
      }
    }
  }

  /** Code is fitted to its place, as in `normalize`. */
  private rebuilt(before: Term, children: Term[]): Term {
    const after = withChildren(before, children);
    return (after !== before && this.set.code?.refit!(before, after, () => {})) || after;
  }

  /** Applies the first rule that matches, if any does. */
  private step(term: Term, context: number): Term | undefined {
    const { set, limits } = this;
    for (const index of set.candidates(term, "", context)) {
      const rule = set.rules[index];
      const state = (this.states[index] ??= new MatchState(rule.slotCount, this.context, limits.meter, limits.budget));
      const [match] = rule.source.matchesAt(term, undefined, state, 1);
      if (!match) continue;
      const built = replacement(rule, term, match.chain, state);
      if (typeof built === "string") continue;
      const result = asTree(built);
      this.note(rule.name, result);
      return result;
    }
    return undefined;
  }

  private note(rule: string, result: Term): void {
    const { ancestors } = this;
    const path: Term[] = [];
    let whole = result;
    this.budget.spend(3 * STEPS_A_KEPT_NODE);
    for (const { term, children, position } of ancestors.toReversed()) {
      this.budget.spend(STEPS_A_KEPT_NODE + (children.length >> 2));
      const index = term.label.indexAt(position);
      const step = stepTo(term, index);
      path.push(typeof step === "string" ? string(step) : number(String(step)));
      whole = term.over(children.with(index, whole), false);
    }
    this.steps.push(record("", ["rule", "path", "term"], [string(rule), list(path.reverse()), whole]));
  }
}
