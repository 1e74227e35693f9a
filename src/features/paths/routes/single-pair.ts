import { compareCosts, type Cost, plus } from "../graph/cost";
import { BACKWARD, FORWARD } from "../graph/graph";
import { compareNodes, DROPPED, nodesOf, type PathLabel } from "./label";
import { PathTree, type TreeOwner } from "./path-tree";
import type { Search, SearchContext } from "./search";

/** A whole path, as a label of each tree at one node. */
interface Route {
  readonly head: PathLabel;
  readonly tail: PathLabel;
  readonly cost: Cost;
  readonly hops: number;
  readonly tie: number;
}

/**
 * The best path between two nodes. A tree grows from each end until no better route than the best so far can be left,
 * and both stay as they are then. So an edge that neither has come to costs nothing when it changes.
 */
export class SinglePair implements Search, TreeOwner {
  private readonly forward: PathTree;
  private readonly backward: PathTree;
  /** The nodes that both trees have. It may still have some that one of them has lost. */
  private readonly meetings = new Set<number>();
  private readonly touched: number[] = [];
  private best: Route | undefined;
  /** The route that has a fact, and its row. */
  private shown: { readonly route: Route; readonly row: number } | undefined;

  constructor(
    private readonly context: SearchContext,
    from: number,
    to: number,
  ) {
    this.forward = new PathTree(context, FORWARD, from, to, this);
    this.backward = new PathTree(context, BACKWARD, to, from, this);
  }

  touch(node: number): void {
    this.touched.push(node);
  }

  wake(): void {
    this.context.wake(this);
  }

  run(): void {
    const { context, forward, backward } = this;
    forward.repair();
    backward.repair();
    for (this.meet(); !this.isSettled(); this.meet()) (forward.steps <= backward.steps ? forward : backward).expand();
    const { best: route, shown } = this;
    if (route === shown?.route) return;
    if (shown) context.remove(shown.row);
    this.shown = route && { route, row: context.add(forward.root, backward.root, route.cost, () => nodesAlong(route)) };
  }

  rows(): number[] {
    return this.shown ? [this.shown.row] : [];
  }

  dispose(): void {
    this.forward.dispose();
    this.backward.dispose();
  }

  /**
   * Whether the search can stop. Any route that is no longer than the two queues' tops together passes a node that both
   * trees have reached by their parts of it, so `meet` has seen that route.
   */
  private isSettled(): boolean {
    const { best } = this;
    const head = this.forward.top;
    const tail = this.backward.top;
    if (!head || !tail) return true;
    const hops = head.hops + tail.hops;
    if (!this.context.weighted) return best !== undefined || hops >= this.context.within;
    return best !== undefined && (compareCosts(plus(head.cost, tail.cost), best.cost) || hops - best.hops) >= 0;
  }

  /** Makes `best` the best route that the labels give. */
  private meet(): void {
    const { meetings, touched } = this;
    // Try the touched nodes first. If the best route is gone and one of these gives a route that is as good, that route
    // beats all the older ones too, and the other meetings need not be tried again.
    for (let node; (node = touched.pop());) if (this.tryAt(node)) meetings.add(node);
    if (!this.best || !isGone(this.best)) return;
    this.best = undefined;
    this.context.explorer.tick(meetings.size);
    for (const node of meetings) if (!this.tryAt(node)) meetings.delete(node);
  }

  /** Updates `best` with the routes through a node, and tells whether both trees have the node. */
  private tryAt(node: number): boolean {
    const tails = this.backward.labelsAt(node);
    const heads = tails && this.forward.labelsAt(node);
    for (let head = heads; head; head = head.sibling) {
      for (let tail = tails; tail; tail = tail.sibling) {
        const hops = head.hops + tail.hops;
        if (hops === 0 || hops > this.context.within) continue;
        const route = { head, tail, cost: plus(head.cost, tail.cost), hops, tie: head.tie + tail.tie };
        if (this.replacesBest(route)) this.best = route;
      }
    }
    return heads !== undefined;
  }

  private replacesBest(route: Route): boolean {
    const { best, context } = this;
    if (!best || !context.weighted) return !best || isGone(best);
    const order =
      compareCosts(route.cost, best.cost) ||
      route.hops - best.hops ||
      route.tie - best.tie ||
      compareNodes(nodesAlong(route), nodesAlong(best), context.explorer.graph.nodes);
    return order < 0 || (order === 0 && isGone(best));
  }
}

function isGone({ head, tail }: Route): boolean {
  return head.position === DROPPED || tail.position === DROPPED;
}

function nodesAlong({ head, tail }: Route): number[] {
  return nodesOf(head, FORWARD).concat(nodesOf(tail, BACKWARD).slice(1));
}
