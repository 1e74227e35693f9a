import type { Term } from "../dag/term";
import type { Root } from "./root";
import { byRank, type Roots } from "./roots";
import type { Table } from "./table";

/**
 * The roots that a query runs over: the store's current ones, except that `older` may give some keys the roots that
 * they had before a transaction.
 */
export class Snapshot {
  private olderByTerm: Map<Term, Root[]> | undefined;

  /** The terms of `older` must still be in the table. */
  constructor(
    readonly table: Table,
    private readonly roots: Roots,
    readonly older?: ReadonlyMap<string, Root | undefined>,
  ) {}

  /** About how many roots there are. */
  get size(): number {
    return this.roots.size;
  }

  /** A cache that is emptied when one of the current roots changes. */
  get cache(): WeakMap<object, object> {
    return (this.roots.cache ??= new WeakMap());
  }

  get(key: string): Root | undefined {
    return this.older?.has(key) ? this.older.get(key) : this.roots.get(key);
  }

  ordered(): Iterable<Root> {
    const { older, roots } = this;
    if (!older) return roots.ordered();
    const all = [...[...roots.ordered()].filter(({ key }) => !older.has(key)), ...older.values()];
    return all.filter((root) => root !== undefined).sort(byRank);
  }

  /** The roots whose terms have the first `count` of these ids, in order. */
  withTerms(ids: ArrayLike<number>, count = ids.length): Root[] {
    const { older } = this;
    const { holds } = this.table;
    let found: Root[] = [];
    for (let i = 0; i < count; i++) holds.collectRoots(ids[i], found);
    if (older) {
      const byTerm = (this.olderByTerm ??= groupByTerm(older.values()));
      found = found.filter(({ key }) => !older.has(key));
      for (let i = 0; i < count; i++) {
        if (holds.has(ids[i])) for (const root of byTerm.get(this.table.term(ids[i])) ?? []) found.push(root);
      }
    }
    return found.length > 1 ? found.sort(byRank) : found;
  }
}

function groupByTerm(roots: Iterable<Root | undefined>): Map<Term, Root[]> {
  const byTerm = new Map<Term, Root[]>();
  for (const root of roots) if (root && !byTerm.get(root.term)?.push(root)) byTerm.set(root.term, [root]);
  return byTerm;
}
