import { LivedagError } from "../error";
import { attach } from "./linking";
import type { Component, Vertex } from "./vertex";

/** A DAG of its own that is congruent to `top`. Its slots keep their holders. */
export function clone(top: Vertex): Vertex {
  return copyBelow(top);
}

/** A clone of `pattern` with a copy of each slot's value, made once, wherever that slot stands. */
export function instantiate(pattern: Vertex): Vertex {
  const values = new Map<Vertex, Vertex>();
  return copyBelow(pattern, undefined, (holder, component) => {
    if (!holder.held) {
      throw new LivedagError("empty-slot", "A slot of this pattern has no value.", {
        hint: "match, weakMatch and setSlotValue give it one",
      });
    }
    if (!values.has(holder)) values.set(holder, copyBelow(holder.held, component));
    return values.get(holder)!;
  });
}

/**
 * A copy of one node, by the user's `nodeCopy`. A node that is already in use would corrupt the graph, so it is
 * refused.
 */
export function checkedNodeCopy(original: Vertex): Vertex {
  const copy = original.copyNode();
  const fresh = copy && copy !== original && copy.component.size === 1 && !copy.component.handler && copy.isLeaf();
  if (fresh && copy.held === undefined && copy.children.length >= original.children.length) return copy;
  throw new LivedagError("bad-node-copy", "nodeCopy must return a new node of the same arity, without children.", {
    hint: "pass this.maxIndex() + 1 on to the constructor of DAG",
  });
}

/**
 * Copies `top` and all below it, into `component` if one is given. With `fill`, that gives what stands for each slot.
 */
function copyBelow(
  top: Vertex,
  component?: Component,
  fill?: (holder: Vertex, component: Component | undefined) => Vertex,
): Vertex {
  const shared = new Map<Vertex, Vertex>();
  const pending: [original: Vertex, copy: Vertex][] = [];
  const copyOf = (original: Vertex): Vertex => {
    if (fill && original.holder) return fill(original.holder, component);
    if (shared.has(original)) return shared.get(original)!;
    const copy = checkedNodeCopy(original);
    if (original.mayRecurBelow(top)) shared.set(original, copy);
    if (component) copy.enter(component);
    else component = copy.component;
    copy.rank = 0;
    copy.holder = original.holder;
    copy.foldLike?.(original);
    pending.push([original, copy]);
    return copy;
  };
  const result = copyOf(top);
  for (let next; (next = pending.pop());) {
    const [{ children }, copy] = next;
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      if (child) attach(copy, index, copyOf(child));
    }
  }
  return result;
}
