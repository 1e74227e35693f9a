import { inspect } from "node:util";

/**
 * Throws unless the two lists of numbers or strings are the same, so that no figure is reported for a wrong answer.
 * `theirs` is undefined where the peer was not run.
 */
export function assertAgree(what: string, ours: readonly unknown[], theirs: readonly unknown[] | undefined): void {
  if (!theirs) return;
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    if (ours[i] === theirs[i]) continue;
    const [a, b] = [ours, theirs].map((list) => `${inspect(list[i], { maxStringLength: 200 })} of ${list.length}`);
    throw new Error(`The answers to ${what} differ at item ${i + 1}: ${a}, against ${b}.`);
  }
}
