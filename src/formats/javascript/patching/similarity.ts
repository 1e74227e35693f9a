import { mix } from "../../../dag/hash";
import { LIST, RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";

/**
 * The nodes of one side that have no equal in the same place on the other, as a multiset: by a hash, how many have it.
 */
type Bag = Map<number, number>;

/**
 * How much two trees have in common, from 0 to 1: the Dice coefficient of their nodes. A node is known by its head and
 * its own words, such as its name or its operator. Equal parts in equal places are counted without a look inside.
 */
export function similarity(a: Term, b: Term): number {
  const [left, right]: Bag[] = [new Map(), new Map()];
  let common = 0;
  for (const pending = [a, b]; pending.length > 0;) {
    const [y, x] = [pending.pop()!, pending.pop()!];
    if (x.hash === y.hash) {
      common += treeSize(x);
    } else if (x.arity === y.arity && x.label.equals(y.label)) {
      addNode(x, left);
      addNode(y, right);
      for (let i = 0; i < x.arity; i++) if (x.child(i).first || y.child(i).first) pending.push(x.child(i), y.child(i));
    } else {
      addTree(x, left);
      addTree(y, right);
    }
  }
  for (const [kind, weight] of left) common += Math.min(weight, right.get(kind) ?? 0);
  return Math.min(1, (2 * common) / (treeSize(a) + treeSize(b)));
}

/** The number of nodes in a tree. A term with shared nodes is not counted, and is taken to be large. */
export function treeSize({ weight }: Term): number {
  return weight < 0 ? 1e6 : weight;
}

function addNode(node: Term, bag: Bag): void {
  if (node.label.kind !== RECORD && (node.label.kind !== LIST || node.arity === 0)) return;
  let [kind, weight] = [node.label.headHash, 1];
  for (let i = 0; i < node.arity; i++) {
    const child = node.child(i);
    if (child.first !== undefined) continue;
    weight++;
    // Flags and absent parts come and go without making it another node.
    if (child.name === undefined && child.label.kind !== LIST) kind = mix(kind, child.hash);
  }
  bag.set(kind, (bag.get(kind) ?? 0) + weight);
}

function addTree(root: Term, bag: Bag): void {
  for (let node, pending = [root]; (node = pending.pop());) {
    addNode(node, bag);
    for (let i = 0; i < node.arity; i++) if (node.child(i).first) pending.push(node.child(i));
  }
}
