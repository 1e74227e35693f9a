import { spawnSync } from "node:child_process";

/** What `work` gives, and the milliseconds it took. */
export function timed<T>(work: () => T): { ms: number; value: T } {
  const start = performance.now();
  const value = work();
  return { ms: performance.now() - start, value };
}

// Where it is set, Node reads a file of certificates at every start, which takes longer than the start itself.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The milliseconds that a whole process took, and its output. */
export function timedProcess(command: string, args: string[]): { ms: number; output: string } {
  const { ms, value } = timed(() => spawnSync(command, args, { maxBuffer: Infinity, input: "", env }));
  if (value.error) throw value.error;
  if (value.status !== 0) throw new Error(`${[command, ...args].join(" ")} failed: ${value.signal ?? value.stderr}`);
  return { ms, output: String(value.stdout) };
}

/** The megabytes in use once the garbage is gone: the heap, and what lies outside it, such as typed arrays. */
export function megabytesHeld(): number {
  // The buffers of dead typed arrays are freed one collection late.
  globalThis.gc!();
  globalThis.gc!();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of each measure. They take turns, so that a slow moment of the disk falls on all alike. */
export async function inTurns(
  rounds: number,
  measures: ((round: number) => number | Promise<number>)[],
): Promise<number[]> {
  const results = measures.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, measure] of measures.entries()) results[i].push(await measure(round));
  }
  return results.map(median);
}
