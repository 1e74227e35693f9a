import type { LinearJoin } from "../../query/plan/logical";
import { VALUES_A_STARTING_FACT } from "../costs";
import type { DerivedFacts } from "../facts/derived-facts";
import { atLeast } from "../facts/hash-chains";
import { ACTIVE, type Relation } from "../facts/relation";
import type { EdgeReader, EdgeSource } from "./edge-source";
import { closeTransitively, isTransitive } from "./transitive-closure";

/** Derivations are counted in batches. Each batch is done with before another rule runs, so all share these arrays. */
const BATCH = 256;
const [ROWS, ROUNDS] = [new Int32Array(BATCH), new Float64Array(BATCH)];
let batchIds = new Int32Array(4 * BATCH);

/**
 * Runs a linear rule, such as `reach(?a, ?c): reach(?a, ?b), Edge{from: ?b, to: ?c}`, on ids alone. The edges change only
 * at the start of a commit's first round, and the facts only between rounds, so each change is joined with a side at rest.
 */
export class LinearRule implements EdgeReader {
  private batched = 0;
  /** All that follows from the rows below this one has been derived. */
  private closedBelow = 0;

  /** `charge` is told how many derivations have come or gone. `onlyGrows` says that no fact will ever be taken out. */
  constructor(
    private readonly join: LinearJoin,
    private readonly facts: Relation,
    private readonly source: EdgeSource,
    private readonly target: DerivedFacts,
    private readonly charge: (derivations: number, sign: 1 | -1) => void,
    private readonly onlyGrows: boolean,
  ) {
    source.readers.push(this);
    batchIds = atLeast(batchIds, join.head.length * BATCH);
  }

  /** Derives what follows from the facts that have come, or gone, in the last round. */
  drain(): void {
    const { facts, source } = this;
    const { deltaSign } = facts;
    const delta = this.closedBelow === 0 ? facts.delta : facts.delta.filter((row) => row >= this.closedBelow);
    const { adjacency } = source;
    if (delta.length === 0) return;
    if (!adjacency.complete && deltaSign > 0) this.load(delta);
    if (this.isWorthClosing(delta)) {
      closeTransitively(facts, this.join, adjacency, (derivations) => this.charge(derivations, 1));
      this.closedBelow = facts.span;
      return;
    }
    if (!this.join.key) {
      for (const edge of adjacency.edges.rows()) for (const row of delta) this.derive(row, edge, deltaSign);
      return this.flush(deltaSign);
    }
    const { position, byValue } = this.join.key;
    for (let i = 0; i < delta.length; i++) {
      const key = facts.id(delta[i], position);
      for (let edge = adjacency.first(key); edge !== 0; edge = adjacency.next(edge, key))
        if (byValue || adjacency.edges.id(edge, 0) === key) this.derive(delta[i], edge, deltaSign);
    }
    this.flush(deltaSign);
  }

  uses(key: number): boolean {
    return this.factsWith(key).length > 0;
  }

  hear(edge: number, sign: 1 | -1): void {
    const { facts } = this;
    const { key } = this.join;
    const id = this.source.adjacency.edges.id(edge, 0);
    for (const row of this.factsWith(id))
      if (!key || key.byValue || facts.id(row, key.position) === id) this.derive(row, edge, sign);
    this.flush(sign);
  }

  /** Whether `delta` has the very first facts of a transitive rule, and enough of them to pay for going through all values. */
  private isWorthClosing(delta: readonly number[]): boolean {
    const { facts } = this;
    return (
      this.onlyGrows &&
      this.target.relation === facts &&
      delta.length === facts.span - 1 &&
      delta.length * VALUES_A_STARTING_FACT >= facts.dictionary.terms.length &&
      this.source.adjacency.complete &&
      isTransitive(this.join)
    );
  }

  /** The facts whose key has the value of the one with this id. */
  private factsWith(id: number): number[] {
    const { facts } = this;
    const { key } = this.join;
    return key ? facts.lookUp([key.position], [facts.dictionary.terms[id]!], ACTIVE) : facts.rows(ACTIVE);
  }

  /** Has the edges fetched that these facts need. */
  private load(rows: readonly number[]): void {
    const { facts, source } = this;
    const { key } = this.join;
    if (!key) return source.loadAll();
    const missing = new Set<number>();
    for (let i = 0; i < rows.length; i++) {
      const id = facts.id(rows[i], key.position);
      if (source.adjacency.first(id) === 0) missing.add(id);
    }
    if (missing.size > 0) source.load(missing);
  }

  private derive(row: number, edge: number, sign: 1 | -1): void {
    const { facts, batched } = this;
    const { edges } = this.source.adjacency;
    const { head } = this.join;
    for (let i = 0, at = batched * head.length; i < head.length; i++)
      batchIds[at + i] = head[i] >= 0 ? facts.id(row, head[i]) : edges.id(edge, ~head[i]);
    ROUNDS[batched] = facts.round(row);
    if (++this.batched === BATCH) this.flush(sign);
  }

  private flush(sign: 1 | -1): void {
    const { target, batched } = this;
    this.batched = 0;
    target.relation.rowsFor(batchIds, batched, ROWS);
    for (let i = 0; i < batched; i++) target.count(ROWS[i], ROUNDS[i], sign);
    this.charge(batched, sign);
  }
}
