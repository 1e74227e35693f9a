import { type Step, stepTo } from "../../dag/path";
import { incomingEdges } from "../../dag/sharing";
import type { Term } from "../../dag/term";

/** The step in the site of a slot's value that is no node: a head, a sequence, or the rest of a record. */
export const NO_STEP = -1;

/** A node together with the way to it. A root's site has no parent, and its step is the root's key. */
export class Site {
  readonly top: Site;
  readonly depth: number;

  constructor(
    public term: Term,
    readonly parent: Site | undefined,
    readonly step: Step,
  ) {
    this.top = parent === undefined ? this : parent.top;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  get key(): string {
    return this.top.step as string;
  }

  child(index: number): Site {
    return new Site(this.term.child(index), this, stepTo(this.term, index));
  }

  path(): Step[] {
    const path = new Array<Step>(this.depth);
    if (this.depth > 0) path[this.depth - 1] = this.step;
    for (let site = this.parent; site?.parent !== undefined; site = site.parent) path[site.depth - 1] = site.step;
    return path;
  }
}

const parentMaps = new WeakMap<Site, { root: Term; parents: Map<Term, Term[]> }>();

/** The parents of a pinned node, one for each edge, in the root whose site is `top`. */
export function parentsOf(term: Term, top: Site): readonly Term[] {
  let known = parentMaps.get(top);
  if (known?.root !== top.term) {
    const parents = new Map<Term, Term[]>();
    for (const node of incomingEdges(top.term).keys()) parents.set(node, []);
    for (const node of parents.keys()) for (let i = 0; i < node.arity; i++) parents.get(node.child(i))?.push(node);
    parentMaps.set(top, (known = { root: top.term, parents }));
  }
  return known.parents.get(term) ?? [];
}

/** Whether the two sites are one node. */
export function sameNode(a: Site, b: Site): boolean {
  if (a.key !== b.key || a.term.hash !== b.term.hash) return false;
  for (; a !== b; a = a.parent, b = b.parent) {
    if (a.step === NO_STEP || b.step === NO_STEP) return false;
    if (a.term.pinned || b.term.pinned) return a.term === b.term;
    if (!a.parent || !b.parent) return a.parent === b.parent;
    if (a.step !== b.step) return false;
  }
  return true;
}
