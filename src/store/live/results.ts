import { identical } from "../../dag/equality";
import type { Term } from "../../dag/term";
import { mix } from "../../dag/hash";
import type { Plan } from "../../query/plan/plan";
import type { SortKey } from "../../query/values/value";
import { compareKeys } from "../join";
import { type Found, type Row, rowOf } from "../row";
import { Place } from "./place";
import { SortedList } from "./sorted-list";

/**
 * What one commit has done to the rows of a query. Each list is in `find`'s order.
 *
 * @example
 * store.watch("?base ^ 2").subscribe(({ added, removed }) => console.log(added.length - removed.length));
 */
export interface Delta<Slot extends string = string> {
  readonly version: number;
  readonly added: readonly Row<Slot>[];
  readonly removed: readonly Row<Slot>[];
}

/** A match that a live query keeps; `ordinal` tells it from the others at its place. */
export interface Kept extends Found {
  readonly site: Place;
  readonly ordinal: number;
}

/** A row to be. Most rows under a `limit` are never built. */
export interface Result {
  readonly members: readonly Kept[];
  readonly keys: readonly SortKey[];
  row: Row | undefined;
}

/** Turns the results that a commit took and gave into a value for a subscriber, or undefined if there is no news. */
export type Report<T> = (gone: Result[], come: Result[], version: number, first: boolean) => T | undefined;

/** For `watchCount`. */
export function countReport({ limit }: Plan): Report<number> {
  let count = 0;
  return (gone, come, _, first) => {
    const before = Math.min(count, limit);
    count += come.length - gone.length;
    return first || Math.min(count, limit) !== before ? Math.min(count, limit) : undefined;
  };
}

/** For `live`. */
export function rowsReport(plan: Plan): Report<readonly Row[]> {
  const results = new Results(plan);
  let shown: readonly Row[] = [];
  return (gone, come, _, first) => {
    const rows = results.window(gone, come);
    if (!first && rows.length === shown.length && rows.every((row, i) => row === shown[i])) return undefined;
    return (shown = Object.freeze(rows));
  };
}

/** For `watch`. */
export function deltaReport(plan: Plan): Report<Delta> {
  const results = new Results(plan);
  let shown: Row[] = [];
  return (gone, come, version, first) => {
    const [before, after] =
      plan.limit === Infinity ? results.changed(gone, come) : [shown, (shown = results.window(gone, come))];
    const [added, removed] = [without(after, before), without(before, after)];
    if (!first && added.length + removed.length === 0) return undefined;
    return Object.freeze({ version, added: Object.freeze(added), removed: Object.freeze(removed) });
  };
}

function without(rows: readonly Row[], others: readonly Row[]): Row[] {
  if (rows.length === 0 || others.length <= 1) return rows.filter((row) => row !== others[0]);
  const set = new Set(others);
  return rows.filter((row) => !set.has(row));
}

/** Puts results in order and makes their rows. A result that is gone and has come again keeps its row. */
class Results {
  private readonly all = new SortedList<Result>();
  private readonly orderBefore = (a: Result, b: Result): number => this.compare(a, b, true);
  private readonly orderAfter = (a: Result, b: Result): number => this.compare(a, b, false);
  private readonly row = (result: Result): Row => (result.row ??= rowOf(this.plan, result.members));

  constructor(private readonly plan: Plan) {}

  /** The rows of both lists. */
  changed(gone: Result[], come: Result[]): [before: Row[], after: Row[]] {
    this.inherit(gone, come);
    return [gone.sort(this.orderBefore).map(this.row), come.sort(this.orderAfter).map(this.row)];
  }

  /** All the rows up to the limit. The results past it are kept too, to take the place of those that leave. */
  window(gone: Result[], come: Result[]): Row[] {
    this.inherit(gone, come);
    for (const result of gone) this.all.delete(result, this.orderBefore);
    this.all.addAll(come.sort(this.orderAfter), this.orderAfter);
    return this.all.first(this.plan.limit, this.row);
  }

  private compare(a: Result, b: Result, former: boolean): number {
    let sign = compareKeys(this.plan, a.keys, b.keys);
    for (let i = 0; sign === 0 && i < a.members.length; i++) {
      sign = Place.compare(a.members[i].site, b.members[i].site, former) || a.members[i].ordinal - b.members[i].ordinal;
    }
    return sign;
  }

  private inherit(gone: readonly Result[], come: readonly Result[]): void {
    if (gone.length === 0 || come.length === 0) return;
    const byHash = new Map<number, Result[]>();
    for (const result of gone) {
      const hash = this.hash(result);
      if (result.row && !byHash.get(hash)?.push(result)) byHash.set(hash, [result]);
    }
    for (const result of come) {
      const twins = byHash.get(this.hash(result)) ?? [];
      const at = twins.findIndex((twin) => this.alike(twin, result));
      if (at >= 0) result.row = twins.splice(at, 1)[0].row;
    }
  }

  private hash({ members }: Result): number {
    let hash = 0;
    members.forEach(({ site, term, match }, i) => {
      const { slots, outer } = this.plan.sources[i];
      hash = mix(mix(hash, site.serial), term.hash);
      for (const slot of slots) if (!outer.includes(slot)) hash = mix(hash, match.values[slot]?.hash ?? 0);
    });
    return hash;
  }

  private alike(a: Result, b: Result): boolean {
    return a.members.every(({ site, term, match }, i) => {
      const [other, { slots, outer }] = [b.members[i], this.plan.sources[i]];
      if (site !== other.site || !identical(term, other.term)) return false;
      const alike = (x?: Term, y?: Term): boolean => (x && y ? identical(x, y) : x === y);
      return slots.every((slot) => outer.includes(slot) || alike(match.values[slot], other.match.values[slot]));
    });
  }
}
