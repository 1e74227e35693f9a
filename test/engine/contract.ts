import assert from "node:assert/strict";
import type { Emit, Operator, Request, Visit } from "../../src/engine/operator";
import { Partition } from "../../src/engine/parameters";
import { type Built, Planner } from "../../src/engine/planner";
import { TupleMap } from "../../src/engine/state/tuple-map";
import { TupleTable } from "../../src/engine/state/tuple-table";
import { comparatorOf, sameCell, type Tuple } from "../../src/engine/tuple";
import { HashChains } from "../../src/engine/facts/hash-chains";
import { OrderedIndex } from "../../src/table/ordered-index";

/** How many estimates are under way, one inside the other. */
let estimating = 0;

/** An operator that passes all calls on, and fails where the one inside breaks the contract in src/engine/operator.ts. */
class Checked implements Operator {
  private readonly inner: Operator;
  private readonly name: string;

  constructor(
    private readonly built: Built,
    private readonly meter: { work: number },
  ) {
    this.inner = built.operator;
    this.name = built.operator.constructor.name;
  }

  fetch(request: Request, visit: Visit): boolean {
    const { name } = this;
    const { columns } = this.built;
    const partitions = request.bounds.filter(
      ({ column, value }) => value instanceof Partition && columns.includes(column),
    );
    const compare = comparatorOf(request.order?.keys ?? []);
    const checkNew = this.newTuples();
    let [stopped, last]: [boolean, Tuple?] = [false];
    const result = this.inner.fetch(request, (tuple) => {
      assert.ok(!stopped, `${name} goes on after it was stopped`);
      for (const { column, value } of partitions)
        assert.ok(tuple[column] === value, `${name} gives another partition's tuple`);
      assert.ok(!last || compare(last, tuple) <= 0, `${name} does not keep the order that it has accepted`);
      checkNew((last = tuple));
      return (stopped = this.unchanged(tuple, () => visit(tuple)));
    });
    assert.equal(result, stopped, `${name} tells wrongly whether it was stopped`);
    return result;
  }

  drain(emit: Emit): void {
    const [checkGone, checkCome] = [this.newTuples(), this.newTuples()];
    let adding = false;
    this.inner.drain((tuple, sign) => {
      assert.ok(sign > 0 || !adding, `${this.name} takes a tuple out after it has put one in`);
      adding = sign > 0;
      (adding ? checkCome : checkGone)(tuple);
      this.unchanged(tuple, () => emit(tuple, sign));
    });
  }

  estimate(request: Request): number {
    const rows = this.pure(() => this.inner.estimate(request));
    assert.ok(rows >= 0, `${this.name} estimates ${rows} rows`);
    return rows;
  }

  sorts(request: Request): number {
    const keys = this.pure(() => this.inner.sorts(request));
    assert.ok(keys >= 0 && keys <= request.order.keys.length, `${this.name} sorts by ${keys} keys`);
    return keys;
  }

  private pure(estimate: () => number): number {
    const { work } = this.meter;
    estimating++;
    try {
      const result = estimate();
      assert.equal(this.meter.work, work, `${this.name} does work for an estimate`);
      return result;
    } finally {
      estimating--;
    }
  }

  /** Gives a check that fails for a tuple which it has seen before. */
  private newTuples(): (tuple: Tuple) => void {
    const { columns, copies } = this.built;
    const seen = new TupleMap(columns);
    return (tuple) => {
      if (copies.length > 0) return;
      assert.ok(!seen.get(tuple), `${this.name} gives one tuple twice`);
      seen.add({ tuple });
    };
  }

  private unchanged<T>(tuple: Tuple, consume: () => T): T {
    const before = tuple.slice();
    const result = consume();
    const isSame = this.built.columns.every((column) => sameCell(before[column], tuple[column]));
    assert.ok(isSame, `the consumer of ${this.name} has changed a tuple`);
    return result;
  }
}

function refuseInEstimates(prototype: object, method: string): void {
  const original = prototype[method];
  prototype[method] = function (...args: unknown[]) {
    assert.equal(estimating, 0, `an estimate builds an index, by ${method}`);
    return original.apply(this, args);
  };
}

/** From now on, every operator of this test file is held to its contract, and every node of a plan is frozen. */
export function checkOperators(): void {
  refuseInEstimates(OrderedIndex.prototype, "load");
  refuseInEstimates(TupleTable.prototype, "index");
  refuseInEstimates(HashChains.prototype, "add");
  const build = Planner.prototype["build"];
  Planner.prototype["build"] = function (node, around, counted) {
    for (const part of [node, ...Object.values(node).filter(Array.isArray)]) Object.freeze(part);
    const built = build.call(this, node, around, counted);
    return { ...built, operator: new Checked(built, this.flow.runtime.meter) };
  };
}
