import { assertAgree } from "./agreement";
import type { Comparison } from "./rows";

/** How long a query took, and something for each of its rows, in a form that both sides can give. */
export interface Answer<T = unknown> {
  readonly ms: number;
  readonly found: readonly T[];
}

/** A row of detail for each query, once both sides have found the same. */
export function queryRows(
  queries: readonly string[],
  ours: readonly Answer[],
  theirs: readonly Answer[] | undefined,
  { detail, peer }: { detail: string; peer: string },
): (Comparison & { rows: number })[] {
  return queries.map((query, i) => {
    assertAgree(query, ours[i].found, theirs?.[i].found);
    const rows = ours[i].found.length;
    return { detail, work: `\`${query}\``, rows, peer, ours: ours[i].ms, theirs: theirs?.[i].ms, unit: "ms" };
  });
}
