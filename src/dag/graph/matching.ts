import { equal } from "../equality";
import type { Vertex } from "./vertex";

/** Whether two DAGs are congruent (with `strict`) or similar (without). Their slots are compared by their holders. */
export function alike(a: Vertex, b: Vertex, strict: boolean): boolean {
  return a === b || correspond(a, b, strict);
}

/** Whether `pattern` matches `subject`. Only then do its slots get their values. */
export function match(pattern: Vertex, subject: Vertex, strict: boolean): boolean {
  const values = new Map<Vertex, Vertex>();
  const matched = correspond(pattern, subject, strict, (holder, counterpart) => {
    const value = holder.held ?? values.get(holder);
    if (!value) values.set(holder, counterpart);
    return !value || alike(value, counterpart, strict);
  });
  if (matched) for (const [holder, value] of values) holder.held = value;
  return matched;
}

/** Walks two DAGs side by side, in pre-order. `bind`, if given, decides what a slot on the left matches. */
function correspond(
  left: Vertex,
  right: Vertex,
  strict: boolean,
  bind?: (holder: Vertex, counterpart: Vertex) => boolean,
): boolean {
  const pairs = strict ? new OneToOne() : new ManyToMany();
  const pending = [left, right];
  /** For each vertex in `pending`, the tree that it has just been unfolded from, if it has. */
  const trees: (object | undefined)[] = [undefined, undefined];
  while (pending.length > 0) {
    const [b, a] = [pending.pop()!, pending.pop()!];
    const [treeB, treeA] = [trees.pop(), trees.pop()];
    if (bind && a.holder) {
      if (bind(a.holder, b)) continue;
      return false;
    }
    if (a.mayRecurBelow(left) || b.mayRecurBelow(right)) {
      // Where sharing is ignored, all the nodes that unfold from one tree count as one.
      const met = strict ? pairs.meet(a, b) : pairs.meet(treeA ?? a, treeB ?? b);
      if (met === "again") continue;
      if (met === "clash") return false;
    }
    if (!sameNodeOrSlot(a, b)) return false;
    for (let index = Math.max(a.children.length, b.children.length) - 1; index >= 0; index--) {
      const [foldedA, foldedB] = [a.folded?.(index), b.folded?.(index)];
      if (foldedA && foldedB) {
        if (equal(foldedA, foldedB)) continue;
        return false;
      }
      const [x, y] = [a.child(index), b.child(index)];
      if (x && y) {
        pending.push(x, y);
        trees.push(foldedA, foldedB);
      } else if (x || y) return false;
    }
  }
  return true;
}

function sameNodeOrSlot(a: Vertex, b: Vertex): boolean {
  if (!a.holder && !b.holder) return a.sameNode(b);
  return a.holder === b.holder || (!!a.holder && !!b.holder && a.holder.sameNode(b.holder));
}

/** Whether a pair of nodes is new, has been compared already, or contradicts the sharing that was seen so far. */
type Meeting = "first" | "again" | "clash";

/** The pairs that have met, where each node may have only one partner. */
class OneToOne {
  private readonly images = new Map<object, object>();
  private readonly taken = new Set<object>();

  meet(a: object, b: object): Meeting {
    const image = this.images.get(a);
    if (image === b) return "again";
    if (image || this.taken.has(b)) return "clash";
    this.images.set(a, b);
    this.taken.add(b);
    return "first";
  }
}

/** The pairs that have met, where a node may have any number of partners. */
class ManyToMany {
  private readonly firsts = new Map<object, object>();
  private readonly others = new Map<object, Set<object>>();

  meet(a: object, b: object): Meeting {
    const first = this.firsts.get(a);
    if (first === b || this.others.get(a)?.has(b)) return "again";
    if (first) this.others.set(a, (this.others.get(a) ?? new Set()).add(b));
    else this.firsts.set(a, b);
    return "first";
  }
}
