import { compareCosts, type Cost, isCost, plus } from "../graph/cost";
import { BACKWARD, type Direction, FORWARD, opposite } from "../graph/graph";
import type { EdgeChange, Follower } from "../graph/live-graph";
import { nodesOf, type Prefix } from "./label";
import { PathTree, type TreeOwner } from "./path-tree";
import type { Search, SearchContext } from "./search";

/** A path that visits no node twice, but for a return to its start. */
interface SimplePath extends Prefix {
  readonly parent: SimplePath | undefined;
  /** In a live search: the paths that go on from it, by their last nodes. */
  children: Map<number, SimplePath> | undefined;
  /** The row of its fact, or 0. */
  row: number;
}

/**
 * All the simple paths from a node, to a node, or between two, by depth-first search. A live search keeps them as a trie,
 * so that a changed edge costs the paths that use it.
 *
 * Between two nodes, a _guide_ knows how far each node is from the other end. The search enters no node from which that
 * end is out of reach.
 */
export class SimplePaths implements Search, Follower, TreeOwner {
  private direction: Direction;
  private start: SimplePath | undefined;
  private guide: PathTree | undefined;
  /** The trees to dispose of: one from each end while `chooseGuide` runs, and then the guide alone. */
  private trees: PathTree[] = [];
  /** In a live search: the paths that may go on, by their last nodes. */
  private readonly open = new Map<number, Set<SimplePath>>();
  /** The pairs of nodes whose edge must be looked at again, in the order of the search. */
  private readonly stale: [near: number, far: number][] = [];
  private steps = 0;

  /** One of the ends may be 0, for any node. */
  constructor(
    private readonly context: SearchContext,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.direction = from === 0 ? BACKWARD : FORWARD;
  }

  hear({ ends }: EdgeChange): void {
    this.stale.push([ends[this.direction], ends[opposite(this.direction)]]);
    this.wake();
  }

  /** The guide has another distance for a node, so the edges that lead there may have opened or closed. */
  touch(node: number): void {
    if (!this.start) return;
    const { graph } = this.context.explorer;
    const back = opposite(this.direction);
    for (let edge = graph.first(back, node); edge !== 0; edge = graph.next(back, edge))
      this.stale.push([graph.far(back, edge), node]);
  }

  wake(): void {
    this.context.wake(this);
  }

  run(): void {
    if (!this.start) return this.begin();
    this.guide?.repair();
    this.guide?.finish();
    const stale = this.stale.splice(0);
    this.context.explorer.tick(stale.length);
    // All cuts come first, so that nothing grows on a path that is about to go.
    for (const [near, far] of stale) for (const path of this.open.get(near) ?? []) this.cutIfWrong(path, far);
    for (const [near, far] of stale) for (const path of this.open.get(near) ?? []) this.growIfMissing(path, far);
  }

  rows(): number[] {
    return this.start ? below(this.start).flatMap(({ row }) => row || []) : [];
  }

  dispose(): void {
    const { explorer } = this.context;
    for (const tree of this.trees) tree.dispose();
    for (const node of this.open.keys()) explorer.live!.unfollow(this.direction, node, this);
    explorer.refund(this.steps);
  }

  private begin(): void {
    const { from, to } = this;
    if (from !== 0 && to !== 0) {
      this.guide = this.chooseGuide();
      this.direction = opposite(this.guide.direction);
    }
    const node = this.direction === FORWARD ? from : to;
    this.start = { node, parent: undefined, cost: 0, hops: 0, children: undefined, row: 0 };
    if (this.context.within > 0) this.grow(this.start, new Set());
  }

  /** A guide must be complete, so it grows from the end that reaches less. */
  private chooseGuide(): PathTree {
    const { from, to } = this;
    const goal = { ...this.context, weighted: false };
    const [forward, backward] = (this.trees = [
      new PathTree(goal, FORWARD, from, to, this),
      new PathTree(goal, BACKWARD, to, from, this),
    ]);
    while (forward.top && backward.top) (forward.steps <= backward.steps ? forward : backward).expand();
    const [guide, loser] = backward.top ? [forward, backward] : [backward, forward];
    this.trees = [guide];
    loser.dispose();
    return guide;
  }

  /** Whether a path of `hops` edges that has come to `node` is a wanted path, or may become one. */
  private leadsOn(node: number, hops: number): boolean {
    const { guide } = this;
    if (!guide || node === guide.root) return true;
    const rest = guide.bestAt(node);
    return rest !== undefined && node !== this.start!.node && hops + rest.hops <= this.context.within;
  }

  /** The cost of a path with one more edge, or undefined if that edge is none, or leads nowhere. */
  private costWith(path: SimplePath, edge: number): Cost | undefined {
    const { explorer } = this.context;
    if (edge === 0 || !this.leadsOn(explorer.graph.far(this.direction, edge), path.hops + 1)) return undefined;
    return plus(path.cost, explorer.costOf(edge));
  }

  /** Adds the path that goes on by an edge, if there is one. Gives it if it may go on in turn. */
  private extend(parent: SimplePath, edge: number, visited: ReadonlySet<number>): SimplePath | undefined {
    const { context, direction, guide } = this;
    const node = context.explorer.graph.far(direction, edge);
    const start = this.start!.node;
    const cost = node !== start && visited.has(node) ? undefined : this.costWith(parent, edge);
    if (cost === undefined) return void context.explorer.spendOnce(1);
    this.steps++;
    context.explorer.spend(1);
    const path: SimplePath = { node, parent, cost, hops: parent.hops + 1, children: undefined, row: 0 };
    if (context.explorer.live) (parent.children ??= new Map()).set(node, path);
    if (!guide || node === guide.root) {
      const [from, to] = direction === FORWARD ? [start, node] : [node, start];
      path.row = context.add(from, to, cost, () => nodesOf(path, direction));
    }
    return node !== start && node !== guide?.root && path.hops < context.within ? path : undefined;
  }

  /** Finds all that goes on from a path. `visited` has the nodes before its last. */
  private grow(top: SimplePath, visited: Set<number>): void {
    const { direction } = this;
    const { explorer } = this.context;
    /** For each path from `top` to the one in hand, the edge that is tried next. */
    const edges: number[] = [];
    const enter = (path: SimplePath): SimplePath => {
      visited.add(path.node);
      if (explorer.live) this.keepOpen(path);
      edges.push(explorer.edgesOf(direction, path.node));
      return path;
    };
    for (let path = enter(top); edges.length > 0;) {
      const edge = edges.pop()!;
      if (edge === 0) {
        visited.delete(path.node);
        path = path.parent!;
        continue;
      }
      edges.push(explorer.graph.next(direction, edge));
      const longer = this.extend(path, edge, visited);
      if (longer) path = enter(longer);
    }
  }

  private keepOpen(path: SimplePath): void {
    const { node } = path;
    if (this.open.get(node)?.add(path)) return;
    this.open.set(node, new Set([path]));
    this.context.explorer.live!.follow(this.direction, node, this);
  }

  private cutIfWrong(path: SimplePath, far: number): void {
    const { context, direction, open } = this;
    const { graph, live } = context.explorer;
    const child = path.children?.get(far);
    context.explorer.tick(1);
    if (!child) return;
    const edge = graph.between(direction, path.node, far);
    // A bad cost is met when the path grows again, unless another cut of this commit takes the path away.
    const cost = edge !== 0 && isCost(graph.weight(edge)) ? this.costWith(path, edge) : undefined;
    if (cost !== undefined && compareCosts(cost, child.cost) === 0) return;
    path.children!.delete(far);
    const cut = below(child);
    for (const each of cut) {
      const { node, row } = each;
      if (row) context.remove(row);
      if (open.get(node)?.delete(each) && open.get(node)!.size === 0) {
        open.delete(node);
        live!.unfollow(direction, node, this);
      }
    }
    this.steps -= cut.length;
    context.explorer.refund(cut.length);
    context.explorer.tick(cut.length);
  }

  private growIfMissing(path: SimplePath, far: number): void {
    const { explorer } = this.context;
    const edge = explorer.graph.between(this.direction, path.node, far);
    if (edge === 0 || path.children?.has(far) || !this.leadsOn(far, path.hops + 1)) return;
    const visited = new Set(nodesOf(path, this.direction));
    explorer.tick(visited.size);
    const longer = this.extend(path, edge, visited);
    if (longer) this.grow(longer, visited);
  }
}

/** A path, and all that go on from it. */
function below(top: SimplePath): SimplePath[] {
  const paths = [top];
  for (const { children } of paths) for (const child of children?.values() ?? []) paths.push(child);
  return paths;
}
