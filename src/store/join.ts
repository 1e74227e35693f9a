import { type MatchState, overBudget, type Values } from "../query/match/state";
import type { Plan } from "../query/plan/plan";
import type { Match } from "../query/match/source";
import { type SortKey, compareSortKeys, sortKey } from "../query/values/value";
import { hashOfSlots } from "./existence";

/** What a join combines: a match of one source, and whatever its user keeps with it. */
export interface Member {
  readonly match: Match;
}

/** The members of one source, by the values of some of its slots. */
interface Index<M> {
  readonly source: number;
  readonly slots: readonly number[];
  readonly members: Map<number, Set<M>>;
}

/** The members of a query's sources, indexed so that one of them finds its partners without a search. */
export class Join<M extends Member> {
  /** The combinations tried since this was last set to 0. */
  spent = 0;
  private readonly indexes: Index<M>[] = [];
  /** For each source that may start, the indexes to look the others up in. */
  private readonly routes: Index<M>[][];

  /** With `anyStart`, combinations can be sought from any source, and not from the first alone. */
  constructor(
    private readonly plan: Plan,
    anyStart: boolean,
  ) {
    this.routes = (anyStart ? plan.sources : plan.sources.slice(0, 1)).map((_, start) => this.routeFrom(start));
  }

  /** Whether `combine`, from the first source, goes through the others in their written order. */
  get inOrder(): boolean {
    return this.routes[0].every(({ source }, i) => source === i + 1);
  }

  add(source: number, member: M): void {
    for (const index of this.indexes) {
      if (index.source !== source) continue;
      const hash = this.hash(index, member.match.values);
      if (!index.members.get(hash)?.add(member)) index.members.set(hash, new Set([member]));
    }
  }

  delete(source: number, member: M): void {
    for (const index of this.indexes) {
      if (index.source !== source) continue;
      const hash = this.hash(index, member.match.values);
      const members = index.members.get(hash)!;
      if (members.delete(member) && members.size === 0) index.members.delete(hash);
    }
  }

  /** Visits each combination that has `member` for the source `start`, until `visit` gives true. */
  combine(start: number, member: M, state: MatchState, visit: (members: M[]) => boolean): boolean {
    const route = this.routes[start];
    if (route.length === 0) return visit([member]);
    if (route.some(({ members }) => members.size === 0)) return false;
    const { sources } = this.plan;
    const chosen = sources.map(() => member);
    const values = member.match.values.slice();
    const extend = (level: number): boolean => {
      if (level === route.length) return visit(chosen.slice());
      const index = route[level];
      const source = sources[index.source];
      for (const partner of index.members.get(this.hash(index, values)) ?? []) {
        state.meter.tick(1);
        if (++this.spent > state.budget) throw overBudget("This join", state.budget);
        const offered = partner.match.values;
        if (!index.slots.every((slot) => source.agree(slot, values[slot]!, offered[slot]!))) continue;
        for (const slot of source.slots) if (!index.slots.includes(slot)) values[slot] = offered[slot];
        chosen[index.source] = partner;
        if (extend(level + 1)) return true;
      }
      return false;
    };
    return extend(0);
  }

  private hash({ source, slots }: Index<M>, values: Values): number {
    return hashOfSlots(this.plan.sources[source], slots, values);
  }

  /** A source that has a slot in common with those before it goes first, which avoids cross products. */
  private routeFrom(start: number): Index<M>[] {
    const { sources } = this.plan;
    const bound = new Set(sources[start].slots);
    const left = [...sources.keys()].filter((source) => source !== start);
    const common = (source: number): number[] => sources[source].slots.filter((slot) => bound.has(slot));
    return left.slice().map(() => {
      const connected = left.findIndex((source) => common(source).length > 0);
      const [source] = left.splice(Math.max(0, connected), 1);
      const slots = common(source);
      for (const slot of sources[source].slots) bound.add(slot);
      let index = this.indexes.find((known) => known.source === source && String(known.slots) === String(slots));
      if (!index) this.indexes.push((index = { source, slots, members: new Map() }));
      return index;
    });
  }
}

const NO_KEYS: readonly SortKey[] = [];
const ONE_WAY = [undefined];

/** Binds the slots to a combination's values, if it passes what is left of the guard. */
export function admit(plan: Plan, members: readonly Member[], state: MatchState): boolean {
  const from = (source: number): boolean => {
    if (source === members.length) return plan.residue?.(state) ?? true;
    const { values, ways } = members[source].match;
    const { slots, outer } = plan.sources[source];
    const mark = state.mark();
    for (const sites of ways ?? ONE_WAY) {
      state.step(1);
      for (const slot of slots) if (!outer.includes(slot)) state.bind(slot, values[slot]!, sites?.[slot]);
      if (from(source + 1)) return true;
      state.undo(mark);
    }
    return false;
  };
  state.reset();
  return from(0);
}

/** What a combination is ordered by, or undefined if it makes no row. */
export function judge(plan: Plan, members: readonly Member[], state: MatchState): readonly SortKey[] | undefined {
  if (!plan.residue && plan.order.length === 0) return NO_KEYS;
  return admit(plan, members, state) ? plan.order.map(({ value }) => sortKey(value(state))) : undefined;
}

/** The order that `order by` asks for. */
export function compareKeys({ order }: Plan, a: readonly SortKey[], b: readonly SortKey[]): number {
  for (let i = 0; i < order.length; i++) {
    const difference = compareSortKeys(a[i], b[i]);
    if (difference !== 0) return order[i].descending ? -difference : difference;
  }
  return 0;
}
