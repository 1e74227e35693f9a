import { fold } from "../../../dag/fold";
import { mix } from "../../../dag/hash";
import type { Term } from "../../../dag/term";
import { plainSpelling } from "../../../dag/value/spelling";
import type { StepBudget } from "../../../query/values/step-budget";
import type { Alphabet } from "./alphabet";

/** What a lookup gives when the graph has no such term. */
export const NO_CLASS = -1;

// An e-node is a run of cells, and is known by the index of the first: its operator's id, its class, and its children's.
export const CLASS = 1;
export const CHILDREN = 2;

/** Visiting this many e-nodes counts as one step of the budget. */
export const NODES_A_STEP = 4;

/** E-nodes in groups. Those with the key `k` stand from `starts[k]` up to `starts[k + 1]`. */
interface Groups {
  readonly nodes: Int32Array;
  readonly starts: Int32Array;
}

const NO_GROUPS: Groups = { nodes: new Int32Array(0), starts: new Int32Array(1) };

/**
 * Classes of equal terms, in which a node's children are classes again. So a few nodes stand for very many terms.
 *
 * As in egg (Willsey and others, 2021), `merge` only notes that two classes are one, and `rebuild` draws the consequences
 * of many merges at once. Until then the cells, the groups and `lookUp` show the graph as the last rebuild has left it. So a
 * search may merge classes as it goes, as long as it adds no node.
 */
export class EGraph {
  /** The number of e-nodes. Some that were added since the last rebuild may turn out to be the same. */
  size = 0;
  /** How many nodes have been added and classes merged, in all. */
  changes = 0;
  cells: Int32Array = new Int32Array(256);
  byOperator = NO_GROUPS;
  /** Within a class, the nodes are in the order of their operators. */
  byClass = NO_GROUPS;
  private end = 0;
  /** The union-find: for each class, an older one that it has been merged into, or itself. */
  private readonly parents: number[] = [];
  /** The hash-cons, with open addressing: each node, plus one. */
  private table = new Int32Array(128);

  constructor(
    readonly alphabet: Alphabet,
    private readonly budget: StepBudget,
  ) {}

  /** A bound on the numbers of the classes. */
  get span(): number {
    return this.parents.length;
  }

  find(id: number): number {
    const { parents } = this;
    while (parents[id] !== id) id = parents[id] = parents[parents[id]];
    return id;
  }

  merge(a: number, b: number): void {
    const x = this.find(a);
    const y = this.find(b);
    if (x === y) return;
    this.parents[Math.max(x, y)] = Math.min(x, y);
    this.changes++;
  }

  /** The class of the node whose children are `classes[indexes[0]]` and so on, or NO_CLASS. */
  lookUp(operator: number, classes: Int32Array, indexes: readonly number[]): number {
    const cells = this.roomFor(indexes.length);
    const { end } = this;
    cells[end] = operator;
    for (let i = 0; i < indexes.length; i++) cells[end + CHILDREN + i] = classes[indexes[i]];
    const twin = this.table[this.slotOf(end, indexes.length)] - 1;
    return twin < 0 ? NO_CLASS : cells[twin + CLASS];
  }

  /** Like `lookUp`, but a node that is missing is added, in a class of its own. */
  add(operator: number, classes: Int32Array, indexes: readonly number[]): number {
    for (let i = 0; i < indexes.length; i++) classes[indexes[i]] = this.find(classes[indexes[i]]);
    const known = this.lookUp(operator, classes, indexes);
    if (known !== NO_CLASS) return known;
    const { end: node, parents } = this;
    const id = (this.cells[node + CLASS] = parents.push(parents.length) - 1);
    this.table[this.slotOf(node, indexes.length)] = node + 1;
    this.end += CHILDREN + indexes.length;
    this.changes++;
    if (2 * ++this.size > this.table.length) this.grow();
    return id;
  }

  /** The class of a term, or NO_CLASS. */
  lookUpTerm(root: Term): number {
    if (root.arity === 0) {
      const operator = this.alphabet.find(root.label, 0);
      return operator ? this.lookUp(operator.id, NO_GROUPS.nodes, []) : NO_CLASS;
    }
    return fold<number, Term>(root, ({ label }, children) => {
      const operator = this.alphabet.find(label, children.length);
      return operator ? this.lookUp(operator.id, Int32Array.from(children), [...children.keys()]) : NO_CLASS;
    });
  }

  addTerm(root: Term): number {
    return fold<number, Term>(plainSpelling(root), ({ label }, children) => {
      this.budget.spend(1 + children.length);
      return this.add(this.alphabet.add(label, children.length).id, Int32Array.from(children), [...children.keys()]);
    });
  }

  /** Restores the invariants: each cell has a class's present number, and no two nodes are the same. */
  rebuild(): void {
    // Nodes are in the order in which they were added, so one pass takes a merge up through most of its ancestors.
    for (let before = -1; before !== this.changes;) {
      before = this.changes;
      this.canonicalize();
    }
    const { operators } = this.alphabet;
    const all = new Int32Array(this.size);
    for (let i = 0, node = 0; i < all.length; node += CHILDREN + operators[this.cells[node]].arity) all[i++] = node;
    this.byOperator = this.grouped(all, 0, operators.length);
    this.byClass = this.grouped(this.byOperator.nodes, CLASS, this.span);
  }

  /** Renumbers all cells. Where two nodes have become the same, it drops the later one and merges their classes. */
  private canonicalize(): void {
    const { cells, table, end } = this;
    const { operators } = this.alphabet;
    this.budget.spend(Math.ceil(this.size / NODES_A_STEP));
    table.fill(0);
    let kept = 0;
    for (let node = 0; node < end;) {
      const { arity } = operators[cells[node]];
      cells[kept] = cells[node];
      for (let i = CLASS; i < CHILDREN + arity; i++) cells[kept + i] = this.find(cells[node + i]);
      node += CHILDREN + arity;
      const slot = this.slotOf(kept, arity);
      if (table[slot] === 0) {
        table[slot] = kept + 1;
        kept += CHILDREN + arity;
      } else {
        this.merge(cells[table[slot] - 1 + CLASS], cells[kept + CLASS]);
        this.size--;
      }
    }
    this.end = kept;
  }

  /** A stable counting sort, by one of each node's cells. */
  private grouped(nodes: Int32Array, cell: number, keys: number): Groups {
    const { cells } = this;
    const starts = new Int32Array(keys + 2);
    for (let i = 0; i < nodes.length; i++) starts[cells[nodes[i] + cell] + 2]++;
    for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
    const sorted = new Int32Array(nodes.length);
    for (let i = 0; i < nodes.length; i++) sorted[starts[cells[nodes[i] + cell] + 1]++] = nodes[i];
    return { nodes: sorted, starts };
  }

  /** Where the table has a node with the operator and the children of this one, or else the free slot for it. */
  private slotOf(node: number, arity: number): number {
    const { cells, table } = this;
    let hash = mix(0, cells[node]);
    for (let i = 0; i < arity; i++) hash = mix(hash, cells[node + CHILDREN + i]);
    for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const other = table[slot] - 1;
      if (other < 0) return slot;
      if (cells[other] !== cells[node]) continue;
      let i = 0;
      while (i < arity && cells[other + CHILDREN + i] === cells[node + CHILDREN + i]) i++;
      if (i === arity) return slot;
    }
  }

  /** The cells, with room for one more node after the last. */
  private roomFor(arity: number): Int32Array {
    const needed = this.end + CHILDREN + arity;
    if (needed > this.cells.length) {
      const larger = new Int32Array(2 * needed);
      larger.set(this.cells);
      this.cells = larger;
    }
    return this.cells;
  }

  private grow(): void {
    const { cells, end } = this;
    this.table = new Int32Array(2 * this.table.length);
    for (let node = 0; node < end;) {
      const { arity } = this.alphabet.operators[cells[node]];
      this.table[this.slotOf(node, arity)] = node + 1;
      node += CHILDREN + arity;
    }
  }
}
