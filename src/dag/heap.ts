import { LivedagError } from "./error";

// A full heap ends the process, with no error to catch. So long work stops a little short of it. That takes Node,
// since a browser does not tell how full its heap is.

interface V8 {
  getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
}

const MEGABYTE = 1 << 20;
/** The part of V8's limit that only young objects can use. */
const NURSERY = 48 * MEGABYTE;
const FULL = 0.85;
/**
 * After a refusal the heap still holds that work's garbage. So the next work may fill this much more, until that is
 * collected.
 */
const GRACE = 0.06;

/** How full the heap was at the first refusal, or 0 if it has been below `FULL` since. */
let refusedAt = 0;

/** The error for work that has no more room. */
export function outOfMemory(reason: string, hint: string): LivedagError {
  return new LivedagError("memory-limit", `${reason}; nothing was changed.`, { hint });
}

/** Throws if the heap is nearly full, or would be after `needed` more bytes. Pass those before a large allocation. */
export function checkHeap(needed = 0): void {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const v8 = host.process?.getBuiltinModule?.("node:v8") as V8 | undefined;
  if (!v8) return;
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  const [part, after] = [used / (limit - NURSERY), (used + needed) / (limit - NURSERY)];
  if (part < FULL) refusedAt = 0;
  if (after < FULL || after < refusedAt + GRACE) return;
  if (part >= FULL) refusedAt ||= part;
  throw outOfMemory(
    `This would pass the heap's limit of ${Math.round((limit - NURSERY) / MEGABYTE)} MB`,
    "ask for less, or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
  );
}
