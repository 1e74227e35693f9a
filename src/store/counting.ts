import { congruent, equal } from "../dag/equality";
import { mix } from "../dag/hash";
import type { Term } from "../dag/term";
import type { Plan } from "../query/plan/plan";
import type { Match } from "../query/match/source";
import { compareSortKeys, sortKey } from "../query/values/value";
import { admit, Join, type Member } from "./join";
import { bindingsOf, boundValue } from "./row";
import type { Search } from "./search";
import { countMatches } from "./sources/multiplicity";

/** The rows that have one set of values for some slots. */
export interface Group<Slot extends string = string> {
  readonly group: Readonly<Record<Slot, Term>>;
  readonly count: number;
}

/** A match that stands for `count` of them. */
interface Weighted extends Member {
  readonly count: number;
}

/** Adds up counts by some values, and keeps the first item that came with each. */
class Piles<T> {
  readonly all: { readonly item: T; readonly values: readonly Term[]; count: number }[] = [];
  private readonly byHash = new Map<number, Piles<T>["all"]>();

  constructor(private readonly alike: (a: Term, b: Term) => boolean) {}

  add(values: readonly Term[], item: T, count: number): void {
    const hash = values.reduce((hash, value) => mix(hash, value.hash), 0);
    const known = this.byHash.get(hash) ?? [];
    let pile = known.find((other) => other.values.every((value, i) => this.alike(value, values[i])));
    if (!pile) {
      this.all.push((pile = { item, values, count: 0 }));
      this.byHash.set(hash, [...known, pile]);
    }
    pile.count += count;
  }
}

export function countRows(plan: Plan, search: Search): number {
  let count = 0;
  weigh(plan, [], search, (_, rows) => (count += rows));
  return count;
}

/** Largest first; groups of one size come in the order of their values. */
export function countGroups(plan: Plan, named: readonly (readonly [string, number])[], search: Search): Group[] {
  const piles = new Piles<readonly Member[]>(equal);
  const slots = named.map(([, slot]) => slot);
  weigh(plan, slots, search, (members, rows) =>
    piles.add(
      slots.map((slot) => boundValue(members, slot)),
      members,
      rows,
    ),
  );
  return piles.all
    .map((pile) => ({ ...pile, keys: pile.values.map(sortKey) }))
    .sort((a, b) => a.keys.reduce((sign, key, i) => sign || compareSortKeys(key, b.keys[i]), b.count - a.count))
    .map(({ item, count }) => Object.freeze({ group: bindingsOf(named, item), count }));
}

/** Tells combinations of matches, and how many rows each stands for. Those rows have its values in the `shown` slots. */
function weigh(
  plan: Plan,
  shown: readonly number[],
  search: Search,
  tell: (members: readonly Member[], rows: number) => unknown,
): void {
  if (plan.limit !== Infinity) return search.each(plan, Infinity, (members) => tell(members, 1));
  const { sources, residue } = plan;
  const state = search.state(plan.slotCount);
  const join = new Join<Weighted>(plan, false);
  const offer = (members: readonly Weighted[]): boolean => {
    if (!residue || admit(plan, members, state))
      tell(
        members,
        members.reduce((rows, { count }) => rows * count, 1),
      );
    return false;
  };
  for (const [i, source] of [...sources.entries()].reverse()) {
    const take = (match: Match, count: number): unknown =>
      i > 0 ? join.add(i, { match, count }) : join.combine(0, { match, count }, state, offer);
    if (sources.length === 1 || residue) {
      countMatches(source, search.collection, state, take);
      continue;
    }
    // Matches that differ only in slots that nothing looks at are joined as one.
    const telling = source.slots.filter(
      (slot) => shown.includes(slot) || sources.some((other) => other !== source && other.slots.includes(slot)),
    );
    const piles = new Piles<Match>(congruent);
    countMatches(source, search.collection, state, (match, count) =>
      piles.add(
        telling.map((slot) => match.values[slot]!),
        match,
        count,
      ),
    );
    for (const { item, count } of piles.all) take(item, count);
  }
}
