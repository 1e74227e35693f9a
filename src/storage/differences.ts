import { identical } from "../dag/equality";
import { TOP } from "../dag/path";
import type { ForeignWrite } from "../store/commit/transactions";
import type { Root } from "../table/root";

/** The writes that turn the roots `held` into `stored`: one net commit, for a reader that the log has left behind. */
export function differences(held: Iterable<Root>, stored: readonly Root[]): ForeignWrite[] {
  const left = new Map(Array.from(held, (root) => [root.key, root]));
  const writes: ForeignWrite[] = [];
  for (const after of stored) {
    const before = left.get(after.key);
    if (before) left.delete(after.key);
    if (before?.rank === after.rank && identical(before.term, after.term)) continue;
    writes.push({ op: "put", key: after.key, path: TOP, after });
  }
  for (const key of left.keys()) writes.push({ op: "delete", key, path: TOP, after: undefined });
  return writes;
}
