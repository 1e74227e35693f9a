// The part of a root that is drawn: all of a small one, and of a large one what lies nearest to the match.
import type { Path, TermNode } from "livedag";
import { type Edge, edgesOf } from "./nodes";

const MOST_NODES = 70;
const MOST_IN_MATCH = 40;
const MOST_CHILDREN = 12;

export interface Shown {
  /** From the excerpt's top. */
  readonly path: Path;
  /** The edges that are drawn. */
  edges: readonly Edge[];
  /** How many children are left out before those. */
  skipped: number;
}

/**
 * The nodes to draw, a shared one once. `trail` leads from the top down to the match, and is drawn whole.
 * The top's first `skip` children are left out.
 */
export function excerpt(trail: readonly TermNode[], skip: number): Map<TermNode, Shown> {
  const shown = new Map<TermNode, Shown>();
  const opened = new Set<TermNode>();
  const show = (node: TermNode, path: Path): unknown =>
    shown.has(node) || shown.set(node, { path, edges: [], skipped: 0 });

  function open(node: TermNode, towards?: TermNode): void {
    const entry = shown.get(node)!;
    const all = edgesOf(node);
    const first = towards ? all.findIndex((edge) => edge.node === towards) : node === trail[0] ? skip : 0;
    entry.skipped = towards && first < MOST_CHILDREN ? 0 : first;
    entry.edges = all.slice(entry.skipped, entry.skipped + MOST_CHILDREN);
    for (const { step, node: child } of entry.edges) show(child, [...entry.path, step]);
    opened.add(node);
  }

  function spread(from: TermNode, most: number): void {
    // A Set's iterator also visits what is added on the way, which makes this breadth first.
    const queue = new Set([from]);
    for (const node of queue) {
      if (!opened.has(node) && shown.size < most) open(node);
      for (const edge of shown.get(node)!.edges) queue.add(edge.node);
    }
  }

  show(trail[0], []);
  trail.slice(0, -1).forEach((node, i) => open(node, trail[i + 1]));
  spread(trail.at(-1)!, shown.size + MOST_IN_MATCH);
  spread(trail[0], MOST_NODES);
  return shown;
}
