// Where to ask `why`. A pattern is tried at every node, and the root is seldom the one that was meant.
import type { Path, TermNode } from "livedag";
import { edgesOf } from "./nodes";

/** How many nodes of a root are compared with the pattern. */
const MOST_NODES = 5000;
/** Parts of a pattern below this depth do not count. */
const DEEPEST = 6;

/** The path of the node that is most like `pattern`. Of several, it is the highest. */
export function nearestMiss(pattern: TermNode, root: TermNode): Path {
  const open: { node: TermNode; parent?: number; step?: Path[number] }[] = [{ node: root }];
  let [best, bestScore] = [0, 0];
  for (const [i, { node }] of open.entries()) {
    const score = likeness(pattern, node, DEEPEST);
    if (score > bestScore) [best, bestScore] = [i, score];
    for (const edge of edgesOf(node)) if (open.length < MOST_NODES) open.push({ ...edge, parent: i });
  }
  const path: Path[number][] = [];
  for (let at = open[best]; at.parent !== undefined; at = open[at.parent]) path.push(at.step!);
  return path.reverse();
}

/** How many of the pattern's heads and constants the node has in their places. Two operands may be swapped. */
function likeness(pattern: TermNode, node: TermNode, depth: number): number {
  if (pattern.isSlot() || depth === 0) return 0;
  const parts = edgesOf(pattern);
  if (pattern.kind === "call" && pattern.label === "@") return likeness(parts[1].node, node, depth);
  if (pattern.kind !== node.kind) return 0;
  const own = pattern.label === node.label ? 1 : 0;
  if (own === 0 && pattern.kind !== "record") return 0;
  const child = (step: Path[number]): TermNode | undefined => {
    const index = typeof step === "string" ? node.indexOf(step) : step;
    return index >= 0 && index <= node.maxIndex() ? node.getReference(index)! : undefined;
  };
  const below = (place: (step: Path[number]) => Path[number]): number =>
    parts.reduce((sum, { step, node: part }) => {
      const found = child(place(step));
      return found ? sum + (typeof step === "string" ? 1 : 0) + likeness(part, found, depth - 1) : sum;
    }, 0);
  const swapped = pattern.kind === "call" && parts.length === 2 ? below((step) => 1 - Number(step)) : 0;
  return (
    own +
    Math.max(
      below((step) => step),
      swapped,
    )
  );
}
