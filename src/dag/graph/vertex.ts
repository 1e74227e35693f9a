import type { Term } from "../term";

/** A child's place, and what stands or is to stand there. */
export interface Link {
  readonly parent: Vertex;
  readonly index: number;
  readonly child: Vertex | null;
}

/** Whoever must see the edits of a DAG: the store, for a live one. */
export interface EditHandler {
  /** Applies `links`, which were asked of `target` and are known to be allowed, or throws and changes nothing. */
  edit(target: Vertex, links: readonly Link[]): void;
}

/** What the nodes of one DAG have in common. When DAGs join or split, only the smaller side changes its component. */
export class Component {
  /** The number of vertices, without the children that are still folded. */
  size = 1;
  /** The store's handler for a live DAG, and "departed" once its nodes have left the store. */
  handler: EditHandler | "departed" | undefined = undefined;
  /**
   * The edges by which a piece that was cut off still leads into other DAGs. They make it read-only, and count as no
   * child's incoming edge.
   */
  loose: [parent: Vertex, child: Vertex][] | undefined = undefined;

  constructor(public root: Vertex) {}
}

const NO_CHILDREN: never[] = [];

/** The place of a node in its graph. It stands apart from the node, whose fields all belong to the user's subclass. */
export abstract class Vertex {
  abstract readonly node: object;
  /**
   * `undefined` is a _folded_ child: so far it exists only as a term without sharing, and gets a vertex when it is
   * asked for.
   */
  readonly children: (Vertex | null | undefined)[];
  component: Component = new Component(this);
  /** Never less than a parent's. See ranks.ts. */
  rank = 0;
  /** The edges that lead here from the same DAG. */
  incoming = 0;
  /** For a slot, its holder. */
  holder: Vertex | undefined = undefined;
  /** For a slot's holder, the value, or null. It is no edge: the value does not know of it. */
  held: Vertex | null | undefined = undefined;

  // The first incoming edge has these two fields, so most vertices need no Map. `index` is -1 where it is not known.
  // `others` counts the further edges from each parent.
  private parent: Vertex | undefined = undefined;
  private index = -1;
  private others: Map<Vertex, number> | undefined = undefined;

  constructor(arity: number) {
    this.children = arity === 0 ? NO_CHILDREN : new Array<null>(arity).fill(null);
  }

  /** The child at `index`, unfolded if need be. Past the last index there is none. */
  child(index: number): Vertex | null {
    return this.children[index] ?? null;
  }

  isLeaf(): boolean {
    return this.children.every((child) => child === null);
  }

  /**
   * Whether a walk down from `top` could come here twice. `incoming` leaves out loose edges, so in another DAG it
   * always could.
   */
  mayRecurBelow(top: Vertex): boolean {
    return this.incoming > 1 || this.component !== top.component;
  }

  /** The tree that stands for the child at `index`, while that is not unfolded. */
  folded?(index: number): Term | undefined;

  /** Takes over the children that `original` has not unfolded. */
  foldLike?(original: Vertex): void;

  /** Hears that this vertex, or what lies below it, is no longer what it was. */
  invalidate?(): void;

  /** Hears that this vertex has come into one DAG with vertices that were in another. */
  onJoin?(): void;

  /** Whether the two nodes are equal, children aside. */
  abstract sameNode(other: Vertex): boolean;

  /** The vertex of what the node gives as its copy, if that is a node at all. */
  abstract copyNode(): Vertex | undefined;

  /** Moves a new vertex into `component`. */
  enter(component: Component): this {
    this.component = component;
    component.size++;
    return this;
  }

  addParent(parent: Vertex, index: number): void {
    if (this.incoming++ === 0) {
      this.parent = parent;
      this.index = index;
    } else {
      this.others ??= new Map();
      this.others.set(parent, (this.others.get(parent) ?? 0) + 1);
    }
  }

  /** Forgets one of the edges from `parent`. */
  removeParent(parent: Vertex): void {
    const { others } = this;
    if (parent === this.parent) this.index = -1;
    if (others === undefined) this.parent = undefined;
    else {
      if (!others.has(parent)) parent = this.parent = others.keys().next().value!;
      const count = others.get(parent)! - 1;
      if (count > 0) others.set(parent, count);
      else others.delete(parent);
    }
    if (--this.incoming === 1) this.others = undefined;
  }

  /** The parents in the same DAG, once for each edge. */
  parents(): Iterable<Vertex> {
    if (this.others !== undefined) return this.manyParents(this.others);
    return this.parent === undefined ? NO_CHILDREN : [this.parent];
  }

  private *manyParents(others: Map<Vertex, number>): Generator<Vertex> {
    yield this.parent!;
    for (const [parent, count] of others) for (let i = 0; i < count; i++) yield parent;
  }

  /** The links that would lead every incoming edge to `child` instead. */
  redirections(child: Vertex): Link[] {
    if (this.incoming === 1 && this.index >= 0) return [{ parent: this.parent!, index: this.index, child }];
    const links: Link[] = [];
    for (const parent of new Set(this.parents())) {
      for (let index = -1; (index = parent.children.indexOf(this, index + 1)) >= 0;) {
        links.push({ parent, index, child });
      }
    }
    return links;
  }
}
