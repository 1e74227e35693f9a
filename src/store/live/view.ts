import { identical } from "../../dag/equality";
import { stepTo } from "../../dag/path";
import type { Term } from "../../dag/term";
import { MatchState, type Values, type MatchContext } from "../../query/match/state";
import type { Plan } from "../../query/plan/plan";
import type { Site } from "../../query/match/site";
import { type Match, NO_MATCHES, type Source } from "../../query/match/source";
import { Existence, type Fact } from "../existence";
import { Join, judge } from "../join";
import { remembering, scan, type Sites } from "../sources/scan";
import type { Collection } from "../sources/candidates";
import { type Asker, Cell, type Entry, type Owner, type Tuple } from "./cell";
import { Place } from "./place";
import type { Report } from "./results";
import { counting, goesByTerms, type Grounds, type Listener, type Watcher } from "./watcher";

/**
 * A live query that keeps its matches, each in a cell at its place. A commit evicts the cells that it puts out of
 * date and has some places matched again, and the rows of those alone go and come.
 */
export class View<T> implements Watcher<T>, Owner, MatchContext {
  readonly listeners: readonly Listener[];
  readonly hasChains: boolean;
  /** Whether its rows at a node follow from the term alone. Among many watchers, each object left untouched counts. */
  private readonly isSimple: boolean;
  /** How many matches at one node can ever be shown. */
  private readonly most: number;
  private readonly state: MatchState;
  private readonly join: Join<Entry>;
  private readonly cells = new Set<Cell>();
  private readonly indexes = new Map<Source, Existence<Asker>>();
  /** The facts that the match or the combination in hand has asked for. */
  private asked: Fact<Asker>[] | undefined;

  // Of the commit in hand.
  private evicted: Cell[] = [];
  private wanted: [source: number, place: Place][] = [];
  private come: Tuple[] = [];
  /** The facts whose counts have changed, with whether each held before. */
  private readonly touched = new Map<Fact<Asker>, boolean>();
  /** The places below which the contextual cells have been evicted. */
  private readonly swept = new Set<Place>();

  constructor(
    private readonly plan: Plan,
    private readonly report: Report<T>,
    private readonly grounds: Grounds,
  ) {
    this.hasChains = plan.laws.hasChains;
    this.isSimple = goesByTerms(plan);
    this.most = plan.sources.length === 1 && plan.order.length === 0 ? plan.limit : Infinity;
    this.state = new MatchState(plan.slotCount, this, grounds.meter, grounds.budget);
    this.join = new Join(plan, true);
    this.listeners = [
      ...plan.sources.map((source, i): Listener => ({ source, arrived: (place) => this.wanted.push([i, place]) })),
      ...plan.exists.map((source) => counting(source, (site, sign) => this.count(source, site, sign))),
      ...plan.insides.map((source): Listener => {
        const compare = (old: Site | undefined, place: Place | undefined): void =>
          this.compareAbove(source, old, place);
        return { source, arrived: (place, old) => compare(old, place), departed: compare };
      }),
    ];
  }

  start(collection: Collection, version: number): T {
    const { plan, state } = this;
    const { tops } = this.grounds;
    const sites: Sites<Place> = {
      top: ({ key, term, rank }) => tops.get(key) ?? new Place(term, undefined, key, rank),
      below: (place, position, index, term) => {
        const step = stepTo(place.term, index);
        return place.kept(step) ?? new Place(term, place, step, position);
      },
    };
    for (const source of plan.exists) this.indexes.set(source, new Existence(source, collection, state));
    // The first source goes last, so that the combinations come about in their order.
    for (const [i, source] of [...plan.sources.entries()].reverse()) {
      const byTerm = !source.placed && plan.exists.length === 0;
      const matchesAt = byTerm ? remembering(source, state, this.most) : (site: Site) => this.matchesAt(source, site);
      scan(source, collection, state, sites, false, (place) => {
        state.lookedAround = false;
        return this.settle(i, place, matchesAt(place)) || !byTerm ? "on" : "never";
      });
    }
    return this.conclude([], version, true)!;
  }

  finish(version: number): T | undefined {
    if (!this.isSimple) this.retryAskers();
    const gone: Tuple[] = [];
    for (const cell of this.evicted) this.clear(cell, gone);
    for (const [i, place] of this.wanted) {
      if (!this.hasChains || !this.plan.sources[i].laws.isLink(place))
        this.settle(i, place, this.matchesAt(this.plan.sources[i], place));
    }
    return this.conclude(gone, version, false);
  }

  dispose(): void {
    for (const cell of this.cells) {
      cell.place.dismiss(cell);
      this.grounds.vacate(cell.place);
    }
    this.cells.clear();
  }

  evict(cell: Cell, again: boolean): void {
    if (cell.evicted) return;
    cell.evicted = true;
    this.evicted.push(cell);
    if (again) this.wanted.push([cell.source, cell.place]);
    this.grounds.wake(this);
  }

  exists(source: Source, values: Values): boolean {
    const fact = this.indexes.get(source)!.fact(values);
    (this.asked ??= []).push(fact);
    return fact.count > 0;
  }

  normal(term: Term): Term {
    return term;
  }

  private matchesAt(source: Source, site: Site): readonly Match[] {
    return source.matchesAt(site.term, site, this.state, this.most);
  }

  private retryAskers(): void {
    for (const [fact, held] of this.touched) {
      if (held !== fact.count > 0) for (const { cell } of fact.askers ?? []) cell.retry();
      fact.index.tidy(fact);
    }
  }

  private conclude(gone: Tuple[], version: number, first: boolean): T | undefined {
    const { come, state } = this;
    this.evicted = [];
    this.wanted = [];
    this.come = [];
    state.reset();
    if (!this.isSimple) {
      for (const memory of [this.touched, this.swept, state.notes]) if (memory.size > 0) memory.clear();
      state.sites.fill(undefined);
      this.join.spent = 0;
    }
    return first || gone.length + come.length > 0 ? this.report(gone, come, version, first) : undefined;
  }

  /** Keeps the matches that have just been found at a place, and tells whether that took a cell. */
  private settle(source: number, place: Place, matches: readonly Match[]): boolean {
    const { state, join } = this;
    if (matches.length === 0 && !state.lookedAround) return false;
    const cell = new Cell(this, source, place);
    cell.contextual = this.plan.sources[source].placed;
    this.cells.add(cell);
    place.admit(cell, this.grounds.tops);
    this.enrol(cell);
    const { term } = place;
    cell.entries = matches.map((match, ordinal) => ({ match, site: place, term, ordinal, cell, tuples: undefined }));
    for (const entry of cell.entries) {
      if (this.isSimple) this.combined([entry]);
      else {
        join.add(source, entry);
        join.combine(source, entry, state, (members) => this.combined(members));
      }
    }
    return true;
  }

  private combined(members: Entry[]): boolean {
    const keys = judge(this.plan, members, this.state);
    if (!keys && !this.asked) return false;
    const { cell } = members[0];
    const tuple: Tuple = { members, keys: keys ?? [], admitted: !!keys, row: undefined, cell, asked: undefined };
    this.enrol(tuple);
    if (members.length === 1) members[0].tuples = tuple;
    else for (const entry of members) ((entry.tuples ??= new Set()) as Set<Tuple>).add(tuple);
    if (keys) this.come.push(tuple);
    return false;
  }

  private clear(cell: Cell, gone: Tuple[]): void {
    this.cells.delete(cell);
    cell.place.dismiss(cell);
    this.grounds.vacate(cell.place);
    withdraw(cell);
    for (const entry of cell.entries) {
      if (!this.isSimple) this.join.delete(cell.source, entry);
      for (const tuple of entry.tuples instanceof Set ? entry.tuples : entry.tuples ? [entry.tuples] : []) {
        for (const { tuples } of tuple.members) if (tuples instanceof Set) tuples.delete(tuple);
        withdraw(tuple);
        if (tuple.admitted) gone.push(tuple);
      }
    }
  }

  /** Makes `asker` the one that has asked for the facts in hand. */
  private enrol(asker: Asker): void {
    for (const fact of (asker.asked = this.asked) ?? []) (fact.askers ??= new Set()).add(asker);
    this.asked = undefined;
  }

  private count(source: Source, { term }: Site, sign: number): void {
    for (const { values } of source.matchesAt(term, undefined, this.state)) {
      const fact = this.indexes.get(source)!.fact(values);
      if (!this.touched.has(fact)) this.touched.set(fact, fact.count > 0);
      fact.count += sign;
    }
  }

  /** If the pattern of an `inside` matches otherwise at a place than it did, what lies below is matched again. */
  private compareAbove(source: Source, old: Site | undefined, place: Place | undefined): void {
    if (!old || !place || !(place.term.pinned ? place.top : place).isKept) return;
    const [before, after] = [old, place].map((site) =>
      source.laws.isLink(site) ? NO_MATCHES : source.matchesAt(site.term, undefined, this.state),
    );
    const alike = ({ values }: Match, i: number): boolean =>
      source.outer.every((slot) => identical(values[slot]!, after[i].values[slot]!));
    if (before.length === after.length && before.every(alike)) return;
    // A shared node below may have its rows anywhere in the root.
    (place.term.pinned ? place.top : place).walk((below) => {
      if (this.swept.size === this.swept.add(below).size) return false;
      for (const cell of below.cells ?? []) if (cell.owner === this && cell.contextual) cell.retry();
      return true;
    });
  }
}

function withdraw(asker: Asker): void {
  for (const fact of asker.asked ?? []) {
    fact.askers!.delete(asker);
    fact.index.tidy(fact);
  }
}
