import { LivedagError } from "../error";
import { clone, checkedNodeCopy } from "./cloning";
import { applyLinks } from "./linking";
import { reaches } from "./ranks";
import type { Link, Vertex } from "./vertex";

// Each edit checks all that could refuse it before it changes anything.

/** Puts `child`, or a copy of it, at `index` of `parent`. */
export function setChild(parent: Vertex, index: number, child: Vertex | null, copied: boolean): void {
  if (parent.held !== undefined && index === 0) {
    parent.held = child && copied ? clone(child) : child;
    return;
  }
  expectEditable(parent);
  expectPlace(parent, index);
  if (child && copied) child = clone(child);
  else if (child) {
    expectMovable(child, parent);
    if (child.holder && child.incoming > 0) {
      throw new LivedagError("slot", "A slot that is part of a DAG cannot be embedded.", {
        hint: "embedCopy makes another slot with the same holder",
      });
    }
  }
  commit(parent, [{ parent, index, child }]);
}

/** Leads every edge that ends at `target` to `other`, or to a copy of it. */
export function substitute(target: Vertex, other: Vertex, copied: boolean): void {
  expectEditable(target);
  if (target.incoming === 0) {
    const hint = target.component.handler && "store.put replaces a whole root";
    throw new LivedagError("root", "A root has no parents, so nothing can be substituted for it.", { hint });
  }
  if (copied) other = clone(other);
  else if (other === target) return;
  else expectMovable(other, target);
  commit(target, target.redirections(other));
}

/** Puts a copy of the node `model` between `target` and its parents. */
export function insertAbove(target: Vertex, model: Vertex, index: number): void {
  expectEditable(target);
  expectPlace(model, index);
  const parent = checkedNodeCopy(model);
  commit(target, [{ parent, index, child: target }, ...target.redirections(parent)]);
}

/** Sets all the children of `parent` to null. For a holder, that empties its slot. */
export function cutChildren(parent: Vertex): void {
  if (parent.held !== undefined) {
    parent.held = null;
    return;
  }
  expectEditable(parent);
  // The last child goes first, so that a node which two pieces share stays behind for the first of them.
  commit(parent, parent.children.map((_, index) => ({ parent, index, child: null })).reverse());
}

/** Turns the leaf `target` into a slot, whose value `holder` will hold. */
export function makeSlot(target: Vertex, holder: Vertex): void {
  expectEditable(target);
  if (target.component.handler || typeof holder.component.handler === "object") {
    throw new LivedagError("live-node", "A live node cannot be a slot, or a slot's holder.", {
      hint: "build the pattern from a clone()",
    });
  }
  if (!target.isLeaf()) throw new LivedagError("not-a-leaf", "Only a leaf can become a slot.");
  if (holder === target || holder.holder || holder.incoming > 0 || !holder.isLeaf()) {
    throw new LivedagError("bad-holder", "A slot's holder must be a root and a leaf, and no slot itself.");
  }
  holder.held ??= null;
  target.holder = holder;
  target.invalidate?.();
}

/** Refuses an index that is not one of the first `arity`. */
export function expectIndex(index: number, arity: number): void {
  if (Number.isInteger(index) && index >= 0 && index < arity) return;
  const shown = typeof index === "number" ? `The index ${index}` : "An index that is no number";
  const offer =
    arity === 0 ? "no place for a child" : arity === 1 ? "only the index 0" : `the indexes 0 to ${arity - 1}`;
  throw new LivedagError("bad-index", `${shown} is out of bounds: this node has ${offer}.`);
}

/** The error for an edit through a node that the store no longer follows. */
export function departed(): LivedagError {
  return new LivedagError("stale-node", "This node has left the store, or its root has changed in another way.", {
    hint: "store.node(key, path) gives a live one, and clone() a copy to edit",
  });
}

function commit(target: Vertex, links: readonly Link[]): void {
  const { handler } = target.component;
  // The user's `nodeCopy` may have run since `expectEditable`, and may have written to the store.
  if (handler === "departed") throw departed();
  if (handler) handler.edit(target, links);
  else applyLinks(target, links);
}

function expectEditable({ component, held }: Vertex): void {
  if (component.handler === "departed") throw departed();
  if (component.loose) {
    throw new LivedagError(
      "read-only",
      "This piece was cut off but still points into another DAG, so it is read-only.",
      {
        hint: "edit a clone(), or embed the piece there again",
      },
    );
  }
  if (held !== undefined) throw new LivedagError("bad-holder", "A slot's holder holds nothing but its value.");
}

function expectPlace(parent: Vertex, index: number): void {
  if (parent.holder) throw new LivedagError("slot", "A slot cannot have children.");
  expectIndex(index, parent.children.length);
}

/** Refuses a `vertex` that cannot become a child of `place`, or take its place. */
function expectMovable(vertex: Vertex, place: Vertex): void {
  const hint = "embedCopy and substituteCopy take any DAG";
  /**
   * Where a way down from `vertex` enters the DAG of `place`. If one of these reaches `place`, there would be a cycle.
   */
  let entries = [vertex];
  if (vertex.component !== place.component) {
    if (vertex.incoming > 0) throw new LivedagError("foreign-node", "This node is a part of another DAG.", { hint });
    if (typeof vertex.component.handler === "object") {
      throw new LivedagError("live-node", "A root of the store cannot become a part of another DAG.", { hint });
    }
    if (vertex.held !== undefined) {
      throw new LivedagError("bad-holder", "A slot's holder must stay a root.", { hint });
    }
    entries = vertex.component.loose?.map(([, child]) => child) ?? [];
    if (entries.some((entry) => entry.component !== place.component)) {
      throw new LivedagError("foreign-node", "This piece still points into another DAG.", { hint });
    }
  }
  if (entries.some((entry) => reaches(entry, place))) {
    throw new LivedagError("cycle", "This edit would close a cycle.", { hint });
  }
}
