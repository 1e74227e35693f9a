import { mix } from "../../dag/hash";
import { equalValues } from "../../dag/value/value";
import type { Dictionary } from "./dictionary";
import { atLeast, type HashChains } from "./hash-chains";
import { Relation } from "./relation";

/**
 * The rows of a stored source as ids, by the value that a rule joins them on. In a graph, these are each vertex's edges.
 * Keys go by value, as in a guard's `==`. Unless it is `complete`, it has all the edges of some keys and none of the others.
 */
export class Adjacency {
  complete = false;
  /** The work that has gone into fetching the edges of single keys. */
  spent = 0;
  /** The first argument is the key. */
  readonly edges: Relation;
  private readonly chains: HashChains;
  /** By edge: how many rows of the source it stands for. */
  private copies = new Float64Array(0);

  constructor(
    width: number,
    private readonly dictionary: Dictionary,
  ) {
    this.edges = new Relation(width, dictionary);
    this.chains = this.edges.chainsOn([0]);
  }

  /** An edge of the key with this id, or 0. */
  first(key: number): number {
    return this.seek(this.chains.first(mix(0, this.dictionary.hashes[key])), key);
  }

  next(edge: number, key: number): number {
    return this.seek(this.chains.next(edge), key);
  }

  /** Whether the key has an edge that has been counted. */
  has(key: number): boolean {
    let edge = this.first(key);
    while (edge !== 0 && this.count(edge, 0) === 0) edge = this.next(edge, key);
    return edge !== 0;
  }

  /** Adds to the copies of an edge, and gives their new number. */
  count(edge: number, copies: number): number {
    if (edge >= this.copies.length) this.copies = atLeast(this.copies, edge + 1);
    return (this.copies[edge] += copies);
  }

  /** Sets all copies to none, before the whole source is counted. */
  recount(): void {
    this.copies.fill(0);
  }

  private seek(edge: number, key: number): number {
    const { edges, chains } = this;
    const { terms } = this.dictionary;
    while (edge !== 0 && edges.id(edge, 0) !== key && !equalValues(edges.value(edge, 0), terms[key]))
      edge = chains.next(edge);
    return edge;
  }
}
