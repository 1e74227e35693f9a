import type { Term } from "../../dag/term";
import { Dictionary } from "../../engine/facts/dictionary";
import { FLAGS, Relation, SHOWN, TOTAL, TOUCHED } from "../../engine/facts/relation";

/** The facts of a path source. A fact that is removed and added again before `show` is no change for its readers. */
export class Facts {
  readonly relation: Relation;
  private readonly ids: Int32Array;
  private touched: number[] = [];

  constructor(arity: number) {
    this.relation = new Relation(arity, new Dictionary());
    this.ids = new Int32Array(arity);
  }

  /** Gives the fact's row. `key` tells the sets of parameters apart, and is stored as a last column. */
  add(values: readonly Term[], key: Term | undefined): number {
    const { relation, ids } = this;
    for (let i = 0; i < ids.length; i++) ids[i] = relation.dictionary.idOf(i < values.length ? values[i] : key!);
    return this.count(relation.rowFor(ids), 1);
  }

  remove(row: number): void {
    this.count(row, -1);
  }

  /** Lets queries see the changes since the last call, and tells `report` of each. */
  show(report?: (row: number, sign: 1 | -1) => void): void {
    const { relation, touched } = this;
    if (touched.length > 0) this.touched = [];
    for (const row of touched) {
      const holds = relation.get(row, TOTAL) > 0;
      relation.add(row, FLAGS, -TOUCHED);
      if (holds !== relation.has(row, SHOWN)) {
        relation.setShown(row, holds);
        report?.(row, holds ? 1 : -1);
      }
      if (!holds) relation.remove(row);
    }
  }

  private count(row: number, sign: 1 | -1): number {
    const { relation } = this;
    relation.add(row, TOTAL, sign);
    if (relation.has(row, TOUCHED)) return row;
    relation.add(row, FLAGS, TOUCHED);
    this.touched.push(row);
    return row;
  }
}
