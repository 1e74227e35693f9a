import { make } from "../../dag/build";
import { equal } from "../../dag/equality";
import { fold } from "../../dag/fold";
import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import { compareTerms } from "../../dag/value/value";
import { flatten, type Laws } from "../../query/match/laws";
import { asPeopleWrite, isSumOrProduct } from "./rebuilding";
import { asFlatChain } from "./sameness";

/** Gives one term for all that are the same under some laws, and remembers it for as long as the given term lives. */
export class Forms {
  private forms: WeakMap<Term, Term> | undefined;
  /** By form. */
  private canonicals: WeakMap<Term, Term> | undefined;

  constructor(private readonly laws: Laws) {}

  /** Chains are flat, and operands in the order of their hashes. */
  of(root: Term): Term {
    if (root.first === undefined) return root;
    const { laws } = this;
    const forms = (this.forms ??= new WeakMap());
    const open: { term: Term; label: Label; operands: Term[]; done: number }[] = [];
    const enter = (term: Term): number => {
      const flat = laws.algebra ? asFlatChain(term) : undefined;
      const operands = flat?.operands ?? (laws.associates(term.label) ? flatten(term) : term.childArray());
      return open.push({ term, label: flat?.label ?? term.label, operands, done: 0 });
    };
    if (!forms.has(root)) enter(root);
    for (let top; (top = open.at(-1));) {
      const { term, label, operands } = top;
      if (top.done === operands.length) {
        forms.set(term, make(label, this.isUnordered(label) ? operands.sort(order) : operands));
        open.pop();
        continue;
      }
      const operand = operands[top.done];
      const form = operand.first === undefined ? operand : forms.get(operand);
      if (form) operands[top.done++] = form;
      else enter(operand);
    }
    return forms.get(root)!;
  }

  /** The form for people: sorted, and nested to the left. */
  canonical(root: Term): Term {
    const known = (this.canonicals ??= new WeakMap());
    const combine = (form: Term, operands: Term[]): Term => {
      if (operands.length === 0) return form;
      if (this.laws.commutes(form.label)) operands.sort(compareTerms);
      const term = this.written(form.label, operands);
      known.set(form, term);
      return term;
    };
    return fold(this.of(root), combine, (form) => known.get(form));
  }

  /** Under `algebra`, the only quotient in a form is `1 / b`. */
  isUnordered(label: Label): boolean {
    return this.laws.commutes(label) && !(this.laws.algebra && label.name === "/");
  }

  written(label: Label, operands: Term[]): Term {
    if (this.laws.algebra && isSumOrProduct(label)) return asPeopleWrite(label, operands);
    const isChain = this.laws.associates(label) && operands.length > 2;
    return isChain ? operands.reduce((left, right) => make(label, [left, right])) : make(label, operands);
  }
}

/** Some total order in which equal terms tie. */
export function order(a: Term, b: Term): number {
  while (a.hash === b.hash && !equal(a, b)) {
    const [x, y] = [a, b].map(({ label, arity }) => `${label.kind} ${arity} ${label.canonical}`);
    if (x !== y) return x < y ? -1 : 1;
    let i = 0;
    while (equal(a.child(i), b.child(i))) i++;
    [a, b] = [a.child(i), b.child(i)];
  }
  return a.hash - b.hash;
}
