import { mix } from "../../dag/hash";
import { equalValues } from "../../dag/value/value";
import type { Dictionary } from "./dictionary";
import { atLeast, type HashChains } from "./hash-chains";
import { groupRows } from "./order";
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
  /** Built on first use: a search for a transitive closure needs none. */
  private chains: HashChains | undefined;
  /** What `compressed` has made. */
  private sparse: readonly [Int32Array, Int32Array] | undefined;
  /** By edge: how many rows of the source it stands for. */
  private copies = new Float64Array(0);

  constructor(
    width: number,
    private readonly dictionary: Dictionary,
  ) {
    this.edges = new Relation(width, dictionary, false);
  }

  /** An edge of the key with this id, or 0. */
  first(key: number): number {
    this.chains ??= this.edges.chainsOn([0]);
    return this.seek(this.chains.first(mix(0, this.dictionary.hashes[key])), key);
  }

  next(edge: number, key: number): number {
    return this.seek(this.chains!.next(edge), key);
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

  /**
   * The edges as compressed sparse rows: the key `id` leads to the `targets` from `starts[id]` up to `starts[id + 1]`. These go
   * by id, and not by value. They are kept, so the edges must be complete, and must not change any more.
   */
  compressed(): readonly [targets: Int32Array, starts: Int32Array] {
    const { edges } = this;
    if (this.sparse?.[1].length !== this.dictionary.terms.length + 1) {
      const [rows, starts] = groupRows(new Int32Array(edges.rows()), edges, 0);
      this.sparse = [rows.map((edge) => edges.id(edge, 1)), starts];
    }
    return this.sparse;
  }

  private seek(edge: number, key: number): number {
    const { edges, chains } = this;
    const { terms } = this.dictionary;
    while (edge !== 0 && edges.id(edge, 0) !== key && !equalValues(edges.value(edge, 0), terms[key]))
      edge = chains!.next(edge);
    return edge;
  }
}
