import { call, symbol } from "../../../dag/build";
import { CALL, type Label } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Laws } from "../../../query/match/laws";

// A normal form can depend on where a term stands, which is its _context_. A rule with `at root` applies only at a
// root. And under `assoc(+)`, a sum that is an operand of a sum is only a part of the chain, so no rule is tried at it.
// Contexts are numbered: these two, and then one for each kind of chain.
export const PLAIN = 0;
export const ROOT = 1;
const FIRST_CHAIN = 2;

/**
 * A context's bit in a set of contexts. High contexts share a bit, which is safe: they only reuse fewer normal forms.
 */
export function bitOf(context: number): number {
  return context === PLAIN ? 0 : 1 << Math.min(context, 29);
}

/** Numbers the contexts that make a difference to some rules. */
export class Contexts {
  /** For each context in a chain, a sample term such as `a + b`, whose first child stands in that context. */
  private readonly parents: Term[] = [];
  private readonly byHead = new Map<string, number>();
  /** Under `algebra`: the contexts of the `a` in `a - b`, and in `a / b` or `-a`. */
  private readonly inDifference: number = PLAIN;
  private readonly inQuotient: number = PLAIN;
  /**
   * One of each kind of laws, such as `algebra`, under which a rule also skips nodes with another head than their
   * chain's.
   */
  private readonly special: readonly Laws[];

  constructor(laws: readonly Laws[]) {
    const add = (head: string): number => FIRST_CHAIN + this.parents.push(call(head, [symbol("a"), symbol("b")])) - 1;
    for (const head of new Set(laws.flatMap(({ assoc }) => [...assoc]))) this.byHead.set(head, add(head));
    if (laws.some(({ algebra }) => algebra)) [this.inDifference, this.inQuotient] = [add("-"), add("/")];
    const special = laws.filter(({ algebra, wholeChains }) => algebra || wholeChains);
    this.special = [...new Map(special.map((each) => [`${each.algebra} ${each.wholeChains}`, each])).values()];
  }

  /** Whether some rule takes calls with this label for chains. */
  isChain({ kind, name }: Label): boolean {
    return kind === CALL && this.byHead.has(name);
  }

  /** The context of the child of `parent` at `index`. */
  below(parent: Term, index: number): number {
    const { kind, name } = parent.label;
    if (kind !== CALL || this.parents.length === 0) return PLAIN;
    const own = this.byHead.get(name);
    if (own !== undefined || index > 0 || (name !== "-" && name !== "/")) return own ?? PLAIN;
    if (parent.arity === 2) return name === "-" ? this.inDifference : this.inQuotient;
    return name === "-" && parent.arity === 1 ? this.inQuotient : PLAIN;
  }

  /** Whether `term` carries on a chain of its own head. */
  isLink({ label }: Term, context: number): boolean {
    return context >= FIRST_CHAIN && label.kind === CALL && this.byHead.get(label.name) === context;
  }

  isPlace(term: Term, context: number, laws: Laws): boolean {
    return context < FIRST_CHAIN || !laws.isInner(term, laws.chainAround(this.parents[context - FIRST_CHAIN], 0));
  }

  /** The contexts in which some rule is not tried at `term`. */
  excludedIn(term: Term): number {
    let bits = this.isChain(term.label) ? bitOf(this.byHead.get(term.label.name)!) : 0;
    for (const laws of this.special) {
      for (let context = FIRST_CHAIN; context < FIRST_CHAIN + this.parents.length; context++) {
        if (!this.isPlace(term, context, laws)) bits |= bitOf(context);
      }
    }
    return bits;
  }
}
