import type { Explorer } from "../graph/explorer";
import type { Flood } from "../graph/flood";
import type { EdgeChange } from "../graph/live-graph";

export interface Component {
  readonly members: Set<number>;
  /** The member that sorts first. */
  first: number;
}

/**
 * Mending edge by edge may take this much work for each known node. Past that, finding all components anew is cheaper.
 */
const EFFORT_A_NODE = 16;

/**
 * The known components of a graph: those that have been asked for, and all that their edges lead to. So no edge leads
 * from a known node to an unknown one, and every edge that could change a known component has been read.
 */
export abstract class Components {
  /** The nodes whose component may have changed since the caller last emptied this set. */
  readonly moved = new Set<number>();
  protected readonly known = new Map<number, Component>();
  /** The work that is left for mending in the commit in hand. */
  private allowed = 0;

  constructor(protected readonly explorer: Explorer) {}

  of(node: number): Component | undefined {
    return this.known.get(node);
  }

  /** Finds the components of a node and of all that it leads to, as far as they are not known. */
  abstract explore(node: number): void;

  /** Updates the components for the edges that a commit has added and removed. The graph already has these changes. */
  repair(changes: readonly EdgeChange[]): void {
    const edges = (present: boolean): EdgeChange["ends"][] =>
      changes.filter(({ after }) => (after !== undefined) === present).map(({ ends }) => ends);
    this.allowed = EFFORT_A_NODE * this.known.size + changes.length;
    if (!this.mend(edges(true), edges(false))) this.regroup([...this.known.keys()]);
  }

  /** Forgets a node that has no edges, and so is a component by itself. */
  forget(node: number): void {
    if (this.known.delete(node)) this.letGo(node);
  }

  dispose(): void {
    for (const node of this.known.keys()) this.letGo(node);
  }

  /** Updates the components edge by edge. Gives false if it has stopped halfway because it is `overspent`. */
  protected abstract mend(added: readonly EdgeChange["ends"][], removed: readonly EdgeChange["ends"][]): boolean;

  protected get overspent(): boolean {
    return this.allowed < 0;
  }

  /**
   * Steps two floods in turn, and gives the first that ends, so the work is about twice that of the smaller. With
   * `stopOnMeeting`, it gives undefined as soon as one flood comes to a node that the other has seen.
   */
  protected race(a: Flood, b: Flood, stopOnMeeting: boolean): Flood | undefined {
    for (; ; [a, b] = [b, a], this.allowed--) {
      const node = a.step();
      if (a.isDone) return a;
      if (stopOnMeeting && b.seen.has(node)) return undefined;
    }
  }

  /** Makes a component of these nodes, which leave the ones that they were in. */
  protected group(nodes: Iterable<number>): Component {
    const members = new Set(nodes);
    const component = { members, first: this.firstOf(members) };
    for (const node of members) this.assign(node, component);
    return component;
  }

  protected assign(node: number, component: Component): void {
    const { known } = this;
    if (!known.has(node)) {
      this.explorer.graph.nodes.hold(node);
      this.explorer.spend(1);
    }
    known.set(node, component);
    this.moved.add(node);
  }

  /** Finds the components of some known nodes anew. `members` must consist of whole components. */
  protected regroup(members: readonly number[]): void {
    const { nodes } = this.explorer.graph;
    for (const node of members) {
      nodes.hold(node);
      this.forget(node);
    }
    try {
      for (const node of members) this.explore(node);
    } finally {
      for (const node of members) nodes.release(node);
    }
  }

  protected firstOf(members: ReadonlySet<number>): number {
    const { explorer } = this;
    let first = 0;
    for (const node of members) if (first === 0 || explorer.graph.nodes.compare(node, first) < 0) first = node;
    explorer.tick(members.size);
    return first;
  }

  private letGo(node: number): void {
    this.explorer.graph.nodes.release(node);
    this.explorer.refund(1);
  }
}
