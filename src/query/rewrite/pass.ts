import { fold, mapPinned } from "../../dag/fold";
import { indexOfStep, type Path, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { pin, withChildren } from "../../dag/tree";
import type { Site } from "../match/site";

/** Builds what replaces a node. `image` gives a part of the root as it is after the pass, so that it stays shared. */
type Replace = (image: (part: Term) => Term) => Term;

/** A site with a match at or below it. */
interface Draft {
  readonly site: Site;
  readonly below: Draft[];
  replace?: Replace;
  /** For a tree, what it has become. */
  result?: Term;
}

/** One pass of a rule over one root: the outermost matches are replaced, all at once. */
export class Pass {
  /** How many nodes have been replaced. */
  rewrites = 0;
  private readonly drafts = new Map<Site, Draft>();

  /** All the sites of a pass come from one walk down from `top`. */
  constructor(private readonly top: Site) {
    this.drafts.set(top, { site: top, below: [] });
  }

  /** Notes a match, unless there has been one at its site. */
  add(site: Site, replace: Replace): void {
    for (let at = site, last: Draft | undefined; ; at = at.parent!) {
      const known = this.drafts.get(at);
      const draft = known ?? { site: at, below: [] };
      if (last) draft.below.push(last);
      if (known) break;
      this.drafts.set(at, (last = draft));
    }
    this.drafts.get(site)!.replace ??= replace;
  }

  /** The deepest path that covers the matches. */
  path(): Path {
    const path: Step[] = [];
    for (let draft = this.drafts.get(this.top)!; !draft.replace && draft.below.length === 1;) {
      [draft] = draft.below;
      path.push(draft.site.step);
    }
    return path;
  }

  /** The new root. */
  run(): Term {
    const root = this.top.term;
    if (!root.pinned) return this.tree(this.drafts.get(this.top)!);
    const drafts = new Map<Term, Draft>();
    for (const [{ term }, draft] of this.drafts) if (term.pinned) drafts.set(term, draft);
    // A shared node is outermost if any path leads to it without passing a match.
    const exposed = new Set([root]);
    for (const term of exposed) {
      if (!drafts.get(term)?.replace) for (const child of term.childArray()) if (child.pinned) exposed.add(child);
    }
    const images = new Map<Term, Term>();
    // A part without an image is the matched node itself, or a term that the match has made of its parts.
    const image = (part: Term): Term =>
      fold<Term, Term>(part, withChildren, (term) => (term.pinned ? images.get(term) : term));
    return mapPinned(root, (term, children) => {
      const draft = exposed.has(term) ? drafts.get(term) : undefined;
      for (const below of draft && !draft.replace ? draft.below : []) {
        if (!below.site.term.pinned) children[indexOfStep(term, below.site.step)] = this.tree(below);
      }
      if (draft?.replace) this.rewrites++;
      images.set(term, draft?.replace ? pin(draft.replace(image)) : withChildren(term, children));
      return images.get(term)!;
    });
  }

  private tree(top: Draft): Term {
    const drafts = [top];
    for (const draft of drafts) if (!draft.replace) for (const below of draft.below) drafts.push(below);
    for (const draft of drafts.reverse()) {
      const { site, below, replace } = draft;
      if (replace) {
        this.rewrites++;
        draft.result = replace((part) => part);
        continue;
      }
      const children = site.term.childArray();
      for (const { site: child, result } of below) children[indexOfStep(site.term, child.step)] = result!;
      draft.result = withChildren(site.term, children);
    }
    return top.result!;
  }
}
