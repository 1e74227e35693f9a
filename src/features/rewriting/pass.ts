import { fold, mapPinned } from "../../dag/fold";
import { indexOfStep, type Path, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { pin, withChildren } from "../../dag/tree";
import type { Site } from "../../query/match/site";
import type { CodeRule } from "../../query/syntax/syntax";
import type { LeftAlone } from "./left-alone";

/**
 * Builds what replaces a node. `image` gives a part of the root as it is after the pass, so that it stays shared.
 * It may give a reason to leave the node alone instead.
 */
type Replace = (image: (part: Term) => Term) => Term | string;

/** A node of the root that matches, or that has a match below it. */
interface EditNode {
  readonly site: Site;
  readonly below: EditNode[];
  replace?: Replace;
  /** For a tree, what it has become. */
  result?: Term | undefined;
  /** For code: how many replacements lie in `result`. They are not counted if the result cannot stand in its place. */
  rewrites: number;
  /** Whether this node itself has changed, and not just a child, since new code had to be fitted to its place. */
  isRefitted?: boolean;
}

/** One pass of a rule over one root: the outermost matches are replaced, all at once. */
export class Pass {
  /** How many nodes have been replaced. */
  rewrites = 0;
  readonly leftAlone: LeftAlone[] = [];
  private readonly edits = new Map<Site, EditNode>();

  /** All the sites of a pass come from one walk down from `top`. */
  constructor(
    private readonly top: Site,
    private readonly code: CodeRule | undefined,
  ) {
    this.edits.set(top, { site: top, below: [], rewrites: 0 });
  }

  /** Notes a match, unless there has been one at its site. */
  add(site: Site, replace: Replace): void {
    for (let at = site, last: EditNode | undefined; ; at = at.parent!) {
      const known = this.edits.get(at);
      const edit = known ?? { site: at, below: [], rewrites: 0 };
      if (last) edit.below.push(last);
      if (known) break;
      this.edits.set(at, (last = edit));
    }
    this.edits.get(site)!.replace ??= replace;
  }

  /** The deepest path that covers what `run` has changed. */
  path(): Path {
    const path: Step[] = [];
    for (let edit = this.edits.get(this.top)!; !edit.replace && edit.below.length === 1;) {
      if (edit.isRefitted) break;
      [edit] = edit.below;
      path.push(edit.site.step);
    }
    return path;
  }

  /** The new root. */
  run(): Term {
    const root = this.rebuilt();
    const closed = this.code?.refit ? this.code.close(root) : root;
    if (closed !== root) this.edits.get(this.top)!.isRefitted = true;
    return closed;
  }

  private rebuilt(): Term {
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
      const result = edit && this.replacement(edit, image);
      images.set(term, pin(result ?? this.over(term, children, edit)));
      return images.get(term)!;
    });
  }

  private tree(top: EditNode): Term {
    const edits = [top];
    for (const edit of edits) {
      edit.result = this.replacement(edit, (part) => part);
      if (!edit.result) for (const below of edit.below) edits.push(below);
    }
    for (const edit of edits.reverse()) {
      if (edit.result) continue;
      const { site, below } = edit;
      const children = site.term.childArray();
      for (const { site: child, result } of below) children[indexOfStep(site.term, child.step)] = result!;
      edit.result = this.over(site.term, children, edit);
    }
    return top.result!;
  }

  /** Nothing if there is no match at this site, or if it is left alone. */
  private replacement(edit: EditNode, image: (part: Term) => Term): Term | undefined {
    const result = edit.replace?.(image);
    if (typeof result === "string") return void this.leave(edit.site, result);
    if (result) this.rewrites += edit.rewrites = 1;
    return result;
  }

  private over(term: Term, children: Term[], edit: EditNode | undefined): Term {
    const rebuilt = withChildren(term, children);
    if (!this.code?.refit || !edit || rebuilt === term) return rebuilt;
    for (const below of edit.below) edit.rewrites += below.rewrites;
    const fitted = this.code.refit(term, rebuilt, (old, reason) => {
      const near = edit.below.flatMap((below) => [below, ...(below.site.term.kind === "list" ? below.below : [])]);
      const undone = near.find(({ site, rewrites }) => site.term === old && rewrites > 0) ?? edit;
      const { site, rewrites } = undone;
      this.rewrites -= rewrites;
      edit.rewrites -= rewrites;
      undone.rewrites = 0;
      if (reason) this.leave(site, reason);
    });
    edit.isRefitted = !fitted.equals(rebuilt);
    return edit.isRefitted ? fitted : rebuilt;
  }

  private leave(site: Site, reason: string): void {
    const path: Step[] = [];
    for (let at = site; at !== this.top; at = at.parent!) path.push(at.step);
    this.leftAlone.push({ key: this.top.key, path: path.reverse(), reason });
  }
}
