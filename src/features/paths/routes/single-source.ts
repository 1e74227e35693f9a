import { type Direction, FORWARD } from "../graph/graph";
import { nodesOf } from "./label";
import { PathTree, type TreeOwner } from "./path-tree";
import type { Search, SearchContext } from "./search";

/** The best path from one node to each other that it reaches; or, going backward, to one node from each other. */
export class SingleSource implements Search, TreeOwner {
  private readonly tree: PathTree;
  /** The row of each node's fact. Only a live search keeps them. */
  private readonly facts = new Map<number, number>();
  /** The nodes whose paths may have changed. Before the first run has ended, that is all of them. */
  private touched: Set<number> | undefined;

  constructor(
    private readonly context: SearchContext,
    direction: Direction,
    root: number,
  ) {
    this.tree = new PathTree(context, direction, root, 0, this);
  }

  touch(node: number): void {
    this.touched?.add(node);
  }

  wake(): void {
    this.context.wake(this);
  }

  run(): void {
    const { tree } = this;
    tree.repair();
    tree.finish();
    for (const node of this.touched ?? tree.nodes) this.report(node);
    if (this.context.explorer.live) this.touched = new Set();
  }

  rows(): Iterable<number> {
    return this.facts.values();
  }

  dispose(): void {
    this.tree.dispose();
  }

  private report(node: number): void {
    const { context, facts } = this;
    const { direction, root } = this.tree;
    const best = this.tree.bestAt(node);
    const old = facts.get(node);
    if (old) context.remove(old);
    if (!best) return void facts.delete(node);
    const [from, to] = direction === FORWARD ? [root, node] : [node, root];
    const row = context.add(from, to, best.cost, () => nodesOf(best, direction));
    if (context.explorer.live) facts.set(node, row);
  }
}
