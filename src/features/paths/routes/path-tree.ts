import { compareCosts, type Cost, plus } from "../graph/cost";
import type { Explorer } from "../graph/explorer";
import { type Direction, opposite } from "../graph/graph";
import { type EdgeChange, type Follower, isStructural } from "../graph/live-graph";
import { compareNodes, DROPPED, EXPANDED, nodesOf, PathLabel } from "./label";
import { LabelQueue } from "./label-queue";

/** Which paths are sought. */
export interface Goal {
  readonly explorer: Explorer;
  /** Whether the cheapest paths are wanted. If not, any path will do, and the edges' costs are not read. */
  readonly weighted: boolean;
  /** The most edges that a path may have, or Infinity. */
  readonly within: number;
}

/** The search that a tree is part of. */
export interface TreeOwner {
  /** A node has gained or lost a label. */
  touch(node: number): void;
  /** An edge has changed, and the tree needs `repair`. */
  wake(): void;
}

/**
 * The best paths from a root, by Dijkstra's algorithm, which can be stopped and taken up again after edges have changed.
 *
 * A node has one label, its best path so far. With a limit on edges it may have several, since a dearer path with fewer
 * edges can still go further. The invariant is that every extension of an expanded label by one edge is a label, or is
 * no better than one. So all paths that precede the top of the queue are final.
 *
 * When an edge changes, the subtree below it is dropped, and its nodes take what their other neighbours offer. This is
 * the method of Ramalingam and Reps, and costs the edges of the nodes whose paths change.
 */
export class PathTree implements Follower {
  /** The edges that its present labels have followed. */
  steps = 0;
  /**
   * Each node's labels, linked by `sibling`. The root also has the empty path, which never displaces a cycle back to
   * the root.
   */
  private readonly labels = new Map<number, PathLabel>();
  private readonly queue = new LabelQueue();
  private readonly changes: EdgeChange[] = [];
  /** The nodes that have lost a label, and have had no new offers since. */
  private readonly toRefill: number[] = [];
  private readonly explorer: Explorer;
  private readonly weighted: boolean;
  private readonly within: number;

  /** `last` is the other end, if that is bound, and else 0. No path goes on from it. */
  constructor(
    { explorer, weighted, within }: Goal,
    readonly direction: Direction,
    readonly root: number,
    private readonly last: number,
    private readonly owner: TreeOwner,
  ) {
    this.explorer = explorer;
    this.weighted = weighted;
    this.within = within;
    const empty = new PathLabel(root, undefined, 0, 0, 0);
    this.labels.set(root, empty);
    if (within > 0) this.queue.add(empty);
  }

  /** The label that will be expanded next. */
  get top(): PathLabel | undefined {
    return this.queue.top;
  }

  get nodes(): Iterable<number> {
    return this.labels.keys();
  }

  /** The first of a node's labels. */
  labelsAt(node: number): PathLabel | undefined {
    return this.labels.get(node);
  }

  /** The best path so far to a node. The empty path does not count, so for the root it is a cycle. */
  bestAt(node: number): PathLabel | undefined {
    let best: PathLabel | undefined;
    for (let label = this.labels.get(node); label; label = label.sibling)
      if (label.parent && (!best || this.compare(best, label.parent, label.cost, label.tie) > 0)) best = label;
    return best;
  }

  /** Follows the edges of the top label. */
  expand(): void {
    const { explorer, direction, queue } = this;
    const { graph } = explorer;
    const label = queue.top!;
    queue.delete(label);
    label.position = EXPANDED;
    explorer.live?.follow(direction, label.node, this);
    let steps = 1;
    for (let edge = explorer.edgesOf(direction, label.node); edge !== 0; edge = graph.next(direction, edge), steps++)
      this.offer(label, edge);
    this.steps += steps;
    explorer.spend(steps);
    if (this.toRefill.length > 0) this.refill();
  }

  finish(): void {
    while (this.queue.top) this.expand();
  }

  hear(change: EdgeChange): void {
    if (!this.weighted && !isStructural(change)) return;
    this.changes.push(change);
    this.owner.wake();
  }

  /** Restores the invariant after the changes that it has heard of. It expands nothing. */
  repair(): void {
    if (this.changes.length === 0) return;
    const { direction } = this;
    const changes = this.changes.splice(0);
    const orphans: PathLabel[] = [];
    for (const { ends } of changes) {
      for (let label = this.labels.get(ends[opposite(direction)]); label; label = label.sibling)
        if (label.parent?.node === ends[direction]) orphans.push(label);
    }
    this.prune(orphans);
    for (const { ends } of changes) {
      const edge = this.explorer.graph.between(direction, ends[direction], ends[opposite(direction)]);
      if (edge !== 0) this.offerAll(ends[direction], edge);
    }
    this.explorer.tick(changes.length);
    this.refill();
  }

  dispose(): void {
    const { live } = this.explorer;
    if (live) for (const node of this.labels.keys()) live.unfollow(this.direction, node, this);
    this.explorer.refund(this.steps);
  }

  /** Below zero if `label` is better than the path that goes on from `parent` to the same node. */
  private compare(label: PathLabel, parent: PathLabel, cost: Cost, tie: number): number {
    const longer = label.hops - parent.hops - 1;
    if (!this.weighted) return this.within === Infinity ? 0 : longer;
    return compareCosts(label.cost, cost) || longer || label.tie - tie || this.compareNodes(label.parent!, parent);
  }

  private compareNodes(a: PathLabel, b: PathLabel): number {
    const { direction, explorer } = this;
    return a === b ? 0 : compareNodes(nodesOf(a, direction), nodesOf(b, direction), explorer.graph.nodes);
  }

  /** Makes a label of a path and one more edge, unless the node has one that is as good in every way. */
  private offer(parent: PathLabel, edge: number): void {
    const { explorer, weighted, within, labels } = this;
    const { graph } = explorer;
    const node = graph.far(this.direction, edge);
    const hops = parent.hops + 1;
    const cost = weighted ? plus(parent.cost, explorer.costOf(edge)) : 0;
    const tie = weighted ? parent.tie + graph.hash(edge) : 0;
    let first = labels.get(node);
    for (let other = first; other; other = other.sibling) {
      if (!other.parent) continue;
      if (this.compare(other, parent, cost, tie) <= 0) {
        if (within === Infinity || other.hops <= hops) return;
      } else if (within === Infinity || hops <= other.hops) {
        // The new path is at least as good as this label in both cost and edges. None of the node's labels is that good
        // against another, so no later sibling can reject the new path, and this label can go at once.
        if (other.position === EXPANDED) this.prune(this.drop(other, []));
        else this.drop(other, undefined);
        first = labels.get(node);
      }
    }
    const label = new PathLabel(node, parent, cost, hops, tie);
    label.sibling = first;
    labels.set(node, label);
    if (hops < within && node !== this.root && node !== this.last) this.queue.add(label);
    this.owner.touch(node);
  }

  private offerAll(near: number, edge: number): void {
    for (let label = this.labels.get(near); label; label = label.sibling)
      if (label.position === EXPANDED) this.offer(label, edge);
  }

  /** Takes a label out, and adds its children to `orphans`. */
  private drop<T extends PathLabel[] | undefined>(label: PathLabel, orphans: T): T {
    const { explorer, direction, labels } = this;
    const { node, position } = label;
    if (position >= 0) this.queue.delete(label);
    label.position = DROPPED;
    this.unlink(label);
    if (position !== EXPANDED) return orphans;
    const { graph } = explorer;
    let steps = 1;
    for (let edge = graph.first(direction, node); edge !== 0; edge = graph.next(direction, edge), steps++)
      for (let child = labels.get(graph.far(direction, edge)); child; child = child.sibling)
        if (child.parent === label) orphans!.push(child);
    this.steps -= steps;
    explorer.refund(steps);
    explorer.tick(steps);
    return orphans;
  }

  private unlink(label: PathLabel): void {
    const { labels } = this;
    const { node, sibling } = label;
    let before = labels.get(node)!;
    if (before !== label) {
      while (before.sibling !== label) before = before.sibling!;
      before.sibling = sibling;
    } else if (sibling) labels.set(node, sibling);
    else {
      labels.delete(node);
      this.explorer.live?.unfollow(this.direction, node, this);
    }
  }

  /** Drops labels that have lost their parents, with all below them. */
  private prune(orphans: PathLabel[]): void {
    // This also visits the orphans that are added on the way.
    for (const label of orphans) {
      if (label.position === DROPPED || (!this.weighted && this.adopt(label))) continue;
      this.drop(label, orphans);
      this.toRefill.push(label.node);
      this.owner.touch(label.node);
    }
  }

  /**
   * Where any path will do, an orphan stays if it finds another parent. The parent must have fewer edges than the
   * orphan, which rules out the orphan's own descendants.
   */
  private adopt(label: PathLabel): boolean {
    const { graph } = this.explorer;
    const back = opposite(this.direction);
    for (let edge = graph.first(back, label.node); edge !== 0; edge = graph.next(back, edge)) {
      this.explorer.tick(1);
      for (let other = this.labels.get(graph.far(back, edge)); other; other = other.sibling) {
        if (other.position !== EXPANDED || other.hops >= label.hops) continue;
        label.parent = other;
        return true;
      }
    }
    return false;
  }

  /**
   * Offers each node that has lost a label the paths through its neighbours. This reads nothing from the store: only an
   * expanded label is offered, and its edges have been read.
   */
  private refill(): void {
    const { graph } = this.explorer;
    const back = opposite(this.direction);
    for (let node; (node = this.toRefill.pop());) {
      let work = 0;
      for (let edge = graph.first(back, node); edge !== 0; edge = graph.next(back, edge), work++)
        this.offerAll(graph.far(back, edge), edge);
      this.explorer.tick(work);
    }
  }
}
