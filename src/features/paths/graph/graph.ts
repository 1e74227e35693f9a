import { mix } from "../../../dag/hash";
import { atLeast } from "../../../engine/facts/hash-chains";
import { HashSlots } from "../../../table/hash-slots";
import { compareWeights, keyOfWeight, type Weight } from "./cost";
import { Nodes } from "./nodes";

/** Along the edges, or against them. As an index into `[from, to]`, it picks the end at which an edge is entered. */
export type Direction = 0 | 1;
export const FORWARD = 0;
export const BACKWARD = 1;
export const BOTH_DIRECTIONS: readonly Direction[] = [FORWARD, BACKWARD];

export function opposite(direction: Direction): Direction {
  return direction === FORWARD ? BACKWARD : FORWARD;
}

// An edge is a row of integers. All its fields but the last come in pairs, one for each direction.
const END = 0;
const NEXT = 2;
const PREVIOUS = 4;
const HASH = 6;
const WIDTH = 8;

/** The rows of the source that join two nodes with one weight. */
interface Parallel {
  readonly weight: Weight;
  copies: number;
}

/**
 * A directed graph on integer ids, in which each node has a linked list of its edges in each direction. Parallel edges
 * are one edge here, with the least of their weights. 0 is no edge.
 */
export class Graph {
  readonly nodes = new Nodes();
  /** The number of edges. */
  size = 0;
  private edges = new Int32Array(0);
  /** For each node, the first edge in each direction. */
  private lists = new Int32Array(0);
  private readonly weights: Weight[] = [0];
  private readonly copies = [0];
  /** Only for the edges that have had several weights. */
  private readonly parallels = new Map<number, Map<number | string, Parallel>>();
  private readonly byEnds = new HashSlots();
  private readonly free: number[] = [];

  first(direction: Direction, node: number): number {
    return 2 * node < this.lists.length ? this.lists[2 * node + direction] : 0;
  }

  next(direction: Direction, edge: number): number {
    return this.edges[edge * WIDTH + NEXT + direction];
  }

  /** The node that an edge leads to, when it is followed in that direction. */
  far(direction: Direction, edge: number): number {
    return this.edges[edge * WIDTH + END + 1 - direction];
  }

  weight(edge: number): Weight {
    return this.weights[edge];
  }

  /**
   * An edge's hash depends only on the terms of its ends, and not on their ids, so ties do not depend on past edits.
   */
  hash(edge: number): number {
    return this.edges[edge * WIDTH + HASH];
  }

  hasEdges(node: number): boolean {
    return this.first(FORWARD, node) !== 0 || this.first(BACKWARD, node) !== 0;
  }

  /** The edge that leads from `near` to `far` in that direction, or 0. */
  between(direction: Direction, near: number, far: number): number {
    const { byEnds } = this;
    const hash = direction === FORWARD ? mix(near, far) : mix(far, near);
    let edge = byEnds.first(hash);
    while (edge !== 0 && (this.far(direction, edge) !== far || this.far(opposite(direction), edge) !== near))
      edge = byEnds.next(hash);
    return edge;
  }

  /** Counts rows of the source that have come, or with negative `copies` have gone. */
  count(from: number, to: number, weight: Weight, copies: number): void {
    const edge = this.between(FORWARD, from, to) || this.link(from, to, weight);
    const before = this.copies[edge];
    if ((this.copies[edge] += copies) === 0) return this.unlink(edge, from, to);
    const least = this.weights[edge];
    if (before === 0) return;
    if (!this.parallels.has(edge)) {
      if (keyOfWeight(weight) === keyOfWeight(least)) return;
      this.parallels.set(edge, new Map([[keyOfWeight(least), { weight: least, copies: before }]]));
    }
    this.countParallel(edge, weight, copies);
  }

  private countParallel(edge: number, weight: Weight, copies: number): void {
    const parallels = this.parallels.get(edge)!;
    const key = keyOfWeight(weight);
    if (!parallels.has(key)) parallels.set(key, { weight, copies: 0 });
    if ((parallels.get(key)!.copies += copies) === 0) parallels.delete(key);
    const order = compareWeights(weight, this.weights[edge]);
    if (order < 0) this.weights[edge] = weight;
    if (order > 0 || parallels.has(key)) return;
    const left = Array.from(parallels.values(), (parallel) => parallel.weight);
    this.weights[edge] = left.reduce((least, other) => (compareWeights(other, least) < 0 ? other : least));
  }

  private link(from: number, to: number, weight: Weight): number {
    const { nodes } = this;
    const edge = this.free.pop() ?? this.weights.length;
    const edges = (this.edges = atLeast(this.edges, (edge + 1) * WIDTH));
    const lists = (this.lists = atLeast(this.lists, 2 * Math.max(from, to) + 2));
    for (const direction of BOTH_DIRECTIONS) {
      const node = direction === FORWARD ? from : to;
      const next = lists[2 * node + direction];
      edges[edge * WIDTH + END + direction] = node;
      edges[edge * WIDTH + NEXT + direction] = next;
      edges[edge * WIDTH + PREVIOUS + direction] = 0;
      edges[next * WIDTH + PREVIOUS + direction] = edge;
      lists[2 * node + direction] = edge;
      nodes.hold(node);
    }
    edges[edge * WIDTH + HASH] = mix(nodes.term(from).hash, nodes.term(to).hash);
    this.weights[edge] = weight;
    this.copies[edge] = 0;
    this.byEnds.add(edge, mix(from, to));
    this.size++;
    return edge;
  }

  private unlink(edge: number, from: number, to: number): void {
    const { edges, lists } = this;
    for (const direction of BOTH_DIRECTIONS) {
      const node = direction === FORWARD ? from : to;
      const next = edges[edge * WIDTH + NEXT + direction];
      const previous = edges[edge * WIDTH + PREVIOUS + direction];
      if (previous === 0) lists[2 * node + direction] = next;
      else edges[previous * WIDTH + NEXT + direction] = next;
      edges[next * WIDTH + PREVIOUS + direction] = previous;
      this.nodes.release(node);
    }
    this.weights[edge] = 0;
    this.parallels.delete(edge);
    this.byEnds.remove(edge, mix(from, to));
    this.free.push(edge);
    this.size--;
  }
}
