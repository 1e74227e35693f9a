import { indexOfStep, stepTo } from "../dag/path";
import { printAlike } from "../dag/scalar";
import type { Term } from "../dag/term";

/** The pinned nodes of a root, each with the edge by which pre-order first reaches it. */
class Skeleton {
  /** In pre-order. The root has no edge. */
  readonly firstEdges = new Map<Term, { readonly parent: Term; readonly index: number }>();
  readonly postOrder: Term[] = [];

  constructor(root: Term | undefined) {
    const open = root?.pinned ? [{ term: root, position: 0 }] : [];
    for (let frame; (frame = open.at(-1));) {
      const { term: parent } = frame;
      if (frame.position === parent.arity) {
        this.postOrder.push(open.pop()!.term);
        continue;
      }
      const index = parent.label.indexAt(frame.position++);
      const term = parent.child(index);
      if (!term.pinned || this.firstEdges.has(term)) continue;
      this.firstEdges.set(term, { parent, index });
      open.push({ term, position: 0 });
    }
  }

  /** The child at `index`, unless it is shared and has its rows at an earlier path. */
  ownChild(parent: Term, index: number): Term | undefined {
    const child = parent.peek(index);
    if (!child.pinned) return child;
    const edge = this.firstEdges.get(child)!;
    return edge.parent === parent && edge.index === index ? child : undefined;
  }
}

/** Pairs the pinned nodes of a root, before and after a commit, by their first paths. */
export class Alignment {
  readonly before: Skeleton;
  readonly after: Skeleton;
  /** Whether the two skeletons differ in a node, an edge or a label, and not just in the trees that hang from them. */
  readonly reshaped: boolean;
  /** Old nodes that are sure to print like their counterparts. */
  private readonly unchanged = new Set<Term>();

  constructor(oldRoot: Term | undefined, newRoot: Term | undefined) {
    const [before, after] = ([this.before, this.after] = [new Skeleton(oldRoot), new Skeleton(newRoot)]);
    const images = new Map<Term, Term>();
    if (oldRoot?.pinned && newRoot?.pinned) images.set(oldRoot, newRoot);
    for (const [term, { parent, index }] of before.firstEdges) {
      const above = images.get(parent);
      const at = above ? indexOfStep(above, stepTo(parent, index)) : -1;
      const image = at < 0 ? undefined : after.ownChild(above!, at);
      if (image?.pinned) images.set(term, image);
    }
    let reshaped = images.size !== before.postOrder.length || images.size !== after.postOrder.length;
    for (const term of before.postOrder) {
      const image = images.get(term);
      if (!image) continue;
      let alike = term.label.spelledAs(image.label);
      let same = term.arity === image.arity;
      for (let i = Math.max(term.arity, image.arity) - 1; alike && i >= 0; i--) {
        const was = i < term.arity ? term.child(i) : undefined;
        const now = i < image.arity ? image.child(i) : undefined;
        if (was?.pinned || now?.pinned) alike = was !== undefined && now !== undefined && images.get(was) === now;
        same &&= was!.pinned ? this.unchanged.has(was!) : was === now;
      }
      if (!alike) reshaped = true;
      else if (same) this.unchanged.add(term);
    }
    this.reshaped = reshaped;
  }

  /** Whether two nodes at one path are sure to print alike. */
  same(was: Term, now: Term): boolean {
    return was.pinned ? this.unchanged.has(was) : printAlike(was, now);
  }
}
