import type { Root, Write } from "../../table/root";
import { byRank } from "../../table/roots";

/**
 * What one run of a pending function has read and written. As long as no root that it read changes, another run would
 * write the same, so the function need not run again.
 */
export class Effect {
  writes: readonly Write[] = [];
  /** The roots under keys that the run has added, in the order of their ranks. */
  appended: readonly Root[] = [];
  /** The keys that the run has read or written. Undefined once it has read all the roots, as a query does. */
  private reads: Set<string> | undefined = new Set();

  /** A `key` of undefined means that the run has read all the roots. */
  noteRead(key: string | undefined): void {
    if (key === undefined) this.reads = undefined;
    else this.reads?.add(key);
  }

  /** `firstRank` is what the first new key would have got. */
  noteWrites(writes: readonly Write[], firstRank: number): void {
    this.writes = writes;
    this.appended = writes.flatMap(({ after }) => (after && after.rank >= firstRank ? [after] : [])).sort(byRank);
  }

  dependsOn(keys: ReadonlySet<string>): boolean {
    const { reads } = this;
    if (!reads) return keys.size > 0;
    const [fewer, more] = reads.size < keys.size ? [reads, keys] : [keys, reads];
    for (const key of fewer) if (more.has(key)) return true;
    return false;
  }

  /**
   * Gives the appended roots the ranks that an earlier run gave them, so that live queries do not see them move. It
   * gives false, and changes nothing, unless the earlier run appended all of these keys in this order.
   */
  takeRanksOf(earlier: Effect): boolean {
    const ranks = new Map(earlier.appended.map(({ key, rank }) => [key, rank]));
    const appended = this.appended.map(({ key, term }) => ({ key, term, rank: ranks.get(key) ?? -1 }));
    if (appended.some(({ rank }, i) => rank <= (appended[i - 1]?.rank ?? -1))) return false;
    const byKey = new Map(appended.map((root) => [root.key, root]));
    this.writes = this.writes.map((write) => ({ ...write, after: byKey.get(write.key) ?? write.after }));
    this.appended = appended;
    return true;
  }
}
