import type { Runtime } from "../../../engine/flow";
import { parameterKey } from "../../../engine/views/parameter-key";
import type { Edges } from "./edges";
import { PartialGraph } from "./loader";

/** The most sets of values for its `$names` that one graph is kept for. */
const MAX_GRAPHS = 8;
/**
 * Each query adds the ends that it asks about to a cached graph, even if they have no edge. Once the graph has this
 * many such nodes it is dropped, so that it cannot grow without end.
 */
const SPARE_NODES = 4096;

/**
 * The graph for a query that runs once. The edges that it reads stay cached for the next such query, until the store
 * changes. No path is cached.
 */
export function cachedGraph(edges: Edges, { cache, parameters }: Runtime): PartialGraph {
  if (!cache || !edges.isRepeatable) return new PartialGraph();
  if (!cache.has(edges)) cache.set(edges, new Map());
  /** The one that was used last comes last. */
  const graphs = cache.get(edges) as Map<string, PartialGraph>;
  const key = edges.signature.names.length > 0 ? parameterKey(edges, parameters).label.name : "";
  const kept = graphs.get(key);
  const graph = kept && kept.nodes.size <= SPARE_NODES + 2 * kept.size ? kept : new PartialGraph();
  graphs.delete(key);
  if (graphs.size === MAX_GRAPHS) graphs.delete(graphs.keys().next().value!);
  graphs.set(key, graph);
  return graph;
}
