// The table holds equal terms once, so the few lists that hold "bug" may stand in thousands of records. The counts of
// an access path do not show that, since they go up one level. A sample of the whole climb does.
import type { Term } from "../../dag/term";
import type { RouteStep } from "../../query/match/index-key";
import type { Table } from "../../table/table";
import { type Access, type AccessPath, byKey, cheaper, fitsStep } from "./access-path";
import { hasParts, isConstant, isSmallestConstant, partsBeside, requiredConstants } from "./required-constants";

/** On each level, a sample ends when this many entries have passed, or when it has looked at that many. */
const ENOUGH = 12;
const MOST = 256;

export interface SampledAccess extends Access {
  /** About what share of its `rows` also have the constants in the top node's other children. */
  readonly selectivity?: number;
}

/**
 * `access`, or the way from another constant of its pattern if that proves cheaper, with figures from a sample.
 * `population` is about how many nodes are of the kind of the pattern's top.
 */
export function sampled(access: Access, population: number, table: Table): SampledAccess {
  if (access.paths.length !== 1) return access;
  const [{ indexKey, indexKeys }] = access.paths;
  if (!isConstant(indexKey)) return access;
  const others = indexKeys.filter((other) => other !== indexKey && isSmallestConstant(other));
  if ([indexKey, ...others].every(({ route }) => route.length < 2)) return access;
  // For each child of the top, the rarest constant in it.
  const rarest = new Map<RouteStep, Access>([[indexKey.route[0], access]]);
  for (const other of others)
    rarest.set(other.route[0], cheaper(rarest.get(other.route[0]), byKey(other, indexKeys, table)));
  const climbs = Array.from(rarest.values(), ({ paths }) => climbSample(paths[0], table));
  const best = climbs.reduce(cheaper);
  // The children are taken to be independent.
  const shares = climbs.map((climb) => (climb === best ? 1 : Math.min(1, climb.rows / Math.max(population, 1))));
  return { ...best, selectivity: shares.reduce((product, share) => product * share) };
}

/** An entry, and the number of entries that it stands for. */
type Weighted = [term: Term, weight: number];

/** An access path with the figures that a sample of its climb suggests. */
export function climbSample(path: AccessPath, table: Table): Access {
  const { route } = path.indexKey;
  const parts = requiredConstants(path.indexKeys);
  let sample = path.seeds.flatMap((ids) =>
    ids.slice(0, ENOUGH).map((id): Weighted => [table.term(id), Math.max(1, ids.length / ENOUGH)]),
  );
  let cost = path.seeds.reduce((sum, ids) => sum + ids.length, 0);
  for (let depth = route.length - 1; depth >= 0; depth--) {
    const beside = depth > 0 ? partsBeside(parts, route, depth) : [];
    const [enough, most] = [ENOUGH, MOST].map((limit) => Math.ceil(limit / sample.length));
    sample = sample.flatMap(([term, weight]) => {
      const passed: Term[] = [];
      let seen = 0;
      for (const id of table.edges.someParents(term.id, most)) {
        const parent = table.term(id);
        seen++;
        if (fitsStep(parent, route[depth], term) && hasParts(parent, beside, depth) && passed.push(parent) === enough)
          break;
      }
      const all = weight * table.edges.degree(term.id);
      cost += all;
      return passed.map((parent): Weighted => [parent, all / seen]);
    });
  }
  return { paths: [path], cost, rows: Math.ceil(sample.reduce((sum, [, weight]) => sum + weight, 0)) };
}
