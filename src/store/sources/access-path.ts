import type { Label } from "../../dag/label";
import { indexOfStep, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { type IndexKey, indexKeysByAlternative, indexKeysOf, type Rung } from "../../query/match/index-key";
import type { Meter } from "../../query/meter";
import { hasHead } from "../../query/match/pattern";
import type { Source } from "../../query/match/source";
import { type Outline, outlineAt } from "../table/fingerprint";
import type { Table } from "../table/table";

/** The index key that a search starts from, and the ids of the entries that could be it. */
export interface AccessPath {
  readonly indexKey: IndexKey;
  /** All those of its pattern. */
  readonly indexKeys: readonly IndexKey[];
  readonly seeds: readonly (readonly number[])[];
  /** About how many entries the search will fetch. */
  readonly cost: number;
  /** The access paths of the pattern's other alternatives, if it is cheaper to look for each. `cost` is for all. */
  readonly others?: readonly AccessPath[];
}

/** Fetching an entry costs as much as looking at this many fingerprints. */
const FINGERPRINTS_A_FETCH = 16;

/** The index key of `source` that is cheapest to start from, if it has any. */
export function accessPathOf(source: Source, table: Table): AccessPath | undefined {
  const each = indexKeysByAlternative(source).map((indexKeys) => cheapest(indexKeys, table));
  if (each.length === 1) return each[0];
  const common = cheapest(indexKeysOf(source), table);
  if (!each.every((access) => access !== undefined)) return common;
  const cost = each.reduce((sum, access) => sum + access.cost, 0);
  return common && common.cost <= cost ? common : { ...each[0], cost, others: each.slice(1) };
}

function cheapest(indexKeys: readonly IndexKey[], table: Table): AccessPath | undefined {
  let best: AccessPath | undefined;
  for (const indexKey of indexKeys) {
    const { label, term, route } = indexKey;
    const pinned = table.withHead(label, true);
    const trees = term ? table.treesEqualTo(term) : table.withHead(label, false);
    const count = trees.length + pinned.length;
    const parents = term && route.length > 0 ? trees.reduce((sum, id) => sum + table.edges.degree(id), 0) : 0;
    // Where the fingerprint tells more than the head, few entries are left to fetch.
    const telling = count > FINGERPRINTS_A_FETCH && outlineAt(route, route.length, indexKeys).mask >>> 8 !== 0;
    const fetched = telling ? FINGERPRINTS_A_FETCH + count / FINGERPRINTS_A_FETCH : count;
    const cost = fetched * (1 + route.length) + parents;
    if (!best || cost < best.cost) best = { indexKey, indexKeys, seeds: [trees, pinned], cost };
  }
  return best;
}

/** Climbs from an access path to the entries where its pattern could match. They may repeat. */
export function candidatesOf(
  { indexKey: { route }, indexKeys, seeds, others }: AccessPath,
  table: Table,
  meter: Meter,
): Term[] {
  let terms: Term[] = [];
  for (const ids of seeds) {
    meter.tick(Math.ceil(ids.length / FINGERPRINTS_A_FETCH));
    table.fetch(ids, outlineAt(route, route.length, indexKeys), terms);
  }
  for (let depth = route.length - 1; depth >= 0 && terms.length > 0; depth--) {
    const { through } = route[depth];
    if (through) terms = climbThrough(terms, through, table, meter);
    else terms = climb(terms, route[depth], outlineAt(route, depth, indexKeys), table, meter);
  }
  return others ? terms.concat(...others.map((other) => candidatesOf(other, table, meter))) : terms;
}

function climb(terms: Term[], { shape, step, chain }: Rung, outline: Outline, table: Table, meter: Meter): Term[] {
  const { kind } = shape.label;
  const headHash = hasHead(shape) ? shape.label.headHash : undefined;
  const parents: Term[] = [];
  const seen = step === undefined ? new Set<Term>() : undefined;
  const ids: number[] = [];
  // In a chain each parent that is found is climbed from in its turn.
  for (const list of chain ? [terms, parents] : [terms]) {
    for (let i = 0, done = ids.length; i < list.length; i++) {
      const term = list[i];
      table.parents(term, outline, ids);
      for (; done < ids.length; done++) {
        const parent = table.term(ids[done]);
        if (headHash === undefined ? parent.label.kind !== kind : parent.label.headHash !== headHash) continue;
        if (seen ? seen.size < seen.add(parent).size : isChild(term, parent, step!)) parents.push(parent);
      }
    }
  }
  meter.tick(terms.length + ids.length);
  return parents;
}

/** `terms`, and all that lies above them by way of calls with these heads. */
function climbThrough(terms: readonly Term[], heads: readonly Label[], table: Table, meter: Meter): Term[] {
  const reached = new Set(terms);
  const ids: number[] = [];
  for (const term of reached) {
    table.parents(term, { mask: 0, bits: 0, twins: 0 }, ids);
    meter.tick(1 + ids.length);
    for (const id of ids.splice(0)) {
      const parent = table.term(id);
      if (heads.some((head) => head.equals(parent.label))) reached.add(parent);
    }
  }
  return [...reached];
}

function isChild(term: Term, parent: Term, step: Step): boolean {
  const index = indexOfStep(parent, step);
  return index >= 0 && parent.child(index) === term;
}
