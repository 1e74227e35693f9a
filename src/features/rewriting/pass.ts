import { fold, mapPinned } from "../../dag/fold";
import { indexOfStep, type Path, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { pin, withChildren } from "../../dag/tree";
import type { Site } from "../../query/match/site";

/** Builds what replaces a node. `image` gives a part of the root as it is after the pass, so that it stays shared. */
type Replace = (image: (part: Term) => Term) => Term;

/** A site with a match at or below it. */
interface EditNode {
  readonly site: Site;
  readonly below: EditNode[];
  replace?: Replace;
  /** For a tree, what it has become. */
  result?: Term;
}

/** One pass of a rule over one root: the outermost matches are replaced, all at once. */
export class Pass {
  /** How many nodes have been replaced. */
  rewrites = 0;
  private readonly edits = new Map<Site, EditNode>();

  /** All the sites of a pass come from one walk down from `top`. */
  constructor(private readonly top: Site) {
    this.edits.set(top, { site: top, below: [] });
  }

  /** Notes a match, unless there has been one at its site. */
  add(site: Site, replace: Replace): void {
    for (let at = site, last: EditNode | undefined; ; at = at.parent!) {
      const known = this.edits.get(at);
      const edit = known ?? { site: at, below: [] };
      if (last) edit.below.push(last);
      if (known) break;
      this.edits.set(at, (last = edit));
    }
    this.edits.get(site)!.replace ??= replace;
  }

  /** The deepest path that covers the matches. */
  path(): Path {
    const path: Step[] = [];
    for (let edit = this.edits.get(this.top)!; !edit.replace && edit.below.length === 1;) {
      [edit] = edit.below;
      path.push(edit.site.step);
    }
    return path;
  }

  /** The new root. */
  run(): Term {
    const root = this.top.term;
    if (!root.pinned) return this.tree(this.edits.get(this.top)!);
    const edits = new Map<Term, EditNode>();
    for (const [{ term }, edit] of this.edits) if (term.pinned) edits.set(term, edit);
    // A shared node is outermost if any path leads to it without passing a match.
    const exposed = new Set([root]);
    for (const term of exposed) {
      if (!edits.get(term)?.replace) for (const child of term.childArray()) if (child.pinned) exposed.add(child);
    }
    const images = new Map<Term, Term>();
    // A part without an image is the matched node itself, or a term that the match has made of its parts.
    const image = (part: Term): Term =>
      fold<Term, Term>(part, withChildren, (term) => (term.pinned ? images.get(term) : term));
    return mapPinned(root, (term, children) => {
      const edit = exposed.has(term) ? edits.get(term) : undefined;
      for (const below of edit && !edit.replace ? edit.below : []) {
        if (!below.site.term.pinned) children[indexOfStep(term, below.site.step)] = this.tree(below);
      }
      if (edit?.replace) this.rewrites++;
      images.set(term, edit?.replace ? pin(edit.replace(image)) : withChildren(term, children));
      return images.get(term)!;
    });
  }

  private tree(top: EditNode): Term {
    const edits = [top];
    for (const edit of edits) if (!edit.replace) for (const below of edit.below) edits.push(below);
    for (const edit of edits.reverse()) {
      const { site, below, replace } = edit;
      if (replace) {
        this.rewrites++;
        edit.result = replace((part) => part);
        continue;
      }
      const children = site.term.childArray();
      for (const { site: child, result } of below) children[indexOfStep(site.term, child.step)] = result!;
      edit.result = withChildren(site.term, children);
    }
    return top.result!;
  }
}
