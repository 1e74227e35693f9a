import { type Label, LIST } from "../../dag/label";
import { indexOfStep } from "../../dag/path";
import { Term } from "../../dag/term";
import { asNumber, byValue } from "../../dag/value/value";
import {
  alternativesOf,
  type Indexing,
  indexingOf,
  type IndexKey,
  type RouteStep,
  toElements,
} from "../../query/match/index-key";
import { hasHead } from "../../query/match/pattern";
import type { Source } from "../../query/match/source";
import type { Meter } from "../../query/meter";
import { filterAt, type FingerprintFilter } from "../../table/fingerprint";
import type { Table } from "../../table/table";
import { CHEAP_ACCESS, COMMON_VALUE, EDGES_A_CANDIDATE, FINGERPRINTS_A_FETCH } from "../costs";
import type { Bound } from "../operator";
import { hasParts, partsBeside, requiredConstants } from "./required-constants";

/** An index key that a search starts from, and the ids of the entries that could be it. */
export interface AccessPath {
  readonly indexKey: IndexKey;
  /** All the index keys of its pattern. */
  readonly indexKeys: readonly IndexKey[];
  readonly seeds: readonly (readonly number[])[];
}

/** Access paths that together lead to every match of a source: one for each alternative, or each value of an `in`. */
export interface Access {
  readonly paths: readonly AccessPath[];
  /** About how many entries the search will fetch, and at how many of them the pattern will be tried. */
  readonly cost: number;
  readonly rows: number;
}

/** The cheapest way to a source's matches through the table, by its constants or by what `bounds` say of its slots. */
export function accessOf(source: Source, bounds: readonly Bound[], table: Table): Access | undefined {
  const alternatives = alternativesOf(source);
  if (alternatives.length === 1) return cheapest(source, alternatives[0], bounds, table);
  const each = alternatives.map((indexing) => cheapest(source, indexing, bounds, table));
  const common = cheapest(source, indexingOf(source), bounds, table);
  return each.every((access) => access !== undefined) ? cheaper(common, together(each)) : common;
}

export function cheaper(a: Access | undefined, b: Access): Access {
  return a && a.cost <= b.cost ? a : b;
}

function together(accesses: readonly Access[]): Access {
  const sum = (field: "cost" | "rows"): number => accesses.reduce((total, access) => total + access[field], 0);
  return { paths: accesses.flatMap(({ paths }) => paths), cost: sum("cost"), rows: sum("rows") };
}

function cheapest(
  { laws }: Source,
  { keys, routes }: Indexing,
  bounds: readonly Bound[],
  table: Table,
): Access | undefined {
  const to = (route: readonly RouteStep[], value: Term, isByValue: boolean): Access => {
    const isNumber = isByValue && asNumber(value) !== undefined;
    const sought = isNumber ? byValue(value) : value;
    // Under laws, a compound value also stands for terms that are not equal to it.
    const indexKey = {
      route,
      label: sought.label,
      term: laws.any && sought.first && !isNumber ? undefined : sought,
      spelledOut: false,
    };
    if (!isNumber) return byKey(indexKey, keys, table);
    const quotients = table.quotientsLike(sought);
    return sought.first
      ? estimated({ indexKey, indexKeys: keys, seeds: [quotients] }, table)
      : byKey(indexKey, keys, table, quotients);
  };
  let best: Access | undefined;
  for (const { column, operator, value, equality } of bounds) {
    const route = operator === "==" ? routes.get(column) : undefined;
    if (!route || !(value instanceof Term) || (equality?.kind === "laws" && value.first && !laws.any)) continue;
    best = cheaper(best, to(route, value, equality?.kind === "value"));
  }
  if (best && best.cost <= CHEAP_ACCESS) return best;
  for (const indexKey of keys) best = cheaper(best, byKey(indexKey, keys, table));
  for (const { column, operator, value } of bounds) {
    const route = operator === "in" || operator === "has" ? routes.get(column) : undefined;
    if (route && operator === "has") {
      best = cheaper(best, to(toElements(route), value as Term, true));
      continue;
    }
    const list = value as Term;
    if (!route || list.label.kind !== LIST || (best && best.cost <= list.arity)) continue;
    best = cheaper(best, together(list.childArray().map((element) => to(route, element, true))));
  }
  return best;
}

export function byKey(
  indexKey: IndexKey,
  indexKeys: readonly IndexKey[],
  table: Table,
  more?: readonly number[],
): Access {
  const { label, term } = indexKey;
  const seeds = [term ? table.treesEqualTo(term) : table.withHead(label, false), table.withHead(label, true)];
  if (more?.length) seeds.push(more);
  return estimated({ indexKey, indexKeys, seeds }, table);
}

function estimated(path: AccessPath, table: Table): Access {
  const { term, route } = path.indexKey;
  let count = 0;
  let parents = 0;
  for (const ids of path.seeds) {
    count += ids.length;
    if (term && route.length > 0) parents += ids.length > FINGERPRINTS_A_FETCH ? ids.length : edgesTo(ids, table);
  }
  const telling = count > FINGERPRINTS_A_FETCH && isTelling(filtersOf(path)[route.length]);
  const fetched = telling ? FINGERPRINTS_A_FETCH + count / FINGERPRINTS_A_FETCH : count;
  return { paths: [path], cost: fetched * (1 + route.length) + parents, rows: parents || count };
}

function edgesTo(ids: readonly number[], { edges }: Table): number {
  return ids.reduce((sum, id) => sum + edges.degree(id), 0);
}

/** Whether a filter asks for more than a head, so that few entries pass it. */
const isTelling = ({ mask }: FingerprintFilter): boolean => mask >>> 8 !== 0;

/** By route. A join climbs the same one for each of its rows. */
const filters = new WeakMap<readonly RouteStep[], FingerprintFilter[]>();

/** The filter of each node on a path's route, from the top. */
function filtersOf({ indexKey: { route }, indexKeys }: AccessPath): readonly FingerprintFilter[] {
  let known = filters.get(route);
  if (known) return known;
  filters.set(route, (known = []));
  for (let depth = 0; depth <= route.length; depth++) known.push(filterAt(route, depth, indexKeys));
  return known;
}

/** Climbs from the access paths to the ids of the entries where their pattern could match. They may repeat. */
export function candidatesOf({ paths }: Access, table: Table, meter: Meter): number[] {
  return paths.length === 1
    ? climbFrom(paths[0], table, meter)
    : paths.flatMap((path) => climbFrom(path, table, meter));
}

function climbFrom(path: AccessPath, table: Table, meter: Meter): number[] {
  const { route } = path.indexKey;
  const filter = filtersOf(path);
  const parts = requiredConstants(path.indexKeys);
  let ids = passing(path.seeds, filter[route.length], table, meter);
  for (let depth = route.length - 1; depth >= 0 && ids.length > 0; depth--) {
    const { through } = route[depth];
    ids = through
      ? climbThrough(ids, through, table, meter)
      : (byHead(ids, route[depth], filter[depth], table, meter) ??
        climb(ids, route[depth], filter[depth], depth === 0, table, meter));
    const beside = parts.length > 0 ? partsBeside(parts, route, depth) : parts;
    if (beside.length > 0) ids = ids.filter((id) => hasParts(table.term(id), beside, depth));
  }
  return ids;
}

/** Those ids of some lists whose fingerprints pass a filter. */
function passing(lists: AccessPath["seeds"], filter: FingerprintFilter, table: Table, meter: Meter): number[] {
  const found: number[] = [];
  for (const ids of lists) {
    meter.tick(Math.ceil(ids.length / FINGERPRINTS_A_FETCH));
    table.pick(ids, filter, found);
  }
  return found;
}

/**
 * The parents for one step and some others, picked from all the entries with the step's head; or undefined if a climb is
 * cheaper. For `?a^2 - ?b^2`, the squares have far more parents of other kinds than parents with the head `-`.
 */
function byHead(
  children: readonly number[],
  { shape, chain }: RouteStep,
  filter: FingerprintFilter,
  table: Table,
  meter: Meter,
): number[] | undefined {
  const edges = edgesTo(children, table);
  if (edges < COMMON_VALUE || chain || !hasHead(shape) || !isTelling(filter)) return undefined;
  const lists = [table.withHead(shape.label, false), table.withHead(shape.label, true)];
  if (lists[0].length + lists[1].length > edges * FINGERPRINTS_A_FETCH) return undefined;
  const found = passing(lists, filter, table, meter);
  return EDGES_A_CANDIDATE * found.length < edges ? found : undefined;
}

/** The parents for one step. If it `isLast`, some may not fit, since the pattern is tried at each of them anyway. */
function climb(
  children: readonly number[],
  routeStep: RouteStep,
  filter: FingerprintFilter,
  isLast: boolean,
  table: Table,
  meter: Meter,
): number[] {
  const { step, chain } = routeStep;
  const parents: number[] = [];
  const seen = step === undefined ? new Set<number>() : undefined;
  const ids: number[] = [];
  // In a chain each parent that is found is climbed from in its turn.
  for (const list of chain ? [children, parents] : [children]) {
    for (let i = 0, done = ids.length; i < list.length; i++) {
      table.parents(list[i], filter, ids);
      for (const child = table.term(list[i]); done < ids.length; done++) {
        const id = ids[done];
        // If many have fitted and none has not, it does not pay to fetch the others.
        const fits =
          (isLast && !chain && done >= COMMON_VALUE && done === parents.length) ||
          fitsStep(table.term(id), routeStep, child);
        if (fits && (!seen || seen.size < seen.add(id).size)) parents.push(id);
      }
    }
  }
  meter.tick(children.length + ids.length);
  return parents;
}

/** `children`, and all that lies above them by way of calls with these heads. */
function climbThrough(children: readonly number[], heads: readonly Label[], table: Table, meter: Meter): number[] {
  const reached = new Set(children);
  const ids: number[] = [];
  for (const child of reached) {
    table.parents(child, { mask: 0, bits: 0, twins: 0 }, ids);
    meter.tick(1 + ids.length);
    for (const id of ids.splice(0)) if (heads.some((head) => head.equals(table.term(id).label))) reached.add(id);
  }
  return [...reached];
}

/** Whether one step of a route could lead from `parent` down to `child`: the head fits, and so does the position. */
export function fitsStep(parent: Term, { shape, step }: RouteStep, child: Term): boolean {
  const { kind, headHash } = shape.label;
  if (hasHead(shape) ? parent.label.headHash !== headHash : parent.label.kind !== kind) return false;
  if (step === undefined) return true;
  const index = indexOfStep(parent, step);
  return index >= 0 && parent.child(index) === child;
}
