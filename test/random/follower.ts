import assert from "node:assert/strict";
import { Subscription } from "rxjs";
import type { Delta, Row, Store } from "../../src/index";

/** All that there is to a row, as text. */
export const textOf = ({ key, path, term, bindings, sites }: Row) =>
  JSON.stringify([key, path, term, Object.entries(bindings).sort(), sites]);

/** `items` without `others`, each as many times as it occurs there. */
function without<T>(items: readonly T[], others: readonly T[]): T[] {
  const counts = new Map<T, number>();
  for (const other of others) counts.set(other, (counts.get(other) ?? 0) + 1);
  return items.filter((item) => counts.set(item, (counts.get(item) ?? 0) - 1).get(item) < 0);
}

function isSubsequence(part: string[], whole: string[]): boolean {
  let from = 0;
  return part.every((item) => (from = whole.indexOf(item, from) + 1) > 0);
}

type Way = "watch" | "live" | "watchCount";
export const WAYS: Way[] = ["watch", "live", "watchCount"];

/** Subscribes to a query, and holds what it emits to the invariant of live queries. */
export class Follower {
  private readonly subscription = new Subscription();
  private readonly emitted = { watch: [] as Delta[], live: [] as (readonly Row[])[], watchCount: [] as number[] };
  private readonly errors: unknown[] = [];
  /** The answer at the last check. */
  private before: string[] | undefined;
  private shown: readonly Row[] = [];

  constructor(
    store: Store,
    private readonly query: string,
    params = {},
    private readonly ways = WAYS,
  ) {
    for (const way of ways) {
      const observer = { next: (value) => this.emitted[way].push(value), error: (error) => this.errors.push(error) };
      this.subscription.add((store[way](query, params) as ReturnType<Store["live"]>).subscribe(observer));
    }
  }

  stop(): void {
    this.subscription.unsubscribe();
  }

  /** Checks the emissions since the last check, at most one commit ago. Gives how many rows came or went. */
  check(answer: readonly Row[]): number {
    if (this.errors.length > 0) throw this.errors[0];
    const [now, before, first] = [answer.map(textOf), this.before ?? [], !this.before];
    const [added, removed] = [without(now, before), without(before, now)];
    const expect = (way: Way, due: boolean, value: unknown, show: (emission) => unknown) => {
      const actual = this.emitted[way].splice(0).map(show);
      const name = `${way} ${this.query}`;
      assert.deepEqual({ [name]: actual }, { [name]: this.ways.includes(way) && (first || due) ? [value] : [] });
    };

    expect("watchCount", now.length !== before.length, now.length, (count) => count);

    const [delta] = this.emitted.watch;
    expect("watch", added.length + removed.length > 0, [added.toSorted(), removed.toSorted()], (each) =>
      [each.added, each.removed].map((rows) => rows.map(textOf).sort()),
    );
    assert.ok(!delta || isSubsequence(delta.added.map(textOf), now), `${this.query}: added is out of order`);
    assert.ok(!delta || isSubsequence(delta.removed.map(textOf), before), `${this.query}: removed is out of order`);

    const [rows] = this.emitted.live;
    expect("live", now.join("\n") !== before.join("\n"), now, (each) => each.map(textOf));
    assert.ok(!rows || without(rows, this.shown).length === added.length, `${this.query}: a row lost its identity`);

    [this.before, this.shown] = [now, rows ?? this.shown];
    return added.length + removed.length;
  }
}
