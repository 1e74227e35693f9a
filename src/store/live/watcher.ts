import type { Meter } from "../../query/meter";
import type { Plan } from "../../query/plan/plan";
import type { Site } from "../../query/match/site";
import type { Source } from "../../query/match/source";
import type { Collection } from "../sources/candidates";
import type { Place, Tops } from "./place";

/** A live query, as the store's watchers see it. */
export interface Watcher<T = unknown> {
  readonly listeners: readonly Listener[];
  /** Finds the present rows, and gives the first value. */
  start(collection: Collection, version: number): T;
  /** Takes in what its listeners have heard of a commit, and gives a value if there is news. */
  finish(version: number): T | undefined;
  /** Lets go of the places that it has. */
  dispose(): void;
}

/** What a live query needs of the store. */
export interface Grounds {
  readonly tops: Tops;
  readonly meter: Meter;
  readonly budget: number;
  /** Asks for `finish` to be called in this commit. */
  wake(watcher: Watcher): void;
  /** Prunes the place once all have followed this commit; until then its identity tells an old row from a new one. */
  vacate(place: Place): void;
}

/** Wants to hear of the nodes where a source could match. It is called once all the places are up to date. */
export interface Listener {
  readonly source: Source;
  /** A node that has come to a place, where `old` was. */
  arrived?(place: Place, old: Site | undefined): void;
  /** A node that has left; `place` is given if another stands there now. */
  departed?(old: Site, place: Place | undefined): void;
}

/** A listener that tells `count` of each node that a commit gives (1) or takes (-1). It keeps no places. */
export function counting(source: Source, count: (site: Site, sign: number) => void): Listener {
  const hear = (site: Site, sign: number): void => {
    if (!source.laws.isLink(site)) count(site, sign);
  };
  return { source, arrived: (place) => hear(place, 1), departed: (old) => hear(old, -1) };
}

/** Whether a query's rows at a node follow from the term alone. */
export function goesByTerms({ sources, exists }: Plan): boolean {
  return sources.length === 1 && !sources[0].placed && exists.length === 0;
}

/** The net goes by hashes, so this is still to be asked. */
export function inScope({ atRoot, takesKey }: Source, site: Site): boolean {
  return (!atRoot || site.depth === 0) && (takesKey?.(site.key) ?? true);
}
