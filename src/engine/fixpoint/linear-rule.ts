import type { LinearJoin } from "../../query/plan/logical";
import { SEARCH_A_FACT } from "../costs";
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
  /** Whether each derivation in hand is known to give a new fact, which then need not be looked up. */
  private areAllNew = false;
  /** All that follows from the rows below this one has been derived. */
  private closedBelow = 0;

  /** `charge` is told how many derivations have come or gone. */
  constructor(
    private readonly join: LinearJoin,
    private readonly facts: Relation,
    private readonly source: EdgeSource,
    private readonly target: DerivedFacts,
    private readonly charge: (derivations: number, sign: 1 | -1) => void,
  ) {
    source.readers.push(this);
    batchIds = atLeast(batchIds, join.head.length * BATCH);
  }

  /** Derives what follows from the facts that have come, or gone, in the last round. */
  drain(): void {
    const { facts, source } = this;
    const { delta, deltaSign } = facts;
    const { adjacency } = source;
    if (delta.length === 0) return;
    if (!adjacency.complete && deltaSign > 0) this.load(delta);
    // Where nothing is counted, the rows of `delta` are numbered in turn.
    const from = Math.max(delta[0], this.closedBelow);
    if (this.isWorthClosing(from)) {
      closeTransitively(facts, from, this.join.key!.position, adjacency, (steps) => this.charge(steps, 1));
      this.closedBelow = facts.span;
      return;
    }
    if (!this.join.key) {
      // Such a rule keeps all the columns of an edge, so different edges give different facts.
      this.areAllNew = !facts.counts && delta.length === 1 && this.target.relation.size === 0;
      for (const edge of adjacency.edges.rows()) for (const row of delta) this.derive(row, edge, deltaSign);
      return this.flush(deltaSign);
    }
    const { position, byValue } = this.join.key;
    for (let i = from - delta[0]; i < delta.length; i++) {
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

  /** Whether the rule is transitive, and there are enough facts from the row `from` on to pay for a search. */
  private isWorthClosing(from: number): boolean {
    const { facts } = this;
    const { complete } = this.source.adjacency;
    return (
      !facts.counts &&
      complete &&
      this.target.relation === facts &&
      (facts.span - from) * SEARCH_A_FACT > facts.span + facts.dictionary.terms.length &&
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
    if (facts.counts) ROUNDS[batched] = facts.round(row);
    if (++this.batched === BATCH) this.flush(sign);
  }

  private flush(sign: 1 | -1): void {
    const { target, batched } = this;
    const { relation } = target;
    this.batched = 0;
    if (this.areAllNew) {
      for (let i = 0; i < batched; i++) relation.append(batchIds, i * relation.arity);
    } else {
      relation.rowsFor(batchIds, batched, ROWS);
      for (let i = 0; i < batched; i++) target.count(ROWS[i], ROUNDS[i], sign);
    }
    this.charge(batched, sign);
  }
}
