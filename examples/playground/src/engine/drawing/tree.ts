// A term's nodes, coloured by a match and laid out.
import type { Path, Row, TermNode } from "livedag";
import { brief } from "../brief";
import type { Shown } from "./excerpt";
import { arrange, type Box, type Link } from "./layout";
import { nodesAlong } from "./nodes";
import { slotPlaces } from "./slot-places";

export interface Paint {
  inMatch?: boolean;
  /** The slot whose value this node is part of. */
  slot?: string;
  /** The slots that stand at this very node. */
  tags?: string[];
  /** Whether the pattern fails at this node. */
  missed?: boolean;
}

export interface DrawnNode extends Box, Paint {
  readonly label: string;
  /** From the picture's top. */
  readonly path: Path;
  readonly children: readonly number[];
  readonly shared: boolean;
  /** If some children are not drawn: how many to skip to see the next ones. */
  readonly more?: { readonly skip: number };
}

export interface DrawnEdge extends Link, Paint {
  readonly d: string;
  /** Where the label stands. */
  readonly x?: number;
  readonly y?: number;
}

export interface Tree {
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
  readonly width: number;
  readonly height: number;
}

export function paints(
  shown: Map<TermNode, Shown>,
  root: TermNode,
  patterns: readonly TermNode[],
  row: Row,
): Map<TermNode, Paint> {
  const painted = new Map([...shown.keys()].map((node): [TermNode, Paint] => [node, {}]));
  const matches = (row.sites ?? [row]).flatMap(({ key, path }, source) =>
    key === row.key ? { node: nodesAlong(root, path).at(-1)!, pattern: patterns[source] } : [],
  );
  const places = matches.flatMap(({ pattern, node }) => (pattern ? slotPlaces(pattern, node, row.bindings) : []));
  const values = new Set(places.filter(({ headOnly }) => !headOnly).map(({ node }) => node));
  const flood = (from: TermNode, paint: Paint, stops?: Set<TermNode>): void => {
    const reached = new Set(shown.has(from) ? [from] : []);
    for (const node of reached) {
      Object.assign(painted.get(node)!, paint);
      for (const edge of shown.get(node)!.edges) if (!stops?.has(edge.node)) reached.add(edge.node);
    }
  };
  for (const { node } of matches) flood(node, { inMatch: true });
  for (const { slot, node, headOnly } of places) {
    const paint = painted.get(node);
    if (!paint || paint.tags?.includes(slot)) continue;
    paint.tags = [...(paint.tags ?? []), slot];
    if (headOnly) paint.slot = slot;
    // One slot's value may lie inside another's, and keeps its own colour there.
    else flood(node, { slot }, values);
  }
  return painted;
}

function labelOf(node: TermNode): string {
  if (node.kind === "list") return "[ ]";
  if (node.kind === "record") return brief(node.label, 26) || "{ }";
  return brief(node.isLeaf() ? node.toTerm() : node.label, 20);
}

export function draw(shown: Map<TermNode, Shown>, painted: Map<TermNode, Paint>): Tree {
  const order = [...shown.keys()];
  const entries = [...shown.values()];
  const folded = (id: number): boolean => entries[id].edges.length <= order[id].maxIndex();
  const labels = order.map((node, id) => labelOf(node) + (folded(id) ? " …" : ""));
  const links = entries.flatMap(({ edges }, from) =>
    edges.map(({ step, node }) => {
      return { from, to: order.indexOf(node), label: typeof step === "string" ? brief(step, 16) : undefined };
    }),
  );
  const tagged = labels.map((label, id) => [...(painted.get(order[id])?.tags ?? []), label].join(" ?"));
  const { boxes, curves, width, height } = arrange(
    tagged.map(({ length }) => length),
    links,
  );
  const nodes = entries.map(({ path, edges, skipped }, id): DrawnNode => {
    const next = edges.length + skipped;
    return {
      ...boxes[id],
      ...painted.get(order[id]),
      label: labels[id],
      path,
      children: links.filter(({ from }) => from === id).map(({ to }) => to),
      shared: links.filter(({ to }) => to === id).length > 1,
      more: folded(id) ? { skip: id === 0 && next <= order[id].maxIndex() ? next : 0 } : undefined,
    };
  });
  const edges = links.map((link, id): DrawnEdge => {
    const [{ inMatch, slot }, to] = [nodes[link.from], nodes[link.to]];
    return { ...link, ...curves[id], inMatch: inMatch && to.inMatch, slot: slot === to.slot ? slot : undefined };
  });
  return { nodes, edges, width, height };
}
