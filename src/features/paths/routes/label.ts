import { compareCosts, type Cost } from "../graph/cost";
import { type Direction, FORWARD } from "../graph/graph";
import type { Nodes } from "../graph/nodes";

/** Its edges have been followed. */
export const EXPANDED = -1;
/** No path may go on from it. */
const FINAL = -2;
/** It has been taken out of its tree. */
export const DROPPED = -3;

/** A path from the root of a search, as its last node and the path up to the node before. */
export interface Prefix {
  readonly node: number;
  readonly parent: Prefix | undefined;
  readonly cost: Cost;
  /** The number of its edges. */
  readonly hops: number;
}

/** A path in a `PathTree`. The literature on shortest paths calls it a label of its last node. */
export class PathLabel implements Prefix {
  /** Its index in the queue while it waits there, and else one of the states above. */
  position = FINAL;
  /** Another label of the same node. */
  sibling: PathLabel | undefined = undefined;

  constructor(
    readonly node: number,
    public parent: PathLabel | undefined,
    readonly cost: Cost,
    readonly hops: number,
    /** The sum of its edges' hashes. It breaks ties, and a sum is the same whichever end the search starts from. */
    readonly tie: number,
  ) {}
}

/** The nodes of a path in the order of its edges. `direction` is that of its search. */
export function nodesOf(path: Prefix, direction: Direction): number[] {
  const nodes: number[] = [];
  for (let prefix: Prefix | undefined = path; prefix; prefix = prefix.parent) nodes.push(prefix.node);
  return direction === FORWARD ? nodes.reverse() : nodes;
}

/** Of two paths that tie even in their hashes, the one whose nodes sort first wins. They have the same length. */
export function compareNodes(a: readonly number[], b: readonly number[], nodes: Nodes): number {
  const at = a.findIndex((node, i) => node !== b[i]);
  return at < 0 ? 0 : nodes.compare(a[at], b[at]);
}

/** The order in which labels are expanded. Every path comes strictly after its prefixes, also where edges cost nothing. */
export function precedes(a: PathLabel, b: PathLabel): boolean {
  return (compareCosts(a.cost, b.cost) || a.hops - b.hops) < 0;
}
