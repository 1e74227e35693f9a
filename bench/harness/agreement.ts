import { inspect } from "node:util";

/** Throws unless the two lists of numbers or strings are the same. No figure is reported for a wrong answer. */
export function assertAgree(what: string, ours: readonly unknown[], theirs: readonly unknown[]): void {
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    if (ours[i] === theirs[i]) continue;
    const [a, b] = [ours, theirs].map((list) => `${inspect(list[i], { maxStringLength: 200 })} of ${list.length}`);
    throw new Error(`The answers to ${what} differ at item ${i + 1}: ${a}, against ${b}.`);
  }
}
