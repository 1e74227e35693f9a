import { compareWeights, type Weight } from "./cost";
import { BOTH_DIRECTIONS, type Direction, FORWARD } from "./graph";
import { countRow, type EdgeRow, PartialGraph } from "./loader";
import { pairKey } from "./nodes";

/** What a commit has done to the edge between two nodes. Without a weight, there is no such edge. */
export interface EdgeChange {
  /** From and to, so that a `Direction` picks the end at which the edge is entered. */
  readonly ends: readonly [from: number, to: number];
  readonly before: Weight | undefined;
  after: Weight | undefined;
}

/** Whether the edge has come or gone, and has not just another weight. */
export function isStructural({ before, after }: EdgeChange): boolean {
  return before === undefined || after === undefined;
}

/** A search that hears of the edges of the nodes that it has been to. */
export interface Follower {
  hear(change: EdgeChange): void;
}

/** What uses a live graph. */
export interface GraphUser {
  /** Is told of all the changes of a commit. */
  hearAll(changes: readonly EdgeChange[]): void;
  /**
   * The graph could not be kept current. `withOthers` says that the graphs for other parameters have failed too, so the
   * error may be due to one of their edges.
   */
  fail(error: unknown, withOthers: boolean): void;
}

/** A graph that follows the commits, and leads from each changed edge to the searches that it concerns. */
export class LiveGraph extends PartialGraph {
  readonly users = new Set<GraphUser>();
  /** By direction and node. Most nodes have just one follower, which then needs no set. */
  private readonly followers = BOTH_DIRECTIONS.map(() => new Map<number, Follower | Set<Follower>>());
  private changes = new Map<number, EdgeChange>();

  follow(direction: Direction, node: number, follower: Follower): void {
    const others = this.followers[direction].get(node);
    if (others instanceof Set) others.add(follower);
    else if (others !== follower) this.followers[direction].set(node, others ? new Set([others, follower]) : follower);
  }

  unfollow(direction: Direction, node: number, follower: Follower): void {
    const all = this.followers[direction].get(node);
    if (all === follower || (all instanceof Set && all.delete(follower) && all.size === 0))
      this.followers[direction].delete(node);
  }

  /** Counts a row that a commit has given or taken. */
  take(row: EdgeRow): void {
    const { from, to } = row;
    const key = pairKey(from, to);
    if (!this.changes.has(key)) {
      this.changes.set(key, { ends: [from, to], before: this.weightBetween(from, to), after: undefined });
      this.nodes.hold(from);
      this.nodes.hold(to);
    }
    countRow(this, row);
    this.changes.get(key)!.after = this.weightBetween(from, to);
  }

  /**
   * Tells the users and the followers of the edges that have changed since the last call. A node that has lost its last
   * edge must keep its id until they have all been updated. The caller then calls the function that this gives, to
   * release such nodes.
   */
  publish(): () => void {
    const all = [...this.changes.values()];
    this.changes = new Map();
    const changes = all.filter(({ before, after }) =>
      before === undefined || after === undefined ? before !== after : compareWeights(before, after) !== 0,
    );
    for (const change of changes) {
      for (const direction of BOTH_DIRECTIONS) {
        const followers = this.followers[direction].get(change.ends[direction]);
        if (followers instanceof Set) for (const follower of followers) follower.hear(change);
        else followers?.hear(change);
      }
    }
    if (changes.length > 0) for (const user of this.users) user.hearAll(changes);
    return () => all.forEach(({ ends }) => ends.forEach((node) => this.nodes.release(node)));
  }

  private weightBetween(from: number, to: number): Weight | undefined {
    const edge = this.between(FORWARD, from, to);
    return edge === 0 ? undefined : this.weight(edge);
  }
}
