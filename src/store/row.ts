import type { Path } from "../dag/path";
import type { Term } from "../dag/term";
import { define } from "../dag/to-js";
import type { Plan } from "../query/plan/plan";
import type { Site } from "../query/match/site";
import type { Member } from "./join";
import { freezeRow } from "./row-values";

/** A node of the store: its root's key, the path to it, and the term there. */
interface RowSite {
  readonly key: string;
  /** Child indexes, and field names in records. A shared node has its first path in pre-order. */
  readonly path: Path;
  readonly term: Term;
}

/**
 * One match of a query. Rows are frozen values.
 *
 * @example
 * const [{ key, path, bindings }] = store.find("?base ^ 2");
 * String(bindings.base); // "v"
 */
export interface Row<Slot extends string = string> extends RowSite {
  /** Each slot's value, by its name without `?`. */
  readonly bindings: Readonly<Record<Slot, Term>>;
  /** `bindings` as plain JavaScript. Every row from a store has it, as the type `RowOf` says. */
  readonly values?: Readonly<Partial<Record<Slot, unknown>>>;
  /** In a join, the node of each source. */
  readonly sites?: readonly RowSite[];
}

/** A match with its place. `term` is what stood there when it matched. */
export interface Found extends Member {
  readonly site: Site;
  readonly term: Term;
}

/** Longer paths are made when they are read, or the rows along a chain would take the square of its length. */
export const EAGER_DEPTH = 48;

/** A slot's value, as the first source that has the slot has bound it. */
export function boundValue(members: readonly Member[], slot: number): Term {
  let source = 0;
  while (source < members.length - 1 && members[source].match.values[slot] === undefined) source++;
  return members[source].match.values[slot]!;
}

export function bindingsOf(slots: Iterable<readonly [string, number]>, members: readonly Member[]): Row["bindings"] {
  const bindings: Record<string, Term> = {};
  for (const [name, slot] of slots) {
    const value = boundValue(members, slot);
    if (value) define(bindings, name, value);
  }
  return Object.freeze(bindings);
}

export function withLazyPath(key: string, site: Site, term: Term): RowSite {
  let path: Path | undefined;
  return {
    key,
    get path(): Path {
      return (path ??= Object.freeze(site.path()));
    },
    term,
  };
}

function rowSite({ site, term }: Found): RowSite {
  return site.depth > EAGER_DEPTH
    ? withLazyPath(site.key, site, term)
    : { key: site.key, path: Object.freeze(site.path()), term };
}

/** The row for one match of each source. */
export function rowOf({ slots }: Plan, members: readonly Found[]): Row {
  const [first] = members;
  if (members.length > 1) {
    const sites = Object.freeze(members.map((member) => Object.freeze(rowSite(member))));
    return freezeRow(Object.assign(rowSite(first), { bindings: bindingsOf(slots, members), sites }));
  }
  const { site, term } = first;
  const bindings = bindingsOf(slots, members);
  if (site.depth > EAGER_DEPTH) return freezeRow(Object.assign(rowSite(first), { bindings }));
  return freezeRow({ key: site.key, path: Object.freeze(site.path()), term, bindings });
}
