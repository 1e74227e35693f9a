import { DOWN, flood, race } from "./flood";
import { rankEdge } from "./ranks";
import { Component, type Link, type Vertex } from "./vertex";

// Changes edges, and keeps components, ranks and parents up to date. Whether a change is allowed is decided in
// edits.ts.

/** Applies the links of one edit of `target`, in order. */
export function applyLinks(target: Vertex, links: readonly Link[]): void {
  for (const link of links) {
    // A parent from outside is a new node that is being inserted above the target.
    if (link.parent.component !== target.component) {
      link.parent.enter(target.component);
      if (target.incoming === 0) target.component.root = link.parent;
    }
    relink(link);
  }
}

/** A function that takes these links back, once they are applied and while no other edit has followed. */
export function reversal(target: Vertex, links: readonly Link[]): () => void {
  const former = links.map(({ parent, index }) => ({ parent, index, child: parent.child(index) })).reverse();
  const handlers = [target, ...links.flatMap(({ child }) => child ?? [])].map((v) => [v, v.component.handler] as const);
  return () => {
    former.forEach(relink);
    for (const [vertex, handler] of handlers.reverse()) vertex.component.handler = handler;
  };
}

/** Sets a child while a DAG is being built or unfolded, when no component or rank has to change. */
export function attach(parent: Vertex, index: number, child: Vertex): void {
  parent.children[index] = child;
  child.addParent(parent, index);
}

function relink({ parent, index, child }: Link): void {
  const old = parent.child(index);
  if (old === child) return;
  if (child !== null) {
    if (child.component !== parent.component) join(parent.component, child.component);
    addEdge(parent, index, child);
  }
  parent.children[index] = child;
  parent.invalidate?.();
  if (old === null || old.component !== parent.component) return;
  removeEdge(parent, old);
  if (old.incoming === 0) split(old);
}

function addEdge(parent: Vertex, index: number, child: Vertex): void {
  rankEdge(parent, child);
  child.addParent(parent, index);
  parent.invalidate?.();
  if (child.incoming === 2) child.invalidate?.();
}

function removeEdge(parent: Vertex, child: Vertex): void {
  child.removeParent(parent);
  if (child.incoming === 1) child.invalidate?.();
}

/** Makes one DAG of two, under the root of `upper`. The loose edges of `lower` must lead into `upper`. */
function join(upper: Component, lower: Component): void {
  const { loose } = lower;
  const [kept, given] = upper.size >= lower.size ? [upper, lower] : [lower, upper];
  const pending = [given.root];
  given.root.component = kept;
  for (let vertex; (vertex = pending.pop());) {
    vertex.onJoin?.();
    for (const child of vertex.children) {
      if (child?.component !== given) continue;
      child.component = kept;
      pending.push(child);
    }
  }
  kept.size += given.size;
  kept.root = upper.root;
  kept.handler = upper.handler;
  kept.loose = undefined;
  if (loose) for (const [parent, child] of loose) addEdge(parent, -1, child);
}

/** Makes a DAG of `top`, which has lost its last parent, and of all that can be reached only through it. */
function split(top: Vertex): void {
  const old = top.component;
  const { root, handler } = old;
  const arrivals = new Map<Vertex, number>();
  const lastArrival = (vertex: Vertex): boolean => {
    if (vertex.incoming === 1) return true;
    arrivals.set(vertex, (arrivals.get(vertex) ?? 0) + 1);
    return arrivals.get(vertex) === vertex.incoming;
  };
  // Only the smaller side gets a new component. A vertex belongs to the piece once all its edges are seen to come from
  // it.
  const { firstWon: pieceMoves, reached } = race(flood(top, DOWN, lastArrival), flood(root, DOWN));

  const moved = new Component(root);
  moved.size = reached.size;
  old.size -= reached.size;
  for (const vertex of reached) vertex.component = moved;
  const [piece, rest] = pieceMoves ? [moved, old] : [old, moved];
  rest.handler = handler;
  piece.root = top;
  piece.handler = handler && "departed";

  const loose: [Vertex, Vertex][] = [];
  for (const vertex of reached) {
    if (pieceMoves) for (const child of vertex.children) if (child?.component === rest) loose.push([vertex, child]);
    if (!pieceMoves)
      for (const parent of vertex.parents()) if (parent.component === piece) loose.push([parent, vertex]);
  }
  for (const [parent, child] of loose) removeEdge(parent, child);
  if (loose.length > 0) piece.loose = loose;
}
