import { fold } from "../../dag/fold";
import type { Term } from "../../dag/term";

/** The heads whose result is an array if an operand is. */
const KEEPS_ARRAY = /^(?:[-+*/^]|exp|transpose|dot|cross|matmul)$/;

export const isMatrix = (term: Term): boolean =>
  term.label.name === "Matrix" && term.kind === "call" && term.arity === 1 && term.first!.kind === "list";

/** Tells which parts of one formula are computed from an array, such as a matrix. It looks at each node once. */
export class Arrays {
  private readonly known = new Map<Term, boolean>();
  /** Most formulas have no array, which a plain walk finds out far sooner than the fold does. */
  private readonly hasAny: boolean;

  constructor(
    formula: Term,
    private readonly isArray: (term: Term) => boolean,
  ) {
    const pending = [formula];
    while (pending.length > 0 && !isArray(pending[pending.length - 1])) {
      const term = pending.pop()!;
      for (let i = 0; i < term.arity; i++) pending.push(term.child(i));
    }
    this.hasAny = pending.length > 0;
  }

  givesArray(root: Term): boolean {
    if (!this.hasAny) return false;
    const combine = (term: Term, operands: boolean[]): boolean => {
      this.known.set(term, operands.includes(true));
      return operands.includes(true);
    };
    const direct = (term: Term): boolean | undefined =>
      KEEPS_ARRAY.test(term.head ?? "") ? this.known.get(term) : this.isArray(term);
    return fold<boolean, Term>(root, combine, direct);
  }
}
