import { type EdgeSpec, type Program, readsParameters } from "../../query/plan/logical";
import type { Adjacency } from "../facts/adjacency";
import { Dictionary } from "../facts/dictionary";
import type { Runtime } from "../flow";

/** What the linear rules of a program have read, with the dictionary of their ids. */
interface Edges {
  readonly dictionary: Dictionary;
  readonly adjacencies: Map<EdgeSpec, Adjacency>;
}

/** Each query may add its arguments to a kept dictionary. It may have this many values besides those of the edges. */
const SPARE_VALUES = 4096;

/**
 * The edges that a run of `program` starts with. A query that runs once leaves them for the next one, until the store
 * changes, so that asking what is reachable from one vertex after another reads each edge only once. Facts are not kept.
 */
export function edgesFor(program: Program, runtime: Runtime): Edges {
  const cache = isCacheable(program) ? runtime.cache : undefined;
  const kept = cache?.get(program) as Edges | undefined;
  if (kept && kept.dictionary.terms.length <= SPARE_VALUES + valuesIn(kept)) return kept;
  const edges = { dictionary: new Dictionary(), adjacencies: new Map() };
  cache?.set(program, edges);
  return edges;
}

/** Whether all that a program reads is edges that depend on the store alone, and not on a `$name` or a user's function. */
function isCacheable({ rules }: Program): boolean {
  return rules.every(({ linear }) => {
    const plan = linear?.edges.plan;
    return plan?.op === "match" && !readsParameters(plan) && !plan.conditions.some(({ needs }) => needs.has("user"));
  });
}

function valuesIn({ adjacencies }: Edges): number {
  let values = 0;
  for (const { edges } of adjacencies.values()) values += edges.size * edges.arity;
  return values;
}
