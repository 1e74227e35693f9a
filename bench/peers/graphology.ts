import type { Pair } from "../data/graphs";
import type { Road } from "../data/roads";
import { peer } from "../harness/peers";

interface Graph {
  mergeEdge(from: string, to: string, attributes: { cost: number }): unknown;
  getEdgeAttribute(from: string, to: string, name: "cost"): number;
}

const { DirectedGraph } = peer<{ DirectedGraph: new () => Graph }>("graphology");
const { dijkstra } = peer<{
  dijkstra: { bidirectional(graph: Graph, from: string, to: string, weight: "cost"): string[] | null };
}>("graphology-shortest-path");

/** Routes by graphology's bidirectional Dijkstra. */
export class Router {
  private readonly graph = new DirectedGraph();

  constructor(roads: readonly Road[]) {
    for (const road of roads) this.put(road);
  }

  put([from, to, cost]: Road): void {
    this.graph.mergeEdge(from, to, { cost });
  }

  route([from, to]: Pair): string[] | undefined {
    return dijkstra.bidirectional(this.graph, from, to, "cost") ?? undefined;
  }

  costOf(stops: readonly string[] | undefined): number | undefined {
    return stops?.slice(1).reduce((sum, stop, i) => sum + this.graph.getEdgeAttribute(stops[i], stop, "cost"), 0);
  }
}
