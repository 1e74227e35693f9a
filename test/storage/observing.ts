import { setTimeout as sleep } from "node:timers/promises";
import { LivedagError } from "../../src/dag/error";
import type { Commit, ReadonlyStore } from "../../src/index";

/** The commits that `store` emits from now on. */
export function commitsOf(store: ReadonlyStore): Commit[] {
  const commits: Commit[] = [];
  store.changes$.subscribe((commit) => commits.push(commit));
  return commits;
}

/** Commits in a form that `toEqual` can compare. */
export const printed = (commits: readonly Commit[]) => JSON.parse(JSON.stringify(commits));

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (const end = Date.now() + 20_000; !(await condition()); await sleep(2)) {
    if (Date.now() > end) throw new Error(`It never came true that ${condition}`);
  }
}

/** The LivedagError that `promise` rejects with. Anything else fails the test. */
export async function rejection(promise: Promise<unknown>): Promise<LivedagError> {
  const error = await promise.then(
    () => new Error("It was not refused."),
    (error) => error,
  );
  if (error instanceof LivedagError) return error;
  throw error;
}

/** The numbers from 1 to `count`. */
export const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** The text of a list of `count` distinct calls. */
export const wideText = (count: number, head = "f") =>
  `[${Array.from({ length: count }, (_, i) => `${head}(${i}, x)`).join(", ")}]`;
