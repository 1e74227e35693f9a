import { LivedagError } from "../../dag/error";
import type { Meter } from "../../query/meter";
import type { Cursor } from "../../table/cursor";
import { compareRoots } from "../../table/difference";
import { type IndexEntry, type IndexSpec, OrderedIndex } from "../../table/ordered-index";
import type { Root } from "../../table/root";
import type { Roots } from "../../table/roots";
import type { Snapshot } from "../../table/snapshot";
import { INDEX_GRACE, MAX_IDLE_INDEXES } from "../costs";
import { accessOf } from "./access-path";
import { Candidates } from "./candidates";
import { Scan } from "./scan";

/** A store's ordered indexes. Each is built when a query first needs it, and dropped when it has not been read for long. */
export class Indexes {
  /** By name, in the order in which they were last read. */
  private readonly byName = new Map<string, OrderedIndex>();
  /** For those that would have been too large: how large they could have been, and the size of the table at the time. */
  private readonly refused = new Map<string, { readonly most: number; readonly size: number }>();
  private readonly wasted = new Map<string, number>();
  /** The roots that have changed since the indexes were last brought up to date, as they were then. */
  private behind = new Map<string, Root | undefined>();

  constructor(
    private readonly roots: Roots,
    private readonly meter: Meter,
  ) {}

  /** Whether the indexes have all the writes so far. */
  get isCurrent(): boolean {
    return this.behind.size === 0;
  }

  /** The index called `name` as it is, for an estimate. Inside a transaction it may lack the latest writes. */
  peek(name: string): OrderedIndex | undefined {
    return this.byName.get(name);
  }

  /** Whether `get` would try to build an index that is missing. */
  wouldBuild(name: string, most: number, { table }: Snapshot): boolean {
    const refusal = this.refused.get(name);
    return !refusal || most > 2 * refusal.most || table.size <= refusal.size / 2;
  }

  /** Notes work that an index would have saved, and gives the sum since that was last built. */
  waste(name: string, work: number): number {
    if (this.wasted.size > 4 * MAX_IDLE_INDEXES) this.wasted.clear();
    this.wasted.set(name, work + (this.wasted.get(name) ?? 0));
    return this.wasted.get(name)!;
  }

  /** The index called `name`, which is built if need be; or undefined if it would have more than `most` entries. */
  get(name: string, spec: () => IndexSpec, most: number, snapshot: Snapshot): OrderedIndex | undefined {
    this.catchUp();
    let index = this.byName.get(name);
    if (index) this.byName.delete(name);
    else {
      if (!this.wouldBuild(name, most, snapshot)) return undefined;
      const { size } = snapshot.table;
      this.wasted.delete(name);
      index = build(spec(), most, snapshot, this.meter);
      if (this.refused.size > MAX_IDLE_INDEXES) this.refused.clear();
      if (!index) return void this.refused.set(name, { most, size });
      for (const [idle] of [...this.byName].filter(([, { users }]) => users === 0).slice(0, 1 - MAX_IDLE_INDEXES))
        this.byName.delete(idle);
    }
    index.upkeep = 0;
    this.byName.set(name, index);
    this.roots.onChange ??= (key, old) => void (this.behind.has(key) || this.behind.set(key, old));
    return index;
  }

  /** Brings the indexes up to date with the roots. It is done at each commit, and before a read in a transaction. */
  catchUp(): void {
    if (this.behind.size === 0) return;
    const { behind, byName } = this;
    this.behind = new Map();
    try {
      for (const [key, before] of behind) {
        if (byName.size === 0) break;
        this.follow(before, this.roots.get(key));
      }
    } catch (error) {
      // An index is only a help, and the commit has been made.
      byName.clear();
      if (!(error instanceof LivedagError)) throw error;
    }
    if (byName.size === 0) this.roots.onChange = undefined;
  }

  private follow(before: Root | undefined, after: Root | undefined): void {
    const { byName, meter } = this;
    const added: [OrderedIndex, IndexEntry][] = [];
    const entryIn = (index: OrderedIndex, cursor: Cursor | undefined): IndexEntry | undefined => {
      const { atRoot, part } = index.spec.nodes;
      return cursor && (!atRoot || cursor.depth === 0) && part.fits(cursor.term) ? index.entryFor(cursor) : undefined;
    };
    let nodes = 0;
    const differs = (old: Cursor | undefined, now: Cursor | undefined, sameTerm: boolean): void => {
      nodes++;
      if (sameTerm) return;
      for (const index of byName.values()) {
        const gone = entryIn(index, old);
        const come = entryIn(index, now);
        if (gone) index.delete(gone);
        if (come) added.push([index, come]);
      }
    };
    compareRoots(before, after, { differs });
    // A path in the new root can be compared only with those that have stayed.
    for (const [index, entry] of added) index.entries.add(entry);
    meter.tick(nodes + added.length);
    for (const [name, index] of byName) {
      if ((index.upkeep += nodes) > INDEX_GRACE + 4 * index.entries.size && index.users === 0) byName.delete(name);
    }
  }
}

function build(spec: IndexSpec, most: number, snapshot: Snapshot, meter: Meter): OrderedIndex | undefined {
  const index = new OrderedIndex(spec);
  const entries: IndexEntry[] = [];
  const access = accessOf(spec.nodes, [], snapshot.table);
  const candidates = new Candidates(access ? { access } : { roots: snapshot.ordered() }, spec.nodes, snapshot, meter);
  try {
    const scan = new Scan(spec.nodes, candidates, meter, (cursor) => {
      const entry = index.entryFor(cursor);
      return !entry ? "never" : entries.push(entry) > most ? "stop" : "on";
    });
    if (scan.roots()) return undefined;
    meter.tick(entries.length);
  } catch (error) {
    if (error instanceof LivedagError && error.code === "memory-limit") return undefined;
    throw error;
  } finally {
    candidates.release();
  }
  index.load(entries);
  return index;
}
