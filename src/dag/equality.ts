import { Memo } from "./fold";
import type { Tree } from "./tree";

/** Trees smaller than this are compared again rather than remembered. */
const SMALL = 64;

/** With `spelled`, the spelling of numbers and the order of fields must agree too. */
function equalTrees(a: Tree, b: Tree, spelled: boolean): boolean {
  const pending = [a, b];
  // A union-find of the nodes that have been paired. No pair is compared twice, so a DAG costs its nodes and not its
  // paths.
  let classes: Memo<Tree, Tree> | undefined;
  while (pending.length > 0) {
    const y = pending.pop()!;
    const x = pending.pop()!;
    if (x === y) continue;
    const { arity } = x;
    if (x.hash !== y.hash || arity !== y.arity) return false;
    if (!(spelled ? x.label.spelledAs(y.label) : x.label.equals(y.label))) return false;
    if (x.pinned || x.weight > SMALL) {
      classes ??= new Memo();
      const [left, right] = [leader(classes, x), leader(classes, y)];
      if (left === right) continue;
      classes.set(left, right);
    }
    for (let i = 0; i < arity; i++) if (x.stored(i) !== y.stored(i)) pending.push(x.peek(i), y.peek(i));
  }
  return true;
}

function leader(classes: Memo<Tree, Tree>, term: Tree): Tree {
  let top = term;
  for (let next = classes.get(top); next !== undefined; next = classes.get(top)) top = next;
  if (top !== term) classes.set(term, top);
  return top;
}

/** For two equal terms: whether they share the same nodes. Fills `images` with each pinned node's counterpart. */
function sameSharing<T extends Tree>(a: T, b: T, images?: Memo<T, T>): boolean {
  if (!a.pinned && !b.pinned) return true;
  images ??= new Memo();
  const taken = new Memo<T, true>();
  const pending = [a, b];
  while (pending.length > 0) {
    const y = pending.pop()!;
    const x = pending.pop()!;
    const image = x.pinned ? images.get(x) : undefined;
    if (image !== undefined) {
      if (image !== y || !y.pinned) return false;
      continue;
    }
    if (y.pinned && taken.get(y)) return false;
    if (x.pinned) images.set(x, y);
    if (y.pinned) taken.set(y, true);
    for (let i = x.arity - 1; i >= 0; i--) {
      if (x.child(i).pinned || y.child(i).pinned) pending.push(x.child(i), y.child(i));
    }
  }
  return true;
}

/** Equal as trees. */
export function equal(a: Tree, b: Tree): boolean {
  return a === b || (a.hash === b.hash && equalTrees(a, b, false));
}

/** Equal, and with the same sharing. */
export function congruent(a: Tree, b: Tree): boolean {
  return a === b || (equal(a, b) && sameSharing(a, b));
}

/**
 * Whether the two print alike: congruent, with the same spelling and order of fields.
 * If so, `images` pairs the pinned nodes of `a` with their counterparts, which print alike too.
 */
export function identical<T extends Tree>(a: T, b: T, images?: Memo<T, T>): boolean {
  if (a === b) return true;
  return a.hash === b.hash && equalTrees(a, b, true) && sameSharing(a, b, images);
}
