// The work for optimistic writes: tasks with a Zod schema, a live query for each of some owners, and a queue of pending
// writes that each give a task to one of those.
import { z } from "zod";
import { median } from "../harness/measure";
import { random } from "./random";
import type { Watch } from "./tasks";

export const [ITEMS, PENDING, WATCHERS] = [100_000, 20, 100];
const [WARM_ROUNDS, TIMED_ROUNDS] = [1000, 2000];
/** No task from this one on has a watched owner at the start. */
const FIRST_UNWATCHED = 10_000;

export const TASK = z.object({
  id: z.number(),
  title: z.string(),
  owner: z.number(),
  status: z.string(),
  priority: z.number(),
});

interface Pending {
  drop(): unknown;
  confirm(): unknown;
}

/** A database that holds the tasks. */
interface Subject {
  readonly watch: Watch;
  assign(id: number, owner: number): Pending;
}

export type Step = "make" | "drop" | "confirm";

export interface Steps {
  /** The median of each. */
  readonly micros: Record<Step, number>;
  readonly heard: string[];
  readonly expected: string[];
}

/**
 * Each round makes a write, and then drops or confirms the oldest, which is the worst case for a database that runs the
 * later ones again. A step is timed until it has returned and its promise, if any, has resolved.
 */
export async function timeSteps(database: Subject): Promise<Steps> {
  const heard: string[] = [];
  for (let owner = 0; owner < WATCHERS; owner++)
    await database.watch(owner, (sign, id) => heard.push(`${owner} ${sign}${id}`));
  heard.length = 0;

  const { below } = random(5);
  const times: Record<Step, number[]> = { make: [], drop: [], confirm: [] };
  const expected: string[] = [];
  const queue: { id: number; owner: number; write: Pending }[] = [];
  for (let round = -PENDING - WARM_ROUNDS; round < TIMED_ROUNDS; round++) {
    const time = async (step: Step, work: () => unknown): Promise<void> => {
      const start = performance.now();
      await work();
      if (round >= 0) times[step].push(1000 * (performance.now() - start));
    };
    // 7919 is a prime, so no task comes twice.
    const id = FIRST_UNWATCHED + ((7919 * (round + PENDING + WARM_ROUNDS)) % (ITEMS - FIRST_UNWATCHED));
    const owner = below(WATCHERS);
    await time("make", () => queue.push({ id, owner, write: database.assign(id, owner) }));
    expected.push(`${owner} +${id}`);
    if (queue.length <= PENDING) continue;
    const oldest = queue.shift()!;
    const step = round % 2 === 0 ? "drop" : "confirm";
    await time(step, () => oldest.write[step]());
    if (step === "drop") expected.push(`${oldest.owner} -${oldest.id}`);
  }
  const micros = { make: median(times.make), drop: median(times.drop), confirm: median(times.confirm) };
  return { micros, heard, expected };
}
