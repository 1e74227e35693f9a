import { closure, DOWN } from "./flood";
import { reaches } from "./ranks";
import type { Vertex } from "./vertex";

/** Each vertex at or below `top`, once, in pre-order. It unfolds no further than it has come. */
export function* preorder(top: Vertex): Generator<Vertex, undefined> {
  const seen = new Set([top]);
  const open = [top];
  const indexes = [0];
  yield top;
  while (open.length > 0) {
    const parent = open[open.length - 1];
    const index = indexes[indexes.length - 1]++;
    if (index > 0 && index >= parent.children.length) {
      open.pop();
      indexes.pop();
      continue;
    }
    const child = (index === 0 && parent.held) || parent.child(index);
    if (!child || seen.has(child)) continue;
    seen.add(child);
    yield child;
    open.push(child);
    indexes.push(0);
  }
}

export function contains(top: Vertex, vertex: Vertex): boolean {
  if (top === vertex) return true;
  top = top.held ?? top;
  // Ranks say nothing of loose edges.
  if (top.component.loose) return closure([top], DOWN).has(vertex);
  return top.component === vertex.component && (top.incoming === 0 || reaches(top, vertex));
}

/** Whether every edge to a vertex strictly below `top` starts at or below `top`. */
export function coupled(top: Vertex): boolean {
  if (top.incoming === 0 && !top.component.loose) return true;
  const inside = closure([top], DOWN);
  for (const vertex of inside) {
    if (vertex !== top) for (const parent of vertex.parents()) if (!inside.has(parent)) return false;
  }
  return true;
}

/** Empties the slots at or below `top`. */
export function clean(top: Vertex): void {
  for (const { holder } of closure([top], DOWN)) if (holder) holder.held = null;
}
