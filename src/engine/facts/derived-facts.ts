import { compareTerms } from "../../dag/value/value";
import type { Meter } from "../../query/meter";
import type { RelationSpec } from "../../query/plan/logical";
import type { Dictionary } from "./dictionary";
import { ACTIVE, FLAGS, Relation, SHOWN, SUPPORT, TOTAL, TOUCHED } from "./relation";

/**
 * One relation of a fixpoint: it counts the derivations of each fact, and decides which facts the rules see.
 *
 * For deletes, each fact knows the round that made it active, and counts its derivations from facts of earlier rounds.
 * A fact that has none left is taken out, and so is what depended on it. Then those that still have some other derivation
 * come back, in a new round. So facts that only support each other go, and a delete that leaves a way round costs little.
 *
 * With `min` or `max`, a fact becomes active only if it is the best of its group so far. One that has been bettered
 * stays active, since the better one may rest on it, but it is not shown.
 *
 * Where no fact is ever taken out, nothing need be counted. Each new row then simply is among the next round's changes.
 */
export class DerivedFacts {
  readonly relation: Relation;
  /** Active facts that have lost their last support. */
  private unsupported: number[] = [];
  /** Facts that may become active, and all that have been such a candidate during this run. */
  private candidates: number[] = [];
  private touched: number[] = [];
  /** New rows are numbered in turn, so they need no list. These are the first of this round, and of this run. */
  private firstOfRound = 1;
  private firstOfRun = 1;

  constructor(
    readonly spec: RelationSpec,
    dictionary: Dictionary,
    private readonly meter: Meter,
    counts: boolean,
  ) {
    this.relation = new Relation(spec.arity, dictionary, counts);
  }

  /** Counts a derivation of the fact in `row`, from facts that were all active by `round`. */
  count(row: number, round: number, sign: 1 | -1): void {
    const { relation } = this;
    if (!relation.counts) return;
    const total = relation.add(row, TOTAL, sign);
    if (row >= this.firstOfRound) return;
    if (relation.has(row, ACTIVE)) {
      if (round < relation.round(row) && relation.add(row, SUPPORT, sign) === 0) this.unsupported.push(row);
    } else if (total === (sign > 0 ? 1 : 0)) {
      this.consider(row);
    }
  }

  /** Takes out the facts without support, as the next round's changes, and tells whether there were any. */
  retract(): boolean {
    const { relation, unsupported } = this;
    const delta: number[] = (relation.delta = []);
    relation.deltaSign = -1;
    if (unsupported.length === 0) return false;
    this.unsupported = [];
    for (const row of unsupported) {
      if (!relation.has(row, ACTIVE) || relation.get(row, SUPPORT) > 0) continue;
      relation.add(row, FLAGS, -ACTIVE);
      delta.push(row);
      this.consider(row);
    }
    return delta.length > 0;
  }

  /** Makes the candidates that have a derivation active, as the next round's changes, and tells whether there were any. */
  activate(round: number): boolean {
    const { relation, candidates, firstOfRound } = this;
    if (candidates.length === 0 && firstOfRound === relation.span) return false;
    this.candidates = [];
    this.firstOfRound = relation.span;
    let rows = withRange(candidates, firstOfRound, relation.span);
    if (this.spec.best) rows = this.groupsOf(rows).map((group) => this.bestOf(group));
    if (relation.counts) {
      let kept = 0;
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        if (row === 0 || relation.has(row, ACTIVE) || relation.get(row, TOTAL) === 0) continue;
        relation.activate(row, round);
        rows[kept++] = row;
      }
      rows.length = kept;
    }
    relation.delta = rows;
    relation.deltaSign = 1;
    return rows.length > 0;
  }

  /** Ends a run: brings what queries see up to date, and gives up the rows that are left without a derivation. */
  show(report: ((row: number, sign: 1 | -1) => void) | undefined): void {
    const { relation, touched, firstOfRun } = this;
    const { span } = relation;
    if (!relation.counts || (touched.length === 0 && firstOfRun === span)) return;
    this.touched = [];
    this.firstOfRun = span;
    const setShown = (row: number, shown: boolean): void => {
      if (relation.has(row, SHOWN) === shown) return;
      relation.setShown(row, shown);
      report?.(row, shown ? 1 : -1);
    };
    const { best } = this.spec;
    for (const rows of best ? this.groupsOf(withRange(touched, firstOfRun, span)) : []) {
      const winner = this.bestOf(rows);
      for (const row of rows) setShown(row, row === winner);
    }
    const settle = (row: number): void => {
      if (!best) setShown(row, relation.has(row, ACTIVE));
      if (relation.get(row, TOTAL) === 0) relation.remove(row);
    };
    for (const row of touched) {
      relation.add(row, FLAGS, -TOUCHED);
      settle(row);
    }
    for (let row = firstOfRun; row < span; row++) settle(row);
  }

  private consider(row: number): void {
    const { relation } = this;
    this.candidates.push(row);
    if (row >= this.firstOfRun || relation.has(row, TOUCHED)) return;
    relation.add(row, FLAGS, TOUCHED);
    this.touched.push(row);
  }

  /** All the rows of each group that one of `rows` is in. A group has the same arguments, but for the aggregate. */
  private groupsOf(rows: readonly number[]): number[][] {
    const { arity, best } = this.spec;
    const others = Array.from({ length: arity }, (_, i) => i).filter((i) => i !== best!.position);
    const groups: number[][] = [];
    const seen = new Set<number>();
    for (const row of rows) {
      if (seen.has(row)) continue;
      groups.push(this.relation.group(row, others));
      this.meter.tick(groups.at(-1)!.length);
      for (const member of groups.at(-1)!) seen.add(member);
    }
    return groups;
  }

  /** Of the rows of one group, the best that has a derivation; or 0. */
  private bestOf(rows: readonly number[]): number {
    const { relation } = this;
    const { name, position } = this.spec.best!;
    const beats = (a: number, b: number): boolean =>
      compareTerms(relation.value(a, position), relation.value(b, position)) * (name === "min" ? -1 : 1) > 0;
    return rows.reduce(
      (best, row) => (relation.get(row, TOTAL) > 0 && (best === 0 || beats(row, best)) ? row : best),
      0,
    );
  }
}

/** `rows`, and then the numbers from `from` up to `to`. */
function withRange(rows: readonly number[], from: number, to: number): number[] {
  const all = new Array<number>(rows.length + to - from);
  for (let i = 0; i < rows.length; i++) all[i] = rows[i];
  for (let row = from; row < to; row++) all[rows.length + row - from] = row;
  return all;
}
