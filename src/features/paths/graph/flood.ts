import type { Explorer } from "./explorer";
import type { Direction } from "./graph";

/** A breadth-first search that takes one edge at a time, so that two of them can race. */
export class Flood {
  /** The nodes that it has come to, each with the node before it. The start has 0. */
  readonly seen: Map<number, number>;
  isDone = false;
  private readonly waiting: Iterator<number>;
  private node = 0;
  /** The index of the direction in hand. */
  private directionIndex: number;
  private edge = 0;

  /**
   * The flood goes only to the nodes that `admits` allows. If `reads` is false it reads no edge from the store, so the
   * caller must know that the graph already has the edges between those nodes.
   */
  constructor(
    private readonly explorer: Explorer,
    start: number,
    private readonly directions: readonly Direction[],
    private readonly admits: (node: number) => boolean = () => true,
    private readonly reads = true,
  ) {
    this.seen = new Map([[start, 0]]);
    this.waiting = this.seen.keys();
    this.directionIndex = directions.length - 1;
  }

  /**
   * Follows one edge, or moves to the next node or direction. Gives the node that it has come to if that is new, and
   * else 0.
   */
  step(): number {
    const { explorer, directions, edge } = this;
    const { graph } = explorer;
    explorer.tick(1);
    if (edge === 0) return (this.nextList(), 0);
    const node = graph.far(directions[this.directionIndex], edge);
    this.edge = graph.next(directions[this.directionIndex], edge);
    if (this.seen.has(node) || !this.admits(node)) return 0;
    this.seen.set(node, this.node);
    return node;
  }

  /** Runs to the end, and gives the number of steps. */
  finish(): number {
    let steps = 0;
    for (; !this.isDone; steps++) this.step();
    return steps;
  }

  private nextList(): void {
    const { explorer, directions } = this;
    if (++this.directionIndex === directions.length) {
      const next = this.waiting.next();
      if (next.done) return void (this.isDone = true);
      this.node = next.value;
      this.directionIndex = 0;
    }
    const direction = directions[this.directionIndex];
    this.edge = this.reads ? explorer.edgesOf(direction, this.node) : explorer.graph.first(direction, this.node);
  }
}
