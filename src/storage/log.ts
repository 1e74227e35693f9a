// SQLite and IndexedDB keep a store alike: as a snapshot of all roots at some version, and a log of commits.
import type { Store } from "../preset/store";
import type { ForeignWrite } from "../store/commit/transactions";
import type { Root, Write } from "../table/root";
import { BlockWriter, Replay } from "./codec/block";
import { Damage } from "./codec/bytes";

/** A smaller commit counts as waste itself: in a snapshot its subterms are shared with other roots, and load faster. */
const SMALL_ENTRY = 64 << 10;

/** The names that the checksums cover. They are part of the format. */
const commitName = (version: number): string => `commit ${version}`;
const partName = (version: number, part: number): string => `snapshot ${version} part ${part}`;

/** A row of the log. */
export interface LogEntry {
  readonly version: number;
  /** Roughly the bytes that a new snapshot would save, thanks to this commit. It only decides when to compact. */
  readonly stale: number;
  readonly block: Uint8Array;
}

/** The row for a commit, unless its block would pass `largest`. `rowBytes` is what a row costs beside its block. */
export function entryOf(
  version: number,
  writes: readonly Write[],
  rowBytes: number,
  largest: number,
): LogEntry | undefined {
  const writer = new BlockWriter();
  let stale = 0;
  for (const write of writes) {
    stale += writer.add(write).stale;
    if (writer.size > largest) return undefined;
  }
  const block = writer.seal(commitName(version));
  return { version, stale: Math.max(stale, block.length < SMALL_ENTRY ? block.length : 0) + rowBytes, block };
}

/** The writes of the commit that follows the version of `store`. */
export function writesOf({ version, block }: LogEntry, store: Store): ForeignWrite[] {
  const replay = new Replay((key) => store.storedTerm(key));
  replay.read(commitName(version), block);
  return replay.writes();
}

/** The roots that the snapshot at `version` and the commits after it add up to. */
export function rootsOf(version: number, parts: Iterable<Uint8Array>, entries: readonly LogEntry[]): Root[] {
  const replay = new Replay();
  let part = 0;
  for (const block of parts) replay.read(partName(version, part++), block);
  expectUnbroken(entries, version);
  for (const entry of entries) replay.read(commitName(entry.version), entry.block);
  return replay.roots();
}

export function expectUnbroken(entries: readonly LogEntry[], after: number): void {
  const gap = entries.findIndex((entry, i) => entry?.version !== after + 1 + i);
  if (gap >= 0) throw new Damage(`${commitName(after + 1 + gap)} is missing`);
}

/** Writes roots as a snapshot, in parts of about `partBytes`, and hands each to `take`. */
export class SnapshotWriter {
  parts = 0;
  bytes = 0;
  private writer = new BlockWriter();
  /** The most that one root has added to this part. */
  private largest = 0;

  constructor(
    private readonly version: number,
    private readonly partBytes: number,
    private readonly take: (block: Uint8Array, part: number) => void,
  ) {}

  add(root: Root): void {
    // Roots share subterms only within a part. So one large subterm must not end it, or each root would repeat that.
    if (this.writer.size >= Math.max(this.partBytes, 1.5 * this.largest)) this.flush();
    const { size } = this.writer;
    this.writer.add({ op: "put", key: root.key, path: [], before: undefined, after: root });
    this.largest = Math.max(this.largest, this.writer.size - size);
  }

  /** Ends a part. A snapshot has at least one, so call this after the last root. */
  flush(): void {
    const block = this.writer.seal(partName(this.version, this.parts));
    this.take(block, this.parts++);
    this.bytes += block.length;
    [this.writer, this.largest] = [new BlockWriter(), 0];
  }
}
