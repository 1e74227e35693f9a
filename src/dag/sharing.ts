import { fold, mapPinned, Memo } from "./fold";
import { HUGE, type Tree } from "./tree";

/** For each pinned node of `root`, the number of edges that lead to it. */
export function incomingEdges<T extends Tree>(root: T): Map<T, number> {
  const edges = new Map<T, number>();
  if (root.pinned) edges.set(root, 0);
  // A Map's iterator also visits the entries that are added on the way.
  for (const term of edges.keys()) {
    for (let i = 0, { arity } = term; i < arity; i++) {
      const child = term.child(i);
      if (child.pinned) edges.set(child, (edges.get(child) ?? 0) + 1);
    }
  }
  return edges;
}

/** Whether some node of `root` has several incoming edges. */
export function hasSharing(root: Tree): boolean {
  for (const count of incomingEdges(root).values()) if (count > 1) return true;
  return false;
}

/** A congruent term that shares no node with `root`, and pins only its shared nodes and those above them. */
export function copy<T extends Tree>(root: T): T {
  if (!root.pinned) return root;
  const edges = incomingEdges(root);
  return mapPinned(root, (term, children) => term.over(children, edges.get(term)! > 1));
}

/** The node itself, and all the nodes in its children that are not pinned. */
function ownNodes(term: Tree): number {
  let nodes = 1;
  for (let i = 0, { arity } = term; i < arity; i++) nodes += Math.max(0, term.child(i).weight);
  return nodes;
}

function deepestPinnedChild(term: Tree): Tree | undefined {
  let deepest: Tree | undefined;
  for (let i = 0, { arity } = term; i < arity; i++) {
    const child = term.child(i);
    if (child.pinned && child.depth > (deepest?.depth ?? 0)) deepest = child;
  }
  return deepest;
}

/**
 * The nodes in `root`, a shared one once. The count stops at about a billion.
 * A pinned node's `weight` is -1 until it has been counted, and then -1 less its size.
 */
export function sizeOf(root: Tree): number {
  if (root.weight !== -1) return root.pinned ? -1 - root.weight : root.weight;
  // One walk, from the bottom of the longest path up, counts for every node on that path. So asking for all the nodes
  // of a deep term does not take the square of its size.
  const path: Tree[] = [];
  for (let term: Tree | undefined = root; term; term = deepestPinnedChild(term)) path.push(term);
  const seen = new Set<Tree>();
  let size = 0;
  for (const top of path.reverse()) {
    for (let pending = [top], term; (term = pending.pop());) {
      if (seen.size === seen.add(term).size) continue;
      size += ownNodes(term);
      for (let i = 0, { arity } = term; i < arity; i++) if (term.child(i).pinned) pending.push(term.child(i));
    }
    top.weight = -1 - Math.min(size, HUGE);
  }
  return -1 - root.weight;
}

/** The nodes that `root` has once its sharing is unfolded. */
export function unfoldedSize(root: Tree): number {
  return fold<number, Tree>(
    root,
    (_, children) => children.reduce((sum, size) => sum + size, 1),
    (term) => (term.pinned ? undefined : term.weight),
  );
}

/** `root` with its equal subterms merged. Of several spellings the first stays. Leaves are not merged. */
export function share<T extends Tree>(root: T): T {
  // Not Buckets, whose one Map ends at 16.7 million entries: a root may have more distinct nodes than that.
  const byHash = new Memo<number, T[]>();
  const merged = fold<T, T>(root, (term, children) => {
    if (children.length === 0) return term;
    const known = byHash.get(term.hash) ?? [];
    const twin = known.find(
      (other) =>
        other.label.equals(term.label) &&
        other.arity === children.length &&
        children.every((child, i) => sameOrEqualLeaves(child, other.child(i))),
    );
    if (twin) return twin;
    const made = term.over(children, true);
    byHash.set(term.hash, [...known, made]);
    return made;
  });
  return copy(merged);
}

function sameOrEqualLeaves(a: Tree, b: Tree): boolean {
  return a === b || (a.first === undefined && b.first === undefined && a.label.equals(b.label));
}
