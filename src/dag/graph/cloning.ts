import { LivedagError } from "../error";
import { attach } from "./linking";
import type { Home, Vertex } from "./vertex";

/** A DAG of its own that is congruent to `top`. Its slots keep their associated DAGs. */
export function clone(top: Vertex): Vertex {
  return copyBelow(top);
}

/** A clone of `pattern` with a copy of each slot's value, made once, wherever that slot stands. */
export function instantiate(pattern: Vertex): Vertex {
  const values = new Map<Vertex, Vertex>();
  return copyBelow(pattern, undefined, (holder, home) => {
    if (!holder.held) {
      throw new LivedagError("empty-slot", "A slot of this pattern has no value.", {
        hint: "match, weakMatch and setSlotValue give it one",
      });
    }
    if (!values.has(holder)) values.set(holder, copyBelow(holder.held, home));
    return values.get(holder)!;
  });
}

/** The user's copy of one node, checked, since all that follows relies on it. */
export function copyTip(original: Vertex): Vertex {
  const copy = original.copyNode();
  const fresh = copy && copy !== original && copy.home.size === 1 && !copy.home.keeper && copy.isLeaf();
  if (fresh && copy.held === undefined && copy.children.length >= original.children.length) return copy;
  throw new LivedagError("bad-node-copy", "nodeCopy must return a new node of the same arity, without children.", {
    hint: "pass this.maxIndex() + 1 on to the constructor of DAG",
  });
}

function copyBelow(top: Vertex, home?: Home, fill?: (holder: Vertex, home: Home | undefined) => Vertex): Vertex {
  const shared = new Map<Vertex, Vertex>();
  const pending: [original: Vertex, copy: Vertex][] = [];
  const copyOf = (original: Vertex): Vertex => {
    if (fill && original.holder) return fill(original.holder, home);
    if (shared.has(original)) return shared.get(original)!;
    const copy = copyTip(original);
    if (original.mayRecurBelow(top)) shared.set(original, copy);
    if (home) copy.enter(home);
    else home = copy.home;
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
