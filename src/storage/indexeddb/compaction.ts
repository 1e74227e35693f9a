import type { Root } from "../../store/commit/storage";
import { type Entry, isWasteful, keptBytes, SnapshotWriter } from "../log";
import type { Head } from "./tables";

/** What a row of the log costs beside its block: in room, and more so in the time that it takes to open a store. */
export const ROW_BYTES = 200;
/** A part is hashed in one go, which at this size takes a few milliseconds. */
const PART_BYTES = 512 << 10;
/** A snapshot is encoded in slices of this many milliseconds, so that the page stays responsive. */
const SLICE_MS = 4;

/** Counts the snapshot and the commits since, to tell when a compaction is due. */
export class Usage {
  private rows: { readonly version: number; readonly bytes: number; readonly stale: number }[] = [];
  private snapshot = -1;
  private bytes = 0;
  private stale = 0;
  /** After a compaction has failed, the waste at which to try again. */
  private postponedTo = 0;

  get isWasteful(): boolean {
    return this.stale > this.postponedTo && isWasteful(this.bytes, this.stale);
  }

  count({ version, block, stale }: Entry): void {
    if (version <= this.snapshot) return;
    const bytes = block.length + ROW_BYTES;
    this.rows.push({ version, bytes, stale });
    this.bytes += bytes;
    this.stale += stale;
  }

  /** Takes note of the database's snapshot, which may be a new one. */
  rebase(head: Head): void {
    if (head.version <= this.snapshot) return;
    this.snapshot = head.version;
    this.rows = this.rows.filter(({ version }) => version > head.version);
    this.bytes = this.rows.reduce((sum, { bytes }) => sum + bytes, head.bytes);
    this.stale = this.rows.reduce((sum, { stale }) => sum + stale, 0);
    this.postponedTo = 0;
  }

  postpone(): void {
    this.postponedTo = 1.5 * this.stale;
  }

  /** The first commit that outlives a compaction to the snapshot `head`. */
  firstKept(head: Head): number {
    let [first, room] = [head.version + 1, keptBytes(head.bytes)];
    for (const { version, bytes } of this.rows.toReversed()) {
      if (version > head.version) continue;
      if ((room -= bytes) < 0) break;
      first = version;
    }
    return first;
  }
}

/** Encodes a snapshot while the page goes on. Gives its parts, or undefined once it is no longer `wanted`. */
export async function encodeSnapshot(
  version: number,
  roots: readonly Root[],
  wanted: () => boolean,
): Promise<Uint8Array[] | undefined> {
  const parts: Uint8Array[] = [];
  const writer = new SnapshotWriter(version, PART_BYTES, (block) => parts.push(block));
  for (let next = 0; next < roots.length;) {
    await nextTask();
    if (!wanted()) return undefined;
    const deadline = performance.now() + SLICE_MS;
    do writer.add(roots[next++]);
    while (next < roots.length && performance.now() < deadline);
  }
  writer.flush();
  return parts;
}

/** Lets the page handle its events. A timer would do too, but in a hidden tab it may take a minute. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => (port1.close(), resolve()));
    port1.start();
    port2.postMessage(undefined);
  });
}
