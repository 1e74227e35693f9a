import { LivedagError } from "../../../dag/error";
import type { Runtime } from "../../../engine/flow";
import type { ParameterValues } from "../../../query/match/state";
import { brief } from "../../../query/plan/show";
import type { Budget } from "./budget";
import { cachedGraph } from "./cache";
import { type Cost, isCost } from "./cost";
import type { Edges } from "./edges";
import { BACKWARD, type Direction, FORWARD } from "./graph";
import type { GraphUser, LiveGraph } from "./live-graph";
import { Loader, type PartialGraph } from "./loader";
import { SharedEdges } from "./shared-edges";

/** A graph as an algorithm sees it. Its edges are read from the store when they are first needed, and steps are counted. */
export class Explorer {
  readonly graph: PartialGraph;
  /** The same graph, if it may change. */
  readonly live: LiveGraph | undefined;
  private readonly loader: Loader;
  private readonly shared: SharedEdges | undefined;

  constructor(
    edges: Edges,
    private readonly runtime: Runtime,
    parameters: ParameterValues,
    private readonly budget: Budget,
    private readonly user?: GraphUser,
  ) {
    this.shared = runtime.live ? SharedEdges.of(edges, runtime) : undefined;
    this.live = this.shared?.join(parameters, user!);
    this.graph = this.live ?? cachedGraph(edges, runtime);
    this.loader = this.shared?.loader ?? new Loader(edges, runtime);
  }

  /**
   * The first edge that leaves a node in one direction, or 0; `graph.next` gives the others. It reads them if need be.
   */
  edgesOf(direction: Direction, node: number): number {
    const { graph } = this;
    if (!graph.hasRead(direction, node)) this.loader.load(graph, direction, node);
    return graph.first(direction, node);
  }

  /** All the nodes that have an edge. */
  allNodes(): number[] {
    const { graph } = this;
    this.loader.loadAll(graph);
    return graph.nodes.all().filter((node) => graph.hasEdges(node));
  }

  costOf(edge: number): Cost {
    const weight = this.graph.weight(edge);
    if (isCost(weight)) return weight;
    const { graph } = this;
    const [from, to] = [graph.far(BACKWARD, edge), graph.far(FORWARD, edge)].map((end) => brief(graph.nodes.term(end)));
    throw new LivedagError("bad-value", `The edge from ${from} to ${to} has the cost ${brief(weight)}.`, {
      hint: "a cost is a number that is not negative; rule such edges out with where, or leave out the third column",
    });
  }

  /**
   * Counts work for `stats().work` and lets it be interrupted, but charges no budget. It is for work that cannot run
   * away, such as repairing earlier results.
   */
  tick(work: number): void {
    this.runtime.meter.tick(work);
  }

  /** Counts steps that a result rests on, as work and against the budget. They are refunded when that result goes. */
  spend(steps: number): void {
    this.budget.keep(steps);
    this.spendOnce(steps);
  }

  /** Like `spend`, for steps that no stored result rests on, and that are never refunded. */
  spendOnce(steps: number): void {
    this.tick(steps);
    this.budget.charge(steps);
  }

  refund(steps: number): void {
    this.budget.keep(-steps);
  }

  dispose(): void {
    this.shared?.leave(this.live!, this.user!);
  }
}
