import { Graph, layout } from "@dagrejs/dagre";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly label?: string;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

const HEIGHT = 30;
/** The widths of a character in a node and on an edge, at the sizes that style/drawing.css gives them. */
const [NODE_CHAR, EDGE_CHAR] = [8.5, 6.7];

/** Places nodes whose labels have these lengths in layers. A node's links stand in the order of its children. */
export function arrange(lengths: readonly number[], links: readonly Link[]) {
  const graph = graphOf(lengths, links, { nodesep: 16, ranksep: links.some(({ label }) => label) ? 36 : 30 });
  // The order of operands matters more than a crossing, so the layers stay in the order of a walk from the top.
  layout(graph, { disableOptimalOrderHeuristic: true });

  const { boxes, width, height } = placed(graph, lengths);
  const curves = links.map(({ from, to, label }, id) => {
    const { points, x, y } = graph.edge(`n${from}`, `n${to}`, `e${id}`);
    const siblings = links.filter((link) => link.from === from);
    // Edges leave from left to right, so the order of operands also shows where a shared node lies across.
    const port = (siblings.indexOf(links[id]) + 1) / (siblings.length + 1) - 0.5;
    const start = { x: boxes[from].x + port * boxes[from].width, y: boxes[from].y + HEIGHT / 2 };
    const twins = siblings.filter((link) => link.to === to).length > 1;
    const end = { x: boxes[to].x + (twins ? port * boxes[to].width : 0), y: boxes[to].y - HEIGHT / 2 };
    const bends: Point[] = label || points.length > 3 ? points.slice(1, -1) : [];
    return { d: curve([start, ...bends, end]), x: x as number | undefined, y: y as number | undefined };
  });
  return { boxes, curves, width, height };
}

/** Places the nodes of a graph that may have cycles. A link's curve ends at its node's border, where an arrow can point. */
export function arrangeFreely(lengths: readonly number[], links: readonly Link[]) {
  const graph = graphOf(lengths, links, { rankdir: "LR", nodesep: 22, ranksep: 34 });
  layout(graph);
  const curves = links.map(({ from, to }, id) => {
    const { points, x, y } = graph.edge(`n${from}`, `n${to}`, `e${id}`);
    return { d: rounded(points), x: x as number | undefined, y: y as number | undefined };
  });
  return { ...placed(graph, lengths), curves };
}

function graphOf(lengths: readonly number[], links: readonly Link[], options: object): Graph {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ edgesep: 12, marginx: 20, marginy: 20, ...options });
  lengths.forEach((length, id) => {
    graph.setNode(`n${id}`, { width: Math.max(HEIGHT + 4, length * NODE_CHAR + 18), height: HEIGHT });
  });
  links.forEach(({ from, to, label }, id) => {
    const size = label ? { width: label.length * EDGE_CHAR + 4, height: 14, labelpos: "c" } : {};
    graph.setEdge(`n${from}`, `n${to}`, size, `e${id}`);
  });
  return graph;
}

function placed(graph: Graph, lengths: readonly number[]) {
  const boxes = lengths.map((_, id): Box => {
    const { x, y, width, height } = graph.node(`n${id}`);
    return { x, y, width, height };
  });
  const { width, height } = graph.graph();
  return { boxes, width: width as number, height: height as number };
}

/** A line through the points, with its corners cut round. */
function rounded([start, ...points]: Point[]): string {
  const pieces = points.map(({ x, y }, i) => {
    const next = points[i + 1];
    if (!next) return `L${x},${y}`;
    return i === points.length - 2
      ? `Q${x},${y} ${next.x},${next.y}`
      : `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  return `M${start.x},${start.y}${pieces.slice(0, Math.max(1, pieces.length - 1)).join("")}`;
}

function curve([start, ...points]: Point[]): string {
  const pieces = points.map(({ x, y }, i) => {
    const last = points[i - 1] ?? start;
    const middle = (last.y + y) / 2;
    return `C${last.x},${middle} ${x},${middle} ${x},${y}`;
  });
  return `M${start.x},${start.y}${pieces.join("")}`;
}
