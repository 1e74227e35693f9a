import { LivedagError } from "../../dag/error";
import type { Meter } from "../../query/meter";
import type { Cursor } from "../../table/cursor";
import { compareRoots } from "../../table/difference";
import type { IndexEntry, NodeIndex } from "../../table/node-index";
import type { Root } from "../../table/root";
import type { Roots } from "../../table/roots";
import type { Snapshot } from "../../table/snapshot";
import { INDEX_GRACE, MAX_IDLE_INDEXES } from "../costs";
import { accessOf } from "./access-path";
import { Candidates } from "./candidates";
import { Scan } from "./scan";

/** A store's indexes. Each is built when a query first needs it, and dropped when it has not been read for long. */
export class Indexes {
  /** By name, in the order in which they were last read. A name also tells the kind of its index. */
  private readonly byName = new Map<string, NodeIndex>();
  /** For each index that was given up as too large: the limit that it passed, and the size of the table at the time. */
  private readonly refused = new Map<string, { readonly most: number; readonly size: number }>();
  private readonly wasted = new Map<string, number>();
  /** The roots that have changed since the indexes were last brought up to date, as they were then. */
  private behind = new Map<string, Root | undefined>();

  constructor(
    private readonly roots: Roots,
    readonly meter: Meter,
  ) {}

  /** Whether the indexes have all the writes so far. */
  get isCurrent(): boolean {
    return this.behind.size === 0;
  }

  /** The index called `name` as it is, for an estimate. It may lack the latest writes. */
  peek<I extends NodeIndex>(name: string): I | undefined {
    return this.byName.get(name) as I | undefined;
  }

  /** Whether `get` would try to build an index that is missing. */
  wouldBuild(name: string, most: number, { table }: Snapshot): boolean {
    const refusal = this.refused.get(name);
    return !refusal || most > 2 * refusal.most || table.size <= refusal.size / 2;
  }

  /** Notes work that an index would have saved, and gives the sum since the index was last built. */
  waste(name: string, work: number): number {
    if (this.wasted.size > 4 * MAX_IDLE_INDEXES) this.wasted.clear();
    this.wasted.set(name, work + (this.wasted.get(name) ?? 0));
    return this.wasted.get(name)!;
  }

  /** The index called `name`, for which an `empty` one is filled if need be; or undefined if it would have more than `most` entries. */
  get<I extends NodeIndex>(name: string, empty: () => I, most: number, snapshot: Snapshot): I | undefined {
    this.catchUp();
    let index = this.peek<I>(name);
    if (index) this.byName.delete(name);
    else {
      if (!this.wouldBuild(name, most, snapshot)) return undefined;
      const { size } = snapshot.table;
      this.wasted.delete(name);
      index = build(empty(), most, snapshot, this.meter);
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

  /** Brings the indexes up to date with the roots. It is done after each commit, and before an index is read. */
  catchUp(): void {
    if (this.behind.size === 0) return;
    const { behind, byName, meter } = this;
    const { muted } = meter;
    this.behind = new Map();
    meter.muted = true;
    try {
      for (const [key, before] of behind) {
        if (byName.size === 0) break;
        this.follow(before, this.roots.get(key));
      }
    } catch (error) {
      // An index is only a help, and the commit has been made.
      byName.clear();
      if (!(error instanceof LivedagError)) throw error;
    } finally {
      meter.muted = muted;
    }
    if (byName.size === 0) this.roots.onChange = undefined;
  }

  private follow(before: Root | undefined, after: Root | undefined): void {
    const { byName, meter } = this;
    const changes = new Map<NodeIndex, [gone: IndexEntry[], come: IndexEntry[]]>();
    const note = (index: NodeIndex, cursor: Cursor | undefined, side: 0 | 1): void => {
      const { atRoot, part } = index.nodes;
      const entry = cursor && (!atRoot || cursor.depth === 0) && part.fits(cursor.term) && index.entryFor(cursor);
      if (!entry) return;
      if (!changes.has(index)) changes.set(index, [[], []]);
      changes.get(index)![side].push(entry);
    };
    let nodes = 0;
    const differs = (old: Cursor | undefined, now: Cursor | undefined, sameTerm: boolean): void => {
      nodes++;
      if (sameTerm) return;
      for (const index of byName.values()) {
        note(index, old, 0);
        note(index, now, 1);
      }
    };
    compareRoots(before, after, { differs });
    meter.tick(nodes);
    for (const [index, [gone, come]] of changes) {
      index.update(gone, come, meter);
      meter.tick(come.length);
    }
    for (const [name, index] of byName) {
      if ((index.upkeep += nodes) > INDEX_GRACE + 4 * index.size && index.users === 0) byName.delete(name);
    }
  }
}

function build<I extends NodeIndex>(index: I, most: number, snapshot: Snapshot, meter: Meter): I | undefined {
  const { nodes } = index;
  const entries: IndexEntry[] = [];
  const access = accessOf(nodes, [], snapshot.table);
  const candidates = new Candidates(access ? { access } : { roots: snapshot.ordered() }, nodes, snapshot, meter);
  try {
    const scan = new Scan(nodes, candidates, meter, (cursor) => {
      const entry = index.entryFor(cursor);
      return !entry ? "never" : entries.push(entry) > most ? "stop" : "on";
    });
    if (scan.roots()) return undefined;
    meter.tick(entries.length);
    index.load(entries, meter);
    return index;
  } catch (error) {
    if (error instanceof LivedagError && error.code === "memory-limit") return undefined;
    throw error;
  } finally {
    candidates.release();
  }
}
