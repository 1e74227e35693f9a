import type { Path, TermNode } from "livedag";

export interface Edge {
  readonly step: Path[number];
  readonly node: TermNode;
}

/** The edges from a node, in written order. */
export function edgesOf(node: TermNode): Edge[] {
  if (node.kind !== "record") {
    return Array.from({ length: node.maxIndex() + 1 }, (_, step) => ({ step, node: node.getReference(step)! }));
  }
  const fields = [...node.toTerm().fields!.keys()];
  return fields.map((step) => ({ step, node: node.getReference(node.indexOf(step))! }));
}

/** The nodes from `root` along `path`, as far as it leads. */
export function nodesAlong(root: TermNode, path: Path): TermNode[] {
  const nodes = [root];
  for (const step of path) {
    const parent = nodes.at(-1)!;
    const index = typeof step === "string" ? parent.indexOf(step) : step;
    if (index < 0 || index > parent.maxIndex()) break;
    nodes.push(parent.getReference(index)!);
  }
  return nodes;
}
