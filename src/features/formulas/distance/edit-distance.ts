// The edit distance of two ordered trees, by the dynamic program of Zhang and Shasha (1989).
import { equal } from "../../../dag/equality";
import { checkHeap } from "../../../dag/heap";
import { type Label, RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { StepBudget } from "../../../query/values/step-budget";
import { treeSize } from "../trees";

/**
 * This many cells of the table count as one step of the budget, since they take about as long as one step of a match.
 */
export const CELLS_A_STEP = 8;

/** A record's label is its head, without its fields. */
function haveOneLabel(a: Label, b: Label): boolean {
  return a.kind === RECORD ? b.kind === RECORD && a.name === b.name : a.equals(b);
}

/** The fewest nodes to insert, delete or relabel. */
export function editDistance(a: Term, b: Term, budget: StepBudget): number {
  const [left, right] = withoutCommonParts(a, b, budget);
  const [n, m] = [left, right].map((forest) => forest.reduce((sum, tree) => sum + treeSize(tree), 0));
  if (n === 0 || m === 0) return n + m;
  // Charge the least possible work first, so that two huge terms pass the budget before their tables are allocated.
  budget.spend(n + m + Math.floor((n * m) / CELLS_A_STEP));
  const numbers = new LabelNumbers();
  let [first, second] = [new Postorder(left, n, numbers, false), new Postorder(right, m, numbers, false)];
  // Mirroring both trees keeps their distance. It makes quick work of trees that lean to the right.
  if (first.mirroredCost * second.mirroredCost < (first.cost * second.cost) / 2)
    [first, second] = [new Postorder(left, n, numbers, true), new Postorder(right, m, numbers, true)];
  return distanceOf(first, second, budget);
}

/**
 * Two forests with the same distance as the two trees. Some cheapest edit keeps a root that both have, and an equal tree
 * at either end. So two versions of a large term cost only as much as the part where they differ.
 */
function withoutCommonParts(a: Term, b: Term, budget: StepBudget): [Term[], Term[]] {
  let [left, right] = [[a], [b]];
  while (left.length === 1 && right.length === 1 && haveOneLabel(left[0].label, right[0].label)) {
    [left, right] = [left[0].childArray(), right[0].childArray()];
    budget.spend(1 + left.length);
    while (left.length > 0 && right.length > 0 && equal(left.at(-1)!, right.at(-1)!)) {
      left.pop();
      right.pop();
    }
    let common = 0;
    while (common < left.length && common < right.length && equal(left[common], right[common])) common++;
    if (common > 0) [left, right] = [left.slice(common), right.slice(common)];
  }
  return [left, right];
}

/**
 * Numbers labels, so that two get the same number only if they are equal. The number is the hash, or the next free one.
 */
class LabelNumbers {
  private readonly labels = new Map<number, Label>();

  of(label: Label): number {
    for (let number = label.headHash; ; number++) {
      const known = this.labels.get(number);
      if (known === undefined) this.labels.set(number, label);
      if (known === undefined || haveOneLabel(known, label)) return number;
    }
  }
}

/** A forest under a root that is made up, with its nodes numbered in post-order. */
class Postorder {
  readonly labels: number[] = [];
  /** For each node, the first node of its subtree, which is its leftmost leaf. */
  readonly starts: number[] = [];
  /** The root, and each node that has a sibling on its left, in order. */
  readonly keyroots: number[] = [];
  /** The sum of the keyroots' sizes. The number of cells to fill is the product of the two trees' costs. */
  cost = 0;
  mirroredCost = 0;

  constructor(forest: readonly Term[], size: number, numbers: LabelNumbers, mirrored: boolean) {
    if (size > 1 << 16) checkHeap(32 * size);
    const open = [{ term: undefined as Term | undefined, start: 0, done: 0 }];
    for (let node; (node = open.at(-1));) {
      const { term, start } = node;
      const arity = term?.arity ?? forest.length;
      if (node.done < arity) {
        const index = mirrored ? arity - ++node.done : node.done++;
        open.push({ term: term?.child(index) ?? forest[index], start: this.labels.length, done: 0 });
        continue;
      }
      open.pop();
      const parent = open.at(-1);
      const nodes = this.labels.push(term ? numbers.of(term.label) : -1) - start;
      this.starts.push(start);
      if (!parent || parent.done < (parent.term?.arity ?? forest.length)) this.mirroredCost += nodes;
      if (parent?.done === 1) continue;
      this.keyroots.push(start + nodes - 1);
      this.cost += nodes;
    }
  }
}

/** The two tables for small trees, which are used again and again. */
const SPARE = [new Int32Array(1 << 14), new Int32Array(1 << 14)];

function distanceOf(a: Postorder, b: Postorder, budget: StepBudget): number {
  const width = b.labels.length + 1;
  const cells = (a.labels.length + 1) * width;
  // `trees` has the distances of all pairs of subtrees. `forests` has those of the prefixes of the two subtrees in hand.
  const [trees, forests] = cells <= SPARE[0].length ? SPARE : [new Int32Array(cells), new Int32Array(cells)];
  const { labels, starts, keyroots } = b;
  for (const lastA of a.keyroots) {
    const firstA = a.starts[lastA];
    for (let k = 0; k < keyroots.length; k++) {
      const lastB = keyroots[k];
      const firstB = starts[lastB];
      // The cell at row x and column y is for the prefixes that end before the nodes x and y.
      for (let y = firstB; y <= lastB + 1; y++) forests[firstA * width + y] = y - firstB;
      for (let x = firstA; x <= lastA; x++) {
        const above = x * width;
        const row = above + width;
        const before = a.starts[x] * width;
        const label = a.labels[x];
        const isWhole = a.starts[x] === firstA;
        let best = (forests[row + firstB] = x - firstA + 1);
        for (let y = firstB; y <= lastB; y++) {
          best = Math.min(best, forests[above + y + 1]) + 1;
          if (isWhole && starts[y] === firstB) {
            best = Math.min(best, forests[above + y] + (label === labels[y] ? 0 : 1));
            trees[above + y] = best;
          } else {
            best = Math.min(best, forests[before + starts[y]] + trees[above + y]);
          }
          forests[row + y + 1] = best;
        }
      }
    }
    budget.spend(Math.ceil(((lastA - firstA + 1) * b.cost) / CELLS_A_STEP));
  }
  return trees[cells - width - 2];
}
