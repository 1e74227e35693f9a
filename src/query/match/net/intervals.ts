import { mix } from "../../../dag/hash";
import type { Term } from "../../../dag/term";
import { compareOrder } from "../../../dag/value/value";

/** The values from `low` to `high`, both included, in the order of `order by`. A missing end is open. */
export interface Interval {
  readonly low: Term | undefined;
  readonly high: Term | undefined;
}

interface TreeNode<T> extends Interval {
  readonly item: T;
  readonly serial: number;
  readonly priority: number;
  left: TreeNode<T> | undefined;
  right: TreeNode<T> | undefined;
  /** The highest `high` in its subtree; undefined if one of them is open. */
  reach: Term | undefined;
}

type Tree<T> = TreeNode<T> | undefined;

/**
 * Items by interval: finds those that contain a value, in time that does not grow with the number of the others.
 * It is a treap in the order of the low ends.
 */
export class Intervals<T> {
  private root: Tree<T>;
  private readonly nodes = new Map<T, TreeNode<T>[]>();
  private serials = 0;

  get isEmpty(): boolean {
    return this.root === undefined;
  }

  add({ low, high }: Interval, item: T): void {
    const serial = this.serials++;
    const node = { low, high, item, serial, priority: mix(serial, 1), left: undefined, right: undefined, reach: high };
    const [before, after] = split(this.root, node);
    this.root = merge(merge(before, node), after);
    this.nodes.set(item, [...(this.nodes.get(item) ?? []), node]);
  }

  /** Takes an item out, with all of its intervals. */
  delete(item: T): void {
    for (const node of this.nodes.get(item) ?? []) this.root = without(this.root, node);
    this.nodes.delete(item);
  }

  /** Puts the items whose intervals contain `value` into `found`. */
  collect(value: Term, found: T[], tree: Tree<T> = this.root): void {
    for (; tree && (!tree.reach || compareOrder(value, tree.reach) <= 0); tree = tree.right) {
      if (tree.left) this.collect(value, found, tree.left);
      if (tree.low && compareOrder(value, tree.low) < 0) return;
      if (!tree.high || compareOrder(value, tree.high) <= 0) found.push(tree.item);
    }
  }
}

function precedes<T>(a: TreeNode<T>, b: TreeNode<T>): boolean {
  return ((a.low && b.low ? compareOrder(a.low, b.low) : +!!a.low - +!!b.low) || a.serial - b.serial) < 0;
}

function joined<T>(node: TreeNode<T>, left: Tree<T>, right: Tree<T>): TreeNode<T> {
  const ends = [left, right].flatMap((child) => (child ? [child.reach] : []));
  const reach = ends.reduce((a, b) => a && b && (compareOrder(a, b) < 0 ? b : a), node.high);
  return Object.assign(node, { left, right, reach });
}

/** The nodes before `pivot`, and the others. */
function split<T>(tree: Tree<T>, pivot: TreeNode<T>): [Tree<T>, Tree<T>] {
  if (!tree) return [undefined, undefined];
  const isBefore = precedes(tree, pivot);
  const [before, after] = split(isBefore ? tree.right : tree.left, pivot);
  return isBefore ? [joined(tree, tree.left, before), after] : [before, joined(tree, after, tree.right)];
}

function merge<T>(before: Tree<T>, after: Tree<T>): Tree<T> {
  if (!before || !after) return before ?? after;
  return before.priority > after.priority
    ? joined(before, before.left, merge(before.right, after))
    : joined(after, merge(before, after.left), after.right);
}

function without<T>(tree: Tree<T>, node: TreeNode<T>): Tree<T> {
  if (!tree || tree === node) return tree && merge(tree.left, tree.right);
  return precedes(node, tree)
    ? joined(tree, without(tree.left, node), tree.right)
    : joined(tree, tree.left, without(tree.right, node));
}
