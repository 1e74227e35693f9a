import type { LogEntry } from "./log";

/** Waste of this size is never worth a compaction, and this much of the log always outlives one. */
const SLACK = 512 << 10;

/** A snapshot's version and size. */
export interface SnapshotSize {
  readonly version: number;
  readonly bytes: number;
}

/** How many bytes of the log outlive a compaction, for the readers that have yet to see them. */
export function keptBytes(snapshotBytes: number): number {
  return Math.max(SLACK, snapshotBytes / 4);
}

/** Counts the bytes in a snapshot and in the commits since, to tell when a compaction is due. */
export class Usage {
  private rows: { readonly version: number; readonly bytes: number; readonly stale: number }[] = [];
  private snapshot = -1;
  private bytes = 0;
  private stale = 0;
  /** After a compaction has failed, the waste at which to try again. */
  private postponedTo = 0;

  /** `rowBytes` is what a row of the log costs beside its block. */
  constructor(private readonly rowBytes: number) {}

  /**
   * Whether to compact, counting `next` if that commit is about to be made. Waiting until half is waste spreads the
   * cost of a compaction over as many bytes of commits as it writes.
   */
  isWasteful(next?: LogEntry): boolean {
    const bytes = this.bytes + (next?.block.length ?? 0);
    return this.stale + (next?.stale ?? 0) > Math.max(this.postponedTo, SLACK, bytes / 2);
  }

  /** After a compaction has failed, waits for half as much waste again. */
  postpone(next?: LogEntry): void {
    this.postponedTo = 1.5 * (this.stale + (next?.stale ?? 0));
  }

  count({ version, block, stale }: LogEntry): void {
    if (version <= this.snapshot) return;
    const bytes = block.length + this.rowBytes;
    this.rows.push({ version, bytes, stale });
    this.bytes += bytes;
    this.stale += stale;
  }

  /** Takes note of the database's snapshot, which may be a new one. */
  rebase(snapshot: SnapshotSize): void {
    if (snapshot.version <= this.snapshot) return;
    this.snapshot = snapshot.version;
    this.rows = this.rows.filter(({ version }) => version > snapshot.version);
    this.bytes = this.rows.reduce((sum, { bytes }) => sum + bytes, snapshot.bytes);
    this.stale = this.rows.reduce((sum, { stale }) => sum + stale, 0);
    this.postponedTo = 0;
  }

  /** The first commit that outlives a compaction to `snapshot`. */
  firstKept(snapshot: SnapshotSize): number {
    let [first, room] = [snapshot.version + 1, keptBytes(snapshot.bytes)];
    for (const { version, bytes } of this.rows.toReversed()) {
      if (version > snapshot.version) continue;
      if ((room -= bytes) < 0) break;
      first = version;
    }
    return first;
  }
}
