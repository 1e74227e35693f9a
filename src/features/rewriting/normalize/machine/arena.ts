import { Memo } from "../../../../dag/fold";
import { outOfMemory } from "../../../../dag/heap";
import type { Label } from "../../../../dag/label";
import { Term } from "../../../../dag/term";

// A node is eight numbers in a row, and is known by the offset of the first. 0 is no node.
export const SYMBOL = 0;
export const LEFT = 1;
export const RIGHT = 2;
/** Its normal form, once that is known. */
export const NORMAL = 3;
/**
 * Four cells for parents of this node, whose newer child it is. To find a node, look in its newer child's cells first,
 * and in the big table only if another node has taken the cell. Most nodes are built over new ones, so most searches
 * stay in the processor's cache.
 */
const PARENTS = 4;
const WIDTH = 8;

/** The symbol of the pairs that hold the second and later children of a node with more than two. */
export const PAIR = 0;
/** In place of a term's index: the node is a pair, or its term is about to be made. */
const SEEN = -1;
/** 2 GB of nodes. */
const MAX_LENGTH = 1 << 29;

function hashOf(symbol: number, left: number, right: number): number {
  const hash = Math.imul(Math.imul(Math.imul(symbol, 0x2c1b3c6d) ^ left, 0x9e3779b1) ^ right, 0x85ebca6b);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

function holds(nodes: Int32Array, node: number, symbol: number, left: number, right: number): boolean {
  return nodes[node + LEFT] === left && nodes[node + RIGHT] === right && nodes[node + SYMBOL] === symbol;
}

/** Trees as numbers in one typed array, each distinct tree once. A symbol is a label together with an arity. */
export class Arena {
  nodes = new Int32Array(4 * WIDTH);
  /** Whether two symbols differ in spelling alone, so that equal terms may be different nodes. */
  hasTwins = false;
  /** Whether a term may be a quotient, which a guard takes for a number. */
  hasQuotients = false;
  readonly labels: (Label | undefined)[] = [undefined];
  readonly arities: number[] = [2];
  private used = WIDTH;
  /** The nodes that have no place at a child. Open addressing, at most half full. */
  private table = new Int32Array(4);
  private tabled = 0;
  private readonly symbols = new Memo<number, number[]>();
  /** The terms that have been made, and for each node its index among them, or 0. */
  private readonly terms: (Term | undefined)[] = [undefined];
  private termIndexes = new Int32Array(0);

  symbolOf(label: Label, arity: number): number {
    const known = this.symbols.get(label.hash ^ arity) ?? [];
    for (const symbol of known) {
      if (this.arities[symbol] !== arity) continue;
      if (this.labels[symbol]!.spelledAs(label)) return symbol;
      this.hasTwins ||= this.labels[symbol]!.equals(label);
    }
    this.symbols.set(label.hash ^ arity, [...known, this.labels.length]);
    this.hasQuotients ||= label.name === "/";
    this.arities.push(arity);
    return this.labels.push(label) - 1;
  }

  /** Makes room for `count` more nodes, which `node` and `over` do not. Afterwards `nodes` may be another array. */
  reserve(count: number): void {
    if (this.used + WIDTH * count > this.nodes.length) this.grow(this.used + WIDTH * count);
    while (2 * (this.tabled + count) > this.table.length) this.growTable();
  }

  /** The node whose `arity` children stand in `values` from `start` on. */
  over(symbol: number, values: Int32Array, start: number, arity: number): number {
    let node = arity > 1 ? values[start + arity - 1] : 0;
    for (let i = arity > 2 ? arity - 2 : 0; i >= 0; i--)
      node = this.node(i > 0 ? PAIR : symbol, arity > 0 ? values[start + i] : 0, node);
    return node;
  }

  termOf(root: number): Term {
    if (this.termIndexes.length < this.used / WIDTH) {
      const larger = new Int32Array(this.nodes.length / WIDTH);
      larger.set(this.termIndexes);
      this.termIndexes = larger;
    }
    const { nodes, terms, termIndexes } = this;
    // A child is older than its parent, so in the order of their offsets each node comes after its children.
    const wanted = termIndexes[root / WIDTH] === 0 ? [root] : [];
    for (let i = 0; i < wanted.length; i++) {
      for (let side = LEFT; side <= RIGHT; side++) {
        const child = nodes[wanted[i] + side];
        if (child === 0 || termIndexes[child / WIDTH] !== 0) continue;
        termIndexes[child / WIDTH] = SEEN;
        wanted.push(child);
      }
    }
    const made = (node: number): Term | undefined => terms[termIndexes[node / WIDTH]];
    const inOrder = Int32Array.from(wanted).sort();
    for (let i = 0; i < inOrder.length; i++) {
      const node = inOrder[i];
      const symbol = nodes[node + SYMBOL];
      if (symbol === PAIR) continue;
      const all = this.arities[symbol] > 2 ? this.childrenOf(node).map((child) => made(child)!) : undefined;
      const term = new Term(
        this.labels[symbol]!,
        made(nodes[node + LEFT]),
        all ? all[1] : made(nodes[node + RIGHT]),
        all,
        false,
      );
      termIndexes[node / WIDTH] = terms.push(term) - 1;
    }
    return made(root)!;
  }

  /** The children of a node that has more than two, from its chain of pairs. */
  private childrenOf(node: number): number[] {
    const { nodes } = this;
    const children = [nodes[node + LEFT]];
    for (let i = this.arities[nodes[node + SYMBOL]]; i > 2; i--)
      children.push(nodes[(node = nodes[node + RIGHT]) + LEFT]);
    children.push(nodes[node + RIGHT]);
    return children;
  }

  /** The node with this left and right, either of which may be 0. */
  node(symbol: number, left: number, right: number): number {
    const { nodes, table, used } = this;
    const place = (Math.max(left, right) + PARENTS + ((symbol + (Math.min(left, right) >> 3)) & 3)) | 0;
    let node = nodes[place];
    if (node === 0) nodes[place] = used;
    else {
      if (holds(nodes, node, symbol, left, right)) return node;
      const mask = table.length - 1;
      let slot = hashOf(symbol, left, right) & mask;
      for (; (node = table[slot]) !== 0; slot = (slot + 1) & mask) {
        if (holds(nodes, node, symbol, left, right)) return node;
      }
      table[slot] = used;
      this.tabled++;
    }
    nodes[used + SYMBOL] = symbol;
    nodes[used + LEFT] = left;
    nodes[used + RIGHT] = right;
    this.used = (used + WIDTH) | 0;
    return used;
  }

  private grow(length: number): void {
    if (length > MAX_LENGTH) {
      throw outOfMemory("Normalizing passes the limit of 67 million distinct terms", "normalize fewer roots at once");
    }
    // Pages that are never written cost nothing, so a large step spares copies.
    const nodes = new Int32Array(Math.min(Math.max(4 * this.nodes.length, length), MAX_LENGTH));
    nodes.set(this.nodes.subarray(0, this.used));
    this.nodes = nodes;
  }

  private growTable(): void {
    const { nodes, table: old } = this;
    const table = (this.table = new Int32Array(4 * old.length));
    const mask = table.length - 1;
    for (let i = 0; i < old.length; i++) {
      const node = old[i];
      if (node === 0) continue;
      let slot = hashOf(nodes[node + SYMBOL], nodes[node + LEFT], nodes[node + RIGHT]) & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = node;
    }
  }
}
