import { type DAG, DagVertex } from "../dag";
import { type Label, RECORD } from "../label";
import type { Term } from "../term";
import { attach } from "./linking";
import type { Vertex } from "./vertex";

/** What a vertex needs of its TermNode. */
interface LabelledNode extends DAG {
  readonly tag: Label;
  readonly vertex: TermVertex;
  /** Another node of this class, whose children are all null. */
  blank(label: Label, arity: number): LabelledNode;
}

/**
 * The vertex of a TermNode. It unfolds its children from a term as they are asked for, and remembers the term that
 * it stands for. Within one DAG, no two vertices that are up to date have the same pinned term.
 */
export class TermVertex extends DagVertex {
  declare readonly node: LabelledNode;
  /** The term from which the folded children come. Unless `stale`, it is also what this vertex is as a term. */
  source: Term | undefined = undefined;
  /**
   * Whether something at or below this vertex has been edited since `source` was set. If so, all above it are stale
   * too.
   */
  stale = true;

  /** Makes this new vertex the root of `term`. Pinned nodes unfold at once: a shared node must know all its parents. */
  open(term: Term): void {
    this.standFor(term);
    if (!term.pinned) return;
    const skeleton = new Map<Term, TermVertex>([[term, this]]);
    for (const [pinned, parent] of skeleton) {
      for (let index = 0, { arity } = pinned; index < arity; index++) {
        const child = pinned.child(index);
        if (!child.pinned) continue;
        if (!skeleton.has(child)) skeleton.set(child, this.folding(child));
        attach(parent, index, skeleton.get(child)!);
      }
    }
  }

  /** Gives this new vertex the children of `term`, all folded. */
  private standFor(term: Term): this {
    this.children.fill(undefined);
    this.source = term;
    this.stale = false;
    return this;
  }

  /** A new vertex for `term`, in the same DAG as this one. */
  private folding(term: Term): TermVertex {
    return this.node.blank(term.label, term.arity).vertex.standFor(term).enter(this.component);
  }

  override child(index: number): Vertex | null {
    const term = this.folded(index);
    if (term) {
      const child = this.folding(term);
      child.rank = this.rank;
      attach(this, index, child);
    }
    return super.child(index);
  }

  override folded(index: number): Term | undefined {
    return index < this.children.length && this.children[index] === undefined ? this.source!.child(index) : undefined;
  }

  override foldLike(original: Vertex): void {
    this.source = (original as TermVertex).source;
    for (let index = 0; index < original.children.length; index++) {
      if (original.children[index] === undefined) this.children[index] = undefined;
    }
  }

  override invalidate(): void {
    if (this.stale) return;
    const pending: Vertex[] = [this];
    for (let vertex; (vertex = pending.pop());) {
      if (!(vertex instanceof TermVertex) || vertex.stale) continue;
      vertex.stale = true;
      for (const parent of vertex.parents()) pending.push(parent);
    }
  }

  override onJoin(): void {
    // The other side may have unfolded from the same term, and the two must not turn into one shared node.
    if (this.source?.pinned) this.invalidate();
  }

  override sameNode(other: Vertex): boolean {
    if (super.sameNode(other)) return true;
    // A record that has lost all its children is an empty one, whatever its fields were.
    const [a, b] = [this.node.tag, other instanceof TermVertex ? other.node.tag : undefined];
    return a.kind === RECORD && b?.kind === RECORD && a.name === b.name && this.isLeaf() && other.isLeaf();
  }

  /**
   * Makes `term` and its subterms the sources of this vertex and those below it. They must be equal to them already.
   */
  rebase(term: Term): void {
    const pending: [TermVertex, Term][] = [[this, term]];
    for (let next; (next = pending.pop());) {
      const [vertex, source] = next;
      if (vertex.source === source && !vertex.stale) continue;
      vertex.source = source;
      vertex.stale = false;
      vertex.children.forEach((child, index) => child && pending.push([child as TermVertex, source.child(index)]));
    }
  }
}
