import { equal } from "../../../dag/equality";
import type { Term } from "../../../dag/term";
import { byValue, compareTerms } from "../../../dag/value/value";
import { Dictionary } from "../../../engine/facts/dictionary";

/** More than any id. No heap holds this many terms. */
const ID_LIMIT = 2 ** 26;

/** One number for two ids, as the key of a map. */
export function pairKey(a: number, b: number): number {
  return a * ID_LIMIT + b;
}

/**
 * Numbers the nodes of a graph from 1. An id lasts while something holds it.
 *
 * As in a join, `4/2` and `2` are two nodes. But edges are looked up, and facts are asked for, as by `==`, which finds
 * both. So each node has a _representative_: the node for its value, which for all but a quotient is the node itself.
 */
export class Nodes {
  size = 0;
  private readonly dictionary = new Dictionary();
  /** By id. 0 for an id that is not in use. */
  private readonly representatives = [0];
  /** By representative: the other nodes with its value. */
  private readonly quotients = new Map<number, Set<number>>();
  /** By representative: a bit for each direction in which the node's edges have been read. */
  private readonly marks = [0];

  /** The id of a term, which the caller now holds. */
  enter(term: Term): number {
    const { dictionary, representatives } = this;
    const value = byValue(term);
    const node = dictionary.idOf(term);
    dictionary.hold(node);
    if (representatives[node]) return node;
    this.size++;
    this.marks[node] = 0;
    representatives[node] = node;
    if (equal(value, term)) return node;
    const representative = (representatives[node] = this.enter(value));
    if (!this.quotients.get(representative)?.add(node)) this.quotients.set(representative, new Set([node]));
    return node;
  }

  hold(node: number): void {
    this.dictionary.hold(node);
  }

  release(node: number): void {
    const { dictionary, quotients } = this;
    dictionary.release(node);
    if (dictionary.terms[node]) return;
    const representative = this.representatives[node];
    this.representatives[node] = 0;
    this.size--;
    if (representative === node) return;
    quotients.get(representative)!.delete(node);
    if (quotients.get(representative)!.size === 0) quotients.delete(representative);
    this.release(representative);
  }

  /** The id of a term that something holds. */
  idOf(term: Term): number {
    return this.dictionary.idOf(term);
  }

  /** A node's term, in plain spelling: `2.0` is `2`. */
  term(node: number): Term {
    return this.dictionary.terms[node]!;
  }

  /** The order in which facts are sorted. */
  compare(a: number, b: number): number {
    return compareTerms(this.term(a), this.term(b));
  }

  all(): number[] {
    return [...this.representatives.keys()].filter((node) => this.representatives[node] !== 0);
  }

  representative(node: number): number {
    return this.representatives[node];
  }

  /** The nodes that a representative stands for, itself included. */
  representedBy(representative: number): number[] {
    return [representative, ...(this.quotients.get(representative) ?? [])];
  }

  /**
   * Sets a bit for all the nodes with this node's value, also for those that are entered later. It lasts while any has
   * an id.
   */
  mark(node: number, bit: number): void {
    this.marks[this.representatives[node]] |= 1 << bit;
  }

  isMarked(node: number, bit: number): boolean {
    return (this.marks[this.representatives[node]] & (1 << bit)) !== 0;
  }
}
