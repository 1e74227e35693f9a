import type { Root } from "../../table/root";
import { SnapshotWriter } from "../log";

/** A part is hashed in one go, which at this size takes a few milliseconds. */
const PART_BYTES = 512 << 10;
/** A snapshot is encoded in slices of this many milliseconds, so that the page stays responsive. */
const SLICE_MS = 4;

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
