// The edges that `whyFact` shows for a fact of a path source. The fact is known to hold.
import type { Term } from "../../dag/term";
import type { Explorer } from "./graph/explorer";
import { Flood } from "./graph/flood";
import { BACKWARD, type Direction, FORWARD, opposite } from "./graph/graph";

export type Edge = readonly [from: Term, to: Term];

/** The edges along a list of nodes. */
export function edgesOfList(nodes: Term): Edge[] {
  return nodes.children.slice(1).map((node, i) => [nodes.child(i), node]);
}

/** A path with the fewest edges, but at least one, that follows them in these directions. */
export function edgesBetween(from: Term, to: Term, directions: readonly Direction[], explorer: Explorer): Edge[] {
  const { graph } = explorer;
  const [start, end] = [from, to].map((term) => graph.nodes.enter(term));
  for (const direction of directions) explorer.edgesOf(opposite(direction), end);
  const isLast = (node: number): boolean => directions.some((direction) => graph.between(direction, node, end) !== 0);
  const flood = new Flood(explorer, start, directions);
  let last = start;
  while (!flood.isDone && (last === 0 || !isLast(last))) last = flood.step();
  const edges: Edge[] = [];
  for (let [near, far] = [last, end]; near !== 0; [near, far] = [flood.seen.get(near)!, near]) {
    const [a, b] = [graph.nodes.term(near), graph.nodes.term(far)];
    edges.push(graph.between(FORWARD, near, far) !== 0 ? [a, b] : [b, a]);
  }
  return edges.reverse();
}

/** One edge that a node has, as a list. */
export function anyEdgeOf(term: Term, explorer: Explorer): Edge[] {
  const { graph } = explorer;
  const node = graph.nodes.enter(term);
  const edge = explorer.edgesOf(FORWARD, node) || explorer.edgesOf(BACKWARD, node);
  return [[graph.nodes.term(graph.far(BACKWARD, edge)), graph.nodes.term(graph.far(FORWARD, edge))]];
}
