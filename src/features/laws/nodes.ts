import { leaf, make } from "../../dag/build";
import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import { NO_STEP, Site } from "../../query/match/site";
import type { Tree } from "./written";

/**
 * Algebra makes up terms that are stored nowhere, such as the operand `-2 * x` of `a - 2 * x`. It mostly works on terms.
 * If a guard asks where slots are, it works on sites instead, so that the `x` in such a term still knows its place.
 */
export interface Nodes<N> extends Tree<N> {
  term(node: N): Term;
  site(node: N): Site | undefined;
  make(label: Label, children: N[]): N;
}

export const TERMS: Nodes<Term> = {
  label: (term) => term.label,
  arity: (term) => term.arity,
  child: (term, index) => term.child(index),
  term: (term) => term,
  site: () => undefined,
  make: (label, children) => (children.length === 0 ? leaf(label) : make(label, children)),
};

/** A term that is made up. Like a sequence slot's list it belongs to the node at `owner`, and no path leads to it. */
class MadeSite extends Site {
  constructor(
    label: Label,
    private readonly children: readonly Site[],
    owner: Site,
  ) {
    const terms = children.map(({ term }) => term);
    super(TERMS.make(label, terms), owner, NO_STEP);
  }

  override child(index: number): Site {
    return this.children[index];
  }
}

/** The sites in the chain at `top`. */
export function sitesIn(top: Site): Nodes<Site> {
  const owner = top instanceof MadeSite ? top.parent! : top;
  return {
    label: (site) => site.term.label,
    arity: (site) => site.term.arity,
    child: (site, index) => site.child(index),
    term: (site) => site.term,
    site: (site) => site,
    make: (label, children) => new MadeSite(label, children, owner),
  };
}
