import type { Term } from "../../../dag/term";
import type { Rational } from "../../../dag/value/rational";
import { asNumber, asTerm } from "../../../dag/value/value";
import { SPARE_ROWS } from "../../../engine/costs";
import { type Flow, load } from "../../../engine/flow";
import { Changes, type Operator, type Ordering, type Visit } from "../../../engine/operator";
import { type Kept, type Note, Top } from "../../../engine/operators/top";
import type { Parameters, Partition } from "../../../engine/parameters";
import { type Comparator, comparatorOf, type Tuple } from "../../../engine/tuple";
import type { MatchState } from "../../../query/match/state";
import type { Computed, TopNode } from "../../../query/plan/logical";
import { SortedList } from "../../../table/sorted-list";

/**
 * A top whose first key is costly to compute, but has cheap lower bounds. The rows of its input lack that key. Once it has
 * enough rows, it computes the key only for those that the bounds cannot put behind the last one: branch and bound.
 */
export class BoundedTop extends Top {
  private readonly state: MatchState;
  private readonly column: number;
  private readonly compareTies: Comparator;

  /** `columns` are those of the input, so a row that has gone is found without its key. */
  constructor(
    input: Operator,
    flow: Flow,
    node: TopNode,
    columns: readonly number[],
    parameters: Parameters,
    private readonly key: Computed,
  ) {
    super(input, flow, node, columns, parameters);
    this.state = flow.state();
    this.column = node.order[0].column;
    this.compareTies = comparatorOf(node.order.slice(1));
  }

  protected override read({ request }: Partition, { wanted, from }: Ordering, take: Visit): boolean {
    const { rows, areAll } = this.first(wanted, from, (offer) => this.input.fetch(request, offer));
    return !rows.some(take) && areAll;
  }

  protected override update(partition: Partition, window: Kept, { removed, added }: Changes, note: Note): void {
    const { list } = window.rows;
    // A row behind all that are kept is left for a refill to find.
    const ceiling = window.complete ? undefined : this.keyOf(list.at(list.size - 1)?.tuple);
    const offered = ceiling ? added.filter((tuple) => !this.exceeds(tuple, ceiling, false)) : added;
    const wanted = window.end + SPARE_ROWS;
    const { rows, areAll } = this.first(wanted, undefined, (offer) => offered.some(offer));
    const changes = new Changes();
    for (const tuple of removed) changes.add(tuple, -1);
    rows.some((tuple) => (changes.add(tuple, 1), false));
    super.update(partition, window, changes, note);
    // The rows that were passed over may belong between those past the first `wanted`.
    if (!areAll) this.cut(window, wanted);
  }

  protected override canRefill(): boolean {
    return true;
  }

  /** Of the rows that `each` offers, the first `wanted` after `from`, with their keys; and whether those are all. */
  private first(
    wanted: number,
    from: Tuple | undefined,
    each: (offer: Visit) => void,
  ): { rows: SortedList<Tuple>; areAll: boolean } {
    const { compare, compareTies, state } = this;
    const rows = new SortedList(compare);
    let areAll = true;
    let last: Tuple | undefined;
    let limit: Rational | undefined;
    each((tuple) => {
      if (limit && this.exceeds(tuple, limit, compareTies(tuple, last!) > 0)) return (areAll = false);
      const row = tuple.slice();
      load(state, row).meter.tick(1);
      row[this.column] = asTerm(this.key.value(state));
      if (from && compare(row, from) <= 0) return false;
      rows.add(row);
      if (rows.size > wanted) {
        rows.pop();
        areAll = false;
      }
      if (rows.size === wanted) limit = this.keyOf((last = rows.at(wanted - 1)));
      return false;
    });
    return { rows, areAll };
  }

  private keyOf(row: Tuple | undefined): Rational | undefined {
    return asNumber(row?.[this.column] as Term | undefined);
  }

  private exceeds(tuple: Tuple, limit: Rational, orEqual: boolean): boolean {
    return this.key.exceeds!(load(this.state, tuple), limit, orEqual);
  }
}
