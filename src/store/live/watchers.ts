import type { Meter } from "../../query/meter";
import { Net } from "../../query/match/net";
import type { Site } from "../../query/match/site";
import type { Source } from "../../query/match/source";
import type { Write } from "../commit/storage";
import type { Cell } from "./cell";
import { compareRoots, type Witness } from "./difference";
import { Place, type Tops } from "./place";
import { type Grounds, inScope, type Listener, type Watcher } from "./watcher";

/** Where a watcher's values go. */
interface Outlet<T> {
  next(value: T): void;
  /** The watcher has failed, and has been removed. */
  error(error: unknown): void;
}

interface Registration {
  readonly watcher: Watcher;
  readonly outlet: Outlet<unknown>;
  readonly removals: (() => void)[];
  /** What its listeners are to hear of the commit in hand. */
  news: (() => void)[];
}

interface Ear {
  readonly source: Source;
  readonly listener: Listener;
  readonly registration: Registration;
}

/** All the live queries of a store. A commit reaches only those that its changes could matter to. */
export class Watchers implements Grounds, Witness {
  readonly tops: Tops = new Map();
  private readonly registrations = new Map<Watcher, Registration>();
  private readonly arrivals = new Net<Ear>();
  private readonly departures = new Net<Ear>();
  /** How many watchers keep the sites of their slots, which go out of date when a pinned node is built anew. */
  private keepingWays = 0;

  // Of the commit in hand.
  private following = false;
  private awake = new Set<Watcher>();
  private vacated: Place[] = [];
  private moved: Place[] = [];
  private sweeps: [from: Place, picks: (cell: Cell) => boolean][] = [];
  private readonly found: Ear[] = [];

  constructor(
    readonly meter: Meter,
    readonly budget: number,
  ) {}

  get size(): number {
    return this.registrations.size;
  }

  get hearsDepartures(): boolean {
    return !this.departures.isEmpty;
  }

  add<T>(watcher: Watcher<T>, outlet: Outlet<T>): void {
    const registration: Registration = { watcher, outlet, removals: [], news: [] };
    this.registrations.set(watcher, registration);
    for (const listener of watcher.listeners) {
      const ear = { source: listener.source, listener, registration };
      if (listener.arrived) registration.removals.push(this.arrivals.add(ear));
      if (listener.departed) registration.removals.push(this.departures.add(ear));
    }
    if (!watcher.listeners[0].source.keepsWays) return;
    this.keepingWays++;
    registration.removals.push(() => this.keepingWays--);
  }

  remove(watcher: Watcher): void {
    for (const removal of this.registrations.get(watcher)?.removals ?? []) removal();
    this.registrations.delete(watcher);
    watcher.dispose();
  }

  /** Brings the watchers up to date with a commit, whose old terms must still be in the table. */
  follow(version: number, writes: readonly Write[]): void {
    if (this.size === 0) return;
    this.following = true;
    for (const write of writes) this.compare(write);
    this.sweep();
    for (const watcher of this.awake) this.finish(watcher, version);
    this.following = false;
    for (const place of this.moved) place.formerRank = place.rank;
    for (const place of this.vacated) place.prune(this.tops);
    this.awake = new Set();
    this.moved = [];
    this.vacated = [];
  }

  wake(watcher: Watcher): void {
    this.awake.add(watcher);
  }

  vacate(place: Place): void {
    if (this.following) this.vacated.push(place);
    else place.prune(this.tops);
  }

  differs(place: Place, old: Site | undefined, present: boolean, stirred: boolean): void {
    this.tick();
    if (place.cells) for (const cell of place.cells) cell.disturb(stirred);
    if (present) {
      for (const ear of this.ears(this.arrivals, place)) {
        this.tell(ear, place, stirred, () => ear.listener.arrived!(place, old));
      }
    }
    if (old && this.hearsDepartures) {
      for (const ear of this.ears(this.departures, old)) {
        this.tell(ear, old, stirred, () => ear.listener.departed!(old, present ? place : undefined));
      }
    }
  }

  reranked(place: Place): void {
    this.moved.push(place);
  }

  reordered(place: Place): void {
    this.sweeps.push([place, always]);
  }

  reshaped(top: Place): void {
    this.sweeps.push([top, isContextual]);
  }

  private compare({ key, before, after }: Write): void {
    const { term, rank } = after ?? before!;
    const top = this.tops.get(key) ?? new Place(term, undefined, key, rank);
    if (top.rank !== rank) {
      top.rank = rank;
      this.reranked(top);
      this.reordered(top);
    }
    if (this.keepingWays > 0 && term.pinned) this.sweeps.push([top, keepsWays]);
    compareRoots(top, before?.term, after?.term, this);
  }

  private ears(net: Net<Ear>, site: Site): readonly Ear[] {
    if (this.found.length > 0) this.found.length = 0;
    return net.collect(site.term, site.key, site.depth === 0, this.found);
  }

  private tell({ source, registration }: Ear, site: Site, stirred: boolean, news: () => void): void {
    if ((stirred && !source.laws.hasChains) || !inScope(source, site)) return;
    registration.news.push(news);
    this.wake(registration.watcher);
  }

  /** Has cells matched again whose nodes have not changed. Those whose nodes have are evicted by now. */
  private sweep(): void {
    if (this.sweeps.length === 0) return;
    const reordered = new Set<Place>();
    for (const [from, picks] of this.sweeps.splice(0)) {
      from.walk((place) => {
        this.tick();
        if (picks === always && reordered.size === reordered.add(place).size) return false;
        for (const cell of place.cells ?? []) if (picks(cell)) cell.retry();
        return true;
      });
    }
  }

  private finish(watcher: Watcher, version: number): void {
    const registration = this.registrations.get(watcher);
    if (!registration) return;
    const { news, outlet } = registration;
    registration.news = [];
    try {
      for (const tell of news) tell();
      const value = watcher.finish(version);
      if (value !== undefined) outlet.next(value);
    } catch (error) {
      this.fail(watcher, error);
    }
  }

  /** The commit is made. So if following it fills the heap, the watchers that it has reached end, and it goes on. */
  private tick(): void {
    try {
      this.meter.tick(1);
    } catch (error) {
      for (const watcher of this.awake) this.fail(watcher, error);
      this.awake.clear();
    }
  }

  private fail(watcher: Watcher, error: unknown): void {
    const registration = this.registrations.get(watcher);
    this.remove(watcher);
    registration?.outlet.error(error);
  }
}

const always = (): boolean => true;
const isContextual = (cell: Cell): boolean => cell.contextual;
const keepsWays = (cell: Cell): boolean => cell.entries[0]?.match.ways !== undefined;
