import type { Term } from "../dag/term";
import { MatchState, type Values, type MatchContext } from "../query/match/state";
import type { Meter } from "../query/meter";
import type { Plan } from "../query/plan/plan";
import type { Site } from "../query/match/site";
import type { Match, Source } from "../query/match/source";
import type { SortKey } from "../query/values/value";
import { Existence } from "./existence";
import { compareKeys, Join, judge } from "./join";
import { isPlain, listRows } from "./listing";
import { type Found, type Row, rowOf } from "./row";
import { eachMatch } from "./sources/scan";
import type { Collection } from "./sources/candidates";

/** Visits the sites where a source matches, until `visit` gives true. */
type Feed = (source: Source, state: MatchState, visit: (site: Site, matches: readonly Match[]) => boolean) => void;

/** Answers queries from one state of a collection, which must not change meanwhile. */
export class Search implements MatchContext {
  /** What `normal` gives in a guard. */
  normal = (term: Term): Term => term;
  private readonly indexes = new Map<Source, Existence<never>>();

  constructor(
    readonly collection: Collection,
    readonly meter: Meter,
    readonly budget: number,
  ) {}

  state(slots: number): MatchState {
    return new MatchState(slots, this, this.meter, this.budget);
  }

  exists(source: Source, values: Values): boolean {
    let index = this.indexes.get(source);
    if (!index) this.indexes.set(source, (index = new Existence(source, this.collection, this.state(values.length))));
    return index.holds(values);
  }

  rows(plan: Plan, limit: number): Row[] {
    const most = Math.min(limit, plan.limit);
    if (most > 0 && isPlain(plan)) return listRows(plan, most, this.collection, this.state(plan.slotCount));
    const rows: Row[] = [];
    this.each(plan, limit, (members) => rows.push(rowOf(plan, members)));
    return rows;
  }

  /** Visits the matches behind the first `most` rows, in order. With `firstOnly`, a node's later rows may be left out. */
  each(plan: Plan, most: number, visit: (members: readonly Found[]) => unknown, firstOnly = false): void {
    let left = Math.min(most, plan.limit);
    if (left === 0) return;
    if (plan.order.length === 0) {
      const atOneNode = plan.sources.length > 1 ? Infinity : firstOnly && left === Infinity ? 1 : left;
      return this.unsorted(
        plan,
        this.feed({ most: atOneNode, early: left !== Infinity }),
        (members) => (visit(members), --left === 0),
      );
    }
    let best: [members: readonly Found[], keys: readonly SortKey[]][] = [];
    const trim = (): void => void (best = best.sort(([, a], [, b]) => compareKeys(plan, a, b)).slice(0, left));
    this.unsorted(plan, this.feed({}), (members, keys) => {
      if (best.push([members, keys]) > 2 * left + 1024) trim();
      return false;
    });
    trim();
    for (const [members] of best) visit(members);
  }

  /** The matches behind the first row at one site, whatever the query's scope and limit. */
  firstAt(plan: Plan, site: Site): readonly Found[] | undefined {
    let found: readonly Found[] | undefined;
    const only: Feed = (source, state, visit) =>
      visit(site, source.matchesAt(site.term, site, state, plan.sources.length > 1 ? Infinity : 1));
    this.unsorted(plan, only, (members) => !!(found = members));
    return found;
  }

  private feed(options: { most?: number; early?: boolean }): Feed {
    return (source, state, visit) => eachMatch(source, this.collection, state, options, visit);
  }

  /** `feed` gives the matches of the first source. */
  private unsorted(
    plan: Plan,
    feed: Feed,
    visit: (members: readonly Found[], keys: readonly SortKey[]) => boolean,
  ): void {
    const state = this.state(plan.slotCount);
    const [first, ...others] = plan.sources;
    const offer = (members: readonly Found[]): boolean => {
      const keys = judge(plan, members, state);
      return keys !== undefined && visit(members, keys);
    };
    if (others.length === 0) {
      return feed(first, state, (site, matches) => {
        for (const match of matches) if (offer([{ match, site, term: site.term }])) return true;
        return false;
      });
    }
    const join = new Join<Found & { readonly serial: number }>(plan, false);
    let serial = 0;
    others.forEach((source, i) =>
      eachMatch(source, this.collection, state, {}, (site, matches) => {
        for (const match of matches) join.add(i + 1, { match, site, term: site.term, serial: serial++ });
        return false;
      }),
    );
    const { inOrder } = join;
    feed(first, state, (site, matches) =>
      matches.some((match) => {
        const member = { match, site, term: site.term, serial };
        if (inOrder) return join.combine(0, member, state, offer);
        const combinations: (typeof member)[][] = [];
        join.combine(0, member, state, (members) => (combinations.push(members), false));
        return combinations
          .sort((a, b) => a.reduce((sign, { serial }, i) => sign || serial - b[i].serial, 0))
          .some(offer);
      }),
    );
  }
}
